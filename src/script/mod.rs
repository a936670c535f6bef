//! What ActionScript does to the display list, read without running it.
//!
//! [`analyze`] interprets a movie's bytecode symbolically, for each instance that has scripts, and
//! records which display properties of which objects are written.
//!
//! ```
//! use swfgeom::script::{self, Effect};
//! use swfgeom::{Library, format::Movie};
//!
//! let library = Library::new(Movie::from_bytes(std::fs::read("examples/hud.swf")?)?);
//! let analysis = script::analyze(&library);
//! let writes = analysis.writes_to(&library, &"hud/stamina".parse()?);
//! assert!(writes.iter().any(|write| write.effect == Effect::Sets));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod analyzer;
mod built_ins;
mod calls;
mod classes;
mod clips;
mod entry_points;
mod findings;
mod heap;
mod list_flags;
mod log;
mod members;
mod operations;
mod property;
mod report;
mod tweens;
mod values;
mod variables;

pub use findings::{Analysis, Attachment, Effect, Unresolved, Write};
pub use property::Property;

use crate::scene::Library;

/// Reads the scripts of a library's movie, and finds which display properties they write.
///
/// The work is limited in proportion to the size of the movie. What could not be followed is listed
/// in [`Analysis::unresolved`].
pub fn analyze(library: &Library) -> Analysis {
    let mut analyzer = analyzer::Analyzer::new(library);
    analyzer.run_all();
    analyzer.report()
}
