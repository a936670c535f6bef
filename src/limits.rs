//! Limits on the memory and time that a file can make the library use.

use std::fmt;

const MIB: u64 = 1 << 20;
/// Offsets and indices are 32-bit. The margin leaves room for the file header and for marker values.
const MAX_32_BIT_COUNT: u64 = u32::MAX as u64 - 16;

/// The largest sizes and counts that a file may have. The defaults are far above what real movies
/// need.
///
/// ```
/// let limits = swfgeom::Limits::default().with_nesting(1000);
/// assert_eq!(limits.nesting, 1000);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// The maximum size of one movie's uncompressed body, in bytes. The format itself allows 4 GiB.
    pub body_bytes: u64,
    /// The maximum number of levels of sprites inside sprites.
    pub nesting: u64,
    /// The maximum number of display objects in one frame.
    pub objects: u64,
    /// The maximum number of files that one movie imports, directly or through other files.
    pub imports: u64,
    /// The maximum number of pixels in one embedded image or rendered picture.
    pub pixels: u64,
    /// The maximum size of one SVG picture's text, in bytes. It also limits the memory for a
    /// picture's art, and the size of the SVG with its shared parts expanded when it is painted.
    pub svg_bytes: u64,
    /// The maximum number of frames in one sprite sheet or animated picture, and in the animation
    /// inside a timeline of one frame.
    pub frames: u64,
    /// The maximum size of the frames of one sprite sheet or animated picture, in bytes. A sheet's
    /// distinct frames count uncompressed, and an animated picture's count compressed.
    pub baked_bytes: u64,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            body_bytes: 512 * MIB,
            nesting: 256,
            objects: 5_000_000,
            imports: 256,
            pixels: 64 << 20,
            svg_bytes: 512 * MIB,
            frames: 100_000,
            baked_bytes: 1024 * MIB,
        }
    }
}

impl Limits {
    /// Returns these limits with another value for [`body_bytes`](Self::body_bytes).
    #[must_use]
    pub const fn with_body_bytes(mut self, body_bytes: u64) -> Self {
        self.body_bytes = body_bytes;
        self
    }

    /// Returns these limits with another value for [`nesting`](Self::nesting).
    #[must_use]
    pub const fn with_nesting(mut self, nesting: u64) -> Self {
        self.nesting = nesting;
        self
    }

    /// Returns these limits with another value for [`objects`](Self::objects).
    #[must_use]
    pub const fn with_objects(mut self, objects: u64) -> Self {
        self.objects = objects;
        self
    }

    /// Returns these limits with another value for [`imports`](Self::imports).
    #[must_use]
    pub const fn with_imports(mut self, imports: u64) -> Self {
        self.imports = imports;
        self
    }

    /// Returns these limits with another value for [`pixels`](Self::pixels).
    #[must_use]
    pub const fn with_pixels(mut self, pixels: u64) -> Self {
        self.pixels = pixels;
        self
    }

    /// Returns these limits with another value for [`svg_bytes`](Self::svg_bytes).
    #[must_use]
    pub const fn with_svg_bytes(mut self, svg_bytes: u64) -> Self {
        self.svg_bytes = svg_bytes;
        self
    }

    /// Returns these limits with another value for [`frames`](Self::frames).
    #[must_use]
    pub const fn with_frames(mut self, frames: u64) -> Self {
        self.frames = frames;
        self
    }

    /// Returns these limits with another value for [`baked_bytes`](Self::baked_bytes).
    #[must_use]
    pub const fn with_baked_bytes(mut self, baked_bytes: u64) -> Self {
        self.baked_bytes = baked_bytes;
        self
    }

    /// Checks an amount against one of the limits.
    ///
    /// # Errors
    ///
    /// Returns [`LimitExceeded`] if `amount` is greater than the limit.
    pub fn check(&self, limit: Limit, amount: u64) -> Result<(), LimitExceeded> {
        let max = self.max(limit);
        if amount > max { Err(LimitExceeded { limit, most: max }) } else { Ok(()) }
    }

    /// Returns the effective limit: the configured one, capped where a 32-bit number must hold it.
    pub(crate) fn max(&self, limit: Limit) -> u64 {
        match limit {
            Limit::BodyBytes => self.body_bytes.min(MAX_32_BIT_COUNT),
            Limit::Nesting => self.nesting,
            Limit::Objects => self.objects.min(MAX_32_BIT_COUNT),
            Limit::Imports => self.imports,
            Limit::Pixels => self.pixels,
            Limit::SvgBytes => self.svg_bytes,
            Limit::Frames => self.frames.min(MAX_32_BIT_COUNT),
            Limit::BakedBytes => self.baked_bytes,
        }
    }
}

/// Identifies one of the fields of [`Limits`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    /// [`Limits::body_bytes`]
    BodyBytes,
    /// [`Limits::nesting`]
    Nesting,
    /// [`Limits::objects`]
    Objects,
    /// [`Limits::imports`]
    Imports,
    /// [`Limits::pixels`]
    Pixels,
    /// [`Limits::svg_bytes`]
    SvgBytes,
    /// [`Limits::frames`]
    Frames,
    /// [`Limits::baked_bytes`]
    BakedBytes,
}

/// The error for a file that needs more than [`Limits`] allows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LimitExceeded {
    /// The limit that was exceeded.
    pub limit: Limit,
    /// The largest amount that the limit allows.
    #[doc(alias = "max")]
    pub most: u64,
}

impl fmt::Display for LimitExceeded {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (amount, unit) = match self.limit {
            Limit::BodyBytes if self.most.is_multiple_of(MIB) => {
                (self.most / MIB, "MiB of uncompressed body")
            }
            Limit::BodyBytes => (self.most, "bytes of uncompressed body"),
            Limit::Nesting => (self.most, "levels of nesting"),
            Limit::Objects => (self.most, "objects in a frame"),
            Limit::Imports => (self.most, "imported files"),
            Limit::Pixels => (self.most, "pixels in a picture"),
            Limit::SvgBytes if self.most.is_multiple_of(MIB) => (self.most / MIB, "MiB of SVG"),
            Limit::SvgBytes => (self.most, "bytes of SVG"),
            Limit::Frames => (self.most, "frames in an animation"),
            Limit::BakedBytes if self.most.is_multiple_of(MIB) => {
                (self.most / MIB, "MiB of baked frames")
            }
            Limit::BakedBytes => (self.most, "bytes of baked frames"),
        };
        write!(f, "past the limit of {amount} {unit}")
    }
}

impl std::error::Error for LimitExceeded {}
