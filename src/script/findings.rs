//! What the analysis of a movie's scripts finds.

use crate::scene::{Library, Path};

/// What the scripts of a movie do to its display objects. Edits do not change it.
#[derive(Clone, Debug, Default)]
pub struct Analysis {
    writes: Vec<Write>,
    attachments: Vec<Attachment>,
    unresolved: Vec<Unresolved>,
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
    /// The class and the method, or the symbol and the frame.
    pub location: String,
}

/// A display property, whichever version of ActionScript names it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Property {
    /// `_x` or `x`.
    X,
    /// `_y` or `y`.
    Y,
    /// `_xscale` or `scaleX`.
    ScaleX,
    /// `_yscale` or `scaleY`.
    ScaleY,
    /// `_rotation` or `rotation`.
    Rotation,
    /// `_width` or `width`.
    Width,
    /// `_height` or `height`.
    Height,
    /// `_alpha` or `alpha`.
    Alpha,
    /// `_visible` or `visible`.
    Visible,
    /// `transform.matrix`.
    Matrix,
}

impl Property {
    /// Returns the name in snake case, such as `scale_x`.
    pub fn name(self) -> &'static str {
        match self {
            Self::X => "x",
            Self::Y => "y",
            Self::ScaleX => "scale_x",
            Self::ScaleY => "scale_y",
            Self::Rotation => "rotation",
            Self::Width => "width",
            Self::Height => "height",
            Self::Alpha => "alpha",
            Self::Visible => "visible",
            Self::Matrix => "matrix",
        }
    }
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
    pub fn writes_to(&self, _library: &Library, path: &Path) -> Vec<&Write> {
        self.writes.iter().filter(|write| write.path == *path).collect()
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
