//! Oddities and damage that do not prevent reading a file.

use std::fmt;

/// A place where a file departs from the format. It may be harmless, or it may be
/// [damage](Self::is_damage).
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[doc(alias("warning", "diagnostic"))]
pub struct Irregularity {
    offset: usize,
    kind: IrregularityKind,
    detail: String,
}

/// The kinds of [`Irregularity`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum IrregularityKind {
    /// The length in the header differs from the file's uncompressed length.
    HeaderLength,
    /// There are extra bytes after the compressed stream or after an End tag.
    TrailingBytes,
    /// A timeline has no End tag.
    MissingEnd,
    /// A timeline's declared frame count differs from its number of ShowFrame tags.
    FrameCount,
    /// Two characters have the same id. The first definition is used.
    DuplicateId,
    /// The zlib checksum does not match the body. This is damage.
    Checksum,
    /// The compressed stream is corrupt or truncated. This is damage.
    BrokenStream,
    /// A tag or a timeline is shorter than it declares. This is damage.
    CutShort,
    /// The contents of a tag cannot be parsed. This is damage.
    UnreadableTag,
}

impl Irregularity {
    pub(crate) fn new(kind: IrregularityKind, offset: usize, detail: impl Into<String>) -> Self {
        Self { offset, kind, detail: detail.into() }
    }

    /// Returns the kind of irregularity.
    pub fn kind(&self) -> IrregularityKind {
        self.kind
    }

    /// Returns its byte offset in the uncompressed file.
    pub fn offset(&self) -> usize {
        self.offset
    }

    /// Returns whether content may be missing or wrong. Other irregularities do not affect any
    /// result.
    pub fn is_damage(&self) -> bool {
        use IrregularityKind::*;
        matches!(self.kind, Checksum | BrokenStream | CutShort | UnreadableTag)
    }
}

impl fmt::Display for Irregularity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "at byte {}: {}", self.offset, self.detail)
    }
}
