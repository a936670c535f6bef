//! Symbols, their timelines as tracks, and where everything is on any frame.
//!
//! A [`Library`] lists the symbols of a movie. The timeline of each is compiled on first use into
//! [`Track`]s, one for each instance's life, so a [`Scene`] is a look-up and never a replay.
//! Scripts are not run.
//!
//! ```
//! use swfgeom::format::Movie;
//! use swfgeom::scene::Library;
//!
//! let library = Library::new(Movie::from_bytes(std::fs::read("examples/hud.swf")?)?);
//! let scene = library.main().scene(30)?;
//! let health = scene.find(&"hud/health".parse()?)?;
//! assert_eq!(health.world().translation().to_pixels().x, 32.0);
//! for object in health.children() {
//!     println!("{} covers {:?}", object.path(), object.bounds().to_pixels());
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

pub(crate) mod catalog;
mod compile;
mod compiled;
mod error;
mod evaluate;
mod frame_range;
mod imports;
mod key;
mod library;
mod moment;
mod naming;
mod object;
mod parse_path;
mod path;
mod playhead;
mod resolve;
mod suggest;
mod symbol;
mod timeline;
mod track;
mod track_data;
mod windows;

pub use error::Error;
#[cfg(feature = "edit")]
pub(crate) use error::hint;
pub use evaluate::Scene;
pub use frame_range::FrameRange;
pub use imports::Import;
pub use key::Key;
pub use library::Library;
pub use moment::{Frame, Hold, Moment};
pub use object::Object;
pub use path::{Path, Root, Step};
pub use symbol::Symbol;
pub use timeline::{Label, Timeline};
pub use track::Track;
