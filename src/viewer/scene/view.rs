//! Which scene the page asks for, and which of its objects are left out of the picture.

use serde::Deserialize;

use crate::format::BlendMode;
use crate::scene::{Object, Scene};
use crate::viewer::shown::shown_scene;
use crate::{Document, Moment, Path, Result};

/// The request for a scene. None of its options changes the movie.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct View {
    /// The main timeline, or a symbol.
    pub root: Path,
    /// The frame, and the clips that are held.
    pub moment: Moment,
    /// How many pixels of the screen a pixel of the movie covers. It decides which lines are so thin
    /// that they become hairlines.
    pub zoom: f64,
    /// Whether each clip without a hold is held on the frame where it shows best.
    #[serde(default)]
    pub reveal: bool,
    /// Whether to show the movie as it was opened.
    #[serde(default)]
    pub original: bool,
    /// The objects to leave out of the picture. Those that the scene lacks are ignored.
    #[serde(default)]
    pub hidden: Vec<Path>,
    /// The one object to draw, if the scene has it.
    #[serde(default)]
    pub solo: Option<Path>,
    /// While the movie plays: the only objects whose entries in the list the page needs.
    #[serde(default)]
    pub watched: Option<Vec<Path>>,
    /// Whether the answer also brings the art that playing the root will need.
    #[serde(default)]
    pub preload: bool,
    /// The generation of the scene that the page has, if it has one.
    #[serde(default)]
    pub since: Option<u64>,
}

impl View {
    pub(super) fn scene<'a>(&self, document: &'a Document) -> Result<Scene<'a>> {
        let moment = self.moment.clone().with_reveal(self.reveal || self.moment.reveal);
        if self.original {
            return Ok(document.original().scene(&self.root, &moment)?);
        }
        shown_scene(document, &self.root, &moment)
    }

    /// Returns whether each object is left out, by its index. Its descendants go with it.
    pub(super) fn hidden_objects(&self, scene: &Scene<'_>) -> Vec<bool> {
        let find = |path: &Path| scene.get(path).ok().flatten();
        let mut hidden = vec![false; scene.objects().len() + 1];
        for object in self.hidden.iter().filter_map(find) {
            hidden[object.index()] = true;
        }
        if let Some(solo) = self.solo.as_ref().and_then(find) {
            for object in solo.lineage() {
                let siblings = object.parent().into_iter().flat_map(Object::children);
                for sibling in siblings.filter(|&sibling| sibling != object && !cuts_layer(sibling))
                {
                    hidden[sibling.index()] = true;
                }
            }
        }
        hidden
    }
}

/// Returns whether an object works like a mask: it is not drawn, but changes its parent's alpha.
fn cuts_layer(object: Object<'_>) -> bool {
    object.key().is_some_and(|key| matches!(key.blend_mode(), BlendMode::Alpha | BlendMode::Erase))
}
