//! Closes the seams between fills that share an edge.
//!
//! If two fills each cover half of a pixel and are drawn one over the other, a quarter of the
//! background still shows. The fills of a shape lie side by side, so the lower one really covers
//! all that the upper one leaves. Its coverage is therefore divided by the share of the pixel that
//! the later fills leave free. Only the pixels on edges are touched.

use std::ops::Range;

use super::coverage::Coverage;
use super::pixel::{Pixel, multiply};
use super::raster::Plane;
use super::shader::Shader;
use crate::draw::tree::area::Area;
use crate::format::art::paint::ALPHA;

/// A path that has been rasterized, but not drawn yet.
pub(super) struct PendingPath {
    pub shader: Shader,
    /// The indices of its spans in the coverage.
    pub spans: Range<usize>,
}

#[derive(Default)]
pub(super) struct SeamCloser {
    /// How much of each pixel the edges of the later fills hide. It is all zero between calls.
    hidden: Plane,
}

impl SeamCloser {
    /// Adjusts the coverage of some fills, which lie in `area` and are in drawing order. `scratch`
    /// is at least as long as any span.
    pub fn close(
        &mut self,
        fills: &[PendingPath],
        coverage: &mut Coverage,
        area: Area,
        scratch: &mut [Pixel],
    ) {
        let hidden = &mut self.hidden;
        hidden.area = area;
        if hidden.data.len() < area.width() * area.height() {
            *hidden = Plane::new(area);
        }
        for fill in fills.iter().rev() {
            let constant_alpha = fill.shader.constant_alpha();
            for &span in &coverage.spans[fill.spans.clone()] {
                let Some(range) = span.alpha_range() else { continue };
                let colors = &mut scratch[..range.len()];
                if constant_alpha.is_none() {
                    fill.shader.shade(span, colors);
                }
                let hidden = hidden.run_mut(span.x, span.y, range.len());
                for (index, alpha) in coverage.alphas[range].iter_mut().enumerate() {
                    let own = *alpha;
                    // A fill that covers a whole pixel lies over or under the others, not beside them.
                    if own == 0 || own == u8::MAX {
                        continue;
                    }
                    let free = u8::MAX - hidden[index];
                    if free < u8::MAX {
                        *alpha = share(own, free);
                    }
                    let opacity = constant_alpha.unwrap_or(colors[index][ALPHA]);
                    hidden[index] = hidden[index].saturating_add(multiply(own, opacity));
                }
            }
        }
        for span in coverage.spans.iter().filter(|span| span.first_alpha.is_some()) {
            hidden.run_mut(span.x, span.y, span.length as usize).fill(0);
        }
    }
}

/// Returns `part / whole` as a fraction of 255. Each coverage has been rounded, so a part that is
/// one less than the whole counts as all of it.
#[inline(always)]
fn share(part: u8, whole: u8) -> u8 {
    if part + 1 >= whole { u8::MAX } else { (u16::from(part) * 255 / u16::from(whole)) as u8 }
}
