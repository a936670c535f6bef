//! 16.16 fixed-point numbers.

/// A 16.16 fixed-point number: the integer inside is the value times 65536. A file stores the four
/// factors of a matrix in this form.
///
/// ```
/// use swfgeom::geom::Fixed;
///
/// assert_eq!(Fixed::from_f64(1.5), Some(Fixed(0x1_8000)));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[repr(transparent)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[doc(alias = "Fixed16", alias = "fixed point")]
pub struct Fixed(pub i32);

impl Fixed {
    /// The number 0.
    pub const ZERO: Self = Self(0);
    /// The number 1, which is stored as 65536.
    pub const ONE: Self = Self(1 << 16);

    /// Rounds a number to the nearest 1/65536. Returns `None` for NaN and numbers beyond ±32768.
    pub fn from_f64(value: f64) -> Option<Self> {
        super::nearest_i32(value * f64::from(Self::ONE.0)).map(Self)
    }

    /// Returns the exact value.
    pub const fn to_f64(self) -> f64 {
        self.0 as f64 / Self::ONE.0 as f64
    }

    /// Returns the value as Flash Player holds it. Values beyond ±256 lose their lowest bits.
    pub const fn to_f32(self) -> f32 {
        self.0 as f32 / Self::ONE.0 as f32
    }
}
