//! The options for an export.

use crate::geom::Engine;

/// The format of an export.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Target {
    /// A `timeline.json` file, which any engine can read.
    Json,
    /// A Godot 4 project.
    Godot,
}

/// The image format for shapes, text and bitmaps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ArtFormat {
    /// Vector images.
    Svg,
    /// Raster images with an alpha channel.
    Png,
}

/// The options for [`Export::new`](super::Export::new).
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The format of the export.
    pub target: Target,
    /// The format of the images, or `None` to export no images.
    pub art: Option<ArtFormat>,
    /// The number of image pixels for each movie pixel.
    pub scale: f64,
    /// If set, the JSON also has each keyframe's matrix decomposed into this engine's properties.
    pub engine: Option<Engine>,
    /// Whether playback obeys the unconditional stops and gotos of frame scripts.
    pub stops: bool,
}

impl Options {
    /// Returns the default options for a target, with images at the movie's own size.
    ///
    /// The images are SVG for JSON. For Godot they are PNG, because it supports only part of SVG.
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
