//! Paints the frames of an animated picture, and hands them to the encoder of its format.

use std::collections::BTreeSet;
use std::fmt;
use std::ops::{Range, RangeInclusive};

use super::canvas::Canvas;
use super::encoded::EncodedFrames;
use super::palette::{ColorCounts, Indexer, Palette};
use super::timing::Timing;
use super::{Error, Format, apng, gif};
use crate::Limit;
use crate::draw::tree::Visibility;
use crate::draw::viewport::Viewport;
use crate::draw::{self, Artist, Background, Mark, Omission, Options};
use crate::scene::{self, Frame, Moment, Path, Scene};

/// An animation is divided into about this many parts.
const PART_COUNT: usize = 32;
/// Each part also paints the frames beside it, so it should not be too short. A long one would
/// hold up those after it.
const PART_LENGTHS: RangeInclusive<usize> = 8..=32;

type MarksOf<'a> = Box<dyn Fn(&Scene<'_>) -> Result<Vec<Mark>, scene::Error> + Sync + 'a>;

/// An animated picture of an object, which is encoded in these steps:
///
/// 1. If it [needs a palette](Self::needs_palette), [count the colours](Self::count_colors) of each
///    of its [parts](Self::parts), and pass their sum to [`set_palette`](Self::set_palette).
/// 2. [Encode](Self::encode) each part, and [append](Self::append) the results in order.
/// 3. [Finish](Self::finish) the file.
///
/// Each thread holds the pixels of only a few frames at a time.
#[doc(alias("gif", "apng"))]
pub struct Animation<'a> {
    artist: &'a Artist<'a>,
    path: Path,
    moment: Moment,
    first_frame: u64,
    options: Options,
    viewport: Viewport,
    marks_of: Option<MarksOf<'a>>,
    format: Format,
    timing: Timing,
    plays: u16,
    palette: Option<Palette>,
}

/// Some consecutive frames of an [`Animation`], which can be worked on by any thread.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Part(Range<usize>);

impl Part {
    /// Returns the number of its frames.
    pub fn frame_count(&self) -> usize {
        self.0.len()
    }
}

impl<'a> Animation<'a> {
    /// Prepares an animation of the object at `path` on these frames of its root, which loops
    /// forever at the movie's frame rate. The moment's own frame is ignored.
    ///
    /// All frames have the view of the options, or else that of the first frame.
    /// `Document::frame_view` finds a view that holds them all.
    ///
    /// # Errors
    ///
    /// Fails if there are no frames or more than [`Limits::frames`](crate::Limits), if the first
    /// scene cannot be built, and if the picture is empty or too large.
    pub fn new(
        artist: &'a Artist<'a>,
        path: &Path,
        moment: &Moment,
        frames: RangeInclusive<u64>,
        options: &Options,
        format: Format,
    ) -> Result<Self, Error> {
        let library = artist.library;
        let first_frame = *frames.start();
        let Some(later_count) = frames.end().checked_sub(first_frame) else {
            return Err(draw::Error::Empty("there are no frames").into());
        };
        let count = later_count.saturating_add(1);
        library.limits().check(Limit::Frames, count)?;

        let moment = moment.clone().with_frame(Frame::Number(first_frame));
        let scene = library.scene(path, &moment)?;
        let viewport = artist.viewport(scene.get(path)?.unwrap_or(scene.root()), options)?;
        let [width, height] = viewport.size;
        library.limits().check(Limit::Pixels, u64::from(width) * u64::from(height))?;
        if format == Format::Gif && width.max(height) > u16::MAX.into() {
            return Err(Error::TooLargeForGif(width, height));
        }
        Ok(Self {
            artist,
            path: path.clone(),
            moment,
            first_frame,
            options: options.clone(),
            viewport,
            marks_of: None,
            format,
            timing: Timing::new(format, count, library.movie().frame_rate()),
            plays: 0,
            palette: None,
        })
    }

    /// Sets how many times the animation plays. With 0, it loops forever.
    #[must_use]
    pub fn with_plays(self, plays: u16) -> Self {
        Self { plays, ..self }
    }

    /// Sets a function that gives each frame overlays of its own, besides those of the options.
    #[must_use]
    pub fn with_marks(
        self,
        marks_of: impl Fn(&Scene<'_>) -> Result<Vec<Mark>, scene::Error> + Sync + 'a,
    ) -> Self {
        Self { marks_of: Some(Box::new(marks_of)), ..self }
    }

    /// Returns the number of frames that are painted. It is less than was asked for if the format
    /// cannot show them as fast as the movie does.
    pub fn frame_count(&self) -> usize {
        self.timing.frames.len()
    }

    /// Returns the parts of the animation in order.
    pub fn parts(&self) -> Vec<Part> {
        let count = self.frame_count();
        let length = (count / PART_COUNT).clamp(*PART_LENGTHS.start(), *PART_LENGTHS.end());
        (0..count).step_by(length).map(|start| Part(start..count.min(start + length))).collect()
    }

    /// Returns whether [`set_palette`](Self::set_palette) has yet to be called before encoding.
    pub fn needs_palette(&self) -> bool {
        self.format == Format::Gif && self.palette.is_none()
    }

    /// Paints a part, and counts its colours.
    ///
    /// # Errors
    ///
    /// Fails if a frame cannot be built or painted, or if the part is from a longer animation.
    pub fn count_colors(&self, part: &Part) -> Result<ColorCounts, Error> {
        let mut counts = ColorCounts::default();
        for index in self.indices_of(part)? {
            counts.add_pixels(&self.paint(index, &mut BTreeSet::new())?.pixels);
        }
        Ok(counts)
    }

    /// Chooses the palette for the colours of all parts.
    pub fn set_palette(&mut self, counts: &ColorCounts) {
        self.palette = Some(Palette::new(counts));
    }

    /// Paints and compresses a part.
    ///
    /// # Errors
    ///
    /// Fails in the same cases as [`count_colors`](Self::count_colors), and if the animation still
    /// needs a palette.
    pub fn encode(&self, part: &Part) -> Result<EncodedFrames, Error> {
        let indices = self.indices_of(part)?;
        match self.format {
            Format::Gif => self.encode_gif(indices),
            Format::Apng => self.encode_apng(indices),
        }
    }

    /// Adds the frames of the next part to those of the parts before it.
    ///
    /// # Errors
    ///
    /// Fails if together they are larger than [`Limits::baked_bytes`](crate::Limits).
    pub fn append(&self, frames: &mut EncodedFrames, next: EncodedFrames) -> Result<(), Error> {
        frames.omissions.extend(next.omissions);
        for patch in next.patches {
            frames.push(patch);
        }
        Ok(self.artist.library.limits().check(Limit::BakedBytes, frames.byte_count)?)
    }

    /// Returns the bytes of the file, given the frames of all parts.
    ///
    /// # Errors
    ///
    /// Fails if the animation still needs a palette, or if the encoder refuses the frames.
    pub fn finish(&self, frames: &EncodedFrames) -> Result<Vec<u8>, Error> {
        let size = self.viewport.size;
        match self.format {
            Format::Gif => gif::write(&frames.patches, size, self.palette()?, self.plays),
            Format::Apng => {
                apng::write(&frames.patches, size, self.timing.ticks_per_second, self.plays)
                    .map_err(Error::encode)
            }
        }
    }

    /// Does all the steps on this thread, and returns the bytes of the file.
    ///
    /// # Errors
    ///
    /// Fails if a frame cannot be built or painted, or if the file is past a limit.
    pub fn to_bytes(mut self) -> Result<Vec<u8>, Error> {
        if self.needs_palette() {
            self.set_palette(&self.count_colors(&Part(0..self.frame_count()))?);
        }
        let mut frames = EncodedFrames::default();
        for part in self.parts() {
            self.append(&mut frames, self.encode(&part)?)?;
        }
        self.finish(&frames)
    }

    fn indices_of(&self, part: &Part) -> Result<Range<usize>, Error> {
        if part.0.end > self.frame_count() {
            return Err(Error::encode("the part is from another animation"));
        }
        Ok(part.0.clone())
    }

    fn palette(&self) -> Result<&Palette, Error> {
        self.palette.as_ref().ok_or_else(|| Error::encode("its palette has not been set"))
    }

    fn encode_apng(&self, indices: Range<usize>) -> Result<EncodedFrames, Error> {
        let mut frames = EncodedFrames::default();
        let mut previous = None;
        if indices.start > 0 {
            previous = Some(self.paint(indices.start - 1, &mut frames.omissions)?);
        }
        for index in indices {
            let current = self.paint(index, &mut frames.omissions)?;
            frames.push(apng::encode(
                previous.as_ref(),
                &current,
                self.timing.frames[index].delay,
            )?);
            previous = Some(current);
        }
        Ok(frames)
    }

    fn encode_gif(&self, indices: Range<usize>) -> Result<EncodedFrames, Error> {
        let mut indexer = Indexer::new(self.palette()?);
        let mut omissions = BTreeSet::new();
        let mut paint = |index: usize| -> Result<Canvas<u8>, Error> {
            let Canvas { width, pixels } = self.paint(index, &mut omissions)?;
            let pixels = pixels.iter().map(|&pixel| indexer.index_of(pixel)).collect();
            Ok(Canvas { width, pixels })
        };
        let mut frames = EncodedFrames::default();
        let mut previous = indices.start.checked_sub(1).map(&mut paint).transpose()?;
        let mut current = paint(indices.start)?;
        for index in indices.clone() {
            // The last frame is followed by the first, unless the animation ends there.
            let next_index = (index + 1) % self.frame_count();
            let may_need_clearing = self.options.background == Background::Transparent
                && (next_index > 0 || self.plays != 1);
            let is_needed = may_need_clearing || index + 1 < indices.end;
            let next = if is_needed { Some(paint(next_index)?) } else { None };
            let delay = self.timing.frames[index].delay;
            frames.push(gif::encode(previous.as_ref(), &current, next.as_ref(), delay));
            let Some(next) = next else { break };
            previous = Some(std::mem::replace(&mut current, next));
        }
        frames.omissions = omissions;
        Ok(frames)
    }

    /// Paints one of the frames that the file shows.
    fn paint(
        &self,
        index: usize,
        omissions: &mut BTreeSet<Omission>,
    ) -> Result<Canvas<[u8; 4]>, Error> {
        let frame = self.first_frame + self.timing.frames[index].offset;
        let moment = self.moment.clone().with_frame(Frame::Number(frame));
        let scene = self.artist.library.scene(&self.path, &moment)?;
        let mut options = self.options.clone();
        let tree = if let Some(subject) = scene.get(&self.path)? {
            if let Some(marks_of) = &self.marks_of {
                options.marks.extend(marks_of(&scene)?);
            }
            let tree =
                self.artist.build_tree(subject, Visibility::Drawn, self.viewport, &options)?;
            omissions.extend(tree.omissions().cloned());
            tree
        } else {
            // A frame that lacks the object shows only the background.
            options.marks.clear();
            self.artist.build_tree(scene.root(), Visibility::Hidden, self.viewport, &options)?
        };
        Ok(Canvas { width: self.viewport.size[0], pixels: tree.to_rgba()?.as_chunks().0.to_vec() })
    }
}

impl fmt::Debug for Animation<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Animation({}, {:?}, {} frames)", self.path, self.format, self.frame_count())
    }
}
