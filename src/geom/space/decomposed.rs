//! A 4x4 matrix as a translation, a rotation and a scale.

use super::{Matrix3D, Quaternion, Vec3};

/// A 4x4 matrix as a scale, a rotation and a translation, applied in that order: what
/// `Matrix3D.decompose` gives and `recompose` takes.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Decomposed3D {
    /// The translation, in pixels.
    pub translation: Vec3,
    /// The rotation.
    pub rotation: Quaternion,
    /// The scale factors. If the matrix mirrors, z is negative.
    pub scale: Vec3,
}

impl Decomposed3D {
    /// Decomposes a matrix as Flash does. Shear is removed in the order x, y, z. Both shear and
    /// perspective are lost. Returns `None` if the scale along an axis is zero.
    pub fn from_matrix(matrix: Matrix3D) -> Option<Self> {
        let [x, y, z, translation] = matrix.columns.map(|[x, y, z, _]| Vec3::new(x, y, z));
        let x_axis = x.normalized()?;
        let y_axis = (y - x_axis * x_axis.dot(y)).normalized()?;
        let z_axis = x_axis.cross(y_axis);
        let scale = Vec3::new(x_axis.dot(x), y_axis.dot(y), z_axis.dot(z));
        let rotation =
            Quaternion::from_rotation(Matrix3D::from_axes(x_axis, y_axis, z_axis, Vec3::default()));
        scale.z.is_normal().then_some(Self { translation, rotation, scale })
    }

    /// Composes the parts into a matrix: translation × rotation × scale.
    #[doc(alias = "recompose")]
    pub fn to_matrix(self) -> Matrix3D {
        Matrix3D::translate(self.translation)
            * self.rotation.to_matrix()
            * Matrix3D::scale(self.scale)
    }
}
