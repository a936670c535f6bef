//! Points in twips, and vectors in pixels.

use core::ops::{Add, Mul, Neg, Sub};

use super::Twips;

/// A position in whole twips (1/20 pixel), as Flash Player holds it. For pixels, see [`Vec2`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[repr(C)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[doc(alias = "position")]
pub struct Point {
    /// The distance to the right of the origin, in twips.
    pub x: Twips,
    /// The distance below the origin, in twips.
    pub y: Twips,
}

impl Point {
    /// The point (0, 0).
    pub const ORIGIN: Self = Self::new(0, 0);

    /// Creates a point from coordinates in **twips**.
    pub const fn new(x: i32, y: i32) -> Self {
        Self { x: Twips(x), y: Twips(y) }
    }

    /// Creates a point from a position in **pixels**, rounded to the nearest twip. Returns `None`
    /// if a coordinate is NaN, or does not fit an `i32` in twips.
    pub fn from_pixels(pixels: Vec2) -> Option<Self> {
        Some(Self { x: Twips::from_pixels(pixels.x)?, y: Twips::from_pixels(pixels.y)? })
    }

    /// Returns the position in **pixels**.
    pub const fn to_pixels(self) -> Vec2 {
        Vec2::new(self.x.to_pixels(), self.y.to_pixels())
    }
}

/// A position or a displacement in pixels, or a pair of scale factors.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[doc(alias = "vector", alias = "size", alias = "offset")]
pub struct Vec2 {
    /// The horizontal component. Positive values point right.
    pub x: f64,
    /// The vertical component. Positive values point down.
    pub y: f64,
}

impl Vec2 {
    /// The vector (0, 0).
    pub const ZERO: Self = Self::new(0.0, 0.0);

    /// Creates a vector from its components, which are pixels if it is a position or displacement.
    pub const fn new(x: f64, y: f64) -> Self {
        Self { x, y }
    }

    /// Returns the length of the vector, in the unit of its components.
    #[doc(alias = "magnitude")]
    pub fn length(self) -> f64 {
        libm::hypot(self.x, self.y)
    }
}

impl Add for Vec2 {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self::new(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Vec2 {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self::new(self.x - other.x, self.y - other.y)
    }
}

impl Neg for Vec2 {
    type Output = Self;
    fn neg(self) -> Self {
        Self::ZERO - self
    }
}

impl Mul<f64> for Vec2 {
    type Output = Self;
    fn mul(self, factor: f64) -> Self {
        Self::new(self.x * factor, self.y * factor)
    }
}
