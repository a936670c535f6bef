//! A rendered picture.

use std::collections::BTreeSet;

use image::RgbaImage;
use image::codecs::png::{CompressionType, FilterType, PngEncoder};

use super::error::Error;
use super::omission::Omission;
use super::raster;
use super::viewport::Viewport;
use crate::geom::Vec2;
use crate::{Limit, Limits};

/// A picture with more pixels than this is never supersampled.
const MAX_SUPERSAMPLED_PIXELS: u64 = 4 << 20;

/// A rendered scene or object. It is held as SVG, and can be rasterized.
#[derive(Clone, Debug)]
#[doc(alias("image", "screenshot"))]
pub struct Picture {
    pub(super) svg: String,
    pub(super) viewport: Viewport,
    pub(super) omissions: BTreeSet<Omission>,
    /// Whether fills may share an edge, where anti-aliasing would let the background show through.
    pub(super) has_seams: bool,
    pub(super) limits: Limits,
}

impl Picture {
    /// Returns the SVG text. Each object is a group with its matrix as `transform` and its path as
    /// `data-path`.
    pub fn svg(&self) -> &str {
        &self.svg
    }

    /// Returns the width and height in pixels.
    pub fn size(&self) -> [u32; 2] {
        self.viewport.size
    }

    /// Converts a point from the root's coordinates to the picture's pixels.
    pub fn pixel_of(&self, point: Vec2) -> Vec2 {
        (point - self.viewport.view.origin().into()) * self.viewport.zoom
    }

    /// Describes everything that is missing from the picture, or is drawn differently than in Flash
    /// Player.
    #[doc(alias("warnings", "unsupported"))]
    pub fn omissions(&self) -> impl Iterator<Item = &str> {
        Omission::descriptions(&self.omissions).into_iter()
    }

    /// Returns the [`omissions`](Self::omissions) with their kinds and names, sorted by kind.
    pub fn omission_details(&self) -> impl Iterator<Item = &Omission> {
        self.omissions.iter()
    }

    /// Rasterizes the picture to RGBA bytes, row by row from the top. Alpha is not premultiplied.
    ///
    /// # Errors
    ///
    /// Returns [`Error::Limit`] if the picture has more than [`Limits::pixels`], or if its SVG would
    /// exceed [`Limits::svg_bytes`] with every shared outline and image written out for each use.
    /// Returns [`Error::Paint`] if the rasterizer rejects the SVG.
    #[doc(alias("rasterize", "pixels"))]
    pub fn to_rgba(&self) -> Result<Vec<u8>, Error> {
        let [width, height] = self.size();
        let pixel_count = u64::from(width) * u64::from(height);
        self.limits.check(Limit::Pixels, pixel_count)?;
        let supersample = self.has_seams && pixel_count <= MAX_SUPERSAMPLED_PIXELS;
        raster::rasterize(&self.svg, self.size(), supersample, &self.limits)
    }

    /// Rasterizes the picture and returns the bytes of a PNG file.
    ///
    /// # Errors
    ///
    /// Fails for the same reasons as [`to_rgba`](Self::to_rgba).
    #[doc(alias = "rasterize")]
    pub fn to_png(&self) -> Result<Vec<u8>, Error> {
        let [width, height] = self.size();
        let pixels = RgbaImage::from_raw(width, height, self.to_rgba()?).unwrap_or_default();
        let mut file = Vec::new();
        let encoder = PngEncoder::new_with_quality(
            &mut file,
            CompressionType::Default,
            FilterType::default(),
        );
        pixels.write_with_encoder(encoder).map_err(|error| Error::Paint(error.to_string()))?;
        Ok(file)
    }
}
