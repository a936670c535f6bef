//! Frames that are compressed, and wait to be put into a file.

use std::collections::BTreeSet;
use std::fmt;

use super::canvas::Region;
use crate::draw::Omission;

/// The compressed part of a frame that differs from the frame before.
pub(super) struct Patch {
    pub region: Region,
    pub data: Vec<u8>,
    pub kind: PatchKind,
    /// How long the frame is shown, in ticks.
    pub delay: u16,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum PatchKind {
    /// It changes nothing, so a longer delay of the frame before can take its place.
    Unchanged,
    /// It is drawn over the frame before, which shows through its transparent pixels.
    Over,
    /// It replaces its region. Only a PNG file can do that.
    Replace,
    /// It is drawn over the frame before, and its region is cleared after its delay.
    OverThenClear,
}

/// Consecutive frames of an [`Animation`](super::Animation), compressed.
#[derive(Default)]
pub struct EncodedFrames {
    pub(super) patches: Vec<Patch>,
    pub(super) omissions: BTreeSet<Omission>,
    /// The size of the patches' data.
    pub(super) byte_count: u64,
}

impl EncodedFrames {
    /// Returns what is missing from these frames, or is drawn differently than in Flash Player.
    pub fn omissions(&self) -> impl Iterator<Item = &Omission> {
        self.omissions.iter()
    }

    pub(super) fn push(&mut self, patch: Patch) {
        if patch.kind == PatchKind::Unchanged
            && let Some(last) = self.patches.last_mut()
            && let Some(delay) = last.delay.checked_add(patch.delay)
        {
            last.delay = delay;
            return;
        }
        self.byte_count += patch.data.len() as u64;
        self.patches.push(patch);
    }
}

impl fmt::Debug for EncodedFrames {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "EncodedFrames({} frames, {} bytes)", self.patches.len(), self.byte_count)
    }
}
