//! The matrices in the styles of DefineShape 1 to 4 and DefineMorphShape 1 and 2.

use std::fmt;

use super::cursor::{Bits, Cursor, ParseError, ParseResult};
use super::tag::{Tag, code};
use super::{MatrixRecord, Movie, rect};

/// Which style of a shape a matrix belongs to. It prints as `fill2`, `line1` or `fill2.end`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Style {
    /// Whether it paints a stroke instead of an area.
    pub stroke: bool,
    /// Its number among the shape's fills or among its lines, from 1, through all style tables.
    pub number: u32,
    /// What the matrix places.
    pub paint: Paint,
    /// In a morph, which of the two matrices it is.
    pub morph: Option<MorphEnd>,
}

/// A fill that has a matrix.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Paint {
    /// A linear gradient. The matrix maps the square ±16384 to twips.
    Linear,
    /// A radial gradient, in the same square.
    Radial,
    /// A radial gradient with its focus off centre.
    Focal,
    /// The bitmap with this id (65535 is none). The matrix maps its pixels to twips.
    Bitmap(u16),
}

/// One of the two shapes of a morph.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum MorphEnd {
    /// At ratio 0.
    Start,
    /// At ratio 65535.
    End,
}

impl fmt::Display for Style {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let end = match self.morph {
            None => "",
            Some(MorphEnd::Start) => ".start",
            Some(MorphEnd::End) => ".end",
        };
        write!(f, "{}{}{end}", if self.stroke { "line" } else { "fill" }, self.number)
    }
}

/// Visits the style, offset and record of each matrix.
pub(super) fn matrices(
    movie: &Movie,
    tag: Tag,
    visit: impl FnMut(Style, usize, MatrixRecord),
) -> ParseResult<()> {
    let (generation, morph) = match tag.code {
        code::SHAPE => (1, false),
        code::SHAPE2 => (2, false),
        code::SHAPE3 => (3, false),
        code::SHAPE4 => (4, false),
        code::MORPH => (3, true),
        _ => (4, true),
    };
    let mut cursor = movie.cursor(tag.body);
    skip_boxes(&mut cursor, tag.code)?;
    let mut shape = Reader { cursor, generation, morph, fills: 0, lines: 0, visit };
    if morph {
        // After the offset of the end shape comes the only style table.
        shape.cursor.u32()?;
        return shape.styles();
    }
    loop {
        shape.styles()?;
        let widths = u32::from(shape.cursor.u8()?);
        if !shape.cursor.bits(|bits| skip_edges(bits, widths >> 4, widths & 15))? {
            return Ok(());
        }
    }
}

/// Passes over the id, the boxes and the flags that open a shape or a morph.
pub(crate) fn skip_boxes(cursor: &mut Cursor<'_>, tag_code: u16) -> ParseResult<()> {
    let (boxes, flags) = match tag_code {
        code::SHAPE4 => (2, 1),
        code::MORPH => (2, 0),
        code::MORPH2 => (4, 1),
        _ => (1, 0),
    };
    cursor.u16()?;
    (0..boxes).try_for_each(|_| rect::read(cursor).map(drop))?;
    cursor.skip(flags)
}

struct Reader<'a, F> {
    cursor: Cursor<'a>,
    /// The DefineShape whose styles are laid out like these.
    generation: u8,
    morph: bool,
    fills: u32,
    lines: u32,
    visit: F,
}

impl<F: FnMut(Style, usize, MatrixRecord)> Reader<'_, F> {
    fn styles(&mut self) -> ParseResult<()> {
        const JOIN: u8 = 0x30;
        const MITER: u8 = 0x20;
        const HAS_FILL: u8 = 0x08;
        for _ in 0..self.count()? {
            self.fills += 1;
            self.fill(false, self.fills)?;
        }
        for _ in 0..self.count()? {
            self.lines += 1;
            self.skip_each(2)?;
            let [flags, _] = if self.generation == 4 { self.cursor.array()? } else { [0; 2] };
            self.cursor.when(flags & JOIN == MITER, Cursor::u16)?;
            if flags & HAS_FILL != 0 {
                self.fill(true, self.lines)?;
            } else {
                self.skip_each(self.color_size())?;
            }
        }
        Ok(())
    }

    fn count(&mut self) -> ParseResult<u16> {
        match self.cursor.u8()? {
            0xff if self.generation >= 2 => self.cursor.u16(),
            count => Ok(count.into()),
        }
    }

    fn fill(&mut self, stroke: bool, number: u32) -> ParseResult<()> {
        let paint = match self.cursor.u8()? {
            0x00 => return self.skip_each(self.color_size()),
            0x10 => Paint::Linear,
            0x12 => Paint::Radial,
            0x13 => Paint::Focal,
            0x40..=0x43 => Paint::Bitmap(self.cursor.u16()?),
            unknown => return Err(ParseError::FillType(unknown)),
        };
        let ends: &[_] =
            if self.morph { &[Some(MorphEnd::Start), Some(MorphEnd::End)] } else { &[None] };
        for &morph in ends {
            let offset = self.cursor.offset();
            let record = MatrixRecord::read(&mut self.cursor)?;
            (self.visit)(Style { stroke, number, paint, morph }, offset, record);
        }
        if matches!(paint, Paint::Bitmap(_)) {
            return Ok(());
        }
        let stops = usize::from(self.cursor.u8()? & 15);
        let focus = if paint == Paint::Focal { 2 } else { 0 };
        self.skip_each(stops * (1 + self.color_size()) + focus)
    }

    fn color_size(&self) -> usize {
        if self.generation >= 3 { 4 } else { 3 }
    }

    /// Passes over a field, which a morph has twice.
    fn skip_each(&mut self, size: usize) -> ParseResult<()> {
        self.cursor.skip(size << usize::from(self.morph))
    }
}

/// The whole width of an edge, by its first seven bits; 0 for the other records.
const EDGE_WIDTHS: [u8; 128] = {
    let mut widths = [0; 128];
    let mut head = 0b100_0000;
    while head < 128 {
        let (straight, delta, general) = (head & 0x20 != 0, (head >> 1 & 15) + 2, head & 1 != 0);
        widths[head as usize] = match (straight, general) {
            (false, _) => 6 + 4 * delta,
            (true, true) => 7 + 2 * delta,
            (true, false) => 8 + delta,
        };
        head += 1;
    }
    widths
};

/// Passes over shape records. True if a new style table follows, false at the end of the shape.
fn skip_edges(bits: &mut Bits<'_>, fill_width: u32, line_width: u32) -> bool {
    const MOVE: u32 = 0x01;
    const FILLS: u32 = 0x06;
    const LINE: u32 = 0x08;
    const NEW_STYLES: u32 = 0x10;
    while !bits.is_past_end() {
        let edge = EDGE_WIDTHS[(bits.peek() >> 57) as usize];
        if edge != 0 {
            bits.skip(edge.into());
            continue;
        }
        let change = bits.unsigned(6);
        if change & MOVE != 0 {
            let width = bits.unsigned(5);
            bits.skip(2 * width);
        }
        bits.skip(
            (change & FILLS).count_ones() * fill_width + (change & LINE).count_ones() * line_width,
        );
        if change == 0 || change & NEW_STYLES != 0 {
            return change != 0;
        }
    }
    false
}
