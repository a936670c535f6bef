//! Angles that are exact at multiples of 90 degrees.

use core::ops::{Add, Mul, Neg, Sub};

/// An angle. With y pointing down, a positive angle rotates clockwise on the screen.
///
/// Multiples of 90 degrees are exact: the cosine of a right angle is 0, not `6e-17`.
///
/// ```
/// use swfgeom::geom::Angle;
///
/// assert_eq!(Angle::from_degrees(90.0).sin_cos(), (1.0, 0.0));
/// assert_eq!(Angle::from_degrees(-540.0).wrapped().degrees(), 180.0);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(transparent))]
#[doc(alias = "rotation")]
pub struct Angle {
    degrees: f64,
}

impl Angle {
    /// An angle of 0 degrees.
    pub const ZERO: Self = Self::from_degrees(0.0);
    /// An angle of 180 degrees.
    pub const HALF_TURN: Self = Self::from_degrees(180.0);

    /// Creates an angle from degrees.
    pub const fn from_degrees(degrees: f64) -> Self {
        Self { degrees }
    }

    /// Creates an angle from radians.
    pub const fn from_radians(radians: f64) -> Self {
        Self { degrees: radians.to_degrees() }
    }

    /// Returns the direction of the vector (x, y), in (-180, 180] degrees. The zero vector gives 0.
    pub(crate) fn of_vector(x: f64, y: f64) -> Self {
        // Adding zero makes a negative zero positive. Otherwise `atan2` could return -180 degrees.
        Self::from_radians(libm::atan2(y + 0.0, x + 0.0)).wrapped()
    }

    /// Returns the angle in degrees.
    pub const fn degrees(self) -> f64 {
        self.degrees
    }

    /// Returns the angle in radians.
    pub const fn radians(self) -> f64 {
        self.degrees.to_radians()
    }

    /// Returns the sine and the cosine, in that order.
    pub fn sin_cos(self) -> (f64, f64) {
        // Only the remainder goes through radians, which keeps right angles exact.
        let (remainder, quadrant) = libm::remquo(self.degrees, 90.0);
        let (sin, cos) = libm::sincos(remainder.to_radians());
        let (sin, cos) = match quadrant & 3 {
            0 => (sin, cos),
            1 => (cos, -sin),
            2 => (-sin, -cos),
            _ => (-cos, sin),
        };
        (sin + 0.0, cos + 0.0)
    }

    /// Returns the angle that has the same direction and lies in (-180, 180] degrees.
    #[must_use]
    #[doc(alias = "normalize")]
    pub fn wrapped(self) -> Self {
        let degrees = libm::remainder(self.degrees, 360.0);
        Self::from_degrees(if degrees == -180.0 { 180.0 } else { degrees + 0.0 })
    }

    /// Adds the multiple of 360 degrees that brings this angle closest to `other`.
    #[must_use]
    pub(crate) fn nearest_to(self, other: Self) -> Self {
        let revolutions = libm::round((other.degrees - self.degrees) / 360.0);
        Self::from_degrees(self.degrees + 360.0 * revolutions)
    }
}

impl Add for Angle {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self::from_degrees(self.degrees + other.degrees)
    }
}

impl Sub for Angle {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self::from_degrees(self.degrees - other.degrees)
    }
}

impl Neg for Angle {
    type Output = Self;
    fn neg(self) -> Self {
        Self::ZERO - self
    }
}

impl Mul<f64> for Angle {
    type Output = Self;
    fn mul(self, factor: f64) -> Self {
        Self::from_degrees(self.degrees * factor)
    }
}
