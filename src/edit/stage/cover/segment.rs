//! Splitting a track by the symbol that it shows, and choosing the keyframes to measure.

use std::cmp::Reverse;
use std::collections::HashSet;
use std::ops::RangeInclusive;

use crate::edit::patch::opacity;
use crate::geom::Matrix;
use crate::scene::{Key, Symbol, Track};

/// The frames of a track on which it shows one symbol. Most tracks have only one segment.
#[derive(Clone)]
pub(super) struct Segment<'a> {
    pub track: Track<'a>,
    pub symbol: Symbol<'a>,
    pub frames: RangeInclusive<u32>,
    pub keys: Vec<Key<'a>>,
}

impl<'a> Segment<'a> {
    pub fn all_of(track: Track<'a>) -> Vec<Self> {
        let keys: Vec<Key<'a>> = track.keys().collect();
        let mut segments = Vec::new();
        let mut last = *track.frames().end();
        for keys in keys.chunk_by(|a, b| a.symbol() == b.symbol()).rev() {
            let first = keys[0].frame();
            if first <= last {
                let frames = first..=last;
                segments.push(Self { track, symbol: keys[0].symbol(), frames, keys: keys.into() });
                last = first - 1;
            }
        }
        segments.reverse();
        segments
    }

    /// Returns the matrices at which the object is measured, those at which it rests first.
    ///
    /// A size that the object only passes through is left out. Otherwise an icon that bursts to the
    /// size of the stage while it fades would count as a backdrop.
    pub fn matrices(&self) -> Vec<Matrix> {
        if let [only] = self.keys[..] {
            return vec![only.matrix().to_matrix()];
        }
        let stops = self.track.timeline().stops();
        let mut ranked = Vec::new();
        let mut resting_sizes = HashSet::new();
        for (index, &key) in self.keys.iter().enumerate() {
            let end = self.keys.get(index + 1).map_or(self.frames.end() + 1, |next| next.frame());
            let is_at_rest = end.saturating_sub(key.frame()) > 1
                || index == 0
                || index + 1 == self.keys.len()
                || stops.binary_search(&key.frame()).is_ok();
            let opacity = if key.visible() { opacity(key.color()) } else { 0 };
            let size_lasts = self.keys.get(index + 1).is_some_and(|&next| size(next) == size(key));
            if opacity > 0 && (is_at_rest || size_lasts) {
                resting_sizes.insert(size(key));
            }
            ranked.push((Reverse((is_at_rest && opacity > 0, opacity, key.frame())), key));
        }
        if !resting_sizes.is_empty() {
            ranked.retain(|&(_, key)| resting_sizes.contains(&size(key)));
        }
        ranked.sort_by_key(|&(rank, _)| rank);
        ranked.into_iter().map(|(_, key)| key.matrix().to_matrix()).collect()
    }
}

/// Returns a keyframe's matrix without its translation.
fn size(key: Key<'_>) -> [i32; 4] {
    let [a, b, c, d, ..] = key.matrix().to_raw();
    [a, b, c, d]
}
