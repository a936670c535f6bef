//! Which frame an instance is on, and how old its children are, from its own age alone.

use super::track_data::TrackData;

#[derive(Clone, Copy)]
pub(super) struct Playhead {
    pub frame: u32,
    /// Ticks since the instance was made.
    age: u64,
    motion: Motion,
}

#[derive(Clone, Copy)]
enum Motion {
    /// On its first pass, or resting at its end.
    FirstPass,
    /// On a later pass of this many frames.
    Looped(u32),
    /// Sent to its frame as it was made, so its children are as old as itself.
    Held,
}

impl Playhead {
    #[inline]
    pub fn playing(age: u64, frames: u32, loops: bool) -> Self {
        if age < u64::from(frames) {
            Self { frame: age as u32 + 1, age, motion: Motion::FirstPass }
        } else if loops {
            Self {
                frame: (age % u64::from(frames)) as u32 + 1,
                age,
                motion: Motion::Looped(frames),
            }
        } else {
            Self { frame: frames, age, motion: Motion::FirstPass }
        }
    }

    pub fn held(age: u64, frame: u32) -> Self {
        Self { frame, age, motion: Motion::Held }
    }

    #[inline]
    pub fn age_of(self, child: &TrackData) -> u64 {
        match (self.motion, child.survivor_since) {
            (Motion::FirstPass, _) => self.age - u64::from(child.first - 1),
            (Motion::Held, _) | (Motion::Looped(_), Some(1)) => self.age,
            (Motion::Looped(frames), Some(since)) => {
                u64::from(frames - since) + u64::from(self.frame)
            }
            (Motion::Looped(_), None) => u64::from(self.frame - child.first),
        }
    }
}
