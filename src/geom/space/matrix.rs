use core::array;
use core::ops::Mul;

use super::{Decomposed3D, Vec3};
use crate::geom::{Angle, Matrix};

/// A 4x4 matrix on column vectors, as in CSS and `flash.geom.Matrix3D`.
///
/// With c and s the cosine and sine, the rotations are
///
/// ```text
///      | 1  0  0 |         |  c  0  s |         | c -s  0 |
/// Rx = | 0  c -s |    Ry = |  0  1  0 |    Rz = | s  c  0 |
///      | 0  s  c |         | -s  0  c |         | 0  0  1 |
/// ```
///
/// so Rz turns clockwise on the screen. In `parent * child` the child acts first; ActionScript's
/// `append` is [`then`](Self::then), and its `prepend` is `self * other`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Matrix3D {
    /// The four columns. The last holds the translation.
    pub columns: [[f64; 4]; 4],
}

impl Matrix3D {
    /// The matrix that changes nothing.
    pub const IDENTITY: Self = Self::scale(Vec3::new(1.0, 1.0, 1.0));

    /// From 16 numbers, column by column, as in `rawData` and `matrix3d()`.
    pub fn new(terms: [f64; 16]) -> Self {
        Self { columns: array::from_fn(|column| array::from_fn(|row| terms[4 * column + row])) }
    }

    /// From where the three axes and the origin go.
    pub(crate) const fn from_axes(x: Vec3, y: Vec3, z: Vec3, origin: Vec3) -> Self {
        const fn column(Vec3 { x, y, z }: Vec3, w: f64) -> [f64; 4] {
            [x, y, z, w]
        }
        Self { columns: [column(x, 0.0), column(y, 0.0), column(z, 0.0), column(origin, 1.0)] }
    }

    /// T: a move.
    pub const fn translate(by: Vec3) -> Self {
        Self::from_axes(Vec3::X, Vec3::Y, Vec3::Z, by)
    }

    /// S: a scale about the origin.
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

    /// Rx: turns y towards z.
    pub fn rotate_x(angle: Angle) -> Self {
        Self::rotate_about(Vec3::X, angle)
    }

    /// Ry: turns z towards x.
    pub fn rotate_y(angle: Angle) -> Self {
        Self::rotate_about(Vec3::Y, angle)
    }

    /// Rz: turns x towards y, which is clockwise on the screen.
    pub fn rotate_z(angle: Angle) -> Self {
        Self::rotate_about(Vec3::Z, angle)
    }

    /// A turn about an axis through the origin. An axis of no length gives the identity.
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

    /// The 16 numbers, column by column.
    pub fn to_array(self) -> [f64; 16] {
        array::from_fn(|index| self.columns[index / 4][index % 4])
    }

    /// This matrix, and after it `next`. The same as `next * self`.
    #[must_use]
    pub fn then(self, next: Self) -> Self {
        next * self
    }

    /// Rows and columns swapped.
    #[must_use]
    pub fn transpose(self) -> Self {
        Self { columns: array::from_fn(|row| self.columns.map(|column| column[row])) }
    }

    /// The product with `[x, y, z, w]`: a point has w = 1, and a direction w = 0.
    pub fn transform(self, vector: [f64; 4]) -> [f64; 4] {
        array::from_fn(|row| (0..4).map(|column| self.columns[column][row] * vector[column]).sum())
    }

    /// Where a point goes, after the division by w.
    pub fn project(self, Vec3 { x, y, z }: Vec3) -> Vec3 {
        let [x, y, z, w] = self.transform([x, y, z, 1.0]);
        Vec3::new(x / w, y / w, z / w)
    }

    /// The determinant. As in Flash, the translation of an affine matrix does not reach it,
    /// even if it is NaN.
    pub fn determinant(self) -> f64 {
        let is_affine = self.columns[..3].iter().all(|column| column[3] == 0.0);
        let columns = if is_affine { 3..4 } else { 0..4 };
        columns.map(|column| self.columns[column][3] * self.cofactor(column, 3)).sum()
    }

    pub(crate) fn cofactor(self, column: usize, row: usize) -> f64 {
        let without =
            |left_out: usize| [0, 1, 2].map(|index| index + usize::from(index >= left_out));
        let [x, y, z] = without(column)
            .map(|column| Vec3::from(without(row).map(|row| self.columns[column][row])));
        x.cross(y).dot(z) * if (column + row).is_multiple_of(2) { 1.0 } else { -1.0 }
    }

    /// The matrix that undoes this one, or `None` if it is singular.
    pub fn inverse(self) -> Option<Self> {
        let determinant = self.determinant();
        let inverse = Self::new(array::from_fn(|index| {
            self.cofactor(index % 4, index / 4) / determinant + 0.0
        }));
        (determinant.is_finite() && inverse.is_finite()).then_some(inverse)
    }

    /// Whether no term is NaN or infinite.
    pub fn is_finite(self) -> bool {
        self.to_array().iter().all(|term| term.is_finite())
    }

    /// The translation, rotation and scale, or `None` if an axis has collapsed.
    pub fn decompose(self) -> Option<Decomposed3D> {
        Decomposed3D::from_matrix(self)
    }

    /// The matrix in the plane, or `None` if it takes points out of z = 0, or puts them in
    /// perspective.
    pub fn to_2d(self) -> Option<Matrix> {
        let [x, y, _, origin] = self.columns;
        // Turning out of the plane and back leaves a little rounding.
        let stays = |column: [f64; 4], w: f64| {
            let size = column[0].abs().max(column[1].abs()).max(1.0);
            column[2].abs() <= 1e-12 * size && (column[3] - w).abs() <= 1e-12
        };
        (stays(x, 0.0) && stays(y, 0.0) && stays(origin, 1.0)).then(|| self.flatten())
    }

    /// The matrix as seen straight from the front: depth and perspective are dropped.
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

    /// Parent times child: the child acts first.
    fn mul(self, child: Self) -> Self {
        Self { columns: child.columns.map(|column| self.transform(column)) }
    }
}
