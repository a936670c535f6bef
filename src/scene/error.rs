use super::Path;
use crate::LimitExceeded;

/// Why a scene cannot be built, or an object in it not be found.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A path, a frame or a hold is not written as it should be.
    #[error("cannot read `{text}`: {cause}")]
    #[non_exhaustive]
    Syntax {
        /// What was given.
        text: String,
        /// What is wrong with it.
        cause: &'static str,
    },
    /// No symbol has this name or id.
    #[error("there is no symbol `{symbol}`{}", hint("; the nearest are ", nearest))]
    #[non_exhaustive]
    UnknownSymbol {
        /// What was asked for.
        symbol: String,
        /// Similar names.
        nearest: Vec<Path>,
    },
    /// No object has this path on any frame.
    #[error("there is no object `{path}`{}", hint("; the nearest are ", nearest))]
    #[non_exhaustive]
    UnknownObject {
        /// The path, up to the step that fails.
        path: Path,
        /// Similar paths.
        nearest: Vec<Path>,
    },
    /// The object exists, but not in this scene.
    #[error("`{path}` is not there on frame {frame} of {parent}; it is on frames {first}-{last}")]
    #[non_exhaustive]
    NotOnFrame {
        /// The path, up to the step that fails.
        path: Path,
        /// Its parent, in words.
        parent: String,
        /// The frame that the parent is on.
        frame: u32,
        /// The first frame of the parent that has the object.
        first: u32,
        /// The last frame of that placement.
        last: u32,
    },
    /// More than one object has this path.
    #[error("`{path}` is ambiguous{}", hint("; it could be ", candidates))]
    #[non_exhaustive]
    Ambiguous {
        /// The path, up to the step that fails.
        path: Path,
        /// A path for each.
        candidates: Vec<Path>,
    },
    /// A timeline has no such frame or label.
    #[error(
        "{timeline} has no frame `{frame}`; it has frames 1-{frames}{}",
        hint(" and the labels ", labels)
    )]
    #[non_exhaustive]
    UnknownFrame {
        /// The timeline, in words.
        timeline: String,
        /// What was asked for.
        frame: String,
        /// How many frames it has.
        frames: u32,
        /// Its labels, the most similar first.
        labels: Vec<String>,
    },
    /// Only sprites and buttons have frames.
    #[error("`{0}` is not a sprite or button, so it has no frames")]
    NoTimeline(Path),
    /// A sprite is inside itself, so the scene would never end.
    #[error("{0} contains itself")]
    Cycle(String),
    /// The scene is too deep or too large.
    #[error(transparent)]
    Limit(#[from] LimitExceeded),
}

/// The first few items after a lead-in, or nothing if there are none.
pub(crate) fn hint(lead: &str, items: &[impl std::fmt::Display]) -> String {
    const SHOWN: usize = 12;
    let quoted: Vec<String> = items.iter().take(SHOWN).map(|item| format!("`{item}`")).collect();
    match items.len() {
        0 => String::new(),
        1..=SHOWN => format!("{lead}{}", quoted.join(", ")),
        count => format!("{lead}{} and {} more", quoted.join(", "), count - SHOWN),
    }
}

/// Measures how much two names differ, ignoring case. Sorting by it puts the most similar first.
pub(super) fn name_distance(wanted: &str, name: &str) -> u32 {
    /// The comparison takes quadratic time, so only the start of a long name counts.
    const MAX_CHARACTERS: usize = 100;
    const RESOLUTION: f64 = 1e6;
    let normalize =
        |text: &str| text.chars().take(MAX_CHARACTERS).collect::<String>().to_lowercase();
    let similarity = strsim::jaro_winkler(&normalize(wanted), &normalize(name));
    ((1.0 - similarity) * RESOLUTION) as u32
}
