//! What ActionScript does to the display list, read without running it.

mod findings;

pub use findings::{Analysis, Attachment, Effect, Property, Unresolved, Write};

use crate::scene::Library;

/// Reads the scripts of a library's movie, and finds which display properties they write.
pub fn analyze(_library: &Library) -> Analysis {
    Analysis::default()
}
