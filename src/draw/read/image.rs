//! Loads bitmaps, whether they are embedded or in files next to a Scaleform movie.

use std::io;
use std::sync::Arc;

use image::codecs::png::{CompressionType, FilterType, PngEncoder};
use image::{ImageFormat, ImageReader, RgbaImage};

use super::dds;
use crate::draw::omission::{Omission, OmissionKind};
use crate::draw::once_map::OnceMap;
use crate::format::Kind;
use crate::format::art::bitmap::{
    AlphaChannel, Bitmap, ExternalImage, Lossless, SubImage, unpremultiply,
};
use crate::scene::Symbol;
use crate::{Limit, Limits};

/// An image file in a format that browsers and resvg can show.
pub(in crate::draw) struct Image {
    pub file: Vec<u8>,
    pub format: ImageFormat,
    pub size: [u32; 2],
}

/// The reason why an image is replaced by its outline.
#[derive(Clone)]
pub(in crate::draw) struct Unavailable {
    /// The name of the image.
    pub label: String,
    /// The rest of a sentence about the image, such as "was not found".
    pub cause: String,
}

/// The error is the [`cause`](Unavailable::cause).
type DecodeResult<T> = Result<T, String>;

const UNREADABLE: &str = "cannot be read";
const NOT_FOUND: &str = "was not found";

impl Unavailable {
    pub fn omission(&self) -> Omission {
        let Self { label, cause } = self;
        let kind =
            if cause == NOT_FOUND { OmissionKind::MissingImage } else { OmissionKind::Unreadable };
        Omission::new(kind, format!("{label}, which {cause} (its outline is drawn instead)"))
            .with_name(Some(label.clone()))
    }
}

/// The pixels of each texture atlas, by file index and tag offset.
pub(in crate::draw) type AtlasCache = OnceMap<(u32, u32), Result<Arc<RgbaImage>, Unavailable>>;

impl Image {
    /// Encodes pixels as a PNG.
    pub fn encode(pixels: &RgbaImage) -> Self {
        let mut file = Vec::new();
        let encoder =
            PngEncoder::new_with_quality(&mut file, CompressionType::Fast, FilterType::Adaptive);
        // This fails only for an image without pixels, and then there is nothing to show.
        let _ = pixels.write_with_encoder(encoder);
        Self { file, format: ImageFormat::Png, size: pixels.dimensions().into() }
    }

    pub fn decode(&self) -> DecodeResult<RgbaImage> {
        let mut reader = ImageReader::with_format(io::Cursor::new(&self.file), self.format);
        reader.no_limits();
        Ok(reader.decode().or(Err(UNREADABLE))?.into_rgba8())
    }

    /// Opens an image file. A PNG or JPEG is kept as it is, and other formats are converted to PNG.
    fn open(file: Vec<u8>, limits: &Limits) -> DecodeResult<Self> {
        if let Some(size) = dds::size(&file) {
            checked_pixel_count(size, limits)?;
            return Ok(Self::encode(&dds::decode(&file).ok_or(UNREADABLE)?));
        }
        let format = match image::guess_format(&file) {
            Ok(format @ (ImageFormat::Png | ImageFormat::Jpeg | ImageFormat::Gif)) => format,
            // TGA files have no signature.
            _ => ImageFormat::Tga,
        };
        let reader = ImageReader::with_format(io::Cursor::new(&file), format);
        let size = reader.into_dimensions().or(Err(UNREADABLE))?.into();
        checked_pixel_count(size, limits)?;
        let image = Self { file, format, size };
        match format {
            ImageFormat::Png | ImageFormat::Jpeg => Ok(image),
            _ => Ok(Self::encode(&image.decode()?)),
        }
    }
}

/// Returns the number of pixels, or fails if there are none or too many.
fn checked_pixel_count([width, height]: [u32; 2], limits: &Limits) -> DecodeResult<usize> {
    let count = u64::from(width) * u64::from(height);
    limits.check(Limit::Pixels, count).map_err(|exceeded| format!("is {exceeded}"))?;
    if count == 0 { Err("is empty".into()) } else { Ok(count as usize) }
}

/// Loads the image of one bitmap symbol.
pub(in crate::draw) struct ImageLoader<'a> {
    pub symbol: Symbol<'a>,
    /// Returns the bytes of an external image, given its name.
    pub load_file: &'a dyn Fn(&str) -> Option<Vec<u8>>,
    pub atlases: &'a AtlasCache,
}

impl ImageLoader<'_> {
    pub fn load(&self) -> Result<Image, Unavailable> {
        let symbol = self.symbol;
        if symbol.kind() == Kind::Import {
            return Err(self.unavailable("is in a file that was not loaded"));
        }
        let other_tags = &symbol.file().catalog.extras;
        let image = match Bitmap::read(symbol.movie(), symbol.data.definition, other_tags) {
            Some(Bitmap::External(external)) => return self.external(external.as_ref()),
            Some(Bitmap::SubImage(sub_image)) => return self.sub_image(&sub_image),
            Some(Bitmap::Lossless(bitmap)) => self.lossless(&bitmap),
            Some(Bitmap::File { bytes, alpha }) => self.embedded_file(bytes, &alpha),
            None => Err(UNREADABLE.into()),
        };
        image.map_err(|cause| self.unavailable(&cause))
    }

    fn limits(&self) -> &Limits {
        self.symbol.library.limits()
    }

    fn unavailable(&self, cause: &str) -> Unavailable {
        Unavailable { label: self.symbol.to_string(), cause: cause.into() }
    }

    fn lossless(&self, bitmap: &Lossless<'_>) -> DecodeResult<Image> {
        checked_pixel_count(bitmap.size(), self.limits())?;
        let [width, height] = bitmap.size();
        let pixels = bitmap.decode().ok_or(UNREADABLE)?;
        Ok(Image::encode(&RgbaImage::from_raw(width, height, pixels).ok_or(UNREADABLE)?))
    }

    fn embedded_file(&self, file: Vec<u8>, alpha: &AlphaChannel<'_>) -> DecodeResult<Image> {
        let image = Image::open(file, self.limits())?;
        let pixel_count = checked_pixel_count(image.size, self.limits())?;
        let Some(alpha) = alpha.decode(pixel_count) else { return Ok(image) };
        let mut pixels = image.decode()?;
        for (pixel, alpha) in pixels.pixels_mut().zip(alpha) {
            let [red, green, blue, _] = pixel.0;
            pixel.0 = unpremultiply([red, green, blue, alpha]);
        }
        Ok(Image::encode(&pixels))
    }

    fn external(&self, external: Option<&ExternalImage>) -> Result<Image, Unavailable> {
        let Some(ExternalImage { file_name, .. }) = external else {
            let label = "an external image".into();
            return Err(Unavailable { label, cause: "has no name".into() });
        };
        let image = match (self.load_file)(file_name) {
            Some(file) => Image::open(file, self.limits()),
            None => Err(NOT_FOUND.into()),
        };
        image.map_err(|cause| Unavailable { label: file_name.clone(), cause })
    }

    fn sub_image(&self, sub_image: &SubImage) -> Result<Image, Unavailable> {
        let symbol = self.symbol;
        let catalog = &symbol.file().catalog;
        let character = catalog.symbol(sub_image.atlas_id);
        let definition =
            character.map(|index| symbol.library.symbol_by_index(index).data.definition);
        let Some(tag) = sub_image.find_atlas(symbol.movie(), &catalog.extras, definition) else {
            return Err(self.unavailable("has no atlas"));
        };
        let external = ExternalImage::read(symbol.movie(), tag);
        let atlas = self.atlases.get((symbol.data.file, tag.offset), || {
            let pixels = self.external(external.as_ref())?.decode();
            pixels.map(Arc::new).map_err(|cause| self.unavailable(&cause))
        })?;

        // The file may have been resized since the movie was exported.
        let [declared_width, declared_height] = external.map_or([1, 1], |external| external.size);
        let left = rescale(sub_image.left, declared_width, atlas.width());
        let right = rescale(sub_image.right, declared_width, atlas.width());
        let top = rescale(sub_image.top, declared_height, atlas.height());
        let bottom = rescale(sub_image.bottom, declared_height, atlas.height());
        let width = right.saturating_sub(left);
        let height = bottom.saturating_sub(top);
        let pixels = image::imageops::crop_imm(&*atlas, left, top, width, height).to_image();
        checked_pixel_count(pixels.dimensions().into(), self.limits())
            .map_err(|cause| self.unavailable(&cause))?;
        Ok(Image::encode(&pixels))
    }
}

/// Converts a coordinate from an image's declared size to its actual size.
fn rescale(coordinate: u16, declared: u16, actual: u32) -> u32 {
    (u64::from(coordinate) * u64::from(actual) / u64::from(declared.max(1))) as u32
}
