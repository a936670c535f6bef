//! Decomposes a matrix for engines that have no skew.

use super::{Angle, Matrix, Vec2};

/// Differences up to this size come from rounding to 16.16 fixed point, and are ignored.
const ROUNDING_ERROR: f64 = 1.0 / 65536.0;
/// Rotating the child counts slightly more than rotating the parent, so a tie rotates the parent.
const CHILD_ROTATION_WEIGHT: f64 = 1.001;

/// A matrix as two nested nodes without skew: a parent with a position, a rotation and a scale, and
/// a child with only a rotation. Every matrix has this form, which is its singular value
/// decomposition.
///
/// ```
/// use swfgeom::geom::{Matrix, RotateScaleRotate};
///
/// let sheared = Matrix::new([1.0, 0.0, 0.5, 1.0, 0.0, 0.0]);
/// let nodes = RotateScaleRotate::from_matrix(sheared);
/// assert_eq!((nodes.outer.degrees().round(), nodes.inner.degrees().round()), (38.0, -52.0));
/// assert!(nodes.to_matrix().factor_distance(sheared) < 1e-12);
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[doc(alias = "SVD")]
pub struct RotateScaleRotate {
    /// The parent's position, in pixels.
    pub position: Vec2,
    /// The parent's rotation, clockwise.
    pub outer: Angle,
    /// The parent's scale factors. One of them is negative if the matrix mirrors.
    pub scale: Vec2,
    /// The child's rotation, clockwise.
    pub inner: Angle,
}

impl RotateScaleRotate {
    /// Decomposes a matrix. If it has no skew, the child is not rotated. Otherwise the larger scale
    /// factor goes on the x axis.
    pub fn from_matrix(matrix: Matrix) -> Self {
        let parts = matrix.decompose();
        let without_skew = Self {
            position: parts.position,
            outer: parts.rotation,
            scale: parts.scale,
            inner: Angle::ZERO,
        };
        if without_skew.to_matrix().factor_distance(matrix) <= ROUNDING_ERROR {
            without_skew
        } else {
            Self::split(matrix, Angle::ZERO)
        }
    }

    /// Decomposes a matrix by writing it as the sum of a scaled rotation and a scaled reflection.
    /// If either of them is zero, any inner angle is valid, and `default_inner` is used.
    fn split(matrix: Matrix, default_inner: Angle) -> Self {
        let Matrix { a, b, c, d, .. } = matrix;
        let rotation = Vec2::new(a + d, b - c) * 0.5;
        let reflection = Vec2::new(a - d, b + c) * 0.5;
        let angle_sum = Angle::of_vector(rotation.x, rotation.y);
        let angle_difference = Angle::of_vector(reflection.x, reflection.y);
        let (outer, inner) = if reflection.length() <= ROUNDING_ERROR / 2.0 {
            (angle_sum - default_inner, default_inner)
        } else if rotation.length() <= ROUNDING_ERROR / 2.0 {
            (angle_difference + default_inner, default_inner)
        } else {
            ((angle_sum + angle_difference) * 0.5, (angle_sum - angle_difference) * 0.5)
        };
        let scale = Vec2::new(
            rotation.length() + reflection.length(),
            rotation.length() - reflection.length(),
        );
        Self { position: matrix.translation(), outer, scale, inner }
    }

    /// Returns the combined matrix of the two nodes.
    pub fn to_matrix(self) -> Matrix {
        Matrix::from_scale_and_angle(self.scale, self.outer)
            .pre_rotate(self.inner)
            .with_translation(self.position)
    }

    /// Returns the decomposition of the same matrix that continues most smoothly from the previous
    /// frame of an animation.
    ///
    /// The angles change as little as possible, and a negative scale stays on the same axis for as
    /// long as the object is mirrored.
    #[must_use]
    pub fn following(self, previous: Self) -> Self {
        if self.scale == Vec2::ZERO {
            return Self { position: self.position, scale: self.scale, ..previous };
        }
        let signed_area = |form: &Self| form.scale.x * form.scale.y;
        let keeps_signs = |form: &Self| {
            let has_same_mirroring = signed_area(form) * signed_area(&previous) > 0.0;
            !has_same_mirroring || form.scale.x * previous.scale.x > 0.0
        };
        let movement = |form: &Self| {
            (form.outer - previous.outer).degrees().abs()
                + CHILD_ROTATION_WEIGHT * (form.inner - previous.inner).degrees().abs()
        };
        Self::split(self.to_matrix(), previous.inner)
            .equivalent_forms(previous)
            .filter(keeps_signs)
            .min_by(|a, b| movement(a).total_cmp(&movement(b)))
            .unwrap_or(self)
    }

    /// Returns the eight decompositions of this matrix, with angles near those of `previous`.
    ///
    /// Moving 90 degrees from the inner angle to the outer one swaps the scale factors, and adding
    /// 180 degrees to the outer one negates them.
    fn equivalent_forms(self, previous: Self) -> impl Iterator<Item = Self> {
        let swapped = Vec2::new(self.scale.y, self.scale.x);
        let shifts = [(0.0, self.scale), (90.0, swapped), (180.0, self.scale), (270.0, swapped)];
        shifts.into_iter().flat_map(move |(degrees, scale)| {
            let shift = Angle::from_degrees(degrees);
            let inner = (self.inner - shift).nearest_to(previous.inner);
            let form = |scale, outer: Angle| Self {
                outer: outer.nearest_to(previous.outer),
                scale,
                inner,
                ..self
            };
            let outer = self.outer + shift;
            [form(scale, outer), form(-scale, outer + Angle::HALF_TURN)]
        })
    }
}
