//! Finding a plain, unconditional `stop()` in a frame script, without running the script.

mod abc;
mod avm1;
pub(crate) mod avm2;
mod flow;

use super::Movie;
use super::cursor::Span;
use super::frame_action::FrameAction;
pub(crate) use avm2::Classes;

impl Movie {
    /// Returns what the ActionScript 1 and 2 frame scripts among these tags do, by frame.
    pub(crate) fn frame_actions(&self, tags: Span) -> Vec<FrameAction> {
        self.action_stops(tags).into_iter().map(FrameAction::stop).collect()
    }
}

impl Classes {
    /// Returns what the frame scripts of a class do, by frame, up to `last_frame`.
    pub fn frame_actions(&self, class: &[u8], last_frame: u32) -> Vec<FrameAction> {
        self.stops(class, last_frame).into_iter().map(FrameAction::stop).collect()
    }
}
