//! `swfgeom.Matrix3D`

use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{PyIterator, PyTuple, PyType};
use swfgeom::geom::Angle;
use swfgeom::geom::space::{self, Decomposed3D, Perspective, Quaternion, Vec3};
use swfgeom::notation::Notation;

use crate::convert::named_tuple;
use crate::error::matrix_error;
use crate::matrix::Matrix;

type Triple = (f64, f64, f64);

/// An immutable 4x4 matrix, created from 16 numbers in column-major order or from a Matrix.
///
/// Lengths are pixels, and angles are degrees. `outer @ inner` applies `inner` first, and either
/// may be a Matrix. `matrix @ (x, y, z)` transforms a point, with the division by w.
#[pyclass(frozen, eq, sequence, module = "swfgeom")]
#[derive(PartialEq)]
pub struct Matrix3D(space::Matrix3D);

/// Returns the value of a `Matrix3D` or a `Matrix`.
fn as_matrix(value: &Bound<'_, PyAny>) -> Option<space::Matrix3D> {
    if let Ok(matrix) = value.cast::<Matrix3D>() {
        return Some(matrix.get().0);
    }
    Some(value.cast::<Matrix>().ok()?.get().0.into())
}

impl Matrix3D {
    fn terms<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        PyTuple::new(py, self.0.to_array())
    }
}

#[pymethods]
impl Matrix3D {
    #[new]
    #[pyo3(signature = (terms=None))]
    fn new(terms: Option<&Bound<'_, PyAny>>) -> PyResult<Self> {
        let Some(terms) = terms else { return Ok(Self(space::Matrix3D::IDENTITY)) };
        match as_matrix(terms) {
            Some(matrix) => Ok(Self(matrix)),
            None => Ok(Self(space::Matrix3D::new(terms.extract()?))),
        }
    }

    /// Read a transform list as `swfgeom calc` does, such as "perspective(500) rotateY(30)".
    #[staticmethod]
    fn parse(text: &str) -> PyResult<Self> {
        Notation::default().matrix3d(text).map(Self).map_err(matrix_error)
    }

    /// Create a translation.
    #[staticmethod]
    fn translate(dx: f64, dy: f64, dz: f64) -> Self {
        Self(space::Matrix3D::translate(Vec3::new(dx, dy, dz)))
    }

    /// Create a scale about the origin.
    #[staticmethod]
    fn scale(sx: f64, sy: f64, sz: f64) -> Self {
        Self(space::Matrix3D::scale(Vec3::new(sx, sy, sz)))
    }

    /// Create a rotation about an axis through the origin, as CSS's rotate3d does.
    #[staticmethod]
    fn rotate(degrees: f64, axis: [f64; 3]) -> Self {
        Self(space::Matrix3D::rotate_about(axis.into(), Angle::from_degrees(degrees)))
    }

    /// Create Flash's projection for a stage of this width and a field of view in degrees.
    ///
    /// It takes points relative to the camera, as `PerspectiveProjection.toMatrix3D` does.
    #[staticmethod]
    fn projection(width: f64, field_of_view: f64) -> Self {
        Self(Perspective::from_field_of_view(width, Angle::from_degrees(field_of_view)).to_matrix())
    }

    /// Create a matrix from the parts that `decompose` returns.
    #[staticmethod]
    fn compose(translation: [f64; 3], rotation: [f64; 3], scale: [f64; 3]) -> Self {
        let parts = Decomposed3D {
            translation: translation.into(),
            rotation: Quaternion::from_euler(rotation.map(Angle::from_degrees)),
            scale: scale.into(),
        };
        Self(parts.to_matrix())
    }

    /// The factor by which volumes change. It is negative for a mirror.
    #[getter]
    fn determinant(&self) -> f64 {
        self.0.determinant()
    }

    /// Return the matrix that undoes this one, or raise MatrixError if there is none.
    fn inverse(&self) -> PyResult<Self> {
        self.0.inverse().map(Self).ok_or_else(|| matrix_error("the matrix has no inverse"))
    }

    /// Return the matrix with its rows and columns swapped.
    fn transpose(&self) -> Self {
        Self(self.0.transpose())
    }

    /// Transform a point, and divide by w.
    fn project(&self, point: [f64; 3]) -> Triple {
        self.0.project(point.into()).to_array().into()
    }

    /// Return the translation, the Euler angles and the scale, or raise MatrixError.
    fn decompose<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        let problem = "the matrix cannot be split into a translation, a rotation and a scale";
        let parts = self.0.decompose().ok_or_else(|| matrix_error(problem))?;
        let translation = Triple::from(parts.translation.to_array());
        let rotation = Triple::from(parts.rotation.to_euler().map(Angle::degrees));
        let scale = Triple::from(parts.scale.to_array());
        named_tuple(py, "Properties3D", (translation, rotation, scale))
    }

    /// Return the same transform as a Matrix, or None if it leaves the plane.
    fn to_2d(&self) -> Option<Matrix> {
        self.0.to_2d().map(Matrix)
    }

    /// Return the Matrix that is left without depth and perspective.
    fn flatten(&self) -> Matrix {
        Matrix(self.0.flatten())
    }

    fn __matmul__(&self, other: &Bound<'_, PyAny>) -> PyResult<Py<PyAny>> {
        let py = other.py();
        if let Some(inner) = as_matrix(other) {
            return Self(self.0 * inner).into_py_any(py);
        }
        match other.extract() {
            Ok(point) => self.project(point).into_py_any(py),
            Err(_) => Ok(py.NotImplemented()),
        }
    }

    fn __rmatmul__(&self, other: &Matrix) -> Self {
        Self(space::Matrix3D::from(other.0) * self.0)
    }

    fn __len__(&self) -> usize {
        self.0.to_array().len()
    }

    fn __getitem__<'py>(&self, index: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
        self.terms(index.py())?.as_any().get_item(index)
    }

    fn __iter__<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyIterator>> {
        self.terms(py)?.try_iter()
    }

    fn __hash__(&self, py: Python<'_>) -> PyResult<isize> {
        self.terms(py)?.hash()
    }

    fn __reduce__<'py>(
        &self,
        py: Python<'py>,
    ) -> PyResult<(Bound<'py, PyType>, (Bound<'py, PyTuple>,))> {
        Ok((py.get_type::<Self>(), (self.terms(py)?,)))
    }

    fn __repr__(&self, py: Python<'_>) -> PyResult<String> {
        // Adding zero makes a negative zero positive.
        Ok(format!("Matrix3D({})", PyTuple::new(py, self.0.to_array().map(|term| term + 0.0))?))
    }
}
