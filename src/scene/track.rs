//! One instance on a timeline, from its placement to its removal.

use std::fmt;
use std::ops::RangeInclusive;

use super::compiled::KeyData;
use super::track_data::TrackData;
use super::{Key, Step, Symbol, Timeline};
use crate::format::Text;

/// The life of one instance on a timeline, from its placement to its removal.
#[derive(Clone, Copy)]
pub struct Track<'a> {
    pub(crate) timeline: Timeline<'a>,
    pub(crate) data: &'a TrackData,
    pub(crate) index: u32,
}

impl<'a> Track<'a> {
    /// The timeline that it is on.
    pub fn timeline(self) -> Timeline<'a> {
        self.timeline
    }

    /// Its depth, as stored. Higher depths lie on top.
    pub fn depth(self) -> u16 {
        self.data.depth
    }

    /// Its first and last frame.
    pub fn frames(self) -> RangeInclusive<u32> {
        self.data.first..=self.data.last
    }

    /// The instance's name.
    pub fn name(self) -> Option<Text<'a>> {
        (!self.data.name.is_empty()).then(|| self.timeline.symbol.movie().text(self.data.name))
    }

    /// If it is a mask: the last of the depths above its own that it masks.
    pub fn clip_depth(self) -> Option<u16> {
        (self.data.clip_depth != 0).then_some(self.data.clip_depth)
    }

    /// Whether, when the timeline loops, it carries on the sprite or button that the last frame
    /// has at its depth, playhead and all, instead of making a new one.
    pub fn survives_loop(self) -> bool {
        self.data.survivor_since.is_some()
    }

    /// The symbol that it starts with. Only shapes, morphs and static texts are ever swapped.
    pub fn symbol(self) -> Symbol<'a> {
        self.first_key().symbol()
    }

    /// Its state on its first frame.
    pub(crate) fn first_key(self) -> Key<'a> {
        self.key(self.timeline.data.key_at(self.data, self.data.first))
    }

    /// Its state on a frame, if it lives then.
    pub fn key_at(self, frame: u32) -> Option<Key<'a>> {
        self.frames()
            .contains(&frame)
            .then(|| self.key(self.timeline.data.key_at(self.data, frame)))
    }

    /// One key for each frame on which a tag changes it. A key holds until the next.
    pub fn keys(self) -> impl Iterator<Item = Key<'a>> {
        let compiled = self.timeline.data;
        let frames = compiled.keyframes_of(self.data).chunk_by(|a, b| a.0 == b.0);
        frames
            .flat_map(<[_]>::last)
            .map(move |&(frame, key)| self.key((frame, &compiled.keys[key as usize])))
    }

    /// The shortest step that means this instance on any frame.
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
