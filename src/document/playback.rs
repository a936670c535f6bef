//! Stepping through a range of frames.

use std::ops::RangeInclusive;

use super::{Document, IntoPath};
use crate::Result;
use crate::geom::Vec2;
use crate::scene::{Frame, FrameRange, Moment, Scene};

/// The scenes of a range of frames, one after another. It reuses one [`Scene`], so it is not an
/// iterator.
///
/// ```
/// use swfgeom::{Document, Moment};
///
/// let document = Document::open(std::fs::read("examples/hud.swf")?)?;
/// let mut playback = document.play("Radar:", &Moment::default(), Some(&"1-10".parse()?))?;
/// while let Some(scene) = playback.next_scene()? {
///     println!("frame {} covers {:?}", scene.frame(), scene.root().bounds().to_pixels());
/// }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Playback<'a> {
    scene: Scene<'a>,
    frames: RangeInclusive<u64>,
    /// The frame that `next_scene` gives next, or `None` after the last that a `u64` can count.
    next_frame: Option<u64>,
    is_whole_timeline: bool,
    plays_nested_clips: bool,
}

impl<'a> Playback<'a> {
    /// If the range is [`FrameRange::all`], goes on until the longest clip that appears has played
    /// too. A main timeline of one frame often holds a clip with the whole animation.
    #[must_use]
    pub fn with_nested_clips(self) -> Self {
        Self { plays_nested_clips: self.is_whole_timeline, ..self }
    }

    /// The frames that are played, as far as they are known yet.
    pub fn frames(&self) -> RangeInclusive<u64> {
        self.frames.clone()
    }

    /// The scene that was last given; before that, the first one.
    pub fn scene(&self) -> &Scene<'a> {
        &self.scene
    }

    /// Goes to the next frame and returns its scene, or `None` after the last.
    ///
    /// # Errors
    ///
    /// Fails if the scene of that frame is past a limit, or has a symbol that contains itself.
    pub fn next_scene(&mut self) -> Result<Option<&Scene<'a>>> {
        let Some(frame) = self.next_frame.filter(|frame| self.frames.contains(frame)) else {
            return Ok(None);
        };
        self.next_frame = frame.checked_add(1);
        if frame != self.scene.frame() {
            self.scene.seek(frame)?;
        }
        if self.plays_nested_clips {
            let lengths = self.scene.objects().map(|object| u64::from(object.symbol().frames()));
            self.frames = *self.frames.start()..=lengths.fold(*self.frames.end(), u64::max);
        }
        Ok(Some(&self.scene))
    }
}

impl Document {
    /// Plays the timeline that a path starts from through a range of frames. Without a range, it
    /// gives the one scene that the moment chooses, which must have the path's object.
    ///
    /// # Errors
    ///
    /// Fails if the path, a frame or a held clip does not exist, or if the scene is past a limit.
    pub fn play(
        &self,
        path: impl IntoPath,
        moment: &Moment,
        frames: Option<&FrameRange>,
    ) -> Result<Playback<'_>> {
        let path = path.into_path()?;
        let library = self.library();
        let is_whole_timeline = frames.is_some_and(FrameRange::is_all);
        let (scene, frames) = match frames {
            Some(frames) => {
                library.route(&path)?;
                let frames = library.frame_span(&path, moment, frames)?.frames;
                let first = moment.clone().with_frame(Frame::Number(*frames.start()));
                (library.scene(&path, &first)?, frames)
            }
            None => {
                let scene = library.scene(&path, moment)?;
                scene.find(&path)?;
                let frame = scene.frame();
                (scene, frame..=frame)
            }
        };
        let next_frame = Some(*frames.start());
        Ok(Playback { scene, frames, next_frame, is_whole_timeline, plays_nested_clips: false })
    }

    /// Where an object's origin is on each frame that has it, in stage pixels. Without a range, it
    /// runs through the longest of the timelines above the object.
    ///
    /// # Errors
    ///
    /// Fails in the same cases as [`play`](Self::play).
    #[doc(alias = "motion path")]
    pub fn trail(
        &self,
        path: impl IntoPath,
        moment: &Moment,
        frames: Option<&FrameRange>,
    ) -> Result<Vec<(u64, Vec2)>> {
        let path = path.into_path()?;
        let route = self.library().route(&path)?;
        let longest = route.iter().map(|track| track.timeline().frames()).max().unwrap_or(1);
        let whole = FrameRange::numbers(1, longest.into());
        let mut playback = self.play(&path, moment, frames.or(Some(&whole)))?;
        let mut positions = Vec::new();
        while let Some(scene) = playback.next_scene()? {
            if let Some(object) = scene.get(&path)? {
                positions.push((scene.frame(), object.world().translation().to_pixels()));
            }
        }
        Ok(positions)
    }
}
