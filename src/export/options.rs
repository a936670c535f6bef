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
    /// Whether each image is sized for the largest scale at which its symbol is shown, within
    /// texture limits. [`scale`](Self::scale) then counts the pixels of the stage instead of the
    /// symbol's own. Bitmaps keep their resolution, and the steps of a shape tween share images.
    pub auto_scale: bool,
    /// If set, the JSON also has each keyframe's matrix decomposed into this engine's properties.
    pub engine: Option<Engine>,
    /// Whether playback obeys the unconditional stops and gotos of frame scripts.
    pub stops: bool,
    /// Whether the effects that Godot cannot show, such as filters, are baked into pictures.
    pub bake: bool,
    /// Whether text fields become Labels in Godot, rather than images.
    pub text_labels: bool,
}

impl Options {
    /// Returns the default options for a target, with images at the movie's own size.
    ///
    /// The images are SVG for JSON. For Godot they are PNG, because it supports only part of SVG.
    pub fn new(target: Target) -> Self {
        let art = Some(if target == Target::Godot { ArtFormat::Png } else { ArtFormat::Svg });
        Self {
            target,
            art,
            scale: 1.0,
            auto_scale: false,
            engine: None,
            stops: false,
            bake: true,
            text_labels: false,
        }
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

    /// Sets whether each image is sized for the largest scale at which its symbol is shown.
    #[must_use]
    pub fn with_auto_scale(mut self, auto_scale: bool) -> Self {
        self.auto_scale = auto_scale;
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

    /// Sets whether the effects that Godot cannot show are baked into pictures.
    #[must_use]
    pub fn with_bake(mut self, bake: bool) -> Self {
        self.bake = bake;
        self
    }

    /// Sets whether text fields become Labels in Godot, rather than images.
    #[must_use]
    pub fn with_text_labels(mut self, text_labels: bool) -> Self {
        self.text_labels = text_labels;
        self
    }
}
