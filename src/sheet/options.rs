use crate::scene::{FrameRange, Path};

/// The options of a sprite sheet.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Options {
    /// The number of pixels of the sheet for each pixel of the movie. The default is 1.
    pub scale: f64,
    /// The largest width and height of a page, in pixels. The default is 2048, which every device
    /// can load.
    pub page_size: u16,
    /// The number of transparent pixels between two frames, and around them at the edges of a page.
    /// The default is 2, so that linear filtering never reaches a neighbour.
    pub padding: u16,
    /// Whether plain `stop()`, `gotoAndStop()` and `gotoAndPlay()` calls are obeyed. They end an
    /// animation, decide whether it loops, and steer the clips inside it.
    pub stops: bool,
    /// The objects whose matrices each frame records, by their paths from the exported symbol down.
    pub points: Vec<Path>,
    /// The animations to keep, by their labels or their names in the sheet. The default is empty,
    /// which keeps them all.
    pub labels: Vec<String>,
    /// If it is set, each symbol has one animation of these frames, instead of one for each label.
    /// They are those of [`Library::frame_span`](crate::scene::Library::frame_span).
    pub frames: Option<FrameRange>,
    /// Whether the frames of the main timeline keep what lies off the stage. By default they are
    /// cut to the stage, unless it is a dummy of a few pixels.
    pub off_stage: bool,
    /// The name of the main timeline, and of a sheet of several symbols. The default is `movie`.
    pub movie_name: String,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            scale: 1.0,
            page_size: 2048,
            padding: 2,
            stops: false,
            points: Vec::new(),
            labels: Vec::new(),
            frames: None,
            off_stage: false,
            movie_name: "movie".into(),
        }
    }
}

impl Options {
    /// Sets the number of pixels of the sheet for each pixel of the movie.
    #[must_use]
    pub fn with_scale(self, scale: f64) -> Self {
        Self { scale, ..self }
    }

    /// Sets the largest width and height of a page, in pixels.
    #[must_use]
    pub fn with_page_size(self, page_size: u16) -> Self {
        Self { page_size, ..self }
    }

    /// Sets the number of transparent pixels between two frames.
    #[must_use]
    pub fn with_padding(self, padding: u16) -> Self {
        Self { padding, ..self }
    }

    /// Sets whether the plain stops and jumps of frame scripts are obeyed.
    #[must_use]
    pub fn with_stops(self, stops: bool) -> Self {
        Self { stops, ..self }
    }

    /// Adds an object whose matrix each frame records.
    #[must_use]
    pub fn with_point(mut self, path: Path) -> Self {
        self.points.push(path);
        self
    }

    /// Adds an animation to keep. The sheet then leaves out those that are not named.
    #[must_use]
    pub fn with_label(mut self, label: impl Into<String>) -> Self {
        self.labels.push(label.into());
        self
    }

    /// Gives each symbol one animation of these frames, instead of one for each label.
    #[must_use]
    pub fn with_frames(self, frames: FrameRange) -> Self {
        Self { frames: Some(frames), ..self }
    }

    /// Sets whether the frames of the main timeline keep what lies off the stage.
    #[must_use]
    pub fn with_off_stage(self, off_stage: bool) -> Self {
        Self { off_stage, ..self }
    }

    /// Sets the name of the main timeline, and of a sheet of several symbols.
    #[must_use]
    pub fn with_movie_name(self, name: impl Into<String>) -> Self {
        Self { movie_name: name.into(), ..self }
    }
}
