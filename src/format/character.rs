//! The id, kind and size of whatever a tag defines.

use std::fmt;

use super::cursor::{Cursor, ParseResult};
use super::tag::{Tag, code};
use super::{Movie, rect};
use crate::geom::Bounds;

/// What a symbol is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Kind {
    /// Vector art.
    Shape,
    /// Vector art that blends between two shapes.
    Morph,
    /// A movie clip, or the main timeline.
    Sprite,
    /// A button, with its four states.
    Button,
    /// Static text.
    Text,
    /// A text field.
    EditText,
    /// An image, embedded or in a file beside a Scaleform movie.
    Bitmap,
    /// An embedded video.
    Video,
    /// A symbol of another file that is not at hand.
    Import,
}

impl Kind {
    /// The name in lower case, such as `edit_text`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Shape => "shape",
            Self::Morph => "morph",
            Self::Sprite => "sprite",
            Self::Button => "button",
            Self::Text => "text",
            Self::EditText => "edit_text",
            Self::Bitmap => "bitmap",
            Self::Video => "video",
            Self::Import => "import",
        }
    }

    /// Whether it holds other objects on a timeline: a sprite or a button.
    pub const fn has_timeline(self) -> bool {
        matches!(self, Self::Sprite | Self::Button)
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

pub(crate) struct Character {
    pub id: u16,
    /// `None` for what takes an id but cannot be placed: fonts, sounds and data.
    pub kind: Option<Kind>,
    pub bounds: Bounds,
    /// A morph's box at its end.
    pub end_bounds: Bounds,
}

/// The value of an external image's kind field where it defines a character, not an atlas.
pub(crate) const PLAIN_IMAGE: u16 = 0;

impl Character {
    /// `None` if the tag defines nothing.
    pub fn read(movie: &Movie, tag: Tag) -> ParseResult<Option<Self>> {
        use code::*;
        let kind = match tag.code {
            SHAPE | SHAPE2 | SHAPE3 | SHAPE4 => Some(Kind::Shape),
            MORPH | MORPH2 => Some(Kind::Morph),
            SPRITE => Some(Kind::Sprite),
            BUTTON | BUTTON2 => Some(Kind::Button),
            TEXT | TEXT2 => Some(Kind::Text),
            EDIT_TEXT => Some(Kind::EditText),
            VIDEO => Some(Kind::Video),
            JPEG | JPEG2 | JPEG3 | JPEG4 | LOSSLESS | LOSSLESS2 => Some(Kind::Bitmap),
            EXTERNAL_IMAGE | EXTERNAL_IMAGE2 | SUB_IMAGE => Some(Kind::Bitmap),
            FONT | FONT2 | FONT3 | FONT4 | COMPACTED_FONT | SOUND | BINARY_DATA => None,
            _ => return Ok(None),
        };
        let mut cursor = movie.cursor(tag.body);
        let id = cursor.u16()?;
        if tag.code == EXTERNAL_IMAGE2 && cursor.u16()? != PLAIN_IMAGE {
            return Ok(None);
        }
        let bounds = match kind {
            Some(Kind::Shape | Kind::Morph | Kind::Text | Kind::EditText) => {
                rect::read(&mut cursor)?
            }
            Some(Kind::Bitmap | Kind::Video) => {
                let size = pixel_size(&mut cursor, tag.code)?.map(|size| size.map(i32::from));
                size.map_or(Bounds::EMPTY, |[width, height]| {
                    Bounds::new(0, 0, width * 20, height * 20)
                })
            }
            _ => Bounds::EMPTY,
        };
        let end_bounds = cursor.when(kind == Some(Kind::Morph), rect::read)?.unwrap_or(bounds);
        Ok(Some(Self { id, kind, bounds, end_bounds }))
    }
}

/// `None` for an image of a kind that we do not know.
fn pixel_size(cursor: &mut Cursor<'_>, tag_code: u16) -> ParseResult<Option<[u16; 2]>> {
    let before_size = match tag_code {
        code::JPEG | code::JPEG2 => 0,
        code::LOSSLESS | code::LOSSLESS2 => 1,
        code::JPEG3 => 4,
        code::JPEG4 => 6,
        _ => 2,
    };
    cursor.skip(before_size)?;
    if matches!(tag_code, code::JPEG | code::JPEG2 | code::JPEG3 | code::JPEG4) {
        return Ok(image_size(cursor.rest()));
    }
    let [x, y] = [cursor.u16()?, cursor.u16()?];
    if tag_code == code::SUB_IMAGE {
        return Ok(Some([cursor.u16()?.saturating_sub(x), cursor.u16()?.saturating_sub(y)]));
    }
    Ok(Some([x, y]))
}

fn image_size(image: &[u8]) -> Option<[u16; 2]> {
    let be = |at: usize| image.get(at..)?.first_chunk().copied().map(u16::from_be_bytes);
    if image.starts_with(b"\x89PNG") {
        return Some([be(18)?, be(22)?]);
    }
    if image.starts_with(b"GIF8") {
        return Some([be(6)?.swap_bytes(), be(8)?.swap_bytes()]);
    }
    let is_frame_header =
        |marker: u8| marker & 0xf0 == 0xc0 && !matches!(marker, 0xc4 | 0xc8 | 0xcc);
    let (at, _) = jpeg_segments(image).find(|&(_, marker)| is_frame_header(marker))?;
    Some([be(at.start + 7)?, be(at.start + 5)?])
}

/// The span and marker of each segment up to the start of the scan. Flash scatters start and end
/// markers between them, which image libraries trip over, so those are left out.
pub(crate) fn jpeg_segments(image: &[u8]) -> impl Iterator<Item = (std::ops::Range<usize>, u8)> {
    const START_OF_SCAN: u8 = 0xda;
    let mut at = 0;
    std::iter::from_fn(move || {
        loop {
            match *image.get(at..)? {
                [0xff, 0xd8 | 0xd9, ..] => at += 2,
                [0xff, 0xff, ..] => at += 1,
                [0xff, marker, high, low, ..] => {
                    let start = at;
                    let end = start + 2 + usize::from(u16::from_be_bytes([high, low]));
                    at = if marker == START_OF_SCAN { image.len() } else { end.min(image.len()) };
                    return Some((start..at, marker));
                }
                _ => return None,
            }
        }
    })
}
