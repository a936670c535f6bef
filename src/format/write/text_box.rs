//! Finding a static text's box before its matrix is applied.
//!
//! The file stores the box around the transformed text. Transforming that box again would enlarge
//! it with every rotation, so each edit starts from the upright box instead.

use crate::format::cursor::{Cursor, ParseResult};
use crate::format::tag::code;
use crate::geom::{Bounds, Matrix, Vec2};

/// Near 45 degrees, many upright boxes give the same stored box. The upright box is only solved for
/// if rounding errors grow by less than this factor.
const MAX_ERROR_GROWTH: f64 = 5.0;
/// How far a glyph may extend above its baseline, below it, and past its advance, in ems.
const ASCENT: f64 = 1.1;
const DESCENT: f64 = 0.35;
const OVERHANG: f64 = 0.2;
const TWIPS_PER_PIXEL: f64 = 20.0;

const END_OF_RECORDS: u8 = 0;
const HAS_X: u8 = 0x01;
const HAS_Y: u8 = 0x02;
const HAS_COLOR: u8 = 0x04;
const HAS_FONT: u8 = 0x08;

/// Returns the box in the text's own coordinates that `matrix` turns into `stored`.
///
/// `records` is the part of the tag after the matrix. Returns `None` if the box cannot be found.
pub(super) fn upright_box(
    stored: Bounds,
    matrix: Matrix,
    tag_code: u16,
    mut records: Cursor<'_>,
) -> Option<Bounds> {
    let inverse = matrix.inverse()?;
    if let Some(size) = upright_size(stored.size(), matrix) {
        let center = inverse * stored.at(0.5, 0.5)?;
        let top_left = center - size * 0.5;
        let bottom_right = center + size * 0.5;
        return Bounds::from_pixels([top_left.x, top_left.y, bottom_right.x, bottom_right.y]);
    }
    let lines = box_of_lines(&mut records, tag_code).ok()?;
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
fn box_of_lines(cursor: &mut Cursor<'_>, tag_code: u16) -> ParseResult<Bounds> {
    let index_bits = u32::from(cursor.u8()?);
    let advance_bits = u32::from(cursor.u8()?);
    let mut lines = Bounds::EMPTY;
    if index_bits > u32::BITS || advance_bits > u32::BITS {
        return Ok(lines);
    }
    // These are in twips, and carry over from one record to the next.
    let mut pen = Vec2::ZERO;
    let mut font_size = 0.0;
    loop {
        let flags = cursor.u8()?;
        if flags == END_OF_RECORDS {
            return Ok(lines);
        }
        let _font_id = cursor.when(flags & HAS_FONT != 0, Cursor::u16)?;
        if flags & HAS_COLOR != 0 {
            let _rgb: [u8; 3] = cursor.array()?;
            let _alpha = cursor.when(tag_code == code::TEXT2, Cursor::u8)?;
        }
        if flags & HAS_X != 0 {
            pen.x = cursor.u16()?.cast_signed().into();
        }
        if flags & HAS_Y != 0 {
            pen.y = cursor.u16()?.cast_signed().into();
        }
        if flags & HAS_FONT != 0 {
            font_size = cursor.u16()?.into();
        }
        let glyph_count = cursor.u8()?;
        let mut left = pen.x;
        let mut right = pen.x;
        cursor.bits(|bits| {
            for _ in 0..glyph_count {
                let _index = bits.unsigned(index_bits);
                pen.x += f64::from(bits.signed(advance_bits));
                left = left.min(pen.x);
                right = right.max(pen.x);
            }
        })?;
        let edges = [
            left - OVERHANG * font_size,
            pen.y - ASCENT * font_size,
            right + OVERHANG * font_size,
            pen.y + DESCENT * font_size,
        ];
        let line = Bounds::from_pixels(edges.map(|twips| twips / TWIPS_PER_PIXEL));
        lines = lines.union(line.unwrap_or_default());
    }
}
