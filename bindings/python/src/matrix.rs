//! `swfgeom.Matrix`

use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyIterator, PyTuple, PyType};
use swfgeom::document::Properties;
use swfgeom::format::MatrixRecord;
use swfgeom::geom::{self, Angle, Decomposed, Engine, PlayerMatrix, StoredMatrix, Vec2};
use swfgeom::notation::Notation;

use crate::convert::{PixelBox, named_tuple, pixel_box, vector};
use crate::error::{BadArgument, matrix_error};

/// An immutable 2D matrix, which maps (x, y) to (a*x + c*y + tx, b*x + d*y + ty).
///
/// Lengths are pixels, and angles are degrees clockwise. `outer @ inner` applies `inner` first,
/// and `matrix @ (x, y)` transforms a point. It unpacks as a, b, c, d, tx, ty.
#[pyclass(frozen, eq, sequence, module = "swfgeom")]
#[derive(PartialEq)]
pub struct Matrix(pub geom::Matrix);

pub fn engine_named(name: &str) -> Result<Engine, BadArgument> {
    let found = Engine::ALL.iter().find(|engine| engine.name() == name);
    found.copied().ok_or_else(|| {
        let names = Vec::from_iter(Engine::ALL.iter().map(|engine| engine.name()));
        BadArgument(format!("`{name}` is not one of the engines {}", names.join(", ")))
    })
}

/// Converts degrees, which are counter-clockwise if `ccw` is set, to a clockwise angle.
fn angle_from(degrees: f64, ccw: bool) -> Angle {
    Angle::from_degrees(if ccw { -degrees } else { degrees })
}

impl Matrix {
    pub fn player(&self) -> PyResult<PlayerMatrix> {
        let problem = "the matrix has a number that is too large or not finite";
        self.0.to_player().ok_or_else(|| matrix_error(problem))
    }

    fn terms<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        PyTuple::new(py, self.0.to_array())
    }
}

#[pymethods]
impl Matrix {
    #[new]
    #[pyo3(signature = (a=1.0, b=0.0, c=0.0, d=1.0, tx=0.0, ty=0.0))]
    fn new(a: f64, b: f64, c: f64, d: f64, tx: f64, ty: f64) -> Self {
        Self(geom::Matrix::new([a, b, c, d, tx, ty]))
    }

    /// Read a transform list as `swfgeom calc` does, such as "translate(10, 0) rotate(30)".
    #[staticmethod]
    #[pyo3(signature = (text, *, ccw=false))]
    fn parse(text: &str, ccw: bool) -> PyResult<Self> {
        Notation::default().with_counter_clockwise(ccw).matrix(text).map(Self).map_err(matrix_error)
    }

    /// Create a translation.
    #[staticmethod]
    fn translate(dx: f64, dy: f64) -> Self {
        Self(geom::Matrix::translate(dx, dy))
    }

    /// Create a scale about the origin. One factor scales both axes.
    #[staticmethod]
    #[pyo3(signature = (sx, sy=None))]
    fn scale(sx: f64, sy: Option<f64>) -> Self {
        Self(geom::Matrix::scale(sx, sy.unwrap_or(sx)))
    }

    /// Create a rotation about the origin, which is counter-clockwise with `ccw`.
    #[staticmethod]
    #[pyo3(signature = (degrees, *, ccw=false))]
    fn rotate(degrees: f64, ccw: bool) -> Self {
        Self(geom::Matrix::rotate(angle_from(degrees, ccw)))
    }

    /// Create Flash's skew, in which each axis rotates by its own angle and keeps its length.
    #[staticmethod]
    #[pyo3(signature = (*, x_axis=0.0, y_axis=0.0))]
    fn skew(x_axis: f64, y_axis: f64) -> Self {
        Self(geom::Matrix::skew(Angle::from_degrees(x_axis), Angle::from_degrees(y_axis)))
    }

    /// Create the skew(x, y) of CSS and SVG.
    #[staticmethod]
    #[pyo3(signature = (x, y=0.0))]
    fn shear(x: f64, y: f64) -> Self {
        Self(geom::Matrix::shear(Angle::from_degrees(x), Angle::from_degrees(y)))
    }

    /// Create a matrix from the parts that `decompose` returns.
    #[staticmethod]
    #[pyo3(signature = (x=0.0, y=0.0, scale_x=1.0, scale_y=1.0, rotation=0.0, skew=0.0))]
    fn compose(x: f64, y: f64, scale_x: f64, scale_y: f64, rotation: f64, skew: f64) -> Self {
        let parts = Decomposed {
            position: Vec2::new(x, y),
            scale: Vec2::new(scale_x, scale_y),
            rotation: Angle::from_degrees(rotation),
            skew: Angle::from_degrees(skew),
        };
        Self(parts.to_matrix())
    }

    /// Decode the MATRIX record at the start of some bytes.
    #[staticmethod]
    fn from_record(record: Vec<u8>) -> PyResult<Self> {
        let record = MatrixRecord::from_bytes(&record)
            .ok_or_else(|| matrix_error("the bytes end inside the MATRIX record"))?;
        Ok(Self(record.matrix().to_matrix()))
    }

    /// Create a matrix from the six integers that a file stores: four in 16.16, and two in twips.
    #[staticmethod]
    fn from_raw(raw: [i32; 6]) -> Self {
        Self(StoredMatrix::from_raw(raw).to_matrix())
    }

    /// The factor from x to x, which a file calls ScaleX.
    #[getter]
    fn a(&self) -> f64 {
        self.0.a
    }

    /// The factor from x to y, which a file calls RotateSkew0.
    #[getter]
    fn b(&self) -> f64 {
        self.0.b
    }

    /// The factor from y to x, which a file calls RotateSkew1.
    #[getter]
    fn c(&self) -> f64 {
        self.0.c
    }

    /// The factor from y to y, which a file calls ScaleY.
    #[getter]
    fn d(&self) -> f64 {
        self.0.d
    }

    /// The horizontal translation, in pixels.
    #[getter]
    fn tx(&self) -> f64 {
        self.0.tx
    }

    /// The vertical translation, in pixels.
    #[getter]
    fn ty(&self) -> f64 {
        self.0.ty
    }

    /// The factor by which areas change. It is negative for a mirror.
    #[getter]
    fn determinant(&self) -> f64 {
        self.0.determinant()
    }

    /// Return the matrix that undoes this one, or raise MatrixError if there is none.
    fn inverse(&self) -> PyResult<Self> {
        self.0.inverse().map(Self).ok_or_else(|| matrix_error("the matrix has no inverse"))
    }

    /// Return the same transform about a pivot instead of the origin.
    fn about(&self, pivot: [f64; 2]) -> Self {
        Self(self.0.about(vector(pivot)))
    }

    /// Blend position, scale, rotation and skew from this matrix (`part` 0) to `end` (`part` 1).
    fn interpolate(&self, end: &Self, part: f64) -> Self {
        Self(self.0.interpolate(end.0, part))
    }

    /// Transform a point.
    fn transform_point(&self, point: [f64; 2]) -> (f64, f64) {
        let Vec2 { x, y } = self.0.transform_point(vector(point));
        (x, y)
    }

    /// Transform a direction, which the translation does not change.
    fn transform_vector(&self, direction: [f64; 2]) -> (f64, f64) {
        let Vec2 { x, y } = self.0.transform_vector(vector(direction));
        (x, y)
    }

    /// Return the box around a transformed box, in whole twips. None is the empty box.
    fn transform_bounds(&self, bounds: Option<[f64; 4]>) -> PyResult<Option<PixelBox>> {
        let Some(edges) = bounds else { return Ok(None) };
        let result = geom::Bounds::from_pixels(edges).and_then(|old| self.0.transform_bounds(old));
        result.map(pixel_box).ok_or_else(|| matrix_error("the box is too large or not finite"))
    }

    /// Return the position, scale, rotation and skew, as `swfgeom tree` prints them.
    pub fn decompose<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        let Properties { x, y, scale_x, scale_y, rotation, skew, .. } = self.0.into();
        named_tuple(py, "Properties", (x, y, scale_x, scale_y, rotation, skew))
    }

    /// Solve for the rotation, given the scale. The angle is counter-clockwise with `ccw`.
    #[pyo3(signature = (scale, *, ccw=false))]
    fn recover_angle<'py>(
        &self,
        py: Python<'py>,
        scale: [f64; 2],
        ccw: bool,
    ) -> PyResult<Bound<'py, PyAny>> {
        let problem = "the angle cannot be found when the scale is zero on both axes";
        let found = self.0.recover_angle(vector(scale)).ok_or_else(|| matrix_error(problem))?;
        let angle = if ccw { -found.value } else { found.value };
        named_tuple(py, "RecoveredAngle", (angle.wrapped().degrees(), found.residual))
    }

    /// Solve for the scale, given the rotation. The angle is counter-clockwise with `ccw`.
    #[pyo3(signature = (degrees, *, ccw=false))]
    fn recover_scale<'py>(
        &self,
        py: Python<'py>,
        degrees: f64,
        ccw: bool,
    ) -> PyResult<Bound<'py, PyAny>> {
        let found = self.0.recover_scale(angle_from(degrees, ccw));
        named_tuple(py, "RecoveredScale", ((found.value.x, found.value.y), found.residual))
    }

    /// Return an engine's transform properties in its own units, and their "residual" error.
    fn for_engine<'py>(&self, py: Python<'py>, engine: &str) -> PyResult<Bound<'py, PyDict>> {
        let engine = engine_named(engine).map_err(|error| PyValueError::new_err(error.0))?;
        let pose = engine.pose(self.0);
        let properties = PyDict::new(py);
        for property in pose.properties() {
            properties.set_item(property.name, property.value)?;
        }
        properties.set_item("residual", pose.residual())?;
        Ok(properties)
    }

    /// Return the six integers that a file would store, or raise MatrixError if they do not fit.
    fn to_raw<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        PyTuple::new(py, self.0.to_stored().map_err(matrix_error)?.to_raw())
    }

    /// Encode the shortest MATRIX record, or raise MatrixError if the matrix does not fit one.
    fn to_record(&self) -> PyResult<Vec<u8>> {
        Ok(self.0.to_stored().and_then(MatrixRecord::new).map_err(matrix_error)?.to_bytes())
    }

    /// Return the matrix as the player holds it, with 32-bit factors and whole twips.
    fn to_player(&self) -> PyResult<Self> {
        Ok(Self(self.player()?.to_matrix()))
    }

    fn __matmul__(&self, other: &Bound<'_, PyAny>) -> PyResult<Py<PyAny>> {
        let py = other.py();
        if let Ok(inner) = other.cast::<Self>() {
            return Self(self.0 * inner.get().0).into_py_any(py);
        }
        match other.extract() {
            Ok(point) => self.transform_point(point).into_py_any(py),
            Err(_) => Ok(py.NotImplemented()),
        }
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
    ) -> PyResult<(Bound<'py, PyType>, Bound<'py, PyTuple>)> {
        Ok((py.get_type::<Self>(), self.terms(py)?))
    }

    fn __repr__(&self, py: Python<'_>) -> PyResult<String> {
        // Adding zero makes a negative zero positive.
        Ok(format!("Matrix{}", PyTuple::new(py, self.0.to_array().map(|term| term + 0.0))?))
    }
}
