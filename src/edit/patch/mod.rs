//! A patch: a list of changes, and its text.

mod encoding;
mod file;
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
/// The newest version of the patch format that this release reads.
const NEWEST_VERSION: i64 = 1;
/// The value of the optional `format` key.
const FORMAT: &str = "swfgeom-patch";

/// Changes to a movie, which are made in order. It parses from TOML, and prints as TOML.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Patch {
    /// What messages call it, such as the name of its file. It is not part of the text.
    pub name: Option<String>,
    /// The changes.
    pub changes: Vec<Change>,
}

/// One change. It prints as a line for people, such as `hud/health moved 40, 0`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Change {
    /// An instance; or a matrix of a shape or text, as in `12:fill1`, `12:line1.end` or `12:text`.
    /// Not used by [`Action::Stage`].
    pub path: Path,
    /// The frames of the instance's parent that it is narrowed to.
    pub frames: Option<RangeInclusive<u32>>,
    /// What is done.
    pub action: Action,
    /// How the target stood when the change was made. Without it, there is no telling whether the
    /// change has been applied already, or whether someone else has moved the target since.
    pub was: Option<Was>,
    /// The frame that `was` speaks of, if that is not the first.
    pub at: Option<u32>,
    /// Its line, if it was read from text.
    pub line: Option<usize>,
}

/// What a [`Change`] does, to every keyframe that it reaches.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Action {
    /// Follows the matrix by this one, in the parent's space, so that an animation survives.
    Transform(Matrix),
    /// Replaces the matrix.
    Set(StoredMatrix),
    /// Scales the opacity so that the most opaque keyframe has this, from 0 to 1.
    Alpha(f64),
    /// Replaces the colour transform.
    Color(ColorTransform),
    /// Replaces the movie's stage.
    Stage(Bounds),
}

/// What a [`Change`] found.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Was {
    /// The matrix of one keyframe.
    Matrix(StoredMatrix),
    /// The opacity of the most opaque keyframe, out of 256.
    Alpha(i32),
    /// The stage.
    Stage(Bounds),
}

impl Change {
    /// A change to all frames, which does not say how it found its target.
    pub fn new(path: Path, action: Action) -> Self {
        Self { path, frames: None, action, was: None, at: None, line: None }
    }

    pub(super) fn span(&self) -> RangeInclusive<u32> {
        self.frames.clone().unwrap_or(1..=u32::MAX)
    }

    /// The target, in words.
    pub(super) fn target(&self) -> String {
        if matches!(self.action, Action::Stage(_)) {
            "the stage".into()
        } else {
            format!("`{}`", self.path)
        }
    }
}

impl Action {
    /// What becomes of a matrix.
    pub(super) fn on_matrix(self, matrix: StoredMatrix) -> Result<StoredMatrix, OutOfRange> {
        match self {
            Self::Transform(change) => (change * matrix.to_matrix()).to_stored(),
            Self::Set(new) => new.check_range().map(|()| new),
            _ => Ok(matrix),
        }
    }

    /// What is left of the state that the change found.
    pub(super) fn on(self, was: Was) -> Option<Was> {
        match (self, was) {
            (Self::Transform(_) | Self::Set(_), Was::Matrix(matrix)) => {
                self.on_matrix(matrix).ok().map(Was::Matrix)
            }
            (Self::Alpha(alpha), Was::Alpha(_)) => Some(Was::Alpha((alpha * 256.0).round() as i32)),
            (Self::Color(color), Was::Alpha(_)) => Some(Was::Alpha(opacity(color))),
            (Self::Stage(stage), Was::Stage(_)) => Some(Was::Stage(stage)),
            _ => None,
        }
    }
}

/// What a colour transform leaves of an opaque pixel, out of 256.
pub(super) fn opacity(color: ColorTransform) -> i32 {
    i32::from(color.multiply[3]) + i32::from(color.add[3])
}

/// Returns the version that the header of a patch with these changes must declare.
///
/// This is the oldest version that can express them, so that older releases read what they can.
fn required_version(changes: &[Change]) -> i64 {
    let version = |change: &Change| match change.action {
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

/// A number rounded to so many decimals, which then prints without needless ones.
pub(super) fn rounded(value: f64, decimals: i32) -> f64 {
    let shift = 10f64.powi(decimals);
    if (value * shift).abs() < 1e15 { (value * shift).round() / shift + 0.0 } else { value }
}
