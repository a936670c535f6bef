//! Symbols, their timelines, and the display list on any frame.
//!
//! A [`Library`] holds the symbols (characters) of a movie. On first use, a symbol's [`Timeline`] is
//! compiled into [`Track`]s: one for each instance, with its keyframes ([`Key`]s). A [`Scene`] is
//! the tree of display objects ([`Object`]s) on one frame. It is looked up in the tracks, so earlier
//! frames are never replayed. Scripts are not run.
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
mod frame_index;
mod frame_range;
mod frame_span;
mod imports;
mod jump;
mod key;
mod key_table;
mod label_span;
mod library;
mod moment;
mod moving_clips;
mod naming;
mod object;
mod parse_path;
mod path;
mod playhead;
mod reachable;
mod read_jumps;
mod resolve;
mod reveal;
mod schedule;
#[cfg(feature = "export")]
mod sequence;
mod sound;
mod suggest;
mod symbol;
mod timeline;
mod trace;
mod track;
mod track_data;
mod visible;

pub use error::Error;
#[cfg(feature = "edit")]
pub(crate) use error::hint;
pub use evaluate::Scene;
pub use frame_range::FrameRange;
pub use frame_span::{FrameSpan, SpanSource};
pub use imports::Import;
pub use jump::Jump;
pub use key::Key;
pub use library::Library;
pub use moment::{Frame, Hold, Moment};
#[cfg(feature = "export")]
pub(crate) use moving_clips::greatest_common_divisor;
pub use object::Object;
pub use path::{Path, Root, Step};
#[cfg(feature = "document")]
pub(crate) use reachable::Reachable;
#[cfg(any(feature = "document", feature = "export"))]
pub(crate) use reveal::is_dummy_stage;
#[cfg(feature = "export")]
pub(crate) use sequence::Sequence;
pub use sound::{Sound, SoundCue, SoundSync};
pub use symbol::Symbol;
pub use timeline::{Label, Timeline};
pub use track::Track;
#[cfg(feature = "draw")]
pub(crate) use visible::perceptible_opacity;
