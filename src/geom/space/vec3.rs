//! Vectors in three dimensions.

use core::ops::{Add, Mul, Sub};

/// A position or direction in pixels, or three scale factors. z points into the screen.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[doc(alias = "Vector3D")]
pub struct Vec3 {
    /// The horizontal component. Positive values point right.
    pub x: f64,
    /// The vertical component. Positive values point down.
    pub y: f64,
    /// The depth component. Positive values point away from the viewer.
    pub z: f64,
}

impl Vec3 {
    /// The x axis.
    pub const X: Self = Self::new(1.0, 0.0, 0.0);
    /// The y axis.
    pub const Y: Self = Self::new(0.0, 1.0, 0.0);
    /// The z axis.
    pub const Z: Self = Self::new(0.0, 0.0, 1.0);

    /// Creates a vector from its components, which are pixels if it is a position.
    pub const fn new(x: f64, y: f64, z: f64) -> Self {
        Self { x, y, z }
    }

    /// Returns `[x, y, z]`.
    pub const fn to_array(self) -> [f64; 3] {
        [self.x, self.y, self.z]
    }

    /// Returns the dot product.
    pub fn dot(self, other: Self) -> f64 {
        self.x * other.x + self.y * other.y + self.z * other.z
    }

    /// Returns the cross product.
    #[must_use]
    pub fn cross(self, Self { x, y, z }: Self) -> Self {
        Self::new(self.y * z - self.z * y, self.z * x - self.x * z, self.x * y - self.y * x)
    }

    /// Returns the length of the vector, in the unit of its components.
    #[doc(alias = "magnitude")]
    pub fn length(self) -> f64 {
        libm::hypot(libm::hypot(self.x, self.y), self.z)
    }

    /// Returns the vector scaled to length 1, or `None` if its length is zero or not finite.
    pub fn normalized(self) -> Option<Self> {
        let length = self.length();
        length.is_normal().then(|| self.to_array().map(|part| part / length).into())
    }
}

impl From<[f64; 3]> for Vec3 {
    fn from([x, y, z]: [f64; 3]) -> Self {
        Self { x, y, z }
    }
}

impl Add for Vec3 {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self::new(self.x + other.x, self.y + other.y, self.z + other.z)
    }
}

impl Sub for Vec3 {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        self + other * -1.0
    }
}

impl Mul<f64> for Vec3 {
    type Output = Self;
    fn mul(self, factor: f64) -> Self {
        self.to_array().map(|part| part * factor).into()
    }
}
