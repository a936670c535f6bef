//! Rotations in three dimensions.

use super::{Matrix3D, Vec3};
use crate::geom::Angle;

/// The x axis counts as pointing along z if its length in the plane is below this.
const GIMBAL_LOCK_LIMIT: f64 = 1e-9;

/// A rotation in space, which converts to and from Euler angles and an axis with an angle.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Quaternion {
    /// The axis, times the sine of half the angle.
    pub vector: Vec3,
    /// The cosine of half the angle.
    pub w: f64,
}

impl Quaternion {
    /// The rotation that changes nothing.
    pub const IDENTITY: Self = Self { vector: Vec3::new(0.0, 0.0, 0.0), w: 1.0 };

    /// Creates a rotation about an axis, which need not have length 1. An axis of zero length gives
    /// the identity.
    pub fn from_axis_angle(axis: Vec3, angle: Angle) -> Self {
        let (sin, w) = (angle * 0.5).sin_cos();
        axis.normalized().map_or(Self::IDENTITY, |axis| Self { vector: axis * sin, w })
    }

    /// Creates a rotation about x, then y, then z, which is Flash's order: Rz × Ry × Rx.
    pub fn from_euler(angles: [Angle; 3]) -> Self {
        Self::from_rotation(Matrix3D::from_euler(angles))
    }

    /// Returns the unit axis and the angle. For the identity, the axis is x.
    pub fn to_axis_angle(self) -> (Vec3, Angle) {
        (
            self.vector.normalized().unwrap_or(Vec3::X),
            Angle::of_vector(self.w, self.vector.length()) * 2.0,
        )
    }

    /// Returns the angles that [`from_euler`](Self::from_euler) takes. The angle about y is in
    /// [-90, 90] degrees.
    pub fn to_euler(self) -> [Angle; 3] {
        let rotation = self.to_matrix();
        let [x, y, z, _] = rotation.columns[0];
        let length_in_plane = libm::hypot(x, y);
        // If the x axis points along z (gimbal lock), the other two angles act about the same axis,
        // so one of them can be zero.
        let about_z =
            if length_in_plane < GIMBAL_LOCK_LIMIT { Angle::ZERO } else { Angle::of_vector(x, y) };
        let about_y = Angle::of_vector(length_in_plane, -z);
        let [_, cos, sin, _] =
            (Matrix3D::rotate_y(-about_y) * Matrix3D::rotate_z(-about_z) * rotation).columns[1];
        [Angle::of_vector(cos, sin), about_y, about_z]
    }

    /// Returns the rotation as a matrix.
    pub fn to_matrix(self) -> Matrix3D {
        let (axis, angle) = self.to_axis_angle();
        Matrix3D::rotate_about(axis, angle)
    }

    /// Converts a matrix that is a pure rotation.
    pub(super) fn from_rotation(rotation: Matrix3D) -> Self {
        let [[xx, xy, xz, _], [yx, yy, yz, _], [zx, zy, zz, _], _] = rotation.columns;
        // Each row is the quaternion multiplied by four times one of its components. The row with
        // the largest such component has the smallest rounding error.
        let rows = [
            [1.0 + xx - yy - zz, xy + yx, xz + zx, yz - zy],
            [xy + yx, 1.0 - xx + yy - zz, yz + zy, zx - xz],
            [xz + zx, yz + zy, 1.0 - xx - yy + zz, xy - yx],
            [yz - zy, zx - xz, xy - yx, 1.0 + xx + yy + zz],
        ];
        let best = (0..4).max_by(|&a, &b| rows[a][a].total_cmp(&rows[b][b])).unwrap_or(3);
        let length = libm::copysign(2.0 * libm::sqrt(rows[best][best]), rows[best][3]);
        let [x, y, z, w] = rows[best].map(|part| part / length);
        Self { vector: Vec3::new(x, y, z), w }
    }
}

impl Default for Quaternion {
    fn default() -> Self {
        Self::IDENTITY
    }
}
