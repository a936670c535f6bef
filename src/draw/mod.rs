//! Pictures of a scene, and geometry from the real outlines.
//!
//! An [`Artist`] reads each symbol's art once into plain outlines and paints, which serve the SVG,
//! the hit test and the tight bounds alike. PNG comes from the SVG, through resvg.
//!
//! ```
//! use swfgeom::draw::{Artist, Options};
//! use swfgeom::geom::Vec2;
//! # let library = swfgeom::scene::Library::new(swfgeom::format::Movie::from_bytes(std::fs::read("examples/hud.swf")?)?);
//!
//! let (artist, scene) = (Artist::new(&library), library.main().scene(1)?);
//! let picture = artist.picture(scene.root(), &Options::default())?;
//! assert!(picture.svg().contains(r#"data-path="hud/health""#));
//! assert_eq!(picture.pixel_of(Vec2::new(150.0, 75.0)), Vec2::new(150.0, 75.0));
//!
//! let topmost = &artist.hits(scene.root(), Vec2::new(150.0, 75.0))[0];
//! assert_eq!(topmost.object.path().to_string(), "hud/health/bar/@1");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

pub(crate) mod art;
mod artist;
mod cache;
mod compare;
#[cfg(feature = "export")]
mod leaf;
mod once_map;
mod outline;
mod picture;
pub(crate) mod read;
mod slice;
mod svg;

pub use artist::Artist;
#[allow(unused_imports)]
pub(crate) use cache::ArtCache;
pub use compare::compare;
pub use outline::Hit;
pub use picture::{Background, Mark, Options, Picture, Size};

/// Why there is no picture.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The stage or the object has no area, or the zoom is not above zero.
    #[error("there is nothing to draw: {0}")]
    Empty(&'static str),
    /// The picture is too large.
    #[error(transparent)]
    Limit(#[from] crate::LimitExceeded),
    /// The SVG could not be painted.
    #[error("the picture cannot be painted: {0}")]
    Paint(String),
}
