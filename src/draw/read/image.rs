//! Bitmaps, embedded or in files beside a Scaleform movie.

use std::io::{Cursor, Read};

use image::codecs::png::{CompressionType, FilterType, PngEncoder};
use image::{ImageFormat, ImageReader, RgbaImage};
use swf::BitmapFormat;

use super::{dds, definition};
use crate::draw::Artist;
use crate::format::character::{PLAIN_IMAGE, jpeg_segments};
use crate::format::tag::{Tag, code};
use crate::format::{Kind, Movie, Text};
use crate::scene::Symbol;
use crate::{Limit, Limits};

/// An image as a file that browsers and resvg can show.
pub(in crate::draw) struct Image {
    pub file: Vec<u8>,
    pub format: ImageFormat,
    pub size: [u32; 2],
}

/// Why a placeholder has to stand in.
#[derive(Clone)]
pub(in crate::draw) struct Unavailable {
    pub label: String,
    pub cause: String,
}

/// The cause, as the end of a sentence.
type Decoded<T> = Result<T, String>;

const UNREADABLE: &str = "cannot be read";

impl Image {
    pub fn encode(pixels: &RgbaImage) -> Self {
        let mut file = Vec::new();
        // Only an image without pixels fails, and then there is nothing to show.
        let _ = pixels.write_with_encoder(PngEncoder::new_with_quality(
            &mut file,
            CompressionType::Fast,
            FilterType::Adaptive,
        ));
        Self { file, format: ImageFormat::Png, size: pixels.dimensions().into() }
    }

    pub fn pixels(&self) -> Decoded<RgbaImage> {
        let mut reader = ImageReader::with_format(Cursor::new(&self.file), self.format);
        reader.no_limits();
        reader.decode().map(image::DynamicImage::into_rgba8).or(Err(UNREADABLE.into()))
    }

    /// Reads only the header, unless the format has to be converted.
    fn open(file: Vec<u8>, limits: &Limits) -> Decoded<Self> {
        if let Some(size) = dds::size(&file) {
            check(size, limits)?;
            return dds::decode(&file).map(|pixels| Self::encode(&pixels)).ok_or(UNREADABLE.into());
        }
        // TGA has no signature.
        let known = |format: &ImageFormat| {
            matches!(format, ImageFormat::Png | ImageFormat::Jpeg | ImageFormat::Gif)
        };
        let format = image::guess_format(&file).ok().filter(known).unwrap_or(ImageFormat::Tga);
        let size = ImageReader::with_format(Cursor::new(&file), format)
            .into_dimensions()
            .or(Err(UNREADABLE))?
            .into();
        check(size, limits)?;
        let image = Self { file, format, size };
        if matches!(format, ImageFormat::Png | ImageFormat::Jpeg) {
            Ok(image)
        } else {
            Ok(Self::encode(&image.pixels()?))
        }
    }
}

fn check([width, height]: [u32; 2], limits: &Limits) -> Decoded<usize> {
    let pixels = u64::from(width) * u64::from(height);
    limits.check(Limit::Pixels, pixels).map_err(|exceeded| format!("is {exceeded}"))?;
    if pixels == 0 { Err("is empty".into()) } else { Ok(pixels as usize) }
}

pub(in crate::draw) fn read(symbol: Symbol<'_>, artist: &Artist<'_>) -> Result<Image, Unavailable> {
    let (tag, limits) = (symbol.data.definition, artist.library.limits());
    let image = match tag.code {
        _ if symbol.kind() == Kind::Import => Err("is not at hand".into()),
        code::EXTERNAL_IMAGE | code::EXTERNAL_IMAGE2 => {
            return external(symbol.movie(), tag, artist);
        }
        code::SUB_IMAGE => return sub_image(symbol, artist),
        code::LOSSLESS | code::LOSSLESS2 => lossless(symbol, limits),
        _ => compressed(symbol, limits),
    };
    image.map_err(|cause| Unavailable { label: symbol.to_string(), cause })
}

/// The first `length` bytes. If some are missing but most are there, zeros make up for them.
fn inflated(stream: &[u8], length: usize) -> Decoded<Vec<u8>> {
    let mut bytes = Vec::new();
    let _ = flate2::read::ZlibDecoder::new(stream).take(length as u64).read_to_end(&mut bytes);
    if bytes.len() < length.div_ceil(2) {
        return Err(UNREADABLE.into());
    }
    bytes.resize(length, 0);
    Ok(bytes)
}

/// Flash stores colours already multiplied by their alpha.
fn unmultiplied([red, green, blue, alpha]: [u8; 4]) -> [u8; 4] {
    let channel = |value: u8| {
        (u32::from(value.min(alpha)) * 255 + u32::from(alpha) / 2)
            .checked_div(alpha.into())
            .unwrap_or(0) as u8
    };
    if alpha == 255 {
        [red, green, blue, alpha]
    } else {
        [channel(red), channel(green), channel(blue), alpha]
    }
}

fn lossless(symbol: Symbol<'_>, limits: &Limits) -> Decoded<Image> {
    let has_alpha = symbol.data.definition.code == code::LOSSLESS2;
    let bitmap = definition(symbol)
        .read_define_bits_lossless(1 + u8::from(has_alpha))
        .or(Err(UNREADABLE))?;
    let (width, height, entry_size) =
        (usize::from(bitmap.width), usize::from(bitmap.height), 3 + usize::from(has_alpha));
    let count = check([bitmap.width, bitmap.height].map(u32::from), limits)?;
    let (palette_size, pixel_size) = match bitmap.format {
        BitmapFormat::ColorMap8 { num_colors } => ((usize::from(num_colors) + 1) * entry_size, 1),
        BitmapFormat::Rgb15 => (0, 2),
        BitmapFormat::Rgb32 => (0, 4),
    };
    let pitch = (width * pixel_size).next_multiple_of(4);
    let data = inflated(&bitmap.data, palette_size + pitch * height)?;
    let (palette, rows) = data.split_at(palette_size);
    let mut pixels = Vec::with_capacity(4 * count);
    for pixel in rows.chunks_exact(pitch).flat_map(|row| row.chunks_exact(pixel_size).take(width)) {
        pixels.extend(unmultiplied(match *pixel {
            [alpha, red, green, blue] => [red, green, blue, if has_alpha { alpha } else { 255 }],
            [high, low] => {
                let channel =
                    |shift: u16| ((u16::from_be_bytes([high, low]) >> shift & 31) * 255 / 31) as u8;
                [channel(10), channel(5), channel(0), 255]
            }
            _ => match palette.chunks_exact(entry_size).nth(pixel[0].into()) {
                Some(entry) => [entry[0], entry[1], entry[2], entry.get(3).copied().unwrap_or(255)],
                None => [0, 0, 0, if has_alpha { 0 } else { 255 }],
            },
        }));
    }
    RgbaImage::from_raw(width as u32, height as u32, pixels)
        .map(|pixels| Image::encode(&pixels))
        .ok_or(UNREADABLE.into())
}

/// The four JPEG tags, which may also hold a PNG or a GIF.
fn compressed(symbol: Symbol<'_>, limits: &Limits) -> Decoded<Image> {
    let (tag, movie) = (symbol.data.definition, symbol.movie());
    let (data, alpha) = match tag.code {
        code::JPEG3 | code::JPEG4 => {
            let jpeg = definition(symbol)
                .read_define_bits_jpeg_3(if tag.code == code::JPEG3 { 3 } else { 4 })
                .or(Err(UNREADABLE))?;
            (jpeg.data, jpeg.alpha_data)
        }
        _ => (movie.cursor(tag.body).rest().get(2..).unwrap_or_default(), &[][..]),
    };
    if !data.starts_with(&[0xff]) {
        return Image::open(data.to_vec(), limits);
    }
    let tables =
        symbol.file().tags_with_code(code::JPEG_TABLES).next().filter(|_| tag.code == code::JPEG);
    let mut file = vec![0xff, 0xd8];
    for part in tables.map(|tables| movie.cursor(tables.body).rest()).into_iter().chain([data]) {
        // Flash ignores the EXIF data, by which a browser would turn the image.
        jpeg_segments(part)
            .filter(|&(_, marker)| marker != 0xe1)
            .for_each(|(segment, _)| file.extend_from_slice(&part[segment]));
    }
    let image = Image::open(file, limits)?;
    let Ok(alpha) = inflated(alpha, check(image.size, limits)?) else { return Ok(image) };
    let mut pixels = image.pixels()?;
    pixels
        .pixels_mut()
        .zip(alpha)
        .for_each(|(pixel, alpha)| pixel.0 = unmultiplied([pixel[0], pixel[1], pixel[2], alpha]));
    Ok(Image::encode(&pixels))
}

/// The declared size and the file name of an external image.
fn external_file(movie: &Movie, tag: Tag) -> Option<([u16; 2], String)> {
    let mut cursor = movie.cursor(tag.body);
    cursor.skip(if tag.code == code::EXTERNAL_IMAGE { 4 } else { 6 }).ok()?;
    let size = [cursor.u16().ok()?, cursor.u16().ok()?];
    // The export name comes first, where there is one.
    let names = (0..2).map_while(|_| {
        let (length, rest) = (usize::from(cursor.u8().ok()?), cursor.rest());
        cursor.skip(length).ok().map(|()| Text::new(&rest[..length], movie).to_string())
    });
    Some((size, names.filter(|name| !name.is_empty()).last()?))
}

fn external(movie: &Movie, tag: Tag, artist: &Artist<'_>) -> Result<Image, Unavailable> {
    let (_, label) = external_file(movie, tag)
        .ok_or(Unavailable { label: "an external image".into(), cause: "has no name".into() })?;
    let file = (artist.load_image)(&label).ok_or_else(|| "was not found".to_owned());
    file.and_then(|file| Image::open(file, artist.library.limits()))
        .map_err(|cause| Unavailable { label, cause })
}

fn sub_image(symbol: Symbol<'_>, artist: &Artist<'_>) -> Result<Image, Unavailable> {
    let (movie, broken) =
        (symbol.movie(), |cause: String| Unavailable { label: symbol.to_string(), cause });
    let mut cursor = movie.cursor(symbol.data.definition.body);
    let [_, atlas_id, x0, y0, x1, y1] = std::array::from_fn(|_| cursor.u16().unwrap_or_default());
    // An atlas is numbered apart from the characters, but a character may serve as one too.
    let is_atlas = |tag: &Tag| {
        let mut cursor = movie.cursor(tag.body);
        cursor.u16() == Ok(atlas_id) && cursor.u16() != Ok(PLAIN_IMAGE)
    };
    let character = || {
        symbol
            .file()
            .catalog
            .symbol(atlas_id)
            .map(|index| symbol.library.symbol_by_index(index).data.definition)
    };
    let atlas = symbol
        .file()
        .tags_with_code(code::EXTERNAL_IMAGE2)
        .find(is_atlas)
        .or_else(character)
        .filter(|tag| matches!(tag.code, code::EXTERNAL_IMAGE | code::EXTERNAL_IMAGE2));
    let atlas = atlas.ok_or_else(|| broken("has no atlas".into()))?;
    let pixels = artist.cache.atlases.get((symbol.data.file, atlas.offset), || {
        external(movie, atlas, artist)?.pixels().map(std::sync::Arc::new).map_err(broken)
    })?;
    // The file may have been resized since it was exported.
    let [width, height] = external_file(movie, atlas)
        .map_or([1; 2], |(size, _)| size.map(|length| u64::from(length.max(1))));
    let [x0, x1] = [x0, x1].map(|x| (u64::from(x) * u64::from(pixels.width()) / width) as u32);
    let [y0, y1] = [y0, y1].map(|y| (u64::from(y) * u64::from(pixels.height()) / height) as u32);
    let part =
        image::imageops::crop_imm(&*pixels, x0, y0, x1.saturating_sub(x0), y1.saturating_sub(y0))
            .to_image();
    check(part.dimensions().into(), artist.library.limits())
        .map(|_| Image::encode(&part))
        .map_err(broken)
}
