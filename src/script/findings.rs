//! What the analysis of a movie's scripts finds.

use std::collections::HashMap;

use super::property::Property;
use crate::scene::{Library, Path, Step, Symbol};

/// What the scripts of a movie do to its display objects. Edits do not change it.
#[derive(Clone, Debug, Default)]
pub struct Analysis {
    pub(super) writes: Vec<Write>,
    /// The indices of the writes to each placement.
    pub(super) by_placement: HashMap<Placement, Vec<usize>>,
    pub(super) attachments: Vec<Attachment>,
    pub(super) unresolved: Vec<Unresolved>,
}

/// An instance on a symbol's timeline, or the symbol itself. An edited copy of a library has the
/// same placements.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Placement {
    file: Option<String>,
    id: Option<u16>,
    step: Option<Step>,
}

impl Placement {
    pub fn new(symbol: Symbol<'_>, step: Option<Step>) -> Self {
        Self { file: symbol.imported_from().map(String::from), id: symbol.id(), step }
    }
}

/// One place where a script writes a display property of one object.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Write {
    /// The object.
    pub path: Path,
    /// The property.
    pub property: Property,
    /// Whether the value that the file stores survives.
    pub effect: Effect,
    /// The new value, if it is always the same constant. It is in pixels or degrees. Scales and
    /// alpha are factors, where 1 means 100%, and visibility is 0 or 1.
    pub value: Option<f64>,
    /// The class and the method, or the symbol and the frame. If that code hands the object to a
    /// helper, this names both, as in `Hud.onLoad, through dock`.
    pub location: String,
}

/// What a write does to the value that the file stores.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Effect {
    /// The new value does not depend on the old one, so an edit of the property is undone.
    Sets,
    /// The new value is computed from the old one, so an edit survives.
    Adjusts,
}

impl Effect {
    /// Returns `sets` or `adjusts`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Sets => "sets",
            Self::Adjusts => "adjusts",
        }
    }
}

/// A symbol that a script creates at run time, so that it has no placement to edit.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Attachment {
    /// The path that starts from the symbol.
    pub symbol: Path,
    /// The class and the method, or the symbol and the frame.
    pub location: String,
}

/// Something in a script that the analysis could not follow.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Unresolved {
    /// The class and the method, or the symbol and the frame.
    pub location: String,
    /// What it is, in words.
    pub description: String,
}

impl Analysis {
    /// Returns every write to an object that is known.
    pub fn writes(&self) -> &[Write] {
        &self.writes
    }

    /// Returns the writes to the instance that a path means, however the path is spelt, in every
    /// copy of the symbol that holds it. These are the objects that an edit of the path changes.
    pub fn writes_to(&self, library: &Library, path: &Path) -> Vec<&Write> {
        if self.writes.is_empty() {
            return Vec::new();
        }
        let mut indices: Vec<usize> = Vec::new();
        for placement in placements(library, path) {
            indices.extend(self.by_placement.get(&placement).into_iter().flatten());
        }
        indices.sort_unstable();
        indices.dedup();
        indices.into_iter().map(|index| &self.writes[index]).collect()
    }

    /// Returns the symbols that scripts create.
    pub fn attachments(&self) -> &[Attachment] {
        &self.attachments
    }

    /// Returns what could not be followed.
    pub fn unresolved(&self) -> &[Unresolved] {
        &self.unresolved
    }
}

/// Returns the placements that a path refers to. A name may be used again for another symbol.
fn placements(library: &Library, path: &Path) -> Vec<Placement> {
    let Some(step) = path.steps.last() else {
        return library.root(path).map(|root| vec![Placement::new(root, None)]).unwrap_or_default();
    };
    let Some(last) = library.route(path).unwrap_or_default().pop() else { return Vec::new() };
    let timeline = last.timeline();
    let tracks = timeline.matching(step).into_iter();
    tracks.map(|track| Placement::new(timeline.symbol(), Some(track.step()))).collect()
}
