//! The DefineBits tags, and Scaleform's external images and sub-images.

use std::io::Read;

use swf::BitmapFormat;

use super::paint::Rgba;
use super::reader::reader;
use crate::format::character::{PLAIN_IMAGE, jpeg_segments};
use crate::format::tag::{Tag, code};
use crate::format::{Movie, Text};

const JPEG_MARKER_PREFIX: u8 = 0xff;
const JPEG_START_OF_IMAGE: u8 = 0xd8;
/// The APP1 marker, whose segment holds EXIF data.
const JPEG_EXIF: u8 = 0xe1;

/// Where the pixels of a bitmap symbol come from.
pub(crate) enum Bitmap<'a> {
    Lossless(Lossless<'a>),
    /// A JPEG, PNG or GIF file. A JPEG may have a separate alpha channel.
    File {
        bytes: Vec<u8>,
        alpha: AlphaChannel<'a>,
    },
    /// A file next to the movie, or `None` if the tag does not name one.
    External(Option<ExternalImage>),
    SubImage(SubImage),
}

/// Pixels that are compressed with zlib.
pub(crate) struct Lossless<'a>(swf::DefineBitsLossless<'a>);

/// One zlib-compressed byte for each pixel of a JPEG. It is empty if the image is opaque.
#[derive(Default)]
pub(crate) struct AlphaChannel<'a>(&'a [u8]);

pub(crate) struct ExternalImage {
    pub file_name: String,
    /// The width and height that the image had when the movie was exported.
    pub size: [u16; 2],
}

/// A rectangle of a texture atlas, in the pixels of the atlas's declared size.
pub(crate) struct SubImage {
    pub atlas_id: u16,
    pub left: u16,
    pub top: u16,
    pub right: u16,
    pub bottom: u16,
}

impl<'a> Bitmap<'a> {
    /// Parses a tag that defines a bitmap, or returns `None` if it is damaged. The JPEGTables tag
    /// is looked for among `other_tags`.
    pub fn read(movie: &'a Movie, tag: Tag, other_tags: &[Tag]) -> Option<Self> {
        let mut cursor = movie.cursor(tag.body);
        let _id = cursor.u16().ok()?;
        match tag.code {
            code::EXTERNAL_IMAGE | code::EXTERNAL_IMAGE2 => {
                Some(Self::External(ExternalImage::read(movie, tag)))
            }
            code::SUB_IMAGE => Some(Self::SubImage(SubImage {
                atlas_id: cursor.u16().ok()?,
                left: cursor.u16().ok()?,
                top: cursor.u16().ok()?,
                right: cursor.u16().ok()?,
                bottom: cursor.u16().ok()?,
            })),
            code::LOSSLESS | code::LOSSLESS2 => {
                let version = if tag.code == code::LOSSLESS { 1 } else { 2 };
                let bitmap = reader(movie, tag).read_define_bits_lossless(version).ok()?;
                Some(Self::Lossless(Lossless(bitmap)))
            }
            code::JPEG3 | code::JPEG4 => {
                let version = if tag.code == code::JPEG3 { 3 } else { 4 };
                let jpeg = reader(movie, tag).read_define_bits_jpeg_3(version).ok()?;
                Some(Self::file(&[], jpeg.data, jpeg.alpha_data))
            }
            code::JPEG => {
                let tables = other_tags.iter().find(|tag| tag.code == code::JPEG_TABLES);
                let tables = tables.map(|tag| movie.cursor(tag.body).rest()).unwrap_or_default();
                Some(Self::file(tables, cursor.rest(), &[]))
            }
            code::JPEG2 => Some(Self::file(&[], cursor.rest(), &[])),
            _ => None,
        }
    }

    /// Turns the data of a JPEG tag into a standard file. These tags may also hold a PNG or a GIF.
    fn file(tables: &[u8], data: &[u8], alpha: &'a [u8]) -> Self {
        if !data.starts_with(&[JPEG_MARKER_PREFIX]) {
            return Self::File { bytes: data.to_vec(), alpha: AlphaChannel::default() };
        }
        let mut bytes = vec![JPEG_MARKER_PREFIX, JPEG_START_OF_IMAGE];
        for part in [tables, data] {
            for (range, marker) in jpeg_segments(part) {
                // A browser would rotate the image as the EXIF data says, but Flash ignores it.
                if marker != JPEG_EXIF {
                    bytes.extend_from_slice(&part[range]);
                }
            }
        }
        Self::File { bytes, alpha: AlphaChannel(alpha) }
    }
}

impl Lossless<'_> {
    /// Returns the width and height in pixels.
    pub fn size(&self) -> [u32; 2] {
        [self.0.width.into(), self.0.height.into()]
    }

    /// Returns premultiplied RGBA pixels row by row, or `None` if the data is damaged. The caller
    /// must first check that the size is neither zero nor too large.
    pub fn decode(&self) -> Option<Vec<u8>> {
        const ROW_ALIGNMENT: usize = 4;
        let width = usize::from(self.0.width);
        let height = usize::from(self.0.height);
        let (palette_length, pixel_size) = match self.0.format {
            // The stored count is one less than the number of colours.
            BitmapFormat::ColorMap8 { num_colors } => (usize::from(num_colors) + 1, 1),
            BitmapFormat::Rgb15 => (0, 2),
            BitmapFormat::Rgb32 => (0, 4),
        };
        let palette_size = palette_length * self.palette_entry_size();
        let row_size = (width * pixel_size).next_multiple_of(ROW_ALIGNMENT);
        let mut data = inflate(&self.0.data, palette_size + row_size * height)?;
        if pixel_size == size_of::<Rgba>() {
            // These pixels only need their alpha moved from the first byte to the last.
            let opaque = u32::from_le_bytes([0, 0, 0, if self.has_alpha() { 0 } else { u8::MAX }]);
            for pixel in data.as_chunks_mut::<4>().0 {
                *pixel = (u32::from_le_bytes(*pixel).rotate_right(u8::BITS) | opaque).to_le_bytes();
            }
            return Some(data);
        }
        let (palette, rows) = data.split_at(palette_size);
        let mut pixels = Vec::with_capacity(size_of::<Rgba>() * width * height);
        for row in rows.chunks_exact(row_size) {
            for pixel in row.chunks_exact(pixel_size).take(width) {
                pixels.extend(self.color(pixel, palette));
            }
        }
        Some(pixels)
    }

    fn has_alpha(&self) -> bool {
        self.0.version == 2
    }

    fn palette_entry_size(&self) -> usize {
        if self.has_alpha() { 4 } else { 3 }
    }

    /// Returns the premultiplied colour of a pixel of two bytes or of one.
    fn color(&self, pixel: &[u8], palette: &[u8]) -> Rgba {
        match *pixel {
            [high, low] => rgb15_to_rgba(u16::from_be_bytes([high, low])),
            _ => match palette.chunks_exact(self.palette_entry_size()).nth(pixel[0].into()) {
                Some(&[red, green, blue, alpha]) => [red, green, blue, alpha],
                Some(&[red, green, blue]) => [red, green, blue, u8::MAX],
                _ => [0, 0, 0, if self.has_alpha() { 0 } else { u8::MAX }],
            },
        }
    }
}

impl AlphaChannel<'_> {
    /// Returns the alpha of each pixel, or `None` if there is no usable alpha channel.
    pub fn decode(&self, pixel_count: usize) -> Option<Vec<u8>> {
        inflate(self.0, pixel_count)
    }
}

impl ExternalImage {
    /// Parses a DefineExternalImage tag. Returns `None` if it names no file.
    pub fn read(movie: &Movie, tag: Tag) -> Option<Self> {
        let mut cursor = movie.cursor(tag.body);
        let _id = cursor.u16().ok()?;
        let _kind = cursor.when(tag.code == code::EXTERNAL_IMAGE2, |cursor| cursor.u16()).ok()?;
        let _format = cursor.u16().ok()?;
        let size = [cursor.u16().ok()?, cursor.u16().ok()?];
        // There are one or two names. If there are two, the first is the export name.
        let mut file_name = None;
        for _ in 0..2 {
            let Ok(length) = cursor.u8().map(usize::from) else { break };
            let Some(name) = cursor.rest().get(..length) else { break };
            cursor.skip(length).ok()?;
            if !name.is_empty() {
                file_name = Some(Text::new(name, movie).to_string());
            }
        }
        Some(Self { file_name: file_name?, size })
    }
}

impl SubImage {
    /// Returns the external image tag that defines the atlas.
    ///
    /// Atlases have ids of their own and are looked for among `other_tags`. Failing that,
    /// `character`, the definition of the character with the same id, may be the atlas.
    pub fn find_atlas(
        &self,
        movie: &Movie,
        other_tags: &[Tag],
        character: Option<Tag>,
    ) -> Option<Tag> {
        let is_atlas = |tag: &Tag| {
            let mut cursor = movie.cursor(tag.body);
            tag.code == code::EXTERNAL_IMAGE2
                && cursor.u16() == Ok(self.atlas_id)
                && cursor.u16() != Ok(PLAIN_IMAGE)
        };
        let tag = other_tags.iter().copied().find(is_atlas).or(character)?;
        matches!(tag.code, code::EXTERNAL_IMAGE | code::EXTERNAL_IMAGE2).then_some(tag)
    }
}

/// Decompresses `length` bytes. If at least half of them are there, the rest is filled with zeros.
fn inflate(stream: &[u8], length: usize) -> Option<Vec<u8>> {
    let mut bytes = Vec::new();
    // After an error, `bytes` holds everything that could be decompressed.
    let _ = flate2::read::ZlibDecoder::new(stream).take(length as u64).read_to_end(&mut bytes);
    if bytes.len() < length.div_ceil(2) {
        return None;
    }
    bytes.resize(length, 0);
    Some(bytes)
}

fn rgb15_to_rgba(pixel: u16) -> Rgba {
    const CHANNEL_BITS: u16 = 5;
    const CHANNEL_MAX: u16 = (1 << CHANNEL_BITS) - 1;
    let expand = |shift: u16| (((pixel >> shift) & CHANNEL_MAX) * 255 / CHANNEL_MAX) as u8;
    [expand(2 * CHANNEL_BITS), expand(CHANNEL_BITS), expand(0), u8::MAX]
}

/// Converts a colour from premultiplied alpha, as Flash stores it, to straight alpha.
pub(crate) fn unpremultiply([red, green, blue, alpha]: Rgba) -> Rgba {
    let divide = |value: u8| {
        let rounding = u32::from(alpha) / 2;
        ((u32::from(value.min(alpha)) * 255 + rounding) / u32::from(alpha)) as u8
    };
    match alpha {
        0 => [0; 4],
        u8::MAX => [red, green, blue, alpha],
        _ => [divide(red), divide(green), divide(blue), alpha],
    }
}
