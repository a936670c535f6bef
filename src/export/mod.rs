//! Timelines and art for other engines: one documented JSON, or a Godot 4 project.
//!
//! An [`Export`] is a list of files, each made when it is asked for, on any thread. Writing them is
//! up to the caller.
//!
//! ```
//! use swfgeom::draw::Artist;
//! use swfgeom::export::{Export, Options, Target};
//! # let library = swfgeom::scene::Library::new(swfgeom::format::Movie::from_bytes(std::fs::read("examples/hud.swf")?)?);
//!
//! let artist = Artist::new(&library);
//! let export = Export::new(&artist, library.by_name("Radar"), Options::new(Target::Json))?;
//! for file in export.files() {
//!     println!("{}: {} bytes", file.name(), export.contents(file)?.bytes.len());
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod filters;
mod godot;
mod inventory;
mod json;
mod names;

use std::fmt;

use crate::draw::{self, Artist};
use crate::geom::Engine;
use crate::scene::{self, Symbol};
use inventory::Inventory;

/// What is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Target {
    /// `timeline.json`.
    Json,
    /// A Godot 4 project.
    Godot,
}

/// The kind of image that the leaves become.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ArtFormat {
    /// SVG.
    Svg,
    /// PNG.
    Png,
}

/// Choices for [`Export::new`].
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Options {
    /// What is written.
    pub target: Target,
    /// The images, if any.
    pub art: Option<ArtFormat>,
    /// Pixels of an image for one of the movie.
    pub scale: f64,
    /// In JSON, adds each key's matrix in this engine's terms.
    pub engine: Option<Engine>,
    /// Playheads are to rest on frames with a plain `stop()`.
    pub stops: bool,
}

impl Options {
    /// At the movie's own size, with SVG for JSON, and PNG for Godot, which reads only a part of SVG.
    pub fn new(target: Target) -> Self {
        let art = Some(if target == Target::Godot { ArtFormat::Png } else { ArtFormat::Svg });
        Self { target, art, scale: 1.0, engine: None, stops: false }
    }

    /// Sets the format of the images. `None` exports no images.
    #[must_use]
    pub fn with_art(mut self, art: Option<ArtFormat>) -> Self {
        self.art = art;
        self
    }

    /// Sets the number of image pixels for each movie pixel.
    #[must_use]
    pub fn with_scale(mut self, scale: f64) -> Self {
        self.scale = scale;
        self
    }

    /// Adds each keyframe's matrix to the JSON, decomposed into this engine's properties.
    #[must_use]
    pub fn with_engine(mut self, engine: Engine) -> Self {
        self.engine = Some(engine);
        self
    }

    /// Sets whether playback stops on frames that have an unconditional `stop()`.
    #[must_use]
    pub fn with_stops(mut self, stops: bool) -> Self {
        self.stops = stops;
        self
    }
}

/// Why there is no export.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A symbol contains itself, or is past a limit.
    #[error(transparent)]
    Scene(#[from] scene::Error),
    /// An image cannot be made.
    #[error(transparent)]
    Draw(#[from] draw::Error),
}

/// The files of an export.
pub struct Export<'a> {
    inventory: Inventory<'a>,
    files: Vec<File>,
}

/// One file of an [`Export`].
#[derive(Clone, Debug)]
pub struct File {
    name: String,
    source: Source,
}

#[derive(Clone, Copy, Debug)]
enum Source {
    Image { symbol: u32, ratio: u16, as_mask: bool },
    Timeline,
    Godot(godot::Part),
}

/// What is in a [`File`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Contents {
    /// Its bytes.
    pub bytes: Vec<u8>,
    /// What it lacks, or the target cannot express.
    pub omissions: Vec<String>,
}

impl File {
    /// Its path in the export's folder, with `/` between the parts. It is plain ASCII, safe on
    /// Windows, and unlike any other in more than case.
    pub fn name(&self) -> &str {
        &self.name
    }
}

impl<'a> Export<'a> {
    /// The export of one symbol of the artist's library with all that it places, or of the whole
    /// movie.
    pub fn new(
        artist: &'a Artist<'a>,
        root: Option<Symbol<'a>>,
        options: Options,
    ) -> Result<Self, Error> {
        let inventory = Inventory::new(artist, root, options)?;
        let mut files = match options.target {
            Target::Json => vec![File { name: "timeline.json".into(), source: Source::Timeline }],
            Target::Godot => godot::files(&inventory)?,
        };
        for (&(symbol, ratio), image) in &inventory.images {
            let names =
                [Some((&image.file, false)), image.mask_file.as_ref().map(|name| (name, true))]
                    .into_iter()
                    .flatten();
            files.extend(names.map(|(name, as_mask)| File {
                name: name.clone(),
                source: Source::Image { symbol, ratio, as_mask },
            }));
        }
        Ok(Self { inventory, files })
    }

    /// The files.
    pub fn files(&self) -> &[File] {
        &self.files
    }

    /// Makes one of the files.
    pub fn contents(&self, file: &File) -> Result<Contents, Error> {
        let Inventory { artist, options, .. } = self.inventory;
        match file.source {
            Source::Timeline => Ok(json::timeline(&self.inventory)),
            Source::Godot(part) => Ok(godot::contents(&self.inventory, part)),
            Source::Image { symbol, ratio, as_mask } => {
                let picture = artist.leaf_picture(
                    artist.library.symbol_by_index(symbol),
                    ratio,
                    options.scale,
                    as_mask,
                )?;
                let bytes = if options.art == Some(ArtFormat::Png) {
                    picture.to_png()?
                } else {
                    picture.svg().into()
                };
                Ok(Contents { bytes, omissions: picture.omissions().map(String::from).collect() })
            }
        }
    }
}

impl fmt::Debug for Export<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Export").field("files", &self.files).finish_non_exhaustive()
    }
}
