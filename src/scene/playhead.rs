//! Computing an instance's current frame, and the ages of its children, from its own age.
//!
//! An age is the number of ticks since the instance was created.

use super::schedule::Schedule;
use super::track_data::TrackData;

#[derive(Clone, Copy)]
pub(super) struct Playhead<'a> {
    pub frame: u32,
    age: u64,
    playback: Playback<'a>,
}

#[derive(Clone, Copy)]
enum Playback<'a> {
    /// The timeline is playing for the first time, or has stopped at its end.
    FirstPass,
    /// The timeline, which has this many frames, has looped at least once.
    Looped(u32),
    /// The instance was sent to its frame when it was created, so its children are as old as it is.
    Held,
    /// The timeline follows the jumps of its frame scripts.
    Scheduled(&'a Schedule),
}

impl<'a> Playhead<'a> {
    /// Returns the playhead of a timeline that has played for `age` ticks.
    #[inline]
    pub fn playing(age: u64, frames: u32, loops: bool) -> Self {
        if age < u64::from(frames) {
            Self { frame: age as u32 + 1, age, playback: Playback::FirstPass }
        } else if loops {
            Self {
                frame: (age % u64::from(frames)) as u32 + 1,
                age,
                playback: Playback::Looped(frames),
            }
        } else {
            Self { frame: frames, age, playback: Playback::FirstPass }
        }
    }

    /// Returns a playhead that stays on one frame.
    pub fn held(age: u64, frame: u32) -> Self {
        Self { frame, age, playback: Playback::Held }
    }

    /// Returns the playhead of a timeline that has followed its jumps for `age` ticks.
    pub fn scheduled(age: u64, schedule: &'a Schedule) -> Self {
        Self { frame: schedule.frame_at(age), age, playback: Playback::Scheduled(schedule) }
    }

    /// Returns the age of a child that exists on the current frame.
    #[inline]
    pub fn age_of(self, child: &TrackData) -> u64 {
        match (self.playback, child.survivor_placed_on) {
            (Playback::FirstPass, _) => self.age - u64::from(child.first - 1),
            (Playback::Held, _) | (Playback::Looped(_), Some(1)) => self.age,
            // The child was placed during the previous pass, and has survived the loop.
            (Playback::Looped(frames), Some(placed_on)) => {
                u64::from(frames - placed_on) + u64::from(self.frame)
            }
            (Playback::Looped(_), None) => u64::from(self.frame - child.first),
            (Playback::Scheduled(schedule), _) => schedule.age_at(child.depth, self.age),
        }
    }
}
