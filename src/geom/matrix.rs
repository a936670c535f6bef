//! The general-purpose 2D matrix.

use core::ops::Mul;

use super::{Angle, Bounds, Decomposed, OutOfRange, PlayerMatrix, Point, StoredMatrix, Vec2};

/// A 2D affine transform for general use: all terms are `f64`, and the translation is in pixels.
///
/// ```text
/// | x' |   | a  c  tx |   | x |
/// | y' | = | b  d  ty | * | y |
/// | 1  |   | 0  0  1  |   | 1 |
/// ```
///
/// In `parent * child`, the child's transform applies first. The `then_` methods add a step after
/// the matrix, in the parent's coordinates. The `pre_` methods add a step before it, in the
/// object's own coordinates. y points down, so a positive angle rotates clockwise on the screen.
///
/// ```
/// use swfgeom::geom::{Angle, Matrix, Vec2};
///
/// let matrix = Matrix::scale(2.0, 3.0).then_rotate(Angle::from_degrees(90.0));
/// assert_eq!(matrix * Vec2::new(1.0, 0.0), Vec2::new(0.0, 2.0));
/// assert_eq!(matrix.decompose().rotation.degrees(), 90.0);
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[doc(alias = "transform", alias = "affine", alias = "Transform2D", alias = "mat2x3")]
pub struct Matrix {
    /// The factor of x in the new x. Without rotation, this is the horizontal scale.
    pub a: f64,
    /// The factor of x in the new y.
    pub b: f64,
    /// The factor of y in the new x.
    pub c: f64,
    /// The factor of y in the new y. Without rotation, this is the vertical scale.
    pub d: f64,
    /// The horizontal translation, in pixels.
    pub tx: f64,
    /// The vertical translation, in pixels.
    pub ty: f64,
}

impl Matrix {
    /// The matrix that changes nothing.
    pub const IDENTITY: Self = Self::scale(1.0, 1.0);

    /// Creates a matrix from `[a, b, c, d, tx, ty]`, with `tx` and `ty` in pixels.
    pub const fn new([a, b, c, d, tx, ty]: [f64; 6]) -> Self {
        Self { a, b, c, d, tx, ty }
    }

    /// Creates a translation by `dx` and `dy` pixels.
    #[doc(alias = "move", alias = "offset")]
    pub const fn translate(dx: f64, dy: f64) -> Self {
        Self::new([1.0, 0.0, 0.0, 1.0, dx, dy])
    }

    /// Creates a scale about the origin. A negative factor mirrors.
    #[doc(alias = "mirror", alias = "flip")]
    pub const fn scale(sx: f64, sy: f64) -> Self {
        Self::new([sx, 0.0, 0.0, sy, 0.0, 0.0])
    }

    /// Creates a clockwise rotation about the origin.
    pub fn rotate(angle: Angle) -> Self {
        Self::skew(angle, angle)
    }

    /// Creates a skew as Flash defines it: the x axis and the y axis each rotate clockwise by their
    /// own angle, and keep their lengths. For the skew of CSS, see [`shear`](Self::shear).
    pub fn skew(x_axis: Angle, y_axis: Angle) -> Self {
        let (x_sin, x_cos) = x_axis.sin_cos();
        let (y_sin, y_cos) = y_axis.sin_cos();
        // Subtracting from zero, unlike negating, never gives a negative zero.
        Self::new([x_cos, x_sin, 0.0 - y_sin, y_cos, 0.0, 0.0])
    }

    /// Creates the `skew(x, y)` of CSS and SVG. A point moves horizontally by its y times the
    /// tangent of `x`, and vertically by its x times the tangent of `y`.
    pub fn shear(x: Angle, y: Angle) -> Self {
        let tan = |angle: Angle| {
            let (sin, cos) = angle.sin_cos();
            sin / cos
        };
        Self::new([1.0, tan(y), tan(x), 1.0, 0.0, 0.0])
    }

    /// Returns `[a, b, c, d, tx, ty]`, with `tx` and `ty` in pixels.
    pub const fn to_array(self) -> [f64; 6] {
        [self.a, self.b, self.c, self.d, self.tx, self.ty]
    }

    /// Returns the translation in pixels, which is where the matrix puts the origin.
    #[doc(alias = "position")]
    pub const fn translation(self) -> Vec2 {
        Vec2::new(self.tx, self.ty)
    }

    /// Returns this matrix with its translation replaced by `to`, in pixels.
    #[must_use]
    pub const fn with_translation(self, to: Vec2) -> Self {
        Self { tx: to.x, ty: to.y, ..self }
    }

    /// Returns the transform that applies this matrix and then `next`. It equals `next * self`.
    #[must_use]
    #[doc(alias = "concat", alias = "compose", alias = "multiply")]
    pub fn then(self, next: Self) -> Self {
        next * self
    }

    /// Adds a translation in pixels after this matrix, in the parent's coordinates.
    #[must_use]
    pub fn then_translate(self, dx: f64, dy: f64) -> Self {
        self.with_translation(self.translation() + Vec2::new(dx, dy))
    }

    /// Adds a scale after this matrix, about the parent's origin.
    #[must_use]
    pub fn then_scale(self, sx: f64, sy: f64) -> Self {
        Self::scale(sx, sy) * self
    }

    /// Adds a clockwise rotation after this matrix, about the parent's origin.
    #[must_use]
    pub fn then_rotate(self, angle: Angle) -> Self {
        Self::rotate(angle) * self
    }

    /// Adds a translation in pixels before this matrix, in the object's own coordinates.
    #[must_use]
    pub fn pre_translate(self, dx: f64, dy: f64) -> Self {
        self * Self::translate(dx, dy)
    }

    /// Adds a scale before this matrix, along the object's own axes.
    #[must_use]
    pub fn pre_scale(self, sx: f64, sy: f64) -> Self {
        self * Self::scale(sx, sy)
    }

    /// Adds a clockwise rotation before this matrix, about the object's own origin.
    #[must_use]
    pub fn pre_rotate(self, angle: Angle) -> Self {
        self * Self::rotate(angle)
    }

    /// Returns the same transform made about `pivot`, in pixels, instead of about the origin.
    #[must_use]
    #[doc(alias = "pivot", alias = "transform_origin")]
    pub fn about(self, pivot: Vec2) -> Self {
        self.pre_translate(-pivot.x, -pivot.y).then_translate(pivot.x, pivot.y)
    }

    /// Transforms a point in pixels. This is the same as `self * point`.
    #[doc(alias = "transformPoint")]
    pub fn transform_point(self, point: Vec2) -> Vec2 {
        self.transform_vector(point) + self.translation()
    }

    /// Transforms a displacement in pixels, to which the translation does not apply.
    #[doc(alias = "deltaTransformPoint")]
    pub fn transform_vector(self, Vec2 { x, y }: Vec2) -> Vec2 {
        Vec2::new(self.a * x + self.c * y, self.b * x + self.d * y)
    }

    /// Returns the bounding box of the four transformed corners, rounded to the nearest twip.
    /// Returns `None` if it does not fit `i32` twips.
    #[doc(alias = "transform_rect")]
    pub fn transform_bounds(self, bounds: Bounds) -> Option<Bounds> {
        let Some(corners) = bounds.corners() else { return Some(Bounds::EMPTY) };
        let [p, q, r, s] = corners.map(|corner| Point::from_pixels(self * corner.to_pixels()));
        Some(Bounds::around([p?, q?, r?, s?]))
    }

    /// Returns the factor by which the matrix scales areas. It is negative if the matrix mirrors.
    pub fn determinant(self) -> f64 {
        self.a * self.d - self.b * self.c
    }

    /// Returns the matrix that undoes this one, or `None` if this one is singular or not finite.
    #[doc(alias = "invert")]
    pub fn inverse(self) -> Option<Self> {
        let Self { a, b, c, d, tx, ty } = self;
        let determinant = self.determinant();
        let adjugate = [d, -b, -c, a, c * ty - d * tx, b * tx - a * ty];
        let inverse = Self::new(adjugate.map(|term| term / determinant + 0.0));
        (determinant.is_finite() && inverse.is_finite()).then_some(inverse)
    }

    /// Returns whether every term is finite, that is, neither NaN nor infinite.
    pub fn is_finite(self) -> bool {
        self.to_array().iter().all(|term| term.is_finite())
    }

    /// Returns the largest difference between the two matrices in a, b, c and d. The translation is
    /// ignored.
    pub fn factor_distance(self, other: Self) -> f64 {
        let differences = [self.a - other.a, self.b - other.b, self.c - other.c, self.d - other.d];
        differences.into_iter().map(f64::abs).max_by(f64::total_cmp).unwrap_or_default()
    }

    /// Returns the position, scale, rotation and skew that make up this matrix.
    pub fn decompose(self) -> Decomposed {
        Decomposed::from_matrix(self)
    }

    /// Interpolates from this matrix (`part` 0) to `end` (`part` 1), as [`Decomposed::interpolate`]
    /// does.
    #[must_use]
    #[doc(alias = "lerp", alias = "tween")]
    pub fn interpolate(self, end: Self, part: f64) -> Self {
        self.decompose().interpolate(end.decompose(), part).to_matrix()
    }

    /// Rounds to the nearest matrix that a file can hold: 16.16 factors and whole twips.
    ///
    /// # Errors
    ///
    /// Fails if a term is not finite, or needs more than the 31 bits of a MATRIX field.
    pub fn to_stored(self) -> Result<StoredMatrix, OutOfRange> {
        StoredMatrix::nearest(self)
    }

    /// Rounds to the nearest matrix that Flash Player can hold: `f32` factors and whole twips.
    /// Returns `None` if a factor does not fit `f32`, or the translation does not fit `i32` twips.
    pub fn to_player(self) -> Option<PlayerMatrix> {
        let Point { x, y } = Point::from_pixels(self.translation())?;
        let factors = [self.a, self.b, self.c, self.d].map(|factor| factor as f32);
        factors.iter().all(|factor| factor.is_finite()).then(|| PlayerMatrix::new(factors, x, y))
    }
}

impl Default for Matrix {
    fn default() -> Self {
        Self::IDENTITY
    }
}

impl From<StoredMatrix> for Matrix {
    fn from(stored: StoredMatrix) -> Self {
        stored.to_matrix()
    }
}

impl From<PlayerMatrix> for Matrix {
    fn from(player: PlayerMatrix) -> Self {
        player.to_matrix()
    }
}

impl Mul for Matrix {
    type Output = Self;

    /// Multiplies a parent's matrix by its child's. The child's transform applies first.
    fn mul(self, child: Self) -> Self {
        let x_axis = self.transform_vector(Vec2::new(child.a, child.b));
        let y_axis = self.transform_vector(Vec2::new(child.c, child.d));
        let origin = self * child.translation();
        Self::new([x_axis.x, x_axis.y, y_axis.x, y_axis.y, origin.x, origin.y])
    }
}

impl Mul<Vec2> for Matrix {
    type Output = Vec2;
    fn mul(self, point: Vec2) -> Vec2 {
        self.transform_point(point)
    }
}
