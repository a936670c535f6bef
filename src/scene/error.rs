//! The errors of building a scene and of resolving a path.

use super::{Hold, Path};
use crate::LimitExceeded;

/// The error for a scene that cannot be built, or for an object that cannot be found.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A path, a frame or a hold cannot be parsed.
    #[error("cannot read `{text}`: {cause}")]
    #[non_exhaustive]
    Syntax {
        /// The text that was given.
        text: String,
        /// What is wrong with it.
        cause: &'static str,
    },
    /// No symbol has this name or id.
    #[error("there is no symbol `{symbol}`{}", nearest_hint(nearest))]
    #[non_exhaustive]
    UnknownSymbol {
        /// The name or id that was requested.
        symbol: String,
        /// The symbols with the most similar names.
        nearest: Vec<Path>,
    },
    /// No object has this path on any frame.
    #[error("there is no object `{path}`{}", nearest_hint(nearest))]
    #[non_exhaustive]
    UnknownObject {
        /// The path, up to and including the step that matches nothing.
        path: Path,
        /// The most similar paths that do exist.
        nearest: Vec<Path>,
    },
    /// The object exists on other frames, but not in this scene.
    #[error("`{path}` is not there on frame {frame} of {parent}; it is on frames {first}-{last}")]
    #[non_exhaustive]
    NotOnFrame {
        /// The path, up to and including the step that is missing on this frame.
        path: Path,
        /// A description of the object's parent.
        parent: String,
        /// The frame that the parent is on.
        frame: u32,
        /// The first frame of the parent that has the object.
        first: u32,
        /// The last frame before that instance is removed.
        last: u32,
    },
    /// More than one object has this path.
    #[error("`{path}` is ambiguous{}", hint("; it could be ", candidates))]
    #[non_exhaustive]
    Ambiguous {
        /// The path, up to and including the ambiguous step.
        path: Path,
        /// An unambiguous path for each of the objects.
        candidates: Vec<Path>,
    },
    /// A timeline has no such frame or label.
    #[error(
        "{timeline} has no frame `{frame}`; it has frames 1-{frames}{}{}",
        hint(" and the labels ", labels),
        hint("; a clip inside it has that label: ", &nested[..nested.len().min(1)])
    )]
    #[non_exhaustive]
    UnknownFrame {
        /// A description of the timeline.
        timeline: String,
        /// The frame or label that was requested.
        frame: String,
        /// The number of frames that the timeline has.
        frames: u32,
        /// The timeline's labels, starting with the most similar.
        labels: Vec<String>,
        /// If it is the root of a scene: holds for the first few clips inside it that have the label.
        nested: Vec<Hold>,
    },
    /// A frame was requested of something that is not a sprite or a button.
    #[error("`{0}` is not a sprite or button, so it has no frames")]
    NoTimeline(Path),
    /// A sprite contains itself, so the scene would be infinite. The text describes the sprite.
    #[error("{0} contains itself")]
    Cycle(String),
    /// The scene is too deep or too large.
    #[error(transparent)]
    Limit(#[from] LimitExceeded),
}

/// Lists similar paths at the end of a message.
fn nearest_hint(nearest: &[Path]) -> String {
    let prefix = if nearest.len() == 1 { "; the nearest is " } else { "; the nearest are " };
    hint(prefix, nearest)
}

/// Lists the first few items after a prefix, for a message. An empty list gives an empty string.
pub(crate) fn hint(prefix: &str, items: &[impl std::fmt::Display]) -> String {
    const MAX_SHOWN: usize = 12;
    let quoted: Vec<String> =
        items.iter().take(MAX_SHOWN).map(|item| format!("`{item}`")).collect();
    match items.len() {
        0 => String::new(),
        1..=MAX_SHOWN => format!("{prefix}{}", quoted.join(", ")),
        count => format!("{prefix}{} and {} more", quoted.join(", "), count - MAX_SHOWN),
    }
}

/// Measures how much two names differ, ignoring case. Sorting by it puts the most similar first.
pub(super) fn name_distance(wanted: &str, name: &str) -> u32 {
    /// The comparison takes quadratic time, so only the start of a long name counts.
    const MAX_CHARACTERS: usize = 100;
    const RESOLUTION: f64 = 1e6;
    /// A name that contains the wanted one, such as `hero:walk`, is as near as a slip of one letter.
    const CONTAINING_SIMILARITY: f64 = 0.9;
    /// Shorter texts occur in too many names by chance.
    const MIN_CONTAINED_LENGTH: usize = 3;
    let normalize =
        |text: &str| text.chars().take(MAX_CHARACTERS).collect::<String>().to_lowercase();
    let (wanted, name) = (normalize(wanted), normalize(name));
    let mut similarity = strsim::jaro_winkler(&wanted, &name);
    if wanted.len() >= MIN_CONTAINED_LENGTH && name.contains(&wanted) {
        similarity = similarity.max(CONTAINING_SIMILARITY);
    }
    ((1.0 - similarity) * RESOLUTION) as u32
}
