use std::fmt;

/// How much a file may ask for. The defaults lie far above what real movies need.
///
/// ```
/// let mut limits = swfgeom::Limits::default();
/// limits.nesting = 1000;
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// Bytes of uncompressed body in one movie. The format itself stops at 4 GiB.
    pub body_bytes: u64,
    /// Levels of sprites inside sprites.
    pub nesting: u64,
    /// Objects in one frame.
    pub objects: u64,
    /// Files that one movie may import, directly or through others.
    pub imports: u64,
    /// Pixels in one image or picture.
    pub pixels: u64,
    /// Bytes of text in one SVG picture.
    pub svg_bytes: u64,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            body_bytes: 512 << 20,
            nesting: 256,
            objects: 5_000_000,
            imports: 256,
            pixels: 64 << 20,
            svg_bytes: 512 << 20,
        }
    }
}

impl Limits {
    /// Fails if `amount` is past the limit.
    pub fn check(&self, limit: Limit, amount: u64) -> Result<(), LimitExceeded> {
        let most = self.max(limit);
        if amount > most { Err(LimitExceeded { limit, most }) } else { Ok(()) }
    }

    /// The limit in force: what was asked for, short of what offsets and indices can count.
    pub(crate) fn max(&self, limit: Limit) -> u64 {
        match limit {
            Limit::BodyBytes => self.body_bytes.min(u64::from(u32::MAX) - 16),
            Limit::Nesting => self.nesting,
            Limit::Objects => self.objects.min(u64::from(u32::MAX) - 16),
            Limit::Imports => self.imports,
            Limit::Pixels => self.pixels,
            Limit::SvgBytes => self.svg_bytes,
        }
    }
}

/// One of the fields of [`Limits`].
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
}

/// A file asked for more than [`Limits`] allows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LimitExceeded {
    /// Which limit.
    pub limit: Limit,
    /// Its value.
    pub most: u64,
}

impl fmt::Display for LimitExceeded {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (amount, unit) = match self.limit {
            Limit::BodyBytes if self.most.is_multiple_of(1 << 20) => {
                (self.most >> 20, "MiB of uncompressed body")
            }
            Limit::BodyBytes => (self.most, "bytes of uncompressed body"),
            Limit::Nesting => (self.most, "levels of nesting"),
            Limit::Objects => (self.most, "objects in a frame"),
            Limit::Imports => (self.most, "imported files"),
            Limit::Pixels => (self.most, "pixels in a picture"),
            Limit::SvgBytes if self.most.is_multiple_of(1 << 20) => (self.most >> 20, "MiB of SVG"),
            Limit::SvgBytes => (self.most, "bytes of SVG"),
        };
        write!(f, "past the limit of {amount} {unit}")
    }
}

impl std::error::Error for LimitExceeded {}
