//! One instance on a timeline, from its placement to its removal.

use std::fmt;
use std::ops::RangeInclusive;

use super::compiled::KeyData;
use super::track_data::TrackData;
use super::{Key, Step, Symbol, Timeline};
use crate::format::Text;

/// One instance on a timeline, from the frame that places it until it is removed.
#[derive(Clone, Copy)]
#[doc(alias("instance", "placement"))]
pub struct Track<'a> {
    pub(crate) timeline: Timeline<'a>,
    pub(crate) data: &'a TrackData,
    pub(crate) index: u32,
}

impl<'a> Track<'a> {
    /// Returns the timeline that the track is on.
    pub fn timeline(self) -> Timeline<'a> {
        self.timeline
    }

    /// Returns its depth as the file stores it. Higher depths are drawn on top.
    pub fn depth(self) -> u16 {
        self.data.depth
    }

    /// Returns the range of frames on which the instance exists.
    pub fn frames(self) -> RangeInclusive<u32> {
        self.data.first..=self.data.last
    }

    /// Returns the instance name, if it has one.
    pub fn name(self) -> Option<Text<'a>> {
        (!self.data.name.is_empty()).then(|| self.timeline.symbol.movie().text(self.data.name))
    }

    /// Returns the highest depth that it masks, or `None` if it is not a mask. A mask applies to
    /// the depths above its own, up to and including this one.
    #[doc(alias = "mask")]
    pub fn clip_depth(self) -> Option<u16> {
        (self.data.clip_depth != 0).then_some(self.data.clip_depth)
    }

    /// Returns whether this track continues an existing instance when the timeline loops.
    ///
    /// If so, the sprite or button that the last frame has at this depth is kept, with its
    /// playhead. Otherwise frame 1 creates a new instance.
    pub fn survives_loop(self) -> bool {
        self.data.survivor_placed_on.is_some()
    }

    /// Returns the symbol that it shows on its first frame. Later keyframes can only replace the
    /// symbol of a shape, a morph or a static text.
    pub fn symbol(self) -> Symbol<'a> {
        self.timeline.symbol.library.symbol_by_index(self.data.symbol)
    }

    /// Returns its first keyframe.
    pub(crate) fn first_key(self) -> Key<'a> {
        self.key(self.timeline.key_at(self.index, self.data.first))
    }

    /// Returns the keyframe that applies on a frame, or `None` if the instance does not exist then.
    pub fn key_at(self, frame: u32) -> Option<Key<'a>> {
        self.frames().contains(&frame).then(|| self.key(self.timeline.key_at(self.index, frame)))
    }

    /// Iterates over its keyframes: one for each frame on which a tag changes the instance. Each
    /// applies until the next.
    #[doc(alias = "keyframes")]
    pub fn keys(self) -> impl Iterator<Item = Key<'a>> {
        let table = self.timeline.key_table();
        // If several tags change the instance on one frame, only the last result is ever seen.
        let by_frame =
            table.keyframes_of(self.data).chunk_by(|(left, _), (right, _)| left == right);
        by_frame
            .filter_map(|same_frame| same_frame.last())
            .map(move |&(frame, key)| self.key((frame, &table.keys[key as usize])))
    }

    /// Returns the shortest path step that identifies this instance on every frame.
    pub fn step(self) -> Step {
        self.timeline.naming().step(self)
    }

    pub(crate) fn key(self, (frame, data): (u32, &'a KeyData)) -> Key<'a> {
        Key { owner: self.timeline.symbol, frame, data }
    }
}

impl PartialEq for Track<'_> {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.data, other.data)
    }
}

impl Eq for Track<'_> {}

impl fmt::Debug for Track<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Track({}, frames {:?})", self.step(), self.frames())
    }
}
