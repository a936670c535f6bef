//! What the page can ask for, and the forms of an answer. The same types are in `page/api.js`.

use serde::Deserialize;
use serde_json::Value;

use super::View;
use super::selection::SelectionEdit;
use super::stage::{NewAspect, StageAction};
use crate::{Edit, Moment, Path};

/// A request of the page. Its JSON is an object whose `type` names the variant.
#[derive(Deserialize)]
#[serde(tag = "type", rename_all = "kebab-case", deny_unknown_fields)]
pub enum Request {
    /// Everything about the movie that no edit changes.
    Movie,
    /// The objects and the picture of one scene, as differences from the scene before.
    Scene(View),
    /// One scene in full, with a picture that stands alone. The zoom decides how thin a hairline is.
    WholeScene { root: Path, moment: Moment, zoom: f64 },
    /// What may be surprising about editing an object.
    Warnings { path: Path },
    /// What the inspector shows about an object, beyond its place in the scene.
    Details { path: Path, moment: Moment },
    /// Analyzes the scripts ahead of the first request that needs them, which may take a second.
    AnalyzeScripts,
    /// The frame on which a timeline shows best, and the clips that wrap its whole content.
    Overview { root: Path },
    /// The objects of all frames and symbols whose name, symbol or text matches.
    Search { text: String },
    /// The root, the frame and the holds that show an object, below `near` if it is placed there.
    Locate { path: Path, near: Path, moment: Moment },
    /// The objects under a point of the stage.
    ObjectsAt { root: Path, moment: Moment, point: [f64; 2] },
    /// A small picture of a symbol.
    Thumbnail { path: Path },
    /// The size and the anchors that another aspect ratio would give.
    Anchors { aspect: NewAspect },
    /// The changes so far. Each request that changes the movie is answered with this too.
    History,
    /// Edits one object.
    Edit { path: Path, edit: Box<Edit> },
    /// Edits, hides, resizes or arranges the selected objects, as one step.
    EditSelection(SelectionEdit),
    /// Changes the stage, or extends its backdrops.
    EditStage { action: StageAction },
    /// Takes back the latest step.
    Undo,
    /// Repeats the step that was undone last.
    Redo,
    /// Removes one change from the net patch.
    RemoveChange { index: usize },
    /// The patch file. A host that has a file to write it to answers this itself.
    SavePatch,
    /// The edited movie. A host that has a file to write it to answers this itself.
    SaveMovie,
}

/// The answer to a [`Request`].
pub enum Answer {
    /// A value for the page.
    Json(Value),
    /// The history, as a JSON object. A host with a shell sets its `commands`.
    History(Value),
    /// A file for the browser to save.
    Download(Vec<u8>),
}
