//! The part of a scene that a picture shows.

use kurbo::{Affine, Rect, Vec2};

use super::art::to_rect;
use super::error::Error;
use super::options::Size;
use crate::geom::Bounds;

/// One twip, in pixels. A view that is narrower than this is fitted as if it had this width.
const MIN_VIEW_LENGTH: f64 = 0.05;
/// This keeps a rounding error from adding a row or a column of pixels.
const ROUNDING_TOLERANCE: f64 = 1e-6;

#[derive(Clone, Copy, Debug)]
pub(super) struct Viewport {
    /// The rectangle that is shown, in the root's coordinates.
    pub view: Rect,
    /// The width and height of the picture in pixels.
    pub size: [u32; 2],
    /// The number of picture pixels for each movie pixel.
    pub zoom: f64,
}

impl Viewport {
    /// The pixel at the origin, at the movie's own size.
    pub const UNIT: Self = Self { view: Rect::new(0.0, 0.0, 1.0, 1.0), size: [1, 1], zoom: 1.0 };

    /// Returns a viewport with a whole number of pixels that shows at least `view`.
    pub fn new(view: Bounds, size: Size) -> Result<Self, Error> {
        let view = to_rect(view).ok_or(Error::Empty("it has no bounds"))?;
        let (size, zoom, origin) = match size {
            Size::Zoom(zoom) => {
                let pixels = |length: f64| (length * zoom - ROUNDING_TOLERANCE).ceil().max(1.0);
                ([pixels(view.width()) as u32, pixels(view.height()) as u32], zoom, view.origin())
            }
            Size::Fit(size) => {
                let [width, height] = size.map(f64::from);
                let zoom_x = width / view.width().max(MIN_VIEW_LENGTH);
                let zoom_y = height / view.height().max(MIN_VIEW_LENGTH);
                let zoom = zoom_x.min(zoom_y);
                (size, zoom, view.center() - Vec2::new(width, height) / (2.0 * zoom))
            }
        };
        if !(zoom.is_normal() && zoom > 0.0) {
            return Err(Error::Empty("the size or zoom is not above zero"));
        }
        let [width, height] = size.map(|pixels| f64::from(pixels) / zoom);
        Ok(Self { view: Rect::from_origin_size(origin, (width, height)), size, zoom })
    }

    /// Returns the matrix from the root's coordinates to the picture's pixels.
    pub fn to_pixels(self) -> Affine {
        Affine::scale(self.zoom).pre_translate(-self.view.origin().to_vec2())
    }

    /// Returns the picture's rectangle in its own pixels.
    pub fn canvas(self) -> Rect {
        let [width, height] = self.size.map(f64::from);
        Rect::new(0.0, 0.0, width, height)
    }
}
