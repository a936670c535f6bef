//! The 4x4 matrix.

use core::array;
use core::ops::Mul;

use super::{Decomposed3D, Vec3};
use crate::geom::{Angle, Matrix};

/// Rotating out of the plane and back leaves rounding errors, which are ignored up to this size.
const PLANE_TOLERANCE: f64 = 1e-12;

/// A 4x4 transform that multiplies column vectors, as in CSS and `flash.geom.Matrix3D`. Its
/// translation is in pixels.
///
/// With c and s the cosine and sine, the rotations are
///
/// ```text
///      | 1  0  0 |         |  c  0  s |         | c -s  0 |
/// Rx = | 0  c -s |    Ry = |  0  1  0 |    Rz = | s  c  0 |
///      | 0  s  c |         | -s  0  c |         | 0  0  1 |
/// ```
///
/// so Rz rotates clockwise on the screen. In `parent * child`, the child's transform applies first.
/// ActionScript's `append` is [`then`](Self::then), and its `prepend` is `self * other`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[doc(alias = "mat4", alias = "Transform3D")]
pub struct Matrix3D {
    /// The four columns. The last holds the translation.
    pub columns: [[f64; 4]; 4],
}

impl Matrix3D {
    /// The matrix that changes nothing.
    pub const IDENTITY: Self = Self::scale(Vec3::new(1.0, 1.0, 1.0));

    /// Creates a matrix from 16 numbers in column-major order, as in `rawData` and `matrix3d()`.
    #[doc(alias = "rawData")]
    pub fn new(terms: [f64; 16]) -> Self {
        Self { columns: array::from_fn(|column| array::from_fn(|row| terms[4 * column + row])) }
    }

    /// Creates the affine matrix that maps the three unit axes and the origin to these vectors.
    pub(crate) const fn from_axes(x: Vec3, y: Vec3, z: Vec3, origin: Vec3) -> Self {
        const fn column(Vec3 { x, y, z }: Vec3, w: f64) -> [f64; 4] {
            [x, y, z, w]
        }
        Self { columns: [column(x, 0.0), column(y, 0.0), column(z, 0.0), column(origin, 1.0)] }
    }

    /// Creates a translation, in pixels.
    pub const fn translate(by: Vec3) -> Self {
        Self::from_axes(Vec3::X, Vec3::Y, Vec3::Z, by)
    }

    /// Creates a scale about the origin.
    pub const fn scale(Vec3 { x, y, z }: Vec3) -> Self {
        Self {
            columns: [
                [x, 0.0, 0.0, 0.0],
                [0.0, y, 0.0, 0.0],
                [0.0, 0.0, z, 0.0],
                [0.0, 0.0, 0.0, 1.0],
            ],
        }
    }

    /// Creates Rx, which rotates the y axis towards the z axis.
    pub fn rotate_x(angle: Angle) -> Self {
        Self::rotate_about(Vec3::X, angle)
    }

    /// Creates Ry, which rotates the z axis towards the x axis.
    pub fn rotate_y(angle: Angle) -> Self {
        Self::rotate_about(Vec3::Y, angle)
    }

    /// Creates Rz, which rotates the x axis towards the y axis: clockwise on the screen.
    pub fn rotate_z(angle: Angle) -> Self {
        Self::rotate_about(Vec3::Z, angle)
    }

    /// Creates a rotation about an axis through the origin.
    ///
    /// As in CSS, an axis of zero length gives the identity. For Flash's answer, see
    /// [`script::append_rotation`](crate::geom::script::append_rotation).
    #[doc(alias = "rotate3d")]
    pub fn rotate_about(axis: Vec3, angle: Angle) -> Self {
        axis.normalized().map_or(Self::IDENTITY, |axis| Self::rotate_about_unit_axis(axis, angle))
    }

    /// Creates a rotation about x, then y, then z.
    pub(crate) fn from_euler([x, y, z]: [Angle; 3]) -> Self {
        Self::rotate_z(z) * Self::rotate_y(y) * Self::rotate_x(x)
    }

    /// Applies Rodrigues' rotation formula to an axis as it is, without normalising it.
    pub(crate) fn rotate_about_unit_axis(axis: Vec3, angle: Angle) -> Self {
        let (sin, cos) = angle.sin_cos();
        let [x, y, z] = [Vec3::X, Vec3::Y, Vec3::Z].map(|unit| {
            let along = axis * axis.dot(unit);
            along + (unit - along) * cos + axis.cross(unit) * sin
        });
        Self::from_axes(x, y, z, Vec3::default())
    }

    /// Returns the 16 numbers in column-major order.
    pub fn to_array(self) -> [f64; 16] {
        array::from_fn(|index| self.columns[index / 4][index % 4])
    }

    /// Returns the transform that applies this matrix and then `next`. It equals `next * self`.
    #[must_use]
    #[doc(alias = "append")]
    pub fn then(self, next: Self) -> Self {
        next * self
    }

    /// Returns the matrix with its rows and columns swapped.
    #[must_use]
    pub fn transpose(self) -> Self {
        Self { columns: array::from_fn(|row| self.columns.map(|column| column[row])) }
    }

    /// Multiplies the vector `[x, y, z, w]` by this matrix. A point has w = 1, and a direction has
    /// w = 0.
    #[doc(alias = "transformVector")]
    pub fn transform(self, vector: [f64; 4]) -> [f64; 4] {
        array::from_fn(|row| (0..4).map(|column| self.columns[column][row] * vector[column]).sum())
    }

    /// Transforms a point in pixels, and divides the result by its w.
    #[doc(alias = "projectVector")]
    pub fn project(self, Vec3 { x, y, z }: Vec3) -> Vec3 {
        let [x, y, z, w] = self.transform([x, y, z, 1.0]);
        Vec3::new(x / w, y / w, z / w)
    }

    /// Returns the determinant. As in Flash, the translation of an affine matrix does not affect
    /// it, even if it is NaN.
    pub fn determinant(self) -> f64 {
        let is_affine = self.columns[..3].iter().all(|column| column[3] == 0.0);
        let columns = if is_affine { 3..4 } else { 0..4 };
        columns.map(|column| self.columns[column][3] * self.cofactor(column, 3)).sum()
    }

    /// Returns the signed determinant of what is left without one column and one row.
    pub(crate) fn cofactor(self, column: usize, row: usize) -> f64 {
        let without =
            |left_out: usize| [0, 1, 2].map(|index| index + usize::from(index >= left_out));
        let [x, y, z] = without(column)
            .map(|column| Vec3::from(without(row).map(|row| self.columns[column][row])));
        x.cross(y).dot(z) * if (column + row).is_multiple_of(2) { 1.0 } else { -1.0 }
    }

    /// Returns the matrix that undoes this one, or `None` if this one is singular or not finite.
    #[doc(alias = "invert")]
    pub fn inverse(self) -> Option<Self> {
        let determinant = self.determinant();
        let inverse = Self::new(array::from_fn(|index| {
            self.cofactor(index % 4, index / 4) / determinant + 0.0
        }));
        (determinant.is_finite() && inverse.is_finite()).then_some(inverse)
    }

    /// Returns whether every term is finite, that is, neither NaN nor infinite.
    pub fn is_finite(self) -> bool {
        self.to_array().iter().all(|term| term.is_finite())
    }

    /// Returns the translation, rotation and scale, or `None` if the scale along an axis is zero.
    pub fn decompose(self) -> Option<Decomposed3D> {
        Decomposed3D::from_matrix(self)
    }

    /// Returns the equivalent 2D matrix, or `None` if this one moves points out of the plane z = 0
    /// or applies perspective to them.
    pub fn to_2d(self) -> Option<Matrix> {
        let [x, y, _, origin] = self.columns;
        let is_in_plane = |column: [f64; 4], w: f64| {
            let size = column[0].abs().max(column[1].abs()).max(1.0);
            column[2].abs() <= PLANE_TOLERANCE * size && (column[3] - w).abs() <= PLANE_TOLERANCE
        };
        let is_2d = is_in_plane(x, 0.0) && is_in_plane(y, 0.0) && is_in_plane(origin, 1.0);
        is_2d.then(|| self.flatten())
    }

    /// Returns the 2D matrix that is left when depth and perspective are dropped.
    pub fn flatten(self) -> Matrix {
        let [[a, b, ..], [c, d, ..], _, [tx, ty, ..]] = self.columns;
        Matrix::new([a, b, c, d, tx, ty])
    }
}

impl Default for Matrix3D {
    fn default() -> Self {
        Self::IDENTITY
    }
}

impl From<Matrix> for Matrix3D {
    fn from(Matrix { a, b, c, d, tx, ty }: Matrix) -> Self {
        Self::from_axes(Vec3::new(a, b, 0.0), Vec3::new(c, d, 0.0), Vec3::Z, Vec3::new(tx, ty, 0.0))
    }
}

impl Mul for Matrix3D {
    type Output = Self;

    /// Multiplies a parent's matrix by its child's. The child's transform applies first.
    fn mul(self, child: Self) -> Self {
        Self { columns: child.columns.map(|column| self.transform(column)) }
    }
}
