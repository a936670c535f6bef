//! The matrix arithmetic of Flash Player.

use core::ops::Mul;

use super::{Bounds, Matrix, Point, Twips};

/// 2^31, the first number that is too large for an `i32`.
pub(super) const I32_LIMIT: f32 = 2_147_483_648.0;

/// A 2D transform as Flash Player computes with it: `f32` factors, and a translation in whole
/// twips.
///
/// Every product and sum is rounded to `f32`, without fused multiply-add. A position is rounded to
/// the nearest twip, ties to even, before the translation is added. NaN and positions outside
/// `i32` become -2^31, and adding the translation wraps on overflow.
///
/// Because of this rounding, multiplication is not associative. The player renders from the root
/// down: `(root * parent) * child`.
///
/// ```
/// use swfgeom::geom::{PlayerMatrix, Point, Twips};
///
/// let half = PlayerMatrix::new([0.5, 0.0, 0.0, 0.5], Twips(0), Twips(0));
/// assert_eq!(half * Point::new(5, 7), Point::new(2, 4));
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(C)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[doc(alias = "transform", alias = "affine", alias = "world matrix")]
pub struct PlayerMatrix {
    /// The factor of x in the new x. Without rotation, this is the horizontal scale.
    pub a: f32,
    /// The factor of x in the new y.
    pub b: f32,
    /// The factor of y in the new x.
    pub c: f32,
    /// The factor of y in the new y. Without rotation, this is the vertical scale.
    pub d: f32,
    /// The horizontal translation, in twips.
    pub tx: Twips,
    /// The vertical translation, in twips.
    pub ty: Twips,
}

impl PlayerMatrix {
    /// The matrix that changes nothing.
    pub const IDENTITY: Self = Self::new([1.0, 0.0, 0.0, 1.0], Twips::ZERO, Twips::ZERO);

    /// Creates a matrix from the factors `[a, b, c, d]` and a translation in twips.
    pub const fn new([a, b, c, d]: [f32; 4], tx: Twips, ty: Twips) -> Self {
        Self { a, b, c, d, tx, ty }
    }

    /// Returns the factors `[a, b, c, d]`.
    pub const fn factors(self) -> [f32; 4] {
        [self.a, self.b, self.c, self.d]
    }

    /// Returns the translation in twips, which is where the matrix puts the origin.
    #[doc(alias = "position")]
    pub const fn translation(self) -> Point {
        Point { x: self.tx, y: self.ty }
    }

    /// Converts to a matrix of `f64`, with the translation in pixels.
    pub const fn to_matrix(self) -> Matrix {
        let Self { a, b, c, d, tx, ty } = self;
        Matrix::new([a as f64, b as f64, c as f64, d as f64, tx.to_pixels(), ty.to_pixels()])
    }

    /// Transforms a point in twips. This is the same as `self * point`.
    #[inline]
    pub fn transform_point(self, point: Point) -> Point {
        let (x, y) = (point.x.0 as f32, point.y.0 as f32);
        Point::new(
            round_to_twip(self.a * x + self.c * y).wrapping_add(self.tx.0),
            round_to_twip(self.b * x + self.d * y).wrapping_add(self.ty.0),
        )
    }

    /// Returns the bounding box of the four transformed corners, in twips. This is the same as
    /// `self * bounds`.
    #[inline]
    #[doc(alias = "transform_rect")]
    pub fn transform_bounds(self, bounds: Bounds) -> Bounds {
        let Some(corners) = bounds.corners() else { return Bounds::EMPTY };
        Bounds::around(corners.map(|corner| self.transform_point(corner)))
    }

    /// Returns the matrix that undoes this one, or `None` if this one is singular or not finite.
    #[doc(alias = "invert")]
    pub fn inverse(self) -> Option<Self> {
        let determinant = self.a * self.d - self.b * self.c;
        let factors = [self.d, -self.b, -self.c, self.a].map(|factor| factor / determinant);
        if !determinant.is_finite() || !factors.iter().all(|factor| factor.is_finite()) {
            return None;
        }
        let Point { x, y } = Self::new(factors, Twips::ZERO, Twips::ZERO) * self.translation();
        Some(Self::new(factors, Twips(x.0.wrapping_neg()), Twips(y.0.wrapping_neg())))
    }
}

/// Rounds to the nearest integer, ties to even. NaN and values outside `i32` give `i32::MIN`.
#[inline]
fn round_to_twip(value: f32) -> i32 {
    // Adding 1.5 * 2^52 leaves the integer, rounded ties to even, in the low bits. That needs
    // neither `std` nor SSE4.1, without which `round_ties_even` is a library call.
    const SHIFT: f64 = (3u64 << 51) as f64;
    let rounded = (f64::from(value) + SHIFT).to_bits() as i32;
    if value.abs() < I32_LIMIT { rounded } else { i32::MIN }
}

impl Default for PlayerMatrix {
    fn default() -> Self {
        Self::IDENTITY
    }
}

impl Mul for PlayerMatrix {
    type Output = Self;

    /// Multiplies a parent's matrix by its child's. The child's transform applies first.
    #[inline]
    fn mul(self, child: Self) -> Self {
        let Point { x: tx, y: ty } = self * child.translation();
        Self {
            a: self.a * child.a + self.c * child.b,
            b: self.b * child.a + self.d * child.b,
            c: self.a * child.c + self.c * child.d,
            d: self.b * child.c + self.d * child.d,
            tx,
            ty,
        }
    }
}

impl Mul<Point> for PlayerMatrix {
    type Output = Point;
    #[inline]
    fn mul(self, point: Point) -> Point {
        self.transform_point(point)
    }
}

impl Mul<Bounds> for PlayerMatrix {
    type Output = Bounds;
    #[inline]
    fn mul(self, bounds: Bounds) -> Bounds {
        self.transform_bounds(bounds)
    }
}
