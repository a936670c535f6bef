//! What is missing from a picture or an export.

use std::fmt;

/// One thing that is missing from a picture or an export, or is drawn differently than in Flash
/// Player. Its [`Display`](fmt::Display) text describes it in English.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
#[doc(alias("warning", "unsupported"))]
pub struct Omission {
    /// Why it is missing, which also says what would help.
    pub kind: OmissionKind,
    /// The name of the image, font or imported symbol, if it has one.
    pub name: Option<String>,
    /// The movie that it is imported from, if that movie was not loaded. This name comes from the
    /// importing movie, so it must not be trusted as a path.
    pub import: Option<String>,
    description: String,
}

/// The reason for an [`Omission`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum OmissionKind {
    /// It is a feature that cannot be drawn or exported, such as video.
    Unsupported,
    /// Its definition is damaged or absent, or is past a limit.
    Unreadable,
    /// It is a symbol of a movie that was not loaded.
    MissingImport,
    /// It is a font whose outlines are not available, so a fallback font is used.
    MissingFont,
    /// No available font has some of the characters of a text, so boxes are drawn.
    MissingCharacters,
    /// It is an external image that was not found, so its outline is drawn.
    MissingImage,
}

impl Omission {
    pub(crate) fn new(kind: OmissionKind, description: impl Into<String>) -> Self {
        Self { kind, name: None, import: None, description: description.into() }
    }

    pub(crate) fn unsupported(description: impl Into<String>) -> Self {
        Self::new(OmissionKind::Unsupported, description)
    }

    pub(crate) fn unreadable(description: impl Into<String>) -> Self {
        Self::new(OmissionKind::Unreadable, description)
    }

    pub(crate) fn with_name(self, name: Option<String>) -> Self {
        Self { name, ..self }
    }

    pub(crate) fn with_import(self, import: Option<String>) -> Self {
        Self { import, ..self }
    }

    /// Returns the descriptions of some omissions in alphabetical order, each of them once.
    pub(crate) fn descriptions<'a>(omissions: impl IntoIterator<Item = &'a Self>) -> Vec<&'a str> {
        let mut descriptions: Vec<&str> =
            omissions.into_iter().map(|omission| omission.description.as_str()).collect();
        descriptions.sort_unstable();
        descriptions.dedup();
        descriptions
    }
}

impl fmt::Display for Omission {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.description)
    }
}
