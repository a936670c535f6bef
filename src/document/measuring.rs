//! The ways to put a box around an object, on one frame or over many.

use super::{Document, IntoPath, Playback};
use crate::Result;
use crate::geom::Bounds;
use crate::scene::{Object, Scene};

/// Which box to put around an object.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum BoundsKind {
    /// The union of the boxes that the file stores for its leaves: [`Object::bounds`].
    #[default]
    Stored,
    /// What ActionScript's `getBounds` would say: [`Object::script_bounds`].
    Script,
    /// The box of its transformed curves and strokes.
    Tight,
    /// The box of what shows of it: [`Object::visible_bounds`].
    Visible,
}

/// The boxes of one scene's objects, from [`Document::measure`].
#[derive(Clone, Debug)]
pub struct SceneBounds {
    kind: BoundsKind,
    /// The box of each object by its index, for the kinds that are found for all objects at once.
    by_index: Vec<Bounds>,
}

impl SceneBounds {
    /// The box of an object of the scene that was measured, in the root's coordinates.
    pub fn of(&self, object: Object<'_>) -> Bounds {
        match self.kind {
            BoundsKind::Stored => object.bounds(),
            BoundsKind::Script => object.script_bounds(),
            BoundsKind::Tight | BoundsKind::Visible => {
                self.by_index.get(object.index()).copied().unwrap_or_default()
            }
        }
    }
}

impl Document {
    /// Measures the objects of one of this document's scenes.
    pub fn measure(&self, scene: &Scene<'_>, kind: BoundsKind) -> SceneBounds {
        let by_index = match kind {
            BoundsKind::Stored | BoundsKind::Script => Vec::new(),
            BoundsKind::Tight => self.artist().tight_bounds(scene),
            BoundsKind::Visible => scene.visible_bounds(),
        };
        SceneBounds { kind, by_index }
    }

    /// The box around an object on all the remaining frames of a playback. Give it to
    /// [`stage::resize`](crate::edit::stage::resize) to fit the stage to the content.
    ///
    /// # Errors
    ///
    /// Fails if the path means no object or more than one, or if a scene is past a limit.
    #[doc(alias = "fit")]
    pub fn content_bounds(
        &self,
        path: impl IntoPath,
        playback: &mut Playback<'_>,
        kind: BoundsKind,
    ) -> Result<Bounds> {
        let path = path.into_path()?;
        let mut content = Bounds::EMPTY;
        while let Some(scene) = playback.next_scene()? {
            if let Some(object) = scene.get(&path)? {
                content = match kind {
                    BoundsKind::Visible => with_visible_bounds(content, object),
                    _ => content.union(self.measure(scene, kind).of(object)),
                };
            }
        }
        Ok(content)
    }
}

/// Returns the union of `content` and the visible box of an object.
///
/// A visible box lies inside the stored box, which the scene has ready. So only the children that
/// reach out of `content` are measured, and after the first frames those are few.
fn with_visible_bounds(mut content: Bounds, object: Object<'_>) -> Bounds {
    if object.descendants().len() == 0 {
        return content.union(object.visible_bounds());
    }
    for child in object.children() {
        if content.union(child.bounds()) != content {
            content = content.union(child.visible_bounds());
        }
    }
    content
}
