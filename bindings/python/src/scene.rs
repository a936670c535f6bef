//! `swfgeom.Scene`

use std::sync::Arc;

use pyo3::exceptions::PyIndexError;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyString};
use self_cell::self_cell;
use swfgeom::geom::PlayerMatrix;
use swfgeom::scene::{Error, Frame, Root};
use swfgeom::{Library, Moment, Object, Path};

use crate::arrays;
use crate::convert::{PixelBox, pixel_box};
use crate::error::scene_error;
use crate::object::DisplayObject;

type BorrowedScene<'a> = swfgeom::Scene<'a>;
type Objects<'a> = Vec<Object<'a>>;

// A scene borrows its library and an object borrows its scene, but Python can only hold owners.
self_cell!(
    struct OwnedScene {
        owner: Arc<Library>,
        #[covariant]
        dependent: BorrowedScene,
    }
);

self_cell!(
    struct OwnedObjects {
        owner: OwnedScene,
        #[covariant]
        dependent: Objects,
    }
);

/// Every object on one frame. Later edits of the document do not change it.
///
/// It iterates over the objects below the root, parents first and in depth order, as
/// `swfgeom tree` lists them. `scene["hud/health"]` looks one up by its path. In the scene of a
/// symbol, the path need not start with that symbol.
#[pyclass(frozen, sequence, module = "swfgeom")]
#[derive(Clone)]
pub struct Scene(Arc<OwnedObjects>);

impl Scene {
    pub fn new(library: Arc<Library>, path: &Path, moment: &Moment) -> Result<Self, Error> {
        let scene = OwnedScene::try_new(library, |library| library.scene(path, moment))?;
        let objects = OwnedObjects::new(scene, |scene| {
            let scene = scene.borrow_dependent();
            [scene.root()].into_iter().chain(scene.objects()).collect()
        });
        Ok(Self(Arc::new(objects)))
    }

    pub fn evaluated(&self) -> &swfgeom::Scene<'_> {
        self.0.borrow_owner().borrow_dependent()
    }

    /// Returns the root and then the other objects, so that each is at its own index.
    pub fn objects(&self) -> &[Object<'_>] {
        self.0.borrow_dependent()
    }

    /// Returns one of this scene's objects as a value that keeps the scene alive.
    pub fn handle(&self, object: Object<'_>) -> DisplayObject {
        DisplayObject::new(self.clone(), object.index())
    }

    /// Returns a number that no other living scene has.
    pub fn identity(&self) -> usize {
        Arc::as_ptr(&self.0).addr()
    }

    /// Parses a path, which starts from this scene's root unless it names a symbol.
    fn parse_path(&self, text: &str) -> Result<Path, Error> {
        let mut path: Path = text.parse()?;
        if path.root == Root::Main {
            path.root = self.evaluated().root().path().root;
        }
        Ok(path)
    }

    fn matrices<'py>(
        &self,
        py: Python<'py>,
        matrix_of: fn(Object<'_>) -> PlayerMatrix,
    ) -> PyResult<Bound<'py, PyAny>> {
        let matrices = self.evaluated().objects().map(matrix_of);
        arrays::to_numpy(py, matrices.map(arrays::matrix_row))
    }
}

#[pymethods]
impl Scene {
    /// The frame of the root timeline, from 1.
    #[getter]
    fn frame(&self) -> u64 {
        self.evaluated().frame()
    }

    /// The frame or label of each clip that is held, by its path.
    #[getter]
    fn holds<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        let holds = PyDict::new(py);
        for hold in self.evaluated().holds() {
            match &hold.frame {
                Frame::Number(number) => holds.set_item(hold.path.to_string(), number)?,
                label => holds.set_item(hold.path.to_string(), label.to_string())?,
            }
        }
        Ok(holds)
    }

    /// The box of the stage in pixels, or None if the root is not the main timeline.
    #[getter]
    fn stage(&self) -> Option<PixelBox> {
        let symbol = self.evaluated().root().symbol();
        if symbol.is_main() { pixel_box(symbol.movie().stage()) } else { None }
    }

    /// The main timeline or the symbol that the scene starts from.
    #[getter]
    fn root(&self) -> DisplayObject {
        self.handle(self.evaluated().root())
    }

    /// Return the object at a path, or None if there is none on this frame.
    ///
    /// A path that is malformed or ambiguous raises PathError.
    fn get(&self, path: &str) -> PyResult<Option<DisplayObject>> {
        match self.parse_path(path).and_then(|path| self.evaluated().get(&path)) {
            Ok(object) => Ok(object.map(|object| self.handle(object))),
            Err(Error::UnknownObject { .. } | Error::UnknownSymbol { .. }) => Ok(None),
            Err(error) => Err(scene_error(error)),
        }
    }

    /// Return the world matrix of each object as a NumPy array of shape (n, 6).
    fn world_matrices<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        self.matrices(py, |object| object.world())
    }

    /// Return the local matrix of each object as a NumPy array of shape (n, 6).
    fn local_matrices<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        self.matrices(py, |object| object.local())
    }

    /// Return the bounds of each object as a NumPy array of shape (n, 4). An empty box is all NaN.
    fn boxes<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        let boxes = self.evaluated().objects().map(Object::bounds);
        arrays::to_numpy(py, boxes.map(arrays::box_row))
    }

    fn __getitem__(&self, key: &Bound<'_, PyAny>) -> PyResult<DisplayObject> {
        if key.is_instance_of::<PyString>() {
            let path = self.parse_path(&key.extract::<String>()?);
            let object = path.and_then(|path| self.evaluated().find(&path)).map_err(scene_error)?;
            return Ok(self.handle(object));
        }
        let below_root = &self.objects()[1..];
        let index: isize = key.extract()?;
        let index = usize::try_from(index).ok().or(below_root.len().checked_add_signed(index));
        match index.and_then(|index| below_root.get(index)) {
            Some(&object) => Ok(self.handle(object)),
            None => Err(PyIndexError::new_err("scene index out of range")),
        }
    }

    fn __contains__(&self, key: &Bound<'_, PyAny>) -> PyResult<bool> {
        if let Ok(object) = key.cast::<DisplayObject>() {
            return Ok(object.get().is_below_root_of(self));
        }
        Ok(self.get(&key.extract::<String>()?)?.is_some())
    }

    fn __len__(&self) -> usize {
        self.evaluated().objects().len()
    }

    fn __iter__(&self) -> SceneIterator {
        SceneIterator { scene: self.clone(), next_index: 1 }
    }

    fn __repr__(&self) -> String {
        let root = self.evaluated().root().symbol();
        format!("<Scene of {root} on frame {}: {} objects>", self.frame(), self.__len__())
    }
}

#[pyclass(module = "swfgeom._native")]
struct SceneIterator {
    scene: Scene,
    next_index: usize,
}

#[pymethods]
impl SceneIterator {
    fn __iter__(this: PyRef<'_, Self>) -> PyRef<'_, Self> {
        this
    }

    fn __next__(&mut self) -> Option<DisplayObject> {
        let &object = self.scene.objects().get(self.next_index)?;
        self.next_index += 1;
        Some(self.scene.handle(object))
    }
}
