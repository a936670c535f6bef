//! The frames that a range means when a timeline is played.

use std::ops::RangeInclusive;

use super::moving_clips::{self, MovingClip};
use super::{Error, FrameRange, Library, Moment, Path, Symbol, reachable};
use crate::Limit;

/// The frames of a root timeline that a [`FrameRange`] means, and why.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FrameSpan {
    /// The frames of the root, counted from 1. They may go on past the end of its timeline.
    pub frames: RangeInclusive<u64>,
    /// What decided on these frames.
    pub source: SpanSource,
}

/// What decided on the frames of a [`FrameSpan`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SpanSource {
    /// They are frames of the root's own timeline.
    Root,
    /// They show this clip in full, and every other clip ends or repeats with it.
    Clip(Path),
    /// They show this clip in full. Shorter clips are cut off in the middle of a repetition.
    LongestClip(Path),
    /// After them, this many loops of different lengths are back at their start together.
    CommonLoop(usize),
    /// They are the span of a label of this clip.
    Label(Path),
}

impl FrameSpan {
    /// Returns the same frames as a range of numbers.
    pub fn to_range(&self) -> FrameRange {
        FrameRange::numbers(*self.frames.start(), *self.frames.end())
    }

    fn of_clips(clips: &[MovingClip<'_>], longest: &MovingClip<'_>) -> Self {
        let length = moving_clips::length(clips);
        let is_cut_off = |clip: &MovingClip<'_>| clip.is_loop && !length.is_multiple_of(clip.end);
        let source = if length > longest.end {
            SpanSource::CommonLoop(clips.len())
        } else if clips.iter().any(is_cut_off) {
            SpanSource::LongestClip(longest.path.clone())
        } else {
            SpanSource::Clip(longest.path.clone())
        };
        Self { frames: 1..=length, source }
    }
}

impl Library {
    /// Returns the frames to play for a range, on the timeline that `path` starts from.
    ///
    /// This is [`FrameRange::resolve`], unless that timeline has one frame or is held on one. Then
    /// the outermost clips that move above or inside the object at `path` decide:
    ///
    /// - [`FrameRange::all`] lasts until the longest of them has played once. If they all loop and
    ///   line up again within 300 frames, it lasts until then.
    /// - [`FrameRange::label`] may name a label of one of them.
    ///
    /// The moment's holds and stops are obeyed, and its frame is ignored.
    ///
    /// ```
    /// use swfgeom::scene::{FrameRange, Moment};
    /// # let library = swfgeom::scene::Library::new(swfgeom::format::Movie::from_bytes(std::fs::read("examples/hud.swf")?)?);
    ///
    /// let span = library.frame_span(&"Radar:".parse()?, &Moment::default(), &FrameRange::all())?;
    /// assert_eq!(span.frames, 1..=60);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Fails if the path's root, a label or a held frame does not exist, if a sprite contains
    /// itself, and if the animation inside is longer than [`Limits::frames`](crate::Limits).
    pub fn frame_span(
        &self,
        path: &Path,
        moment: &Moment,
        range: &FrameRange,
    ) -> Result<FrameSpan, Error> {
        let root = self.root(path)?;
        let own_frames = range.resolve(root);
        let label = range.label_name();
        let looks_inside = range.is_all() || label.is_some();
        if looks_inside && stands_still(root, moment)? {
            let clips = moving_clips::find(root, path, moment)?;
            if let Some(longest) = clips.first()
                && own_frames.is_ok()
                && (range.is_all() || root.frames() == 1)
            {
                let span = FrameSpan::of_clips(&clips, longest);
                self.limits().check(Limit::Frames, *span.frames.end())?;
                return Ok(span);
            }
            if own_frames.is_err()
                && let Some(span) = label.and_then(|label| span_of_nested_label(&clips, label))
            {
                return Ok(span);
            }
        }
        match own_frames {
            Ok(frames) => Ok(FrameSpan { frames, source: SpanSource::Root }),
            Err(mut error) => {
                if let (Some(label), Error::UnknownFrame { nested, .. }) = (label, &mut error) {
                    *nested = reachable::clips_with_label(root, label);
                }
                Err(error)
            }
        }
    }
}

/// Returns whether the root stays on one frame while the clips inside it play.
fn stands_still(root: Symbol<'_>, moment: &Moment) -> Result<bool, Error> {
    // A revealed scene holds every clip.
    let Some(timeline) = root.timeline().filter(|_| !moment.reveal) else { return Ok(false) };
    Ok(timeline.frames() == 1 || moving_clips::held_frame(timeline, &[], moment)?.is_some())
}

fn span_of_nested_label(clips: &[MovingClip<'_>], label: &str) -> Option<FrameSpan> {
    clips.iter().find_map(|clip| {
        let span = clip.timeline.label_span(label).ok()?;
        let frames = clip.start + u64::from(*span.start())..=clip.start + u64::from(*span.end());
        Some(FrameSpan { frames, source: SpanSource::Label(clip.path.clone()) })
    })
}
