//! Animated GIF and PNG files.
//!
//! Each frame stores only what differs from the one before, and equal frames become one longer
//! frame. [`Animation::to_bytes`] does all the work on one thread. To use several, do its steps
//! yourself: the [`Part`]s of an animation are independent of each other.
//!
//! ```
//! use swfgeom::draw::animation::{Animation, Format};
//! use swfgeom::draw::{Artist, Options};
//! # let library = swfgeom::scene::Library::new(swfgeom::format::Movie::from_bytes(std::fs::read("examples/hud.swf")?)?);
//!
//! let artist = Artist::new(&library);
//! let options = Options::default().with_zoom(0.25);
//! let main = "/".parse()?;
//! let animation = Animation::new(&artist, &main, &Default::default(), 1..=10, &options, Format::Gif)?;
//! assert!(animation.to_bytes()?.starts_with(b"GIF89a"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod apng;
mod canvas;
mod encoded;
mod encoder;
mod error;
mod format;
mod gif;
mod palette;
mod timing;

pub use encoded::EncodedFrames;
pub use encoder::{Animation, Part};
pub use error::Error;
pub use format::Format;
pub use palette::ColorCounts;
pub(crate) use timing::playable_frame_rate;
