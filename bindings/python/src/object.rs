//! `swfgeom.DisplayObject`

use pyo3::prelude::*;
use pyo3::types::PyDict;
use swfgeom::Object;
use swfgeom::geom::PlayerMatrix;

use crate::convert::{PixelBox, pixel_box};
use crate::matrix::Matrix;
use crate::scene::Scene;

/// One object of a scene. Lengths are pixels, and a box is (xmin, ymin, xmax, ymax).
#[pyclass(frozen, module = "swfgeom")]
pub struct DisplayObject {
    scene: Scene,
    index: usize,
}

impl DisplayObject {
    pub fn new(scene: Scene, index: usize) -> Self {
        Self { scene, index }
    }

    pub fn is_below_root_of(&self, scene: &Scene) -> bool {
        self.scene.identity() == scene.identity() && self.object().parent().is_some()
    }

    fn object(&self) -> Object<'_> {
        self.scene.objects()[self.index]
    }
}

#[pymethods]
impl DisplayObject {
    /// The path that means this object on any frame.
    #[getter]
    fn path(&self) -> String {
        self.object().path().to_string()
    }

    /// The last step of its path. The root has none.
    #[getter]
    fn step(&self) -> Option<String> {
        self.object().track().map(|track| track.step().to_string())
    }

    /// The depth of each step of its path.
    #[getter]
    fn depths(&self) -> Vec<u16> {
        self.object().depths()
    }

    /// Its instance name, if it has one.
    #[getter]
    fn name(&self) -> Option<String> {
        self.object().name().map(|name| name.to_string())
    }

    /// The object that contains it. The root has none.
    #[getter]
    fn parent(&self) -> Option<Self> {
        self.object().parent().map(|parent| self.scene.handle(parent))
    }

    /// The objects directly inside it, in depth order.
    #[getter]
    fn children(&self) -> Vec<Self> {
        self.object().children().map(|child| self.scene.handle(child)).collect()
    }

    /// Everything inside it, parents first.
    #[getter]
    fn descendants(&self) -> Vec<Self> {
        self.object().descendants().map(|object| self.scene.handle(object)).collect()
    }

    /// Its character id.
    #[getter]
    fn id(&self) -> Option<u16> {
        self.object().id()
    }

    /// What it is, such as "sprite", "shape" or "button".
    #[getter]
    fn kind(&self) -> &'static str {
        self.object().kind().name()
    }

    /// Its symbol in words, such as "sprite 12 (HealthBar)".
    #[getter]
    fn symbol(&self) -> String {
        self.object().symbol().to_string()
    }

    /// The export name or class name of its symbol.
    #[getter]
    fn symbol_name(&self) -> Option<String> {
        self.object().symbol().name().map(|name| name.to_string())
    }

    /// The frame that a sprite is on, or the state of a button.
    #[getter]
    fn frame(&self) -> Option<u32> {
        self.object().frame()
    }

    /// How many frames its symbol has.
    #[getter]
    fn frames(&self) -> u32 {
        self.object().symbol().frames()
    }

    /// The frame of each label of its symbol.
    #[getter]
    fn labels<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        let frames = PyDict::new(py);
        if let Some(timeline) = self.object().symbol().timeline() {
            for label in timeline.labels() {
                frames.call_method1("setdefault", (label.name.to_string(), label.frame))?;
            }
        }
        Ok(frames)
    }

    /// Its matrix in its parent's coordinates.
    #[getter]
    fn local(&self) -> Matrix {
        Matrix(self.object().local().to_matrix())
    }

    /// Its matrix in the root's coordinates, as the player computes it.
    #[getter]
    fn world(&self) -> Matrix {
        Matrix(self.object().world().to_matrix())
    }

    /// Its local matrix as position, scale, rotation and skew.
    #[getter]
    fn local_properties<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        self.local().decompose(py)
    }

    /// Its world matrix as position, scale, rotation and skew.
    #[getter]
    fn world_properties<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        self.world().decompose(py)
    }

    /// Its box in the root's coordinates, or None if it is empty.
    #[getter]
    fn bounds(&self) -> Option<PixelBox> {
        pixel_box(self.object().bounds())
    }

    /// The box of what shows of it in the root's coordinates, or None if nothing does.
    #[getter]
    fn visible_bounds(&self) -> Option<PixelBox> {
        pixel_box(self.object().visible_bounds())
    }

    /// Its box in its own coordinates, or None if it is empty.
    #[getter]
    fn own_bounds(&self) -> Option<PixelBox> {
        pixel_box(self.object().bounds_under(PlayerMatrix::IDENTITY))
    }

    /// Its own opacity, from 0 to 1.
    #[getter]
    fn alpha(&self) -> f64 {
        self.object().color().alpha()
    }

    /// Whether it is visible, not fully transparent, and not part of a mask.
    #[getter]
    fn is_drawn(&self) -> bool {
        self.object().is_drawn()
    }

    /// Whether it is a mask.
    #[getter]
    fn is_mask(&self) -> bool {
        self.object().clip_depth().is_some()
    }

    /// The names of its filters.
    #[getter]
    fn filters(&self) -> Vec<&'static str> {
        self.object().filters().iter().map(|filter| filter.name()).collect()
    }

    fn __eq__(&self, other: &Self) -> bool {
        self.scene.identity() == other.scene.identity() && self.index == other.index
    }

    fn __hash__(&self) -> usize {
        self.scene.identity().wrapping_add(self.index)
    }

    fn __repr__(&self) -> String {
        format!("<DisplayObject {}: {}>", self.path(), self.symbol())
    }
}
