//! Finding the tracks that exist on a frame, in time proportional to their number.
//!
//! The timeline is divided into segments of consecutive frames, and each segment lists the tracks
//! that exist on any of its frames. A new segment starts before a list grows to much more than twice
//! the number of tracks on the segment's emptiest frame. So a lookup skips only a few absent tracks,
//! and the total size of the lists is linear in the number of tracks.

use super::track_data::TrackData;

/// How many tracks a segment may list beyond twice the number on its emptiest frame.
const SLACK: usize = 8;

pub(crate) struct FrameIndex {
    segments: Vec<Segment>,
    /// The track indices of all segments, one list after another. Each list is in depth order.
    entries: Vec<u32>,
}

struct Segment {
    first_frame: u32,
    /// Where its list starts in `entries`.
    first_entry: u32,
}

impl FrameIndex {
    /// Indexes `tracks`, which must be sorted by their first frames.
    pub fn new(tracks: &[TrackData], frames: u32) -> Self {
        let segments = vec![Segment { first_frame: 1, first_entry: 0 }];
        let mut index = Self { segments, entries: Vec::with_capacity(tracks.len()) };
        let mut removal_frames: Vec<u32> =
            tracks.iter().filter(|track| track.last < frames).map(|track| track.last + 1).collect();
        removal_frames.sort_unstable();

        let mut placed = 0;
        let mut removed = 0;
        let mut segment_start = 0;
        let mut fewest_tracks = usize::MAX;
        // Visit each frame on which a track starts or ends.
        loop {
            let next_placement = tracks.get(placed).map(|track| track.first);
            let next_removal = removal_frames.get(removed).copied();
            let frame = match (next_placement, next_removal) {
                (Some(placement), Some(removal)) => placement.min(removal),
                (Some(frame), None) | (None, Some(frame)) => frame,
                (None, None) => break,
            };
            let first_new = placed;
            placed += tracks[placed..].iter().take_while(|track| track.first == frame).count();
            removed += removal_frames[removed..].iter().take_while(|&&gone| gone <= frame).count();
            let present = placed - removed;
            fewest_tracks = fewest_tracks.min(present);

            let listed = index.entries.len() - segment_start + (placed - first_new);
            if listed > 2 * fewest_tracks + SLACK {
                segment_start = index.start_segment(segment_start, frame, tracks);
                fewest_tracks = present;
            }
            index.entries.extend(first_new as u32..placed as u32);
        }
        index.sort_by_depth(segment_start, tracks);
        index
    }

    /// Closes the segment whose list begins at `old_start`, and opens a new one on `frame` with the
    /// tracks that still exist. Returns where the new list begins.
    fn start_segment(&mut self, old_start: usize, frame: u32, tracks: &[TrackData]) -> usize {
        self.sort_by_depth(old_start, tracks);
        let new_start = self.entries.len();
        for position in old_start..new_start {
            let track = self.entries[position];
            if tracks[track as usize].last >= frame {
                self.entries.push(track);
            }
        }
        self.segments.push(Segment { first_frame: frame, first_entry: new_start as u32 });
        new_start
    }

    fn sort_by_depth(&mut self, start: usize, tracks: &[TrackData]) {
        self.entries[start..].sort_unstable_by_key(|&track| tracks[track as usize].depth);
    }

    /// Returns the tracks that may exist on a frame, in depth order. The caller must skip the few
    /// that do not.
    #[inline]
    pub fn candidates(&self, frame: u32) -> &[u32] {
        let next = self.segments.partition_point(|segment| segment.first_frame <= frame).max(1);
        let start = self.segments[next - 1].first_entry as usize;
        let end =
            self.segments.get(next).map_or(self.entries.len(), |next| next.first_entry as usize);
        &self.entries[start..end]
    }
}
