//! How much of each pixel some paths cover.

use std::ops::Range;

/// A horizontal run of pixels that a path touches.
#[derive(Clone, Copy)]
pub(super) struct Span {
    pub x: i32,
    pub y: i32,
    pub length: u32,
    /// Where [`Coverage::alphas`] has the coverage of each pixel, or `None` if all are fully covered.
    pub first_alpha: Option<u32>,
}

/// The spans of one or more paths, one path after another.
#[derive(Default)]
pub(super) struct Coverage {
    pub spans: Vec<Span>,
    pub alphas: Vec<u8>,
}

impl Span {
    /// Returns the indices of the span's coverage values, or `None` if it is fully covered.
    #[inline(always)]
    pub fn alpha_range(self) -> Option<Range<usize>> {
        let start = self.first_alpha? as usize;
        Some(start..start + self.length as usize)
    }
}

impl Coverage {
    pub fn clear(&mut self) {
        self.spans.clear();
        self.alphas.clear();
    }

    /// Returns how many bytes are in use.
    pub fn memory_size(&self) -> usize {
        size_of_val(self.spans.as_slice()) + self.alphas.len()
    }
}
