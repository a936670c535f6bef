use std::collections::BTreeSet;

use crate::draw::Omission;

/// The generated contents of a [`File`](super::File).
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Contents {
    /// The bytes to write.
    pub bytes: Vec<u8>,
    /// Descriptions of what is missing from the file, or cannot be expressed in the target format.
    pub omissions: Vec<String>,
    /// The [`omissions`](Self::omissions) with their kinds and names, sorted by kind.
    pub omission_details: Vec<Omission>,
}

impl Contents {
    pub(super) fn new(bytes: impl Into<Vec<u8>>, omissions: BTreeSet<Omission>) -> Self {
        Self {
            bytes: bytes.into(),
            omissions: Omission::descriptions(&omissions).into_iter().map(String::from).collect(),
            omission_details: omissions.into_iter().collect(),
        }
    }
}
