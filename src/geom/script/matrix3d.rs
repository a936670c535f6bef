//! The methods of `flash.geom.Matrix3D`, with Flash's answers for degenerate input.
//!
//! The order of the products matters here, because it decides which terms a NaN reaches.

use crate::geom::Angle;
use crate::geom::space::{Matrix3D, Quaternion, Vec3};

/// How far the squared length of a quaternion may be from 1. This allows for Flash's `f32`
/// rounding; its exact limit has not been recorded.
const UNIT_TOLERANCE: f64 = 1e-4;

/// The rotation that [`recompose`] takes, in one of the styles of `Orientation3D`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
#[doc(alias = "Orientation3D")]
pub enum Orientation {
    /// Rotations about x, then y, then z.
    EulerAngles([Angle; 3]),
    /// A rotation about an axis through the origin.
    AxisAngle(Vec3, Angle),
    /// A quaternion of length 1.
    Quaternion(Quaternion),
}

/// `Matrix3D.appendRotation`: applies a rotation after `matrix`, about `pivot` or the origin.
///
/// About an axis of zero length, Flash scales all three axes by the cosine of the angle, whereas
/// [`Matrix3D::rotate_about`] follows CSS and changes nothing. An axis or angle that is not finite
/// gives NaN.
///
/// ```
/// use swfgeom::geom::space::{Matrix3D, Vec3};
/// use swfgeom::geom::{Angle, script};
///
/// let matrix = script::append_rotation(Matrix3D::IDENTITY, Angle::HALF_TURN, Vec3::default(), None);
/// assert_eq!(matrix, Matrix3D::scale(Vec3::new(-1.0, -1.0, -1.0)));
/// ```
#[doc(alias = "appendRotation")]
pub fn append_rotation(
    matrix: Matrix3D,
    angle: Angle,
    axis: Vec3,
    pivot: Option<Vec3>,
) -> Matrix3D {
    rotation(angle, axis, pivot) * matrix
}

/// `Matrix3D.prependRotation`: applies the rotation of [`append_rotation`] before `matrix`.
#[doc(alias = "prependRotation")]
pub fn prepend_rotation(
    matrix: Matrix3D,
    angle: Angle,
    axis: Vec3,
    pivot: Option<Vec3>,
) -> Matrix3D {
    matrix * rotation(angle, axis, pivot)
}

fn rotation(angle: Angle, axis: Vec3, pivot: Option<Vec3>) -> Matrix3D {
    let length = axis.length();
    let axis = if length == 0.0 { axis } else { axis.to_array().map(|part| part / length).into() };
    let rotation = Matrix3D::rotate_about_unit_axis(axis, angle);
    match pivot {
        Some(pivot) => Matrix3D::translate(pivot) * rotation * Matrix3D::translate(pivot * -1.0),
        None => rotation,
    }
}

/// `Matrix3D.appendScale`: applies a scale after `matrix`.
///
/// Returns `None` if a factor is zero, for which Flash throws error 2183.
#[doc(alias = "appendScale")]
pub fn append_scale(matrix: Matrix3D, factors: Vec3) -> Option<Matrix3D> {
    Some(nonzero_scale(factors)? * matrix)
}

/// `Matrix3D.prependScale`: applies a scale before `matrix`.
///
/// Returns `None` if a factor is zero, for which Flash throws error 2183.
#[doc(alias = "prependScale")]
pub fn prepend_scale(matrix: Matrix3D, factors: Vec3) -> Option<Matrix3D> {
    Some(matrix * nonzero_scale(factors)?)
}

fn nonzero_scale(factors: Vec3) -> Option<Matrix3D> {
    if factors.to_array().contains(&0.0) { None } else { Some(Matrix3D::scale(factors)) }
}

/// `Matrix3D.appendTranslation`: adds an offset in pixels to the translation of `matrix`.
///
/// Flash changes no other term, so for a matrix with perspective this is not a matrix product.
#[doc(alias = "appendTranslation")]
pub fn append_translation(mut matrix: Matrix3D, offset: Vec3) -> Matrix3D {
    let [x, y, z, w] = matrix.columns[3];
    matrix.columns[3] = [x + offset.x, y + offset.y, z + offset.z, w];
    matrix
}

/// `Matrix3D.prependTranslation`: applies a translation in pixels before `matrix`.
#[doc(alias = "prependTranslation")]
pub fn prepend_translation(matrix: Matrix3D, offset: Vec3) -> Matrix3D {
    matrix * Matrix3D::translate(offset)
}

/// `Matrix3D.recompose`: builds a matrix that scales, then rotates, then translates by pixels.
///
/// A scale of zero is allowed here. Returns `None` for a quaternion whose length is not 1, for
/// which Flash throws error 2004.
pub fn recompose(translation: Vec3, orientation: Orientation, scale: Vec3) -> Option<Matrix3D> {
    let rotation = match orientation {
        Orientation::EulerAngles(angles) => Matrix3D::from_euler(angles),
        Orientation::AxisAngle(axis, angle) => rotation(angle, axis, None),
        Orientation::Quaternion(quaternion) => {
            let Quaternion { vector, w } = quaternion;
            let is_unit = (vector.dot(vector) + w * w - 1.0).abs() <= UNIT_TOLERANCE;
            if !is_unit {
                return None;
            }
            quaternion.to_matrix()
        }
    };
    Some(Matrix3D::translate(translation) * (rotation * Matrix3D::scale(scale)))
}

/// `Matrix3D.determinant`. It differs from [`Matrix3D::determinant`] only in rounding, and in
/// whether an infinite term gives an infinity or NaN.
pub fn determinant(matrix: Matrix3D) -> f64 {
    let [x, y, z, translation] = matrix.columns;
    let has_perspective = [x, y, z].iter().any(|column| column[3] != 0.0);
    if has_perspective {
        return (0..4).map(|column| matrix.columns[column][0] * matrix.cofactor(column, 0)).sum();
    }
    let minor = |p: [f64; 4], q: [f64; 4]| (p[1] * q[2] - p[2] * q[1]) * translation[3];
    x[0] * minor(y, z) - y[0] * minor(x, z) + z[0] * minor(x, y)
}
