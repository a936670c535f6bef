//! Scenes and symbols as plain data, which borrows nothing and can be serialized.

use serde::Serialize;

use super::{Document, IntoPath, Properties, serialize};
use crate::Result;
use crate::format::Kind;
use crate::geom::{Bounds, Matrix, PlayerMatrix};
use crate::scene::{Hold, Moment, Object, Path, Scene, Symbol};

/// Every object on one frame. Lengths are pixels, and a box is `[xmin, ymin, xmax, ymax]`.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
#[doc(alias = "display list")]
pub struct SceneInfo {
    /// The frame of the root timeline, from 1.
    pub frame: u64,
    /// The clips that are held on a frame.
    pub holds: Vec<Hold>,
    /// The stage, if the root is the main timeline.
    pub stage: Option<[f64; 4]>,
    /// The root, and then everything below it: parents first, in depth order.
    pub objects: Vec<ObjectInfo>,
}

/// One object of a scene. Lengths are pixels, and a box is `[xmin, ymin, xmax, ymax]`.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
#[doc(alias = "display object")]
pub struct ObjectInfo {
    /// The path that means this object on any frame.
    pub path: Path,
    /// The last step of the path, as text. The root has none.
    pub step: Option<String>,
    /// Its instance name.
    pub name: Option<String>,
    /// The index of its parent in [`SceneInfo::objects`]. The root has none.
    pub parent: Option<usize>,
    /// Its character id.
    pub id: Option<u16>,
    /// What kind of object it is.
    pub kind: Kind,
    /// Its symbol in words, such as `sprite 12 (HealthBar)`.
    pub symbol: String,
    /// The export name or class name of its symbol.
    pub symbol_name: Option<String>,
    /// The frame that a sprite is on, or the state of a button.
    pub frame: Option<u32>,
    /// How many frames its symbol has.
    pub frames: u32,
    /// The frame labels of its symbol.
    pub labels: Vec<LabelInfo>,
    /// Its matrix in its parent's coordinates.
    #[serde(serialize_with = "serialize::matrix")]
    pub local: Matrix,
    /// Its matrix in the root's coordinates.
    #[serde(serialize_with = "serialize::matrix")]
    pub world: Matrix,
    /// [`local`](Self::local), decomposed.
    pub local_properties: Properties,
    /// [`world`](Self::world), decomposed.
    pub world_properties: Properties,
    /// Its box in the root's coordinates, or `None` if it is empty.
    pub bounds: Option<[f64; 4]>,
    /// The box of what shows of it in the root's coordinates, or `None` if nothing does.
    pub visible_bounds: Option<[f64; 4]>,
    /// Its box in its own coordinates, or `None` if it is empty.
    pub own_bounds: Option<[f64; 4]>,
    /// Its own opacity, from 0 to 1.
    pub alpha: f64,
    /// Whether it can show: it is visible, not fully transparent, and not part of a mask.
    pub is_drawn: bool,
    /// Whether it is a mask.
    pub is_mask: bool,
    /// The names of its filters. [`Object::filters`] has their settings.
    pub filters: Vec<&'static str>,
}

/// A frame label.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct LabelInfo {
    /// The frame, from 1.
    pub frame: u32,
    /// The label.
    pub name: String,
}

/// One symbol of a movie's library, or its main timeline.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
#[doc(alias = "character")]
pub struct SymbolInfo {
    /// The path that starts from it.
    pub path: Path,
    /// Its export name or class name; or else its description, such as `sprite 12`.
    pub name: String,
    /// What kind of symbol it is.
    pub kind: Kind,
    /// How many frames it has.
    pub frames: u32,
}

impl Document {
    /// Describes an object on the first frame that has it.
    ///
    /// # Errors
    ///
    /// Fails if the path means no object or more than one, or if the scene is past a limit.
    pub fn object(&self, path: impl IntoPath) -> Result<ObjectInfo> {
        self.object_at(path, &Moment::default())
    }

    /// Describes an object at a moment, such as `Moment::at(40)`.
    ///
    /// # Errors
    ///
    /// Fails as [`object`](Self::object) does, and if the object is not there at that moment.
    pub fn object_at(&self, path: impl IntoPath, moment: &Moment) -> Result<ObjectInfo> {
        let path = path.into_path()?;
        let scene = self.library().scene(&path, moment)?;
        Ok(scene.find(&path)?.into())
    }

    /// Lists the whole scene that a path starts from: `/` for the main timeline, or a symbol such
    /// as `Radar:`. If the moment has no frame, it is the first scene that has the path's object.
    ///
    /// # Errors
    ///
    /// Fails if the path, the frame or a held clip does not exist, or if the scene is past a limit.
    #[doc(alias("display list", "tree"))]
    pub fn scene(&self, path: impl IntoPath, moment: &Moment) -> Result<SceneInfo> {
        Ok((&self.library().scene(&path.into_path()?, moment)?).into())
    }
}

impl From<&Scene<'_>> for SceneInfo {
    fn from(scene: &Scene<'_>) -> Self {
        let root = scene.root();
        let visible_bounds = scene.visible_bounds();
        let describe = |object: Object<'_>| ObjectInfo::new(object, visible_bounds[object.index()]);
        let is_main = root.symbol().is_main();
        Self {
            frame: scene.frame(),
            holds: scene.holds().to_vec(),
            stage: root.symbol().movie().stage().to_pixels().filter(|_| is_main),
            objects: [root].into_iter().chain(scene.objects()).map(describe).collect(),
        }
    }
}

impl From<Object<'_>> for ObjectInfo {
    fn from(object: Object<'_>) -> Self {
        Self::new(object, object.visible_bounds())
    }
}

impl ObjectInfo {
    pub(crate) fn new(object: Object<'_>, visible_bounds: Bounds) -> Self {
        let symbol = object.symbol();
        let local = object.local().to_matrix();
        let world = object.world().to_matrix();
        let labels = symbol.timeline().map(|timeline| timeline.labels()).unwrap_or_default();
        Self {
            path: object.path(),
            step: object.track().map(|track| track.step().to_string()),
            name: object.name().map(|name| name.to_string()),
            parent: object.parent().map(Object::index),
            id: object.id(),
            kind: object.kind(),
            symbol: symbol.to_string(),
            symbol_name: symbol.name().map(|name| name.to_string()),
            frame: object.frame(),
            frames: symbol.frames(),
            labels: labels
                .iter()
                .map(|label| LabelInfo { frame: label.frame, name: label.name.to_string() })
                .collect(),
            local,
            world,
            local_properties: local.into(),
            world_properties: world.into(),
            bounds: object.bounds().to_pixels(),
            visible_bounds: visible_bounds.to_pixels(),
            own_bounds: object.bounds_under(PlayerMatrix::IDENTITY).to_pixels(),
            alpha: object.color().alpha(),
            is_drawn: object.is_drawn(),
            is_mask: object.clip_depth().is_some(),
            filters: object.filters().iter().map(|filter| filter.name()).collect(),
        }
    }
}

impl From<Symbol<'_>> for SymbolInfo {
    fn from(symbol: Symbol<'_>) -> Self {
        let name = match symbol.name() {
            Some(name) if !symbol.is_main() => name.to_string(),
            _ => symbol.to_string(),
        };
        Self { path: symbol.path(), name, kind: symbol.kind(), frames: symbol.frames() }
    }
}
