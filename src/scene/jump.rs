//! The stops and jumps of a timeline, with their labels resolved to frame numbers.

/// A plain, unconditional `gotoAndPlay` or `gotoAndStop` in the script of a frame, on that frame's
/// own timeline.
///
/// It takes effect on the tick that reaches its frame. A jump to its own frame only starts or stops
/// playback. That is also how a `play()` is listed, if another jump lands on its frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[doc(alias("goto", "gotoAndPlay", "gotoAndStop"))]
pub struct Jump {
    /// The frame that has the script, counted from 1.
    pub frame: u32,
    /// The frame that the playhead goes to. It is never past the end of the timeline.
    pub to: u32,
    /// Whether the timeline plays on from there.
    pub plays: bool,
    /// Whether the script of the frame `to` runs next. It does not after a jump to the same frame,
    /// or after an ActionScript 1 or 2 jump to a number past the end.
    pub runs_script: bool,
}

/// What the scripts of a timeline do to its playhead. Both lists are in frame order, and no frame is
/// in both.
pub(crate) struct FrameScripts {
    pub stops: Vec<u32>,
    pub jumps: Vec<Jump>,
}

impl FrameScripts {
    /// Returns the jump of a frame, if it has one.
    pub fn jump_on(&self, frame: u32) -> Option<Jump> {
        let index = self.jumps.binary_search_by_key(&frame, |jump| jump.frame).ok()?;
        Some(self.jumps[index])
    }

    /// Returns the first frame after `frame` that has a stop or a jump.
    pub fn next_after(&self, frame: u32) -> Option<u32> {
        let stop = self.stops.get(self.stops.partition_point(|&stop| stop <= frame));
        let jump = self.jumps.get(self.jumps.partition_point(|jump| jump.frame <= frame));
        [stop.copied(), jump.map(|jump| jump.frame)].into_iter().flatten().min()
    }
}
