//! Nine-slice scaling: the corners of a sprite keep their size, and its middle stretches.

use std::collections::HashMap;

use kurbo::{Affine, PathEl, Point, Rect, Shape};

use super::art::{Art, Layer, inverse, local_matrix, to_rect};
use crate::format::art::paint::{Paint, Style};
use crate::format::{Kind, Signature};
use crate::geom::PlayerMatrix;
use crate::scene::Object;

/// Applies nine-slice scaling to the objects of one scene.
#[derive(Default)]
pub(super) struct NineSlice {
    /// The grid of each sprite that has been seen so far, by object index.
    grids: HashMap<usize, Option<Grid>>,
}

/// A sprite's scaling grid, in the sprite's own coordinates.
#[derive(Clone, Copy)]
struct Grid {
    x: Axis,
    y: Axis,
}

/// The four grid lines that cross one axis, in ascending order.
#[derive(Clone, Copy)]
struct Axis {
    original: [f64; 4],
    /// Where the lines must be so that the corners keep their size once the sprite is scaled.
    adjusted: [f64; 4],
}

impl NineSlice {
    /// Returns a leaf's art after nine-slice scaling, or `None` if that does not apply to it. It
    /// applies to shapes whose parent has a grid and is scaled.
    pub fn apply(&mut self, leaf: Object<'_>, art: &Art) -> Option<Art> {
        let parent = leaf.parent()?;
        let is_shape = matches!(leaf.kind(), Kind::Shape | Kind::Morph);
        if !is_shape || parent.symbol().scaling_grid().is_none() {
            return None;
        }
        let grid = (*self.grids.entry(parent.index()).or_insert_with(|| Grid::of(parent)))?;
        let to_parent = local_matrix(leaf);
        let from_parent = inverse(to_parent)?;
        // Flash stretches a bitmap as a whole, whereas Scaleform cuts it along the grid.
        let cuts_bitmaps =
            matches!(leaf.symbol().movie().signature(), Signature::Gfx | Signature::Cfx);
        let mut layers = Vec::new();
        for layer in &art.layers {
            let paint = layer.paint.transformed(to_parent);
            let layer = Layer::new(to_parent * &layer.path, paint, layer.style);
            let pieces = if cuts_bitmaps && is_bitmap_rectangle(&layer) {
                grid.cut_into_cells(&layer)
            } else {
                vec![layer]
            };
            layers.extend(pieces.iter().map(|piece| grid.reshape(piece, from_parent)));
        }
        Some(Art { layers, omissions: art.omissions.clone(), ..Art::default() })
    }
}

fn is_bitmap_rectangle(layer: &Layer) -> bool {
    const TOLERANCE: f64 = 1e-6;
    let box_area = layer.path.bounding_box().area();
    let is_rectangle = (layer.path.area().abs() - box_area).abs() < TOLERANCE * box_area;
    is_rectangle && matches!(layer.paint, Paint::Bitmap(_)) && layer.style.stroke().is_none()
}

impl Axis {
    fn new(original: [f64; 4], scale: f64) -> Self {
        let [start, inner_start, inner_end, end] = original;
        // If the sprite is too small even for its corners, both corners shrink by the same factor.
        let max_factor = (end - start) / (inner_start - start + end - inner_end);
        let factor = (1.0 / scale).min(max_factor);
        let adjusted =
            [start, start + (inner_start - start) * factor, end - (end - inner_end) * factor, end];
        Self { original, adjusted }
    }

    fn map(self, value: f64) -> f64 {
        let Self { original, adjusted } = self;
        let cell = usize::from(value > original[1]) + usize::from(value > original[2]);
        let scale = ratio(adjusted[cell + 1] - adjusted[cell], original[cell + 1] - original[cell]);
        adjusted[cell] + (value - original[cell]) * scale
    }
}

/// Returns the factor by which a length has changed, or 1 if it was zero.
fn ratio(new: f64, old: f64) -> f64 {
    if old > 0.0 { new / old } else { 1.0 }
}

impl Grid {
    /// Returns `None` if the sprite is not scaled, or if Flash ignores its grid because it is
    /// rotated, skewed or mirrored.
    fn of(sprite: Object<'_>) -> Option<Self> {
        let [a, b, c, d] = sprite.local().factors().map(f64::from);
        let is_upright = b == 0.0 && c == 0.0 && a > 0.0 && d > 0.0;
        let is_scaled = a != 1.0 || d != 1.0;
        if !is_upright || !is_scaled {
            return None;
        }
        let outer = to_rect(sprite.bounds_under(PlayerMatrix::IDENTITY))?;
        let inner = to_rect(sprite.symbol().scaling_grid()?)?.intersect(outer);
        (inner.area() > 0.0).then(|| Self {
            x: Axis::new([outer.x0, inner.x0, inner.x1, outer.x1], a),
            y: Axis::new([outer.y0, inner.y0, inner.y1, outer.y1], d),
        })
    }

    fn map(self, point: Point) -> Point {
        Point::new(self.x.map(point.x), self.y.map(point.y))
    }

    /// Cuts a rectangular layer into up to nine rectangles.
    fn cut_into_cells(self, layer: &Layer) -> Vec<Layer> {
        let whole = layer.path.bounding_box();
        let mut cells = Vec::new();
        for row in self.y.original.windows(2) {
            for column in self.x.original.windows(2) {
                let cell = Rect::new(column[0], row[0], column[1], row[1]).intersect(whole);
                if cell.area() > 0.0 {
                    cells.push(Layer::rect(cell, layer.paint.clone(), layer.style));
                }
            }
        }
        cells
    }

    /// Moves a layer's points by the grid, and transforms the result by `from_parent`. As in Flash,
    /// curves are not split where they cross a grid line.
    fn reshape(self, layer: &Layer, from_parent: Affine) -> Layer {
        let elements = layer.path.iter().map(|element| match element {
            PathEl::MoveTo(to) => PathEl::MoveTo(self.map(to)),
            PathEl::LineTo(to) => PathEl::LineTo(self.map(to)),
            PathEl::QuadTo(control, to) => PathEl::QuadTo(self.map(control), self.map(to)),
            other => other,
        });
        let path = elements.map(|element| from_parent * element).collect();

        // A gradient or bitmap is stretched along with the layer's bounding box.
        let old = layer.path.bounding_box();
        let new = Rect::from_points(self.map(old.origin()), self.map(Point::new(old.x1, old.y1)));
        let scale_x = ratio(new.width(), old.width());
        let scale_y = ratio(new.height(), old.height());
        let stretch = Affine::translate(-old.origin().to_vec2())
            .then_scale_non_uniform(scale_x, scale_y)
            .then_translate(new.origin().to_vec2());

        let mut style = layer.style;
        if let Style::Stroke(stroke) = &mut style {
            stroke.scales_x = false;
            stroke.scales_y = false;
        }
        Layer::new(path, layer.paint.transformed(from_parent * stretch), style)
    }
}
