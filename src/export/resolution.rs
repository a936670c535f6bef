//! Chooses the resolution of a leaf's image from the size at which the leaf is shown.

use kurbo::{Affine, Rect, Vec2};

use crate::draw::{Artist, BitmapUse, LeafView, Resolution};
use crate::scene::Symbol;

/// Nearly every graphics card can load a texture of this width and height.
pub(super) const MAX_TEXTURE_SIZE: f64 = 4096.0;
/// The image of a plain bitmap may be this wide and high, so that it keeps its resolution.
const MAX_BITMAP_SIZE: f64 = 16384.0;
/// A leaf keeps the resolution of its bitmaps only if its image then has at most this many times
/// their pixels. Otherwise a small tile would make a large shape enormous.
const MAX_BITMAP_GROWTH: f64 = 4.0;
/// The margins and the rounding of an image add up to this many stage pixels to its size.
const MAX_MARGINS: f64 = 4.0;
/// The outline of a missing image is at most this many pixels wide and high.
const MAX_PLACEHOLDER_SIZE: f64 = 128.0;

/// What decides the resolution of a leaf's image.
#[derive(Clone, Copy)]
pub(super) struct Sizing {
    /// The largest scale at which the leaf is shown, along its own axes.
    pub shown: Vec2,
    /// The number of image pixels for each pixel of the stage.
    pub zoom: f64,
    /// Whether the image must have the same scale along both axes.
    pub is_uniform: bool,
    /// The leaf is not magnified past this area, in stage pixels.
    pub max_magnified_area: f64,
    /// Whether the leaf only marks the place of images that are missing.
    pub is_placeholder: bool,
}

/// Returns the view of a leaf's image, or `None` if the leaf has no art.
pub(super) fn fitted_view(
    artist: &Artist<'_>,
    symbol: Symbol<'_>,
    ratio: u16,
    sizing: Sizing,
) -> Option<LeafView> {
    let natural = Resolution { stretch: Vec2::new(1.0, 1.0), zoom: 1.0 };
    let natural_area = artist.leaf_view(symbol, ratio, natural)?.area;
    let mut stretch = sizing.limit_magnification(natural_area);
    if let Some(bitmaps) = artist.bitmap_use(symbol, ratio) {
        let needed = stretch * sizing.zoom;
        if let Some(view) = sizing.plain_bitmap_view(bitmaps, needed) {
            return Some(view);
        }
        if is_affordable(bitmaps, natural_area) {
            let own = sizing.conform(bitmaps.density) / sizing.zoom;
            stretch = Vec2::new(stretch.x.max(own.x), stretch.y.max(own.y));
        }
    }
    let zoom = sizing.zoom;
    let max_size = if sizing.is_placeholder { MAX_PLACEHOLDER_SIZE } else { MAX_TEXTURE_SIZE };
    let max_length = (max_size / zoom - MAX_MARGINS * (1.0 / zoom).max(1.0)).max(1.0);
    stretch.x = stretch.x.min(max_length / natural_area.width());
    stretch.y = stretch.y.min(max_length / natural_area.height());
    if sizing.is_uniform {
        stretch = Vec2::splat(stretch.x.min(stretch.y));
    }
    artist.leaf_view(symbol, ratio, Resolution { stretch, zoom })
}

/// Returns whether a rectangle of a leaf can have the resolution of the leaf's bitmaps.
fn is_affordable(bitmaps: BitmapUse, rect: Rect) -> bool {
    // The margin around a tiny bitmap is large in proportion, and costs nothing.
    const FREE_PIXELS: f64 = 4096.0;
    let pixels = rect.area() * bitmaps.density.x * bitmaps.density.y;
    pixels <= MAX_BITMAP_GROWTH * bitmaps.pixel_count + FREE_PIXELS
}

impl Sizing {
    /// Returns a scale with the larger of its factors on both axes, if it must be uniform.
    fn conform(self, scale: Vec2) -> Vec2 {
        if self.is_uniform { Vec2::splat(scale.x.max(scale.y)) } else { scale }
    }

    /// Returns the shown scale, reduced if it magnifies the leaf past the limit.
    fn limit_magnification(self, natural_area: Rect) -> Vec2 {
        let shown = self.conform(self.shown);
        let max_area = self.max_magnified_area.max(natural_area.area());
        let excess = natural_area.area() * shown.x * shown.y / max_area;
        if excess > 1.0 { shown / excess.sqrt() } else { shown }
    }

    /// Returns a view with exactly the pixels of the bitmap, if the leaf is a plain rectangle of
    /// one. The engine then scales the bitmap as Flash does.
    fn plain_bitmap_view(self, bitmaps: BitmapUse, needed: Vec2) -> Option<LeafView> {
        const MAX_ASPECT_ERROR: f64 = 1e-6;
        let rect = bitmaps.plain_rect?;
        let density = bitmaps.density;
        let area = Affine::scale_non_uniform(density.x, density.y).transform_rect_bbox(rect);
        let is_square = (density.x / density.y - 1.0).abs() < MAX_ASPECT_ERROR;
        let is_needed = density.x <= needed.x && density.y <= needed.y;
        let max_size = if is_affordable(bitmaps, rect) {
            MAX_BITMAP_SIZE
        } else if is_needed {
            MAX_TEXTURE_SIZE
        } else {
            return None;
        };
        let fits = area.width().max(area.height()) <= max_size && (is_square || !self.is_uniform);
        fits.then_some(LeafView { resolution: Resolution { stretch: density, zoom: 1.0 }, area })
    }
}
