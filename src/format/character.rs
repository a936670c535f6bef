//! The id, kind and bounds of the character that a definition tag defines.

use std::fmt;
use std::ops::Range;

use super::cursor::{Cursor, ParseResult};
use super::tag::{Tag, code};
use super::{Movie, rect};
use crate::geom::Bounds;

/// The type of a symbol, which the SWF format calls a character.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[doc(alias = "character type")]
pub enum Kind {
    /// Vector art.
    Shape,
    /// A shape tween: vector art that is interpolated between two shapes.
    #[doc(alias("MorphShape", "shape tween"))]
    Morph,
    /// A movie clip, or the main timeline.
    #[doc(alias("MovieClip", "movie clip"))]
    Sprite,
    /// A button, with its four states.
    Button,
    /// Static text.
    Text,
    /// A dynamic or input text field.
    #[doc(alias = "TextField")]
    EditText,
    /// An image, embedded or in a file beside a Scaleform movie.
    Bitmap,
    /// An embedded video.
    Video,
    /// A symbol that is imported from a file that has not been loaded.
    Import,
}

impl Kind {
    /// Returns the name in lower case, such as `edit_text`.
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

    /// Returns whether it has a timeline with other objects on it, as sprites and buttons do.
    pub const fn has_timeline(self) -> bool {
        matches!(self, Self::Sprite | Self::Button)
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// The header of a definition tag.
pub(crate) struct Character {
    pub id: u16,
    /// This is `None` for fonts, sounds and binary data, which have an id but cannot be placed.
    pub kind: Option<Kind>,
    pub bounds: Bounds,
    /// The bounds of a morph's end shape. For other characters it equals `bounds`.
    pub end_bounds: Bounds,
}

/// The id type of a DefineExternalImage2 that defines a character. Other values define a texture
/// atlas.
pub(crate) const PLAIN_IMAGE: u16 = 0;

impl Character {
    /// Reads the character that a tag defines, or returns `None` if the tag is not a definition.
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
                pixel_size(&mut cursor, tag.code)?.map_or(Bounds::EMPTY, PixelSize::into_bounds)
            }
            _ => Bounds::EMPTY,
        };
        let end_bounds = cursor.when(kind == Some(Kind::Morph), rect::read)?.unwrap_or(bounds);
        Ok(Some(Self { id, kind, bounds, end_bounds }))
    }
}

struct PixelSize {
    width: u16,
    height: u16,
}

impl PixelSize {
    fn into_bounds(self) -> Bounds {
        const TWIPS_PER_PIXEL: i32 = 20;
        let twips = |pixels: u16| i32::from(pixels) * TWIPS_PER_PIXEL;
        Bounds::new(0, 0, twips(self.width), twips(self.height))
    }
}

/// Reads the size of a bitmap or a video. It is `None` for an embedded image in an unknown format.
fn pixel_size(cursor: &mut Cursor<'_>, tag_code: u16) -> ParseResult<Option<PixelSize>> {
    const FORMAT_SIZE: usize = 1;
    const ALPHA_OFFSET_SIZE: usize = 4;
    const DEBLOCKING_SIZE: usize = 2;
    /// A video has its frame count here, an external image its format, and a sub-image its atlas.
    const OTHER_FIELD_SIZE: usize = 2;
    cursor.skip(match tag_code {
        code::JPEG | code::JPEG2 => 0,
        code::JPEG3 => ALPHA_OFFSET_SIZE,
        code::JPEG4 => ALPHA_OFFSET_SIZE + DEBLOCKING_SIZE,
        code::LOSSLESS | code::LOSSLESS2 => FORMAT_SIZE,
        _ => OTHER_FIELD_SIZE,
    })?;
    Ok(match tag_code {
        code::JPEG | code::JPEG2 | code::JPEG3 | code::JPEG4 => image_size(cursor.rest()),
        code::SUB_IMAGE => {
            let [left, top, right, bottom] =
                [cursor.u16()?, cursor.u16()?, cursor.u16()?, cursor.u16()?];
            Some(PixelSize {
                width: right.saturating_sub(left),
                height: bottom.saturating_sub(top),
            })
        }
        _ => Some(PixelSize { width: cursor.u16()?, height: cursor.u16()? }),
    })
}

// The offsets of the sizes in each image format. PNG's are those of the low 16 bits.
const PNG_WIDTH: usize = 18;
const PNG_HEIGHT: usize = 22;
const GIF_WIDTH: usize = 6;
const GIF_HEIGHT: usize = 8;
const JPEG_FRAME_HEIGHT: usize = 5;
const JPEG_FRAME_WIDTH: usize = 7;

// A JPEG marker is this prefix and one more byte.
const MARKER_PREFIX: u8 = 0xff;
const MARKER_SIZE: usize = 2;
const FIRST_FRAME_MARKER: u8 = 0xc0;
const LAST_FRAME_MARKER: u8 = 0xcf;
const HUFFMAN_TABLES: u8 = 0xc4;
const RESERVED_EXTENSION: u8 = 0xc8;
const ARITHMETIC_TABLES: u8 = 0xcc;
const START_OF_IMAGE: u8 = 0xd8;
const END_OF_IMAGE: u8 = 0xd9;
const START_OF_SCAN: u8 = 0xda;

/// Reads the size from the header of a PNG, GIF or JPEG image. The JPEG tags may hold any of them.
fn image_size(image: &[u8]) -> Option<PixelSize> {
    let two_bytes = |offset: usize| image.get(offset..)?.first_chunk().copied();
    let big_endian = |offset| two_bytes(offset).map(u16::from_be_bytes);
    let little_endian = |offset| two_bytes(offset).map(u16::from_le_bytes);
    if image.starts_with(b"\x89PNG") {
        return Some(PixelSize { width: big_endian(PNG_WIDTH)?, height: big_endian(PNG_HEIGHT)? });
    }
    if image.starts_with(b"GIF8") {
        return Some(PixelSize {
            width: little_endian(GIF_WIDTH)?,
            height: little_endian(GIF_HEIGHT)?,
        });
    }
    let (frame, _) = jpeg_segments(image).find(|&(_, marker)| is_frame_header(marker))?;
    Some(PixelSize {
        width: big_endian(frame.start + JPEG_FRAME_WIDTH)?,
        height: big_endian(frame.start + JPEG_FRAME_HEIGHT)?,
    })
}

fn is_frame_header(marker: u8) -> bool {
    (FIRST_FRAME_MARKER..=LAST_FRAME_MARKER).contains(&marker)
        && !matches!(marker, HUFFMAN_TABLES | RESERVED_EXTENSION | ARITHMETIC_TABLES)
}

/// Returns the range and the marker of each JPEG segment. The scan is the last one, and runs to the
/// end of the image.
///
/// Start-of-image and end-of-image markers are left out. Flash writes extra ones between the
/// segments, and image libraries reject them.
pub(crate) fn jpeg_segments(image: &[u8]) -> impl Iterator<Item = (Range<usize>, u8)> {
    let mut offset = 0;
    std::iter::from_fn(move || {
        loop {
            match *image.get(offset..)? {
                [MARKER_PREFIX, START_OF_IMAGE | END_OF_IMAGE, ..] => offset += MARKER_SIZE,
                // A repeated prefix is padding.
                [MARKER_PREFIX, MARKER_PREFIX, ..] => offset += 1,
                [MARKER_PREFIX, marker, high, low, ..] => {
                    let start = offset;
                    let end = start + MARKER_SIZE + usize::from(u16::from_be_bytes([high, low]));
                    offset =
                        if marker == START_OF_SCAN { image.len() } else { end.min(image.len()) };
                    return Some((start..offset, marker));
                }
                _ => return None,
            }
        }
    })
}
