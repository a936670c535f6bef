//! Finds the steps of a shape tween that look like a moved and scaled copy of another step.

use kurbo::{Affine, PathEl, Point, Rect, Vec2};

use crate::draw::Artist;
use crate::draw::art::{Art, Layer};
use crate::format::art::paint::{Paint, Rgba};
use crate::scene::Symbol;

/// Two outlines look the same if they are at most this many image pixels apart.
const MAX_DISTANCE: f64 = 0.5;
/// Two colours look the same if no channel differs by more than this, of 255.
const MAX_COLOR_DIFFERENCE: u8 = 3;
/// Two gradient stops are at the same place if their offsets differ by at most this, of 1.
const MAX_OFFSET_DIFFERENCE: f64 = 0.005;

/// A way to show one step of a tween in place of another.
struct Fit {
    /// Maps the first step onto the second.
    transform: Affine,
    /// The number of image pixels for each of the second step's pixels.
    density: Vec2,
}

impl Artist<'_> {
    /// Returns the translation and scale that make a morph shape at the ratio `from` look as it
    /// does at the ratio `to`, in an image of this `density`. Returns `None` if there is none.
    pub(crate) fn tween_fit(
        &self,
        symbol: Symbol<'_>,
        from: u16,
        to: u16,
        density: Vec2,
        is_uniform: bool,
    ) -> Option<Affine> {
        let from = self.symbol_art(symbol, from);
        let to = self.symbol_art(symbol, to);
        let from_box = control_box(&from)?;
        let to_box = control_box(&to)?;
        let factor = |new: f64, old: f64| if old > 0.0 && new > 0.0 { new / old } else { 1.0 };
        let mut scale_x = factor(to_box.width(), from_box.width());
        let mut scale_y = factor(to_box.height(), from_box.height());
        if is_uniform {
            scale_x = (scale_x * scale_y).sqrt();
            scale_y = scale_x;
        }
        let transform = Affine::translate(-from_box.center().to_vec2())
            .then_scale_non_uniform(scale_x, scale_y)
            .then_translate(to_box.center().to_vec2());
        let fit = Fit { transform, density };
        let matches = from.layers.len() == to.layers.len()
            && from.layers.iter().zip(&to.layers).all(|(from, to)| fit.layers_match(from, to));
        matches.then_some(transform)
    }
}

fn control_box(art: &Art) -> Option<Rect> {
    art.layers.iter().map(|layer| layer.control_box).reduce(|all, rect| all.union(rect))
}

fn colors_match(first: Rgba, second: Rgba) -> bool {
    first.iter().zip(second).all(|(first, second)| first.abs_diff(second) <= MAX_COLOR_DIFFERENCE)
}

impl Fit {
    fn points_match(&self, from: Point, to: Point) -> bool {
        let error = self.transform * from - to;
        (error.x * self.density.x).hypot(error.y * self.density.y) <= MAX_DISTANCE
    }

    fn layers_match(&self, from: &Layer, to: &Layer) -> bool {
        let from_path = from.path.elements();
        let to_path = to.path.elements();
        self.widths_match(from, to)
            && self.paints_match(from, to)
            && from_path.len() == to_path.len()
            && from_path.iter().zip(to_path).all(|(&from, &to)| self.elements_match(from, to))
    }

    fn elements_match(&self, from: PathEl, to: PathEl) -> bool {
        match (from, to) {
            (PathEl::MoveTo(from), PathEl::MoveTo(to))
            | (PathEl::LineTo(from), PathEl::LineTo(to)) => self.points_match(from, to),
            (PathEl::QuadTo(from_control, from), PathEl::QuadTo(to_control, to)) => {
                self.points_match(from_control, to_control) && self.points_match(from, to)
            }
            (PathEl::ClosePath, PathEl::ClosePath) => true,
            _ => false,
        }
    }

    fn widths_match(&self, from: &Layer, to: &Layer) -> bool {
        let (Some(from), Some(to)) = (from.style.stroke(), to.style.stroke()) else {
            return from.style == to.style;
        };
        let [scale_x, _, _, scale_y, ..] = self.transform.as_coeffs();
        // No line is drawn thinner than one pixel of the image.
        let matches_along = |scale: f64, density: f64| {
            let shown = (from.width * density).max(1.0) * scale;
            (shown - (to.width * density).max(1.0)).abs() <= MAX_DISTANCE / 2.0
        };
        matches_along(scale_x, self.density.x) && matches_along(scale_y, self.density.y)
    }

    fn paints_match(&self, from: &Layer, to: &Layer) -> bool {
        match (&from.paint, &to.paint) {
            (Paint::Solid(first), Paint::Solid(second)) => colors_match(*first, *second),
            (Paint::Gradient(first), Paint::Gradient(second)) => {
                let stops_match = first.stops.iter().zip(&second.stops).all(|(first, second)| {
                    colors_match(first.color, second.color)
                        && (first.offset - second.offset).abs() <= MAX_OFFSET_DIFFERENCE
                });
                stops_match
                    && first.stops.len() == second.stops.len()
                    && first.focus == second.focus
                    && self.fills_match(first.matrix, second.matrix, to.control_box)
            }
            (Paint::Bitmap(first), Paint::Bitmap(second)) => {
                self.fills_match(first.matrix, second.matrix, to.control_box)
            }
            _ => false,
        }
    }

    /// Returns whether two fill matrices put the same colours at the corners of `bounds`.
    fn fills_match(&self, from: Affine, to: Affine, bounds: Rect) -> bool {
        let Rect { x0, y0, x1, y1 } = bounds;
        let to_first = from * to.inverse();
        let corners = [(x0, y0), (x1, y0), (x0, y1), (x1, y1)].map(Point::from);
        corners.into_iter().all(|corner| self.points_match(to_first * corner, corner))
    }
}
