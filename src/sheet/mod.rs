//! Sprite sheets for PixiJS, Phaser, Godot and other engines.
//!
//! Each frame is painted with its filters, masks and blend modes, trimmed, and packed onto a page.
//! [`Baker::to_sheet`] does all the work on one thread. To use several, [bake](Baker::bake) the
//! frames and get the [contents](Sheet::contents) of the files on any thread.
//!
//! ```
//! use swfgeom::draw::Artist;
//! use swfgeom::sheet::{Baker, Options};
//! # let library = swfgeom::scene::Library::new(swfgeom::format::Movie::from_bytes(std::fs::read("examples/hud.swf")?)?);
//!
//! let artist = Artist::new(&library);
//! let radar = library.by_name("Radar").unwrap();
//! let sheet = Baker::new(&artist, &[radar], Options::default().with_scale(0.5))?.to_sheet()?;
//! for file in sheet.files() {
//!     println!("{}: {} bytes", file.name(), sheet.contents(&file)?.len());
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod baked;
mod baker;
mod error;
mod files;
mod godot;
mod image;
mod json;
mod layout;
mod options;
mod packing;
mod painter;
mod plan;
mod source;

pub use baked::{BakedFrame, BakedFrames};
pub use baker::Baker;
pub use error::Error;
pub use files::File;
pub use layout::{LengthenedAnimation, Sheet};
pub use options::Options;
