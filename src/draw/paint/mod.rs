//! Paints a render tree into pixels.
//!
//! vello_common works out how much of each pixel a path covers. Everything else happens here, on
//! 8-bit pixels with premultiplied alpha. A layer, a mask or a filter has a buffer for only the
//! pixels that it covers.

mod bitmap;
mod blend;
mod budget;
mod coverage;
mod filters;
mod flatten;
mod gradient;
mod overlay;
mod painter;
mod paths;
mod pixel;
mod raster;
mod rasterizer;
mod seams;
mod shader;
mod sheet;

pub(super) use sheet::{Panel, Sheet};

use image::codecs::png::{CompressionType, FilterType, PngEncoder};
use image::{ExtendedColorType, ImageEncoder};

use super::Error;
use super::tree::RenderTree;
use crate::Limit;

/// A path segment counts as this many bytes towards [`Limit::SvgBytes`].
const BYTES_PER_SEGMENT: u64 = 32;

impl RenderTree {
    /// Paints the tree, with its background and its marks, and returns RGBA bytes, row by row from
    /// the top. Alpha is not premultiplied.
    ///
    /// # Errors
    ///
    /// Returns [`Error::Limit`] if the picture has more than [`Limits::pixels`](crate::Limits), or
    /// if its paths would exceed [`Limits::svg_bytes`](crate::Limits) at 32 bytes for each segment
    /// that is drawn. Returns [`Error::Paint`] if its layers, filters and overlapping shapes need
    /// far more work or memory than a picture at the pixel limit.
    #[doc(alias("rasterize", "pixels", "paint"))]
    pub fn to_rgba(&self) -> Result<Vec<u8>, Error> {
        let mut pixels = self.paint()?.data;
        if self.background.is_none() {
            for pixel in &mut pixels {
                *pixel = pixel::unpremultiply(*pixel);
            }
        }
        Ok(pixels.into_flattened())
    }

    /// Paints the tree and returns the bytes of a PNG file.
    ///
    /// # Errors
    ///
    /// Fails for the same reasons as [`to_rgba`](Self::to_rgba).
    #[doc(alias = "rasterize")]
    pub fn to_png(&self) -> Result<Vec<u8>, Error> {
        encode_png(&self.to_rgba()?, self.size())
    }

    /// Checks the limits, and returns the premultiplied pixels.
    fn paint(&self) -> Result<raster::Pixmap, Error> {
        let [width, height] = self.size();
        self.limits.check(Limit::Pixels, u64::from(width) * u64::from(height))?;
        self.limits.check(Limit::SvgBytes, self.segment_count.saturating_mul(BYTES_PER_SEGMENT))?;
        painter::paint(self)
    }
}

/// Encodes RGBA bytes as a PNG file.
pub(super) fn encode_png(rgba: &[u8], [width, height]: [u32; 2]) -> Result<Vec<u8>, Error> {
    let mut file = Vec::new();
    PngEncoder::new_with_quality(&mut file, CompressionType::Level(2), FilterType::Up)
        .write_image(rgba, width, height, ExtendedColorType::Rgba8)
        .map_err(|error| Error::Paint(error.to_string()))?;
    Ok(file)
}
