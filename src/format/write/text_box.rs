//! Finding a static text's box before its matrix is applied.
//!
//! The file stores the box around the transformed text. Transforming that box again would enlarge
//! it with every rotation, so each edit starts from the upright box instead.

use crate::format::cursor::ParseResult;
use crate::format::static_text::StaticText;
use crate::geom::{Bounds, Matrix, Vec2};

/// Near 45 degrees, many upright boxes give the same stored box. The upright box is only solved for
/// if rounding errors grow by less than this factor.
const MAX_ERROR_GROWTH: f64 = 5.0;
/// How far a glyph may extend above its baseline, below it, and past its advance, in ems.
const ASCENT: f64 = 1.1;
const DESCENT: f64 = 0.35;
const OVERHANG: f64 = 0.2;

/// Returns the box in the text's own coordinates that its matrix turns into `stored`, or `None` if
/// that box cannot be found.
pub(super) fn upright_box(stored: Bounds, text: StaticText<'_>) -> Option<Bounds> {
    let matrix = text.matrix;
    let inverse = matrix.inverse()?;
    if let Some(size) = upright_size(stored.size(), matrix) {
        let center = inverse * stored.at(0.5, 0.5)?;
        let top_left = center - size * 0.5;
        let bottom_right = center + size * 0.5;
        return Bounds::from_pixels([top_left.x, top_left.y, bottom_right.x, bottom_right.y]);
    }
    let lines = box_of_lines(text).ok()?;
    let upright = inverse.transform_bounds(stored)?.intersection(lines);
    (!upright.is_empty()).then_some(upright)
}

/// Solves for the size of the upright box whose transformed corners span `stored`.
fn upright_size(stored: Vec2, matrix: Matrix) -> Option<Vec2> {
    let [a, b, c, d, ..] = matrix.to_array().map(f64::abs);
    let determinant = a * d - b * c;
    if determinant.abs() * MAX_ERROR_GROWTH <= a * d + b * c {
        return None;
    }
    let width = (d * stored.x - c * stored.y) / determinant;
    let height = (a * stored.y - b * stored.x) / determinant;
    (width > 0.0 && height > 0.0).then_some(Vec2::new(width, height))
}

/// Returns a box with room for the glyphs of every text record, going by font sizes and advances.
fn box_of_lines(mut text: StaticText<'_>) -> ParseResult<Bounds> {
    let mut lines = Bounds::EMPTY;
    // These carry over from one record to the next.
    let mut pen = Vec2::ZERO;
    let mut font_size = 0.0;
    while let Some(record) = text.next_record()? {
        pen.x = record.x.unwrap_or(pen.x);
        pen.y = record.y.unwrap_or(pen.y);
        font_size = record.font_size.unwrap_or(font_size);
        let mut left = pen.x;
        let mut right = pen.x;
        for glyph in &record.glyphs {
            pen.x += glyph.advance;
            left = left.min(pen.x);
            right = right.max(pen.x);
        }
        let line = Bounds::from_pixels([
            left - OVERHANG * font_size,
            pen.y - ASCENT * font_size,
            right + OVERHANG * font_size,
            pen.y + DESCENT * font_size,
        ]);
        lines = lines.union(line.unwrap_or_default());
    }
    Ok(lines)
}
