//! Exports timelines and art for other engines, as documented JSON or as a Godot 4 project.
//!
//! An [`Export`] is a list of files. Each file is generated on request, on any thread, and the
//! caller writes it.
//!
//! ```
//! use swfgeom::draw::Artist;
//! use swfgeom::export::{Export, Options, Target};
//! # let library = swfgeom::scene::Library::new(swfgeom::format::Movie::from_bytes(std::fs::read("examples/hud.swf")?)?);
//!
//! let artist = Artist::new(&library);
//! let options = Options::new(Target::Json).with_scale(2.0);
//! let export = Export::new(&artist, library.by_name("Radar"), options)?;
//! for file in export.files() {
//!     println!("{}: {} bytes", file.name(), export.contents(file)?.bytes.len());
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod bounds;
mod contents;
mod error;
mod files;
mod filters;
mod godot;
mod images;
mod inventory;
mod json;
mod names;
mod options;
mod records;
mod resolution;
mod shown_size;
mod symbols;

pub use contents::Contents;
pub use error::Error;
pub use files::{Export, File};
pub(crate) use godot::quoted as godot_string;
pub use options::{ArtFormat, Options, Target};
