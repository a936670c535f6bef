//! Which tracks live on a frame, in time proportional to their number.
//!
//! The timeline is cut into windows, and each lists the tracks that live at some time in it. A
//! window closes before its list grows past twice the tracks on its emptiest frame. So a look-up
//! passes over few tracks that are not there, and all lists together stay linear in size.

use super::track_data::TrackData;

/// How many more tracks than that a window may list.
const SLACK: usize = 8;

pub(crate) struct Windows {
    /// The first frame of each window, and where its list starts in `members`.
    starts: Vec<(u32, u32)>,
    /// Track indices, in depth order within each window.
    members: Vec<u32>,
}

impl Windows {
    /// `tracks` must be in the order of their first frames.
    pub fn new(tracks: &[TrackData], frames: u32) -> Self {
        let mut windows = Self { starts: vec![(1, 0)], members: Vec::with_capacity(tracks.len()) };
        let mut ends: Vec<u32> =
            tracks.iter().map(|track| track.last).filter(|&last| last < frames).collect();
        ends.sort_unstable();
        let (mut born, mut dead, mut fewest, mut start) = (0, 0, usize::MAX, 0);
        loop {
            let (birth, death) =
                (tracks.get(born).map(|track| track.first), ends.get(dead).map(|last| last + 1));
            let Some(frame) = birth.into_iter().chain(death).min() else { break };
            let births = tracks[born..].iter().take_while(|track| track.first == frame).count();
            let newborn = born as u32..(born + births) as u32;
            born += births;
            dead += ends[dead..].iter().take_while(|&&last| last < frame).count();
            fewest = fewest.min(born - dead);
            let end = windows.members.len();
            if end - start + births > 2 * fewest + SLACK {
                windows.sort_from(start, tracks);
                for at in start..end {
                    let member = windows.members[at];
                    windows
                        .members
                        .extend((tracks[member as usize].last >= frame).then_some(member));
                }
                windows.starts.push((frame, end as u32));
                (start, fewest) = (end, born - dead);
            }
            windows.members.extend(newborn);
        }
        windows.sort_from(start, tracks);
        windows
    }

    fn sort_from(&mut self, start: usize, tracks: &[TrackData]) {
        self.members[start..].sort_unstable_by_key(|&index| tracks[index as usize].depth);
    }

    /// The tracks that live on a frame, and a few that do not, in depth order.
    #[inline]
    pub fn around(&self, frame: u32) -> &[u32] {
        let next = self.starts.partition_point(|&(first, _)| first <= frame).max(1);
        let end = self.starts.get(next).map_or(self.members.len(), |&(_, start)| start as usize);
        &self.members[self.starts[next - 1].1 as usize..end]
    }
}
