//! The errors of planning and applying changes.

use std::fmt;
use std::ops::RangeInclusive;

use crate::format::{self, Irregularity, Kind};
use crate::geom::OutOfRange;
use crate::scene::{self, Path, Symbol};

/// Why a change cannot be made.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The bytes are not a SWF or GFX movie.
    #[error(transparent)]
    Open(#[from] format::Error),
    /// The object cannot be found.
    #[error(transparent)]
    Scene(#[from] scene::Error),
    /// A matrix has a term that is too large to be stored.
    #[error(transparent)]
    OutOfRange(#[from] OutOfRange),
    /// The named value, such as the stage, is too large to be stored.
    #[error("{0} does not fit its field in the file")]
    DoesNotFit(&'static str),
    /// The movie is damaged, and saving it would make the damage permanent.
    #[error("it is damaged {0}")]
    Damaged(Irregularity),
    /// The object's parent has a scale of zero, so stage pixels cannot be converted to its units.
    #[error(
        "the parent of `{0}` has a scale of zero on this frame, so stage \
         pixels cannot be converted; choose another frame, or work in the \
         parent's own units"
    )]
    SingularParent(Path),
    /// This kind of change cannot be made to this object.
    #[error("`{path}` {cause}")]
    #[non_exhaustive]
    Unsuited {
        /// The object.
        path: Path,
        /// The reason, worded to follow the path in a sentence.
        cause: String,
    },
    /// The named target has changed since the patch was made, and
    /// [`strict`](super::ApplyOptions::strict) is set.
    #[error("{0} has changed since the patch was made")]
    Changed(String),
    /// Two patches change the same target in different ways.
    #[error(
        "{target} is also changed by {other}, which conflicts; to add the \
         two up, apply one and then the other"
    )]
    #[non_exhaustive]
    Conflict {
        /// The target, in words.
        target: String,
        /// The name of the earlier patch.
        other: String,
    },
    /// Some changes of a patch cannot be made, so the movie was left as it is.
    #[error("{}", .0.iter().map(Problem::to_string).collect::<Vec<_>>().join("; "))]
    Rejected(Vec<Problem>),
}

impl Error {
    pub(super) fn unsuited(path: &Path, cause: impl Into<String>) -> Self {
        Self::Unsuited { path: path.clone(), cause: cause.into() }
    }

    /// The error for an object that exists on none of these frames of its parent.
    pub(super) fn absent(path: &Path, parent: Symbol<'_>, frames: RangeInclusive<u32>) -> Self {
        let unit = if parent.kind() == Kind::Button { "state" } else { "frame" };
        let parent_name = if parent.is_main() {
            parent.to_string()
        } else {
            format!("`{}`", path.prefix(path.steps.len().saturating_sub(1)))
        };
        let (first, last) = frames.into_inner();
        let count = parent.frames();
        let plural = if count == 1 { "" } else { "s" };
        let cause = format!(
            "is not there on {unit}s {first}-{last} of {parent_name}, which has {count} {unit}{plural}"
        );
        Self::unsuited(path, cause)
    }
}

/// One change of a patch that cannot be made.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Problem {
    /// The [`name`](super::Patch::name) of the patch.
    pub patch: Option<String>,
    /// The line of the change, if the patch was read from text.
    pub line: Option<usize>,
    /// What is wrong.
    pub error: Error,
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(name) = &self.patch {
            write!(f, "{name}: ")?;
        }
        if let Some(line) = self.line {
            write!(f, "line {line}: ")?;
        }
        self.error.fmt(f)
    }
}
