//! DefineButton, DefineButton2 and DefineButtonCxform.

use super::cursor::{Cursor, ParseResult, Span};
use super::tag::{Tag, code};
use super::{BlendMode, ColorTransform, MatrixRecord, Movie, filter};

/// The states in the order of their bits.
pub(crate) const STATES: [&str; 4] = ["up", "over", "down", "hit"];

const STATE_BITS: u8 = 0x0f;
const HAS_FILTERS: u8 = 0x10;
const HAS_BLEND: u8 = 0x20;

#[derive(Clone, Copy)]
pub(crate) struct ButtonRecord {
    pub offset: u32,
    /// A bit for each of [`STATES`] that shows the record.
    pub states: u8,
    pub character: u16,
    pub depth: u16,
    pub matrix: MatrixRecord,
    pub matrix_span: Span,
    pub color: ColorTransform,
    /// `None` in DefineButton, whose records have no colour transform.
    pub color_span: Option<Span>,
    pub filters: Span,
    pub blend: BlendMode,
}

/// Visits the records in file order, and returns where the actions after them lie.
pub(crate) fn records(
    movie: &Movie,
    tag: Tag,
    mut visit: impl FnMut(ButtonRecord),
) -> ParseResult<Span> {
    let second = tag.code == code::BUTTON2;
    let mut cursor = movie.cursor(tag.body);
    // The id, and in the second generation a menu flag and the offset of the actions.
    cursor.skip(if second { 5 } else { 2 })?;
    loop {
        let offset = cursor.offset() as u32;
        let flags = cursor.u8()?;
        if flags == 0 {
            return Ok(Span::new(cursor.offset(), tag.body.end as usize));
        }
        visit(record(&mut cursor, offset, flags, second)?);
    }
}

/// The colour transforms that a DefineButtonCxform gives to the records of a DefineButton.
#[derive(Default)]
pub(crate) struct ButtonColors {
    transforms: Vec<ColorTransform>,
}

impl ButtonColors {
    /// Reads the tag, and returns the id of its button and its transforms.
    pub fn read(movie: &Movie, tag: Tag) -> ParseResult<(u16, Self)> {
        let mut cursor = movie.cursor(tag.body);
        let button = cursor.u16()?;
        let mut transforms = vec![ColorTransform::read(&mut cursor, 3)?];
        while let Ok(transform) = ColorTransform::read(&mut cursor, 3) {
            transforms.push(transform);
        }
        Ok((button, Self { transforms }))
    }

    /// Returns the transform of the record with this index in file order.
    ///
    /// The specification has one transform for the whole button. Real files may have one for each
    /// record instead.
    pub fn for_record(&self, index: usize) -> Option<ColorTransform> {
        match self.transforms[..] {
            [only] => Some(only),
            _ => self.transforms.get(index).copied(),
        }
    }
}

fn record(
    cursor: &mut Cursor<'_>,
    offset: u32,
    flags: u8,
    second: bool,
) -> ParseResult<ButtonRecord> {
    let (character, depth) = (cursor.u16()?, cursor.u16()?);
    let start = cursor.offset();
    let matrix = MatrixRecord::read(cursor)?;
    let matrix_span = cursor.since(start);
    let color = cursor.when(second, |cursor| ColorTransform::read(cursor, 4))?;
    Ok(ButtonRecord {
        offset,
        states: flags & STATE_BITS,
        character,
        depth,
        matrix,
        matrix_span,
        color: color.unwrap_or_default(),
        color_span: second.then(|| cursor.since(matrix_span.end as usize)),
        filters: cursor
            .when(second && flags & HAS_FILTERS != 0, filter::skip_list)?
            .unwrap_or_default(),
        blend: cursor.when(second && flags & HAS_BLEND != 0, BlendMode::read)?.unwrap_or_default(),
    })
}
