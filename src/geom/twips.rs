//! The unit of length in a movie.

/// A length in twentieths of a pixel, the unit of every position in a movie.
///
/// ```
/// use swfgeom::geom::Twips;
///
/// assert_eq!(Twips::from_pixels(2.04), Some(Twips(41)));
/// assert_eq!(Twips(50).to_pixels(), 2.5);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[repr(transparent)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Twips(pub i32);

impl Twips {
    /// A length of zero.
    pub const ZERO: Self = Self(0);
    /// The number of twips in one pixel.
    pub const PER_PIXEL: f64 = 20.0;

    /// Converts pixels to the nearest twip. Returns `None` for NaN, or if the result does not fit
    /// an `i32`.
    pub fn from_pixels(pixels: f64) -> Option<Self> {
        super::nearest_i32(pixels * Self::PER_PIXEL).map(Self)
    }

    /// Returns the length in pixels.
    pub const fn to_pixels(self) -> f64 {
        self.0 as f64 / Self::PER_PIXEL
    }
}
