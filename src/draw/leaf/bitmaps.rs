//! Finds out how a leaf uses bitmaps, which decides the resolution of its image.

use kurbo::{Rect, Shape, Vec2};

use crate::draw::Artist;
use crate::draw::art::{Layer, to_rect};
use crate::format::art::paint::{BitmapFill, Paint};
use crate::scene::Symbol;

/// Two lengths count as equal if they differ by less than this fraction.
const RELATIVE_TOLERANCE: f64 = 1e-3;

/// The bitmap fills of a leaf.
#[derive(Clone, Copy, Debug)]
pub(crate) struct BitmapUse {
    /// The number of bitmap pixels for each of the leaf's pixels, along the leaf's axes. If there
    /// are several fills, it is the largest.
    pub density: Vec2,
    /// The number of pixels in the bitmaps of all the fills.
    pub pixel_count: f64,
    /// Whether the leaf is made only of bitmaps that are not smoothed.
    pub is_hard: bool,
    /// If the leaf is one upright rectangle of a bitmap, this is that rectangle in the leaf's
    /// coordinates. Its edges are those of pixels of the bitmap.
    pub plain_rect: Option<Rect>,
}

impl Artist<'_> {
    /// Returns whether all that a leaf shows is the outlines of images that are missing.
    pub(crate) fn has_only_missing_images(&self, symbol: Symbol<'_>, ratio: u16) -> bool {
        let art = self.symbol_art(symbol, ratio);
        let is_missing =
            |layer: &Layer| matches!(&layer.paint, Paint::Bitmap(fill) if self.is_missing(fill));
        let mut layers = art.layers.iter().filter(|layer| !layer.path.is_empty()).peekable();
        art.text.is_empty() && layers.peek().is_some() && layers.all(is_missing)
    }

    fn is_missing(&self, fill: &BitmapFill) -> bool {
        self.image(self.library.symbol_by_index(fill.symbol)).is_err()
    }

    /// Returns how a leaf uses bitmaps, or `None` if it has no fill with an available bitmap.
    pub(crate) fn bitmap_use(&self, symbol: Symbol<'_>, ratio: u16) -> Option<BitmapUse> {
        let art = self.symbol_art(symbol, ratio);
        let mut usage =
            BitmapUse { density: Vec2::ZERO, pixel_count: 0.0, is_hard: true, plain_rect: None };
        let mut has_bitmap = false;
        for layer in &art.layers {
            let Paint::Bitmap(fill) = &layer.paint else {
                usage.is_hard = false;
                continue;
            };
            if self.is_missing(fill) {
                continue;
            }
            has_bitmap = true;
            usage.is_hard &= !fill.smooth;
            let bitmap = self.library.symbol_by_index(fill.symbol);
            usage.pixel_count += to_rect(bitmap.own_bounds(0)).map_or(0.0, |rect| rect.area());
            let [a, b, c, d, ..] = fill.matrix.inverse().as_coeffs();
            let density = Vec2::new(a.hypot(b), c.hypot(d));
            if density.is_finite() {
                usage.density.x = usage.density.x.max(density.x);
                usage.density.y = usage.density.y.max(density.y);
                if art.layers.len() == 1 {
                    usage.plain_rect = plain_rect(layer, fill);
                }
            }
        }
        has_bitmap.then_some(usage)
    }
}

fn plain_rect(layer: &Layer, fill: &BitmapFill) -> Option<Rect> {
    // The edges of a shape are whole twips, so they may miss those of the bitmap's pixels a little.
    const EDGE_TOLERANCE: f64 = 0.1;
    let [_, b, c, ..] = fill.matrix.as_coeffs();
    let bounds = layer.path.bounding_box();
    let is_rectangle =
        (layer.path.area().abs() - bounds.area()).abs() < RELATIVE_TOLERANCE * bounds.area();
    if b != 0.0 || c != 0.0 || !is_rectangle || layer.style.stroke().is_some() {
        return None;
    }
    let in_bitmap = fill.matrix.inverse().transform_rect_bbox(bounds);
    let whole = in_bitmap.round();
    // An edge that cuts through pixels of the bitmap needs the resolution of the stage.
    let is_on_pixel_edges = whole.inset(EDGE_TOLERANCE).contains_rect(in_bitmap)
        && in_bitmap.contains_rect(whole.inset(-EDGE_TOLERANCE));
    (is_on_pixel_edges && whole.area() > 0.0).then(|| fill.matrix.transform_rect_bbox(whole))
}
