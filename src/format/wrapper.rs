//! Files that hold a movie inside them.

use std::fmt;
use std::ops::Range;

use super::Signature;
use super::container::HEADER;

const REDSWF_MAGIC: &[u8] = b"CR2W";
const PROGRAM_MAGIC: &[u8] = b"MZ";
/// A projector's movie is followed by this number, and then by the movie's length.
const PROJECTOR_MARKER: [u8; 4] = 0xfa12_3456_u32.to_le_bytes();
const LENGTH_SIZE: usize = 4;

/// A kind of file that has a movie inside it. Only the movie is read, and only it can be saved.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Wrapper {
    /// A `.redswf` resource of The Witcher 3.
    #[doc(alias = "CR2W")]
    Redswf,
    /// A Windows program that is Flash Player with a movie appended.
    #[doc(alias = "exe")]
    Projector,
}

impl Wrapper {
    /// Returns the kind of wrapper that a file would be, going by its first four bytes alone.
    pub fn of(file: &[u8]) -> Option<Self> {
        if file.starts_with(REDSWF_MAGIC) {
            Some(Self::Redswf)
        } else if file.starts_with(PROGRAM_MAGIC) {
            Some(Self::Projector)
        } else {
            None
        }
    }

    /// Returns its name in lower case: `redswf` or `projector`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Redswf => "redswf",
            Self::Projector => "projector",
        }
    }

    /// Returns where the movie lies in a file of this kind, if it has one.
    pub(super) fn find_movie(self, file: &[u8]) -> Option<Range<usize>> {
        match self {
            // The resource stores the movie as an array of bytes, which starts with its length.
            Self::Redswf => (LENGTH_SIZE..file.len()).find_map(|start| {
                let length = length_at(file, start - LENGTH_SIZE)?;
                Some(start..start.checked_add(length)?).filter(|range| is_movie(file, range))
            }),
            // The marker is usually at the very end, but a digital signature may follow it.
            Self::Projector => (0..file.len()).rev().find_map(|end| {
                file[end..].strip_prefix(&PROJECTOR_MARKER)?;
                let length = length_at(file, end + PROJECTOR_MARKER.len())?;
                Some(end.checked_sub(length)?..end).filter(|range| is_movie(file, range))
            }),
        }
    }
}

fn length_at(file: &[u8], offset: usize) -> Option<usize> {
    let bytes = file.get(offset..)?.first_chunk()?;
    usize::try_from(u32::from_le_bytes(*bytes)).ok()
}

fn is_movie(file: &[u8], range: &Range<usize>) -> bool {
    let bytes = file.get(range.clone()).unwrap_or_default();
    bytes.len() > HEADER && Signature::of(bytes).is_some()
}

/// Describes it for a message, such as `a Flash projector`.
impl fmt::Display for Wrapper {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Redswf => "a Witcher 3 resource",
            Self::Projector => "a Flash projector",
        })
    }
}
