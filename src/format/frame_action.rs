//! What the script of a frame does to its own timeline's playhead.

/// The net effect of the plain, unconditional commands in one frame's scripts.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct FrameAction {
    /// The frame that has the scripts, counted from 1.
    pub frame: u32,
    /// Where the last `gotoAndStop` or `gotoAndPlay` sends the playhead, if there is one.
    pub goto: Option<Destination>,
    /// Whether the last command leaves the timeline playing.
    pub plays: bool,
}

/// The frame that a script goes to. `nextFrame` and `prevFrame` give a number.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Destination {
    /// A frame number, counted from 1. It may be past the end of the timeline.
    Frame(u32),
    /// A label, which the timeline may not have.
    Label(String),
}
