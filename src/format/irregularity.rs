use std::fmt;

/// Something in a file that a tidy writer would not have put there.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Irregularity {
    offset: usize,
    kind: IrregularityKind,
    detail: String,
}

/// The kinds of [`Irregularity`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum IrregularityKind {
    /// The header's length is not the file's.
    HeaderLength,
    /// Bytes follow the compressed stream, or an End tag.
    TrailingBytes,
    /// A timeline has no End tag.
    MissingEnd,
    /// A timeline declares another number of frames than it shows.
    FrameCount,
    /// Two characters have the same id; the first counts.
    DuplicateId,
    /// Damage: the zlib checksum does not match the body.
    Checksum,
    /// Damage: the compressed stream is corrupt or breaks off.
    BrokenStream,
    /// Damage: a tag, or a timeline, stops before it says it does.
    CutShort,
    /// Damage: the inside of a tag makes no sense.
    UnreadableTag,
}

impl Irregularity {
    pub(crate) fn new(kind: IrregularityKind, offset: usize, detail: impl Into<String>) -> Self {
        Self { offset, kind, detail: detail.into() }
    }

    /// What kind it is.
    pub fn kind(&self) -> IrregularityKind {
        self.kind
    }

    /// Where it is in the uncompressed file.
    pub fn offset(&self) -> usize {
        self.offset
    }

    /// Whether content may be missing or wrong. The other kinds change no result.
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
