//! What a compiled timeline stores for each track.

use std::ops::Range;

use crate::format::cursor::Span;

pub(crate) struct TrackData {
    pub depth: u16,
    /// 0 unless it is a mask.
    pub clip_depth: u16,
    pub first: u32,
    pub last: u32,
    /// Empty if it has none.
    pub name: Span,
    pub slots: Range<u32>,
    /// If it takes over an instance when the timeline loops: the frame that made that instance.
    pub survivor_since: Option<u32>,
}
