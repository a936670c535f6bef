//! The tracks of a timeline by name and by depth, and the step that singles out each.

use std::collections::HashMap;

use super::compiled::{Needs, TrackIndex};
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

        let mut needs = vec![Needs::default(); by_depth.len()];
        for lane in by_depth.chunk_by(|a, b| track(a).depth() == track(b).depth()) {
            for &index in lane {
                needs[index as usize] = Needs { depth: true, frame: lane.len() > 1 };
            }
        }
        for namesakes in by_name.values() {
            let depth = overlap(namesakes.iter().map(track));
            // A later placement of another symbol has other children, so it needs its own step.
            let mut first_symbols = HashMap::new();
            for named in namesakes.iter().map(track) {
                let first =
                    *first_symbols.entry(depth.then(|| named.depth())).or_insert(named.symbol());
                needs[named.index as usize] = Needs { depth, frame: first != named.symbol() };
            }
        }
        Self { by_depth, by_name, needs }
    }

    pub fn step(&self, track: Track<'_>) -> Step {
        let needs = self.needs[track.index as usize];
        Step {
            name: track.name().map(|name| name.to_string()),
            depth: needs.depth.then(|| track.depth()),
            frame: needs.frame.then(|| *track.frames().start()),
        }
    }
}

/// Whether two of these tracks, which are in time order, live at once.
pub(crate) fn overlap<'a>(tracks: impl Iterator<Item = Track<'a>> + Clone) -> bool {
    tracks.clone().zip(tracks.skip(1)).any(|(earlier, later)| later.data.first <= earlier.data.last)
}

impl<'a> Timeline<'a> {
    /// The tracks that a step matches on any frame, in time order.
    pub(crate) fn matching(self, step: &Step) -> Vec<Track<'a>> {
        let naming = self.naming();
        let candidates = match (&step.name, step.depth) {
            (Some(name), _) => naming.by_name.get(name).map_or(&[][..], Vec::as_slice),
            (None, Some(depth)) => {
                let before = |depth: u32, frame: u32| {
                    naming.by_depth.partition_point(|&index| {
                        let track = self.track(index);
                        (u32::from(track.depth()), track.data.last) < (depth, frame)
                    })
                };
                let start = before(depth.into(), step.frame.unwrap_or(0));
                let lane = &naming.by_depth[start..before(u32::from(depth) + 1, 0)];
                if step.frame.is_some() { &lane[..lane.len().min(1)] } else { lane }
            }
            (None, None) => &[],
        };
        candidates
            .iter()
            .map(|&index| self.track(index))
            .filter(|&track| step.matches(track))
            .collect()
    }
}

impl Step {
    /// Whether a track has all that the step asks for.
    pub fn matches(&self, track: Track<'_>) -> bool {
        self.depth.is_none_or(|depth| depth == track.depth())
            && self.frame.is_none_or(|frame| track.frames().contains(&frame))
            && self
                .name
                .as_ref()
                .is_none_or(|name| track.name().is_some_and(|own| own.decode() == *name))
    }
}
