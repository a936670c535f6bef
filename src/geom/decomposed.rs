//! A matrix as a position, a scale, a rotation and a skew.

use super::{Angle, Matrix, Vec2};

/// A matrix as a scale, a skew, a rotation and a position, applied in that order.
///
/// ```text
/// a = scale.x cos(rotation)        c = -scale.y sin(rotation + skew)
/// b = scale.x sin(rotation)        d =  scale.y cos(rotation + skew)
/// ```
///
/// Every matrix has this form, which is also that of Godot's `Node2D`.
///
/// ```
/// use swfgeom::geom::{Matrix, Vec2};
///
/// let mirror = Matrix::scale(-2.0, 3.0);
/// let parts = mirror.decompose();
/// assert_eq!((parts.scale, parts.rotation.degrees()), (Vec2::new(2.0, -3.0), 180.0));
/// assert_eq!(parts.to_matrix(), mirror);
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[doc(alias = "TRS", alias = "decomposition")]
pub struct Decomposed {
    /// The translation, in pixels.
    pub position: Vec2,
    /// The scale factors along the object's own axes, where 1 is the original size.
    pub scale: Vec2,
    /// The clockwise rotation of the x axis.
    pub rotation: Angle,
    /// How much further the y axis is rotated than the x axis, clockwise.
    pub skew: Angle,
}

impl Decomposed {
    /// Decomposes a matrix.
    ///
    /// `scale.x` is never negative, and `scale.y` is negative for a mirrored matrix. The rotation
    /// is in (-180, 180] degrees and the skew in [-90, 90]. If `scale.x` is zero, the rotation is
    /// taken from the y axis.
    pub fn from_matrix(matrix: Matrix) -> Self {
        let Matrix { a, b, c, d, .. } = matrix;
        let determinant = matrix.determinant();
        let mirror = if determinant < 0.0 { -1.0 } else { 1.0 };
        let scale = Vec2::new(libm::hypot(a, b), mirror * libm::hypot(c, d));
        let rotation =
            if scale.x == 0.0 { Angle::of_vector(d, -c) } else { Angle::of_vector(a, b) };
        let skew = Angle::of_vector(determinant.abs(), -mirror * (a * c + b * d));
        Self { position: matrix.translation(), scale, rotation, skew }
    }

    /// Composes the parts into a matrix.
    pub fn to_matrix(self) -> Matrix {
        Matrix::skew(self.rotation, self.rotation + self.skew)
            .pre_scale(self.scale.x, self.scale.y)
            .with_translation(self.position)
    }

    /// Returns the decomposition of the same matrix that continues most smoothly from the previous
    /// frame of an animation.
    ///
    /// The rotation may go past ±180 degrees, and a negative scale stays on the same axis for as
    /// long as the object is mirrored.
    #[must_use]
    #[doc(alias = "unwrap_rotation")]
    pub fn following(self, previous: Self) -> Self {
        if self.scale == Vec2::ZERO {
            return Self { position: self.position, scale: self.scale, ..previous };
        }
        // Negating both scale factors and adding 180 degrees gives the same matrix.
        let continued = |scale, rotation: Angle| Self {
            scale,
            rotation: rotation.nearest_to(previous.rotation),
            ..self
        };
        let plain = continued(self.scale, self.rotation);
        let negated = continued(-self.scale, self.rotation + Angle::HALF_TURN);

        let signed_area = |parts: Self| parts.scale.x * parts.scale.y;
        let has_same_mirroring = signed_area(self) * signed_area(previous) > 0.0;
        let is_plain_closer = if has_same_mirroring {
            self.scale.x * previous.scale.x > 0.0
        } else {
            (plain.rotation - previous.rotation).degrees().abs() <= 90.0
        };
        if is_plain_closer { plain } else { negated }
    }

    /// Interpolates from these parts (`part` 0) to `end` (`part` 1), rotating in the shorter
    /// direction.
    ///
    /// ```
    /// use swfgeom::geom::{Angle, Matrix};
    ///
    /// let [from, to] = [175.0, -165.0].map(|degrees| Matrix::rotate(Angle::from_degrees(degrees)));
    /// let halfway = from.decompose().interpolate(to.decompose(), 0.5);
    /// assert_eq!(halfway.rotation.degrees().round(), 185.0);
    /// ```
    #[must_use]
    #[doc(alias = "lerp", alias = "tween")]
    pub fn interpolate(self, end: Self, part: f64) -> Self {
        let end = end.following(self);
        Self {
            position: self.position + (end.position - self.position) * part,
            scale: self.scale + (end.scale - self.scale) * part,
            rotation: self.rotation + (end.rotation - self.rotation) * part,
            skew: self.skew + (end.skew - self.skew) * part,
        }
    }
}

impl Default for Decomposed {
    fn default() -> Self {
        Self::from_matrix(Matrix::IDENTITY)
    }
}
