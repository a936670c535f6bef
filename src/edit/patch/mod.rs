//! Patches: lists of changes to a movie, and the TOML files that hold them.

mod encoding;
mod file;
mod hints;
mod layout;
mod read;
mod source;
mod words;
mod write;

use std::ops::RangeInclusive;

use crate::format::ColorTransform;
use crate::geom::{Bounds, Matrix, OutOfRange, StoredMatrix};
use crate::scene::Path;

pub use file::PatchFile;
pub use read::PatchError;

/// The first version of the patch format.
const FIRST_VERSION: i64 = 1;
/// The version that added changes to a clip's contents and to a text field's box.
const SECOND_VERSION: i64 = 2;
/// The newest version of the patch format that this release reads.
const NEWEST_VERSION: i64 = SECOND_VERSION;
/// The value of the optional `format` key.
const FORMAT: &str = "swfgeom-patch";
/// The alpha multiplier of a colour transform that leaves an object fully opaque.
const OPAQUE: f64 = 256.0;
/// From about this size on, an `f64` has no decimals left to round.
const MAX_ROUNDABLE: f64 = 1e15;

/// A list of changes to a movie, which are applied in order. It is parsed from TOML and prints as
/// TOML.
///
/// Printing a patch does not keep the comments of the text that it came from. To keep them, use
/// [`PatchFile`].
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
#[doc(alias = "mod", alias = "changeset")]
pub struct Patch {
    /// The name that messages use for the patch, such as its file name. It is not part of the text.
    pub name: Option<String>,
    /// The changes, in the order in which they are applied.
    pub changes: Vec<Change>,
}

/// One change to a movie. It prints as a short description, such as `hud/health moved 40, 0`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
#[doc(alias = "edit")]
pub struct Change {
    /// The target: an instance, or a matrix inside a shape or text, as in `12:fill1`,
    /// `12:line1.end` or `12:text`. [`Action::Stage`] does not use it.
    pub path: Path,
    /// Whether the change is made to everything inside the target, and not to the target itself.
    ///
    /// The target is then a sprite or a button, and may be a whole symbol. The action is an
    /// [`Action::Transform`] in the target's own coordinates, or an [`Action::Alpha`].
    pub contents: bool,
    /// Limits the change to these frames of the instance's parent, counting from 1, or with
    /// `contents` to these frames of the target. `None` means all frames.
    pub frames: Option<RangeInclusive<u32>>,
    /// What the change does to its target.
    pub action: Action,
    /// The state of the target before the change. It is needed to tell whether the change has been
    /// applied already, or whether someone else has changed the target since.
    pub was: Option<Was>,
    /// The frame that `was` describes, if that is not the target's first frame.
    pub at: Option<u32>,
    /// The number of children that a transform of `contents` found when `was` was recorded.
    ///
    /// `was` describes the first child. If the number differs now, children have been added or
    /// removed, and that child is looked for among all of them.
    pub children: Option<u32>,
    /// The line on which the change starts, counting from 1, if it was parsed from text.
    pub line: Option<usize>,
}

/// What a [`Change`] does to each keyframe of its target.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Action {
    /// Applies this transform after the keyframe's own matrix, in the parent's coordinates, so an
    /// animation keeps its motion. The translation is in pixels.
    Transform(Matrix),
    /// Replaces the keyframe's matrix.
    Set(StoredMatrix),
    /// Scales the opacity of all keyframes so that the most opaque one has this value, from 0 to 1.
    Alpha(f64),
    /// Replaces the colour transform.
    Color(ColorTransform),
    /// Replaces the bounds of the movie's stage.
    Stage(Bounds),
    /// Replaces the stored box of a text field, which is in the field's own coordinates.
    ///
    /// The box belongs to the field's definition, so it changes on all frames and wherever the
    /// field is placed. If the target shows other fields on later frames, the edges of their boxes
    /// move by the same distances.
    TextBox(Bounds),
}

/// The state of a [`Change`]'s target before the change was made.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
#[doc(alias = "before", alias = "precondition")]
pub enum Was {
    /// The matrix of one keyframe.
    Matrix(StoredMatrix),
    /// The opacity of the most opaque keyframe, where 256 is fully opaque.
    Alpha(i32),
    /// The bounds of the stage.
    Stage(Bounds),
    /// The stored box of a text field.
    TextBox(Bounds),
}

impl Change {
    /// Creates a change that applies to all frames, and does not record its target's earlier state.
    pub fn new(path: Path, action: Action) -> Self {
        Self {
            path,
            contents: false,
            frames: None,
            action,
            was: None,
            at: None,
            children: None,
            line: None,
        }
    }

    /// Sets whether the change is made to everything inside the target.
    #[must_use]
    pub fn with_contents(self, contents: bool) -> Self {
        Self { contents, ..self }
    }

    /// Returns the frames that the change applies to.
    pub(super) fn frame_range(&self) -> RangeInclusive<u32> {
        self.frames.clone().unwrap_or(1..=u32::MAX)
    }

    /// Returns the name of the target, for messages.
    pub(super) fn target_name(&self) -> String {
        if matches!(self.action, Action::Stage(_)) {
            "the stage".into()
        } else if matches!(self.action, Action::TextBox(_)) {
            format!("the box of `{}`", self.path)
        } else if self.contents {
            format!("the content of `{}`", self.path)
        } else {
            format!("`{}`", self.path)
        }
    }
}

impl Action {
    /// Returns whether this action can be made to the contents of a clip. One that replaces a
    /// matrix or a colour cannot, because it would make all children alike.
    pub(super) fn suits_contents(self) -> bool {
        matches!(self, Self::Transform(_) | Self::Alpha(_))
    }

    /// Returns a keyframe's matrix after this action.
    pub(super) fn apply_to_matrix(self, matrix: StoredMatrix) -> Result<StoredMatrix, OutOfRange> {
        match self {
            Self::Transform(change) => (change * matrix.to_matrix()).to_stored(),
            Self::Set(new) => new.check_range().map(|()| new),
            _ => Ok(matrix),
        }
    }

    /// Returns the state of the target after this action, given its state before. Returns `None` if
    /// the action is about another kind of state, or if its result is out of range.
    pub(super) fn apply_to_state(self, was: Was) -> Option<Was> {
        match (self, was) {
            (Self::Transform(_) | Self::Set(_), Was::Matrix(matrix)) => {
                self.apply_to_matrix(matrix).ok().map(Was::Matrix)
            }
            (Self::Alpha(alpha), Was::Alpha(_)) => {
                Some(Was::Alpha((alpha * OPAQUE).round() as i32))
            }
            (Self::Color(color), Was::Alpha(_)) => Some(Was::Alpha(opacity(color))),
            (Self::Stage(stage), Was::Stage(_)) => Some(Was::Stage(stage)),
            (Self::TextBox(bounds), Was::TextBox(_)) => Some(Was::TextBox(bounds)),
            _ => None,
        }
    }
}

/// Returns the alpha that a colour transform gives an opaque pixel, where 256 is fully opaque.
pub(super) fn opacity(color: ColorTransform) -> i32 {
    let [.., multiply] = color.multiply;
    let [.., add] = color.add;
    i32::from(multiply) + i32::from(add)
}

/// Returns the version that the header of a patch with these changes must declare.
///
/// This is the oldest version that can express them, so that older releases read what they can.
fn required_version(changes: &[Change]) -> i64 {
    let version = |change: &Change| match change.action {
        _ if change.contents => SECOND_VERSION,
        Action::TextBox(_) => SECOND_VERSION,
        Action::Transform(_)
        | Action::Set(_)
        | Action::Alpha(_)
        | Action::Color(_)
        | Action::Stage(_) => FIRST_VERSION,
    };
    changes.iter().map(version).max().unwrap_or(FIRST_VERSION)
}

impl From<Vec<Change>> for Patch {
    fn from(changes: Vec<Change>) -> Self {
        Self { name: None, changes }
    }
}

/// Rounds a number to this many decimals, so that it prints without a long tail of digits.
pub(super) fn round_to_decimals(value: f64, decimals: i32) -> f64 {
    let shift = 10f64.powi(decimals);
    // Adding zero makes a negative zero positive.
    if (value * shift).abs() < MAX_ROUNDABLE {
        (value * shift).round() / shift + 0.0
    } else {
        value
    }
}
