//! Converting between tracks and path steps.

use std::collections::HashMap;

use super::compiled::{Qualifiers, TrackIndex};
use super::{Step, Timeline, Track};

impl TrackIndex {
    pub fn new(timeline: Timeline<'_>) -> Self {
        let track = |&index: &u32| timeline.track(index);
        let mut by_depth: Vec<u32> = (0..timeline.data.tracks.len() as u32).collect();
        let mut by_name: HashMap<String, Vec<u32>> = HashMap::new();
        for index in &by_depth {
            if let Some(name) = track(index).name() {
                by_name.entry(name.to_string()).or_default().push(*index);
            }
        }
        by_depth.sort_by_key(|index| track(index).depth());

        // An unnamed track needs its depth, and also a frame if the depth is reused.
        let mut needs = vec![Qualifiers::default(); by_depth.len()];
        for same_depth in by_depth.chunk_by(|a, b| track(a).depth() == track(b).depth()) {
            for &index in same_depth {
                needs[index as usize] = Qualifiers { depth: true, frame: same_depth.len() > 1 };
            }
        }
        // A named track only needs its depth if the name is used twice at the same time.
        for same_name in by_name.values() {
            if let [only] = same_name[..] {
                needs[only as usize] = Qualifiers::default();
                continue;
            }
            let depth = overlap(same_name.iter().map(track));
            // A later placement of a different symbol has different children, so it needs a frame.
            let mut first_symbols = HashMap::new();
            for named in same_name.iter().map(track) {
                let group = depth.then(|| named.depth());
                let first_symbol = *first_symbols.entry(group).or_insert(named.symbol());
                needs[named.index as usize] =
                    Qualifiers { depth, frame: first_symbol != named.symbol() };
            }
        }
        Self { by_depth, by_name, qualifiers: needs }
    }

    /// Returns the shortest path step that identifies a track.
    pub fn step(&self, track: Track<'_>) -> Step {
        let needs = self.qualifiers[track.index as usize];
        Step {
            name: track.name().map(|name| name.to_string()),
            depth: needs.depth.then(|| track.depth()),
            frame: needs.frame.then(|| *track.frames().start()),
        }
    }
}

/// Returns whether any two of these tracks exist on the same frame. They must be sorted by first
/// frame.
pub(crate) fn overlap<'a>(tracks: impl Iterator<Item = Track<'a>> + Clone) -> bool {
    tracks.clone().zip(tracks.skip(1)).any(|(earlier, later)| later.data.first <= earlier.data.last)
}

impl<'a> Timeline<'a> {
    /// Returns the tracks that a path step refers to on any frame, sorted by first frame.
    pub(crate) fn matching(self, step: &Step) -> Vec<Track<'a>> {
        let candidates = match (&step.name, step.depth) {
            (Some(name), _) => self.tracks_named(name, step.frame),
            (None, Some(depth)) => self.tracks_at_depth(depth, step.frame),
            (None, None) => &[],
        };
        candidates
            .iter()
            .map(|&index| self.track(index))
            .filter(|&track| step.matches(track))
            .collect()
    }

    /// Returns the indices of the tracks with a name. If a frame is given and they exist one after
    /// another, only the one track that could exist on it is returned.
    fn tracks_named(self, name: &str, frame: Option<u32>) -> &'a [u32] {
        let naming = self.naming();
        let Some(named) = naming.by_name.get(name) else { return &[] };
        let are_simultaneous = naming.qualifiers[named[0] as usize].depth;
        match frame {
            Some(frame) if !are_simultaneous => {
                let start = named.partition_point(|&index| self.track(index).data.last < frame);
                &named[start..named.len().min(start + 1)]
            }
            _ => named,
        }
    }

    /// Returns the indices of the tracks at a depth. If a frame is given, only the one track that
    /// could exist on it is returned.
    fn tracks_at_depth(self, depth: u16, frame: Option<u32>) -> &'a [u32] {
        let by_depth = &self.naming().by_depth;
        let start = by_depth.partition_point(|&index| {
            let track = self.track(index);
            (track.depth(), track.data.last) < (depth, frame.unwrap_or(0))
        });
        let end = by_depth.partition_point(|&index| self.track(index).depth() <= depth);
        if frame.is_some() { &by_depth[start..end.min(start + 1)] } else { &by_depth[start..end] }
    }
}

impl Step {
    /// Returns whether a track has the name, the depth and the frame that this step specifies.
    pub fn matches(&self, track: Track<'_>) -> bool {
        self.depth.is_none_or(|depth| depth == track.depth())
            && self.frame.is_none_or(|frame| track.frames().contains(&frame))
            && self
                .name
                .as_ref()
                .is_none_or(|name| track.name().is_some_and(|own| own.decode() == *name))
    }
}
