//! DefineButton, DefineButton2 and DefineButtonCxform.

use std::ops::Range;

use super::color::{RGB, RGBA};
use super::cursor::{Cursor, ParseResult, Span};
use super::tag::{Tag, code};
use super::{BlendMode, ColorTransform, MatrixRecord, Movie, filter};

/// The names of a button's states, in the order of their bits in a record.
pub(crate) const STATES: [&str; 4] = ["up", "over", "down", "hit"];

const ID_SIZE: usize = 2;
/// Where the body of a DefineButton2 holds the offset of its actions, after the id and a flag byte.
pub(super) const ACTION_OFFSET_FIELD: Range<usize> = 3..5;

// The first byte of a button record.
const STATE_BITS: u8 = 0x0f;
const HAS_FILTERS: u8 = 0x10;
const HAS_BLEND: u8 = 0x20;

/// One character that a button shows in some of its states.
#[derive(Clone, Copy)]
pub(crate) struct ButtonRecord {
    pub offset: u32,
    /// One bit for each of the [`STATES`] in which the character is shown.
    pub states: u8,
    pub character: u16,
    pub depth: u16,
    pub matrix: MatrixRecord,
    pub matrix_span: Span,
    pub color: ColorTransform,
    /// This is `None` in a DefineButton, whose records have no colour transform.
    pub color_span: Option<Span>,
    pub filters: Span,
    pub blend: BlendMode,
}

/// Calls `visit` for each record in file order, and returns the span of the actions that follow
/// them.
pub(crate) fn records(
    movie: &Movie,
    tag: Tag,
    mut visit: impl FnMut(ButtonRecord),
) -> ParseResult<Span> {
    let is_button2 = tag.code == code::BUTTON2;
    let mut cursor = movie.cursor(tag.body);
    cursor.skip(if is_button2 { ACTION_OFFSET_FIELD.end } else { ID_SIZE })?;
    loop {
        let offset = cursor.offset() as u32;
        let flags = cursor.u8()?;
        if flags == 0 {
            return Ok(Span::new(cursor.offset(), tag.body.end as usize));
        }
        visit(read_record(&mut cursor, offset, flags, is_button2)?);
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
        let mut transforms = vec![ColorTransform::read(&mut cursor, RGB)?];
        while let Ok(transform) = ColorTransform::read(&mut cursor, RGB) {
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

fn read_record(
    cursor: &mut Cursor<'_>,
    offset: u32,
    flags: u8,
    is_button2: bool,
) -> ParseResult<ButtonRecord> {
    let character = cursor.u16()?;
    let depth = cursor.u16()?;
    let start = cursor.offset();
    let matrix = MatrixRecord::read(cursor)?;
    let matrix_span = cursor.since(start);
    let color = cursor.when(is_button2, |cursor| ColorTransform::read(cursor, RGBA))?;
    let color_span = is_button2.then(|| cursor.since(matrix_span.end as usize));
    let filters = cursor.when(is_button2 && flags & HAS_FILTERS != 0, filter::skip_list)?;
    let blend = cursor.when(is_button2 && flags & HAS_BLEND != 0, BlendMode::read)?;
    Ok(ButtonRecord {
        offset,
        states: flags & STATE_BITS,
        character,
        depth,
        matrix,
        matrix_span,
        color: color.unwrap_or_default(),
        color_span,
        filters: filters.unwrap_or_default(),
        blend: blend.unwrap_or_default(),
    })
}
