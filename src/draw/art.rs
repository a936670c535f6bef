//! The art of a leaf symbol: paths and glyphs with their paints, in pixels.
//!
//! A leaf is a symbol without a timeline: a shape, morph shape, text, bitmap or video.

use std::collections::BTreeSet;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::{Arc, OnceLock};

use kurbo::{Affine, BezPath, PathEl, Point, Rect, Shape};

use super::omission::Omission;
use crate::format::art::paint::{Paint, Rgba, Style};
use crate::geom::{Bounds, Matrix};
use crate::scene::{Object, Symbol};

/// The maximum number of characters that are drawn of one text or text field.
pub(super) const MAX_GLYPHS: usize = 1 << 20;

#[derive(Clone, Default)]
pub(super) struct Art {
    /// The fills and lines, from bottom to top.
    pub layers: Vec<Layer>,
    /// The text, which is drawn over the layers.
    pub text: Vec<GlyphRun>,
    /// The box of a text field, bitmap or video. Hit tests and masks use it instead of the
    /// outlines, and nothing is drawn outside it.
    pub bounding_box: Option<Rect>,
    /// The box of a text field's border, which is drawn over everything else.
    pub border: Option<Rect>,
    /// What cannot be drawn correctly.
    pub omissions: BTreeSet<Omission>,
}

/// One filled or stroked path.
#[derive(Clone)]
pub(super) struct Layer {
    pub path: BezPath,
    pub paint: Paint,
    pub style: Style,
    /// A box around the path and its control points.
    pub control_box: Rect,
    stroke_outline: OnceLock<BezPath>,
    path_hash: OnceLock<u64>,
}

/// A glyph at a font size of 1. It is built once and shared by all its uses.
pub(super) struct Glyph {
    /// The outline, which is filled by the non-zero rule.
    pub path: BezPath,
    /// A box around the path and its control points.
    pub control_box: Rect,
    pub advance: f64,
}

#[derive(Clone)]
pub(super) struct PlacedGlyph {
    pub glyph: Arc<Glyph>,
    /// Maps the glyph's coordinates to the art's.
    pub matrix: Affine,
}

/// Consecutive glyphs of one colour. Glyphs without an outline, such as spaces, are left out.
#[derive(Clone)]
pub(super) struct GlyphRun {
    pub color: Rgba,
    pub glyphs: Vec<PlacedGlyph>,
}

impl Layer {
    pub fn new(path: BezPath, paint: Paint, style: Style) -> Self {
        let control_box = path.control_box();
        Self {
            path,
            paint,
            style,
            control_box,
            stroke_outline: OnceLock::new(),
            path_hash: OnceLock::new(),
        }
    }

    pub fn rect(rect: Rect, paint: Paint, style: Style) -> Self {
        Self::new(rect.to_path(0.0), paint, style)
    }

    /// Returns a hash of the path, which is worked out once.
    pub fn path_hash(&self) -> u64 {
        *self.path_hash.get_or_init(|| hash_path(&self.path))
    }

    /// Returns the outline of the area that the layer covers, including the width of a stroke.
    pub fn covered_area(&self) -> &BezPath {
        match self.style {
            Style::Stroke(stroke) if stroke.width > 0.0 => {
                self.stroke_outline.get_or_init(|| stroke.outline(&self.path, stroke.width))
            }
            _ => &self.path,
        }
    }
}

impl Glyph {
    pub fn new(path: BezPath, advance: f64) -> Self {
        Self { control_box: path.control_box(), path, advance }
    }
}

impl PlacedGlyph {
    /// Returns the glyph's outline in the art's coordinates.
    pub fn elements(&self) -> impl Iterator<Item = PathEl> {
        self.glyph.path.iter().map(|element| self.matrix * element)
    }
}

impl Art {
    /// Returns empty art that reports one omission.
    pub fn omitted(omission: Omission) -> Self {
        Self { omissions: BTreeSet::from([omission]), ..Self::default() }
    }

    /// Returns whether there is nothing to draw.
    pub fn is_empty(&self) -> bool {
        self.layers.is_empty() && self.text.is_empty()
    }

    pub fn glyphs(&self) -> impl Iterator<Item = &PlacedGlyph> {
        self.text.iter().flat_map(|run| &run.glyphs)
    }

    /// Adds a glyph to the last run, or to a new run if the colour changes.
    pub fn add_glyph(&mut self, glyph: Option<Arc<Glyph>>, matrix: Affine, color: Rgba) {
        if self.text.last().is_none_or(|run| run.color != color) {
            self.text.push(GlyphRun { color, glyphs: Vec::new() });
        }
        if let Some(glyph) = glyph
            && !glyph.path.is_empty()
            && let Some(run) = self.text.last_mut()
        {
            run.glyphs.push(PlacedGlyph { glyph, matrix });
        }
    }

    /// Returns roughly how many bytes the art takes, without the glyph outlines that it shares.
    pub fn memory_size(&self) -> usize {
        let mut size = size_of::<Self>();
        for layer in &self.layers {
            size += size_of::<Layer>() + size_of_val(layer.path.elements());
        }
        for run in &self.text {
            size += size_of::<GlyphRun>() + size_of_val(run.glyphs.as_slice());
        }
        size
    }
}

/// Returns a hash of a path's commands and points.
pub(super) fn hash_path(path: &BezPath) -> u64 {
    let mut hasher = DefaultHasher::new();
    for element in path.elements() {
        let points: &[Point] = match *element {
            PathEl::MoveTo(to) | PathEl::LineTo(to) => &[to],
            PathEl::QuadTo(control, to) => &[control, to],
            PathEl::CurveTo(first, second, to) => &[first, second, to],
            PathEl::ClosePath => &[],
        };
        std::mem::discriminant(element).hash(&mut hasher);
        for point in points {
            hasher.write_u64(point.x.to_bits());
            hasher.write_u64(point.y.to_bits());
        }
    }
    hasher.finish()
}

/// Returns the omission for a text that is longer than [`MAX_GLYPHS`].
pub(super) fn too_many_glyphs(symbol: Symbol<'_>) -> Omission {
    Omission::unreadable(format!(
        "the end of {symbol}, which is past the limit of {MAX_GLYPHS} characters"
    ))
}

/// Returns the matrix that scales a glyph to a font size and puts its origin at (`x`, `y`).
pub(super) fn glyph_matrix(font_size: f64, x: f64, y: f64) -> Affine {
    Affine::new([font_size, 0.0, 0.0, font_size, x, y])
}

/// Converts bounds to a rectangle in pixels. Returns `None` if they are empty.
pub(super) fn to_rect(bounds: Bounds) -> Option<Rect> {
    bounds.to_pixels().map(|[x0, y0, x1, y1]| Rect::new(x0, y0, x1, y1))
}

pub(super) fn to_bounds(rect: Rect) -> Bounds {
    Bounds::from_pixels([rect.x0, rect.y0, rect.x1, rect.y1]).unwrap_or_default()
}

/// Returns the inverse of a matrix, or `None` if it is singular.
pub(super) fn inverse(matrix: Affine) -> Option<Affine> {
    Matrix::from(matrix).inverse().map(Affine::from)
}

/// Returns an object's world matrix, in pixels.
pub(super) fn world_matrix(object: Object<'_>) -> Affine {
    object.world().to_matrix().into()
}

/// Returns an object's matrix in its parent's coordinates, in pixels.
pub(super) fn local_matrix(object: Object<'_>) -> Affine {
    object.local().to_matrix().into()
}
