//! What a compiled timeline stores for each track.

use std::ops::Range;

use crate::format::cursor::Span;

pub(crate) struct TrackData {
    pub depth: u16,
    /// The highest depth that it masks, or 0 if it is not a mask.
    pub clip_depth: u16,
    /// The index in the library of the symbol that it shows on its first frame.
    pub symbol: u32,
    /// The first frame on which the instance exists.
    pub first: u32,
    /// The last frame on which the instance exists.
    pub last: u32,
    /// The instance name, or an empty span if it has none.
    pub name: Span,
    /// Its part of the `keyframes` in the timeline's key table.
    pub keyframes: Range<u32>,
    /// If this track continues an instance of the last frame when the timeline loops, this is the
    /// frame that placed that instance.
    pub survivor_placed_on: Option<u32>,
}
