//! The geometry of Flash (SWF) and Scaleform (GFX) files: see where everything is on any frame,
//! exactly as Flash Player computes it, move it without touching another byte, and take it to
//! another engine.
//!
//! Print an object's box, as `[xmin, ymin, xmax, ymax]` in pixels:
//!
//! ```
//! # #[cfg(feature = "document")] {
//! let document = swfgeom::Document::open(std::fs::read("examples/hud.swf")?)?;
//! let health = document.object("hud/health")?;
//! println!("{:?}", health.bounds);
//! # assert_eq!(health.world_properties.x, 32.0);
//! # }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Move it 40 stage pixels to the right, and save the movie:
//!
//! ```
//! # #[cfg(feature = "document")] {
//! # let folder = tempfile::tempdir()?;
//! # let output = folder.path().join("modded.swf");
//! let mut document = swfgeom::Document::open(std::fs::read("examples/hud.swf")?)?;
//! document.edit("hud/health", &swfgeom::Edit::new().with_move(40.0, 0.0))?;
//! std::fs::write(output, document.bytes()?)?;
//! # }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Render frame 30 of the main timeline:
//!
//! ```
//! # #[cfg(feature = "document")] {
//! # let folder = tempfile::tempdir()?;
//! # let output = folder.path().join("frame.png");
//! let document = swfgeom::Document::open(std::fs::read("examples/hud.swf")?)?;
//! let picture = document.picture("/", &swfgeom::Moment::at(30), &Default::default())?;
//! std::fs::write(output, picture.to_png()?)?;
//! # }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Features
//!
//! The default features build the command. As a library, turn them off and take what you need:
//!
//! | Feature | Gives |
//! |---|---|
//! | none | [`geom`]: twips, boxes, matrices and their decompositions, without `std` |
//! | `simd` | `geom::batch`: vector kernels, chosen at run time |
//! | `movie` | `format`, `scene`, `script` and `notation`: reading, timelines, world matrices, scripts |
//! | `edit` | `edit`: lossless changes and patches, in memory |
//! | `draw` | `draw`: SVG, PNG, hit tests and tight bounds |
//! | `export` | `export`, `sheet` and `draw::animation`: JSON timelines, Godot projects, sprite sheets, GIF and APNG |
//! | `document` | `Document`, as above, with `edit`, `draw` and `serde` |
//! | `glam`, `kurbo`, `mint`, `serde`, `swf` | conversions to and from those crates |
//!
//! No file should cause a panic, and the only unsafe code is in the vector kernels. `Limits` bounds
//! how much memory a file can ask for. The library uses neither the file system nor the network.
#![cfg_attr(not(any(feature = "movie", test)), no_std)]
// This marks each item in the published docs with the features that it needs.
#![cfg_attr(docsrs, feature(doc_cfg))]
// The lower layers keep offsets and fields for the upper ones, which a smaller build leaves out.
#![cfg_attr(not(feature = "cli"), allow(dead_code))]

#[cfg(feature = "document")]
pub mod document;
#[cfg(feature = "draw")]
pub mod draw;
#[cfg(feature = "edit")]
pub mod edit;
#[cfg(feature = "movie")]
mod error;
#[cfg(feature = "export")]
pub mod export;
#[cfg(feature = "movie")]
pub mod format;
pub mod geom;
#[cfg(feature = "movie")]
mod limits;
#[cfg(feature = "movie")]
pub mod notation;
#[cfg(feature = "movie")]
pub mod scene;
#[cfg(feature = "movie")]
pub mod script;
#[cfg(feature = "export")]
pub mod sheet;
#[cfg(feature = "viewer")]
#[doc(hidden)]
pub mod viewer;

#[cfg(feature = "document")]
pub use document::{Document, Edit};
#[cfg(feature = "edit")]
pub use edit::Patch;
#[cfg(feature = "movie")]
pub use error::{Error, Result};
#[cfg(feature = "movie")]
pub use format::Movie;
pub use geom::{Angle, Bounds, Matrix, Point, Twips, Vec2};
#[cfg(feature = "movie")]
pub use limits::{Limit, LimitExceeded, Limits};
#[cfg(feature = "movie")]
pub use scene::{Library, Moment, Object, Path, Scene, Symbol};
