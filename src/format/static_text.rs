//! The DefineText tags, which hold static text.
//!
//! Records are parsed one at a time, because two bytes can describe 255 glyphs.

// Editing needs only the positions of the glyphs. The other fields are for drawing.
#![cfg_attr(not(feature = "draw"), allow(dead_code))]

use super::cursor::{Cursor, ParseResult};
use super::tag::{Tag, code};
use super::{MatrixRecord, Movie, rect};
use crate::geom::{Matrix, Twips};

const END_OF_RECORDS: u8 = 0;
const HAS_X: u8 = 0x01;
const HAS_Y: u8 = 0x02;
const HAS_COLOR: u8 = 0x04;
const HAS_FONT: u8 = 0x08;

/// A static text whose records have yet to be read.
pub(crate) struct StaticText<'a> {
    /// Maps the records' coordinates to the symbol's.
    pub matrix: Matrix,
    cursor: Cursor<'a>,
    has_alpha: bool,
    index_bits: u32,
    advance_bits: u32,
}

/// A run of glyphs. A field that is `None` keeps its value from the previous record. Lengths are in
/// pixels.
pub(crate) struct TextRecord {
    pub font_id: Option<u16>,
    /// Red, green, blue and alpha, not premultiplied.
    pub color: Option<[u8; 4]>,
    pub x: Option<f64>,
    pub y: Option<f64>,
    pub font_size: Option<f64>,
    pub glyphs: Vec<GlyphEntry>,
}

pub(crate) struct GlyphEntry {
    /// The index of the glyph in the current font.
    pub index: usize,
    pub advance: f64,
}

impl<'a> StaticText<'a> {
    /// Reads the header of the tag. Returns `None` if it is damaged.
    pub fn read(movie: &'a Movie, tag: Tag) -> Option<Self> {
        let mut cursor = movie.cursor(tag.body);
        let _id = cursor.u16().ok()?;
        let _bounds = rect::read(&mut cursor).ok()?;
        let matrix = MatrixRecord::read(&mut cursor).ok()?.matrix().to_matrix();
        let index_bits = u32::from(cursor.u8().ok()?);
        let advance_bits = u32::from(cursor.u8().ok()?);
        if index_bits > u32::BITS || advance_bits > u32::BITS {
            return None;
        }
        Some(Self { matrix, cursor, has_alpha: tag.code == code::TEXT2, index_bits, advance_bits })
    }

    /// Reads the next record, or returns `None` after the last one.
    pub fn next_record(&mut self) -> ParseResult<Option<TextRecord>> {
        let cursor = &mut self.cursor;
        let flags = cursor.u8()?;
        if flags == END_OF_RECORDS {
            return Ok(None);
        }
        let font_id = cursor.when(flags & HAS_FONT != 0, Cursor::u16)?;
        let color = cursor.when(flags & HAS_COLOR != 0, |cursor| {
            let [red, green, blue] = cursor.array()?;
            let alpha = if self.has_alpha { cursor.u8()? } else { u8::MAX };
            Ok([red, green, blue, alpha])
        })?;
        let x = cursor.when(flags & HAS_X != 0, read_offset)?;
        let y = cursor.when(flags & HAS_Y != 0, read_offset)?;
        let height = cursor.when(flags & HAS_FONT != 0, Cursor::u16)?;
        let font_size = height.map(|twips| f64::from(twips) / Twips::PER_PIXEL);

        let count = cursor.u8()?;
        let mut glyphs = Vec::with_capacity(count.into());
        cursor.bits(|bits| {
            for _ in 0..count {
                let index = bits.unsigned(self.index_bits) as usize;
                let advance = f64::from(bits.signed(self.advance_bits)) / Twips::PER_PIXEL;
                glyphs.push(GlyphEntry { index, advance });
            }
        })?;
        Ok(Some(TextRecord { font_id, color, x, y, font_size, glyphs }))
    }
}

fn read_offset(cursor: &mut Cursor<'_>) -> ParseResult<f64> {
    Ok(f64::from(cursor.u16()?.cast_signed()) / Twips::PER_PIXEL)
}
