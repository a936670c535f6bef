//! The frames that a range means when a timeline is played.

use std::ops::RangeInclusive;

use super::moving_clips::{self, MovingClip};
use super::{Error, Frame, FrameRange, Hold, Library, Moment, Path, Symbol, Timeline, reachable};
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

    /// Finds out whether a label only shows a longer clip, as the states of many characters do.
    /// If so, returns the hold with which [`FrameRange::all`] plays that clip.
    ///
    /// Nothing may change on the labelled timeline during the label. Clips do not count if they
    /// were placed before the label, have a label of the same name, or outlast a label of several
    /// frames.
    ///
    /// # Errors
    ///
    /// Fails in the same cases as [`frame_span`](Self::frame_span).
    pub fn hold_for_label(
        &self,
        path: &Path,
        moment: &Moment,
        label: &str,
    ) -> Result<Option<Hold>, Error> {
        let root = self.root(path)?;
        let clip = match self.frame_span(path, moment, &FrameRange::label(label))?.source {
            SpanSource::Root if !moment.reveal && !stands_still(root, moment)? => root.path(),
            SpanSource::Label(clip) => clip,
            _ => return Ok(None),
        };
        let Some(timeline) = self.symbol_at(&clip)?.timeline() else { return Ok(None) };
        let Ok(frames) = timeline.label_span(label) else { return Ok(None) };
        if changes_during(timeline, &frames) {
            return Ok(None);
        }
        let hold = Hold { path: clip, frame: Frame::Label(label.into()) };
        let mut clips = moving_clips::find(root, path, &moment.clone().with_hold(hold.clone()))?;
        clips.retain(|inner| belongs_to_label(inner, &hold.path, timeline, Some(label), &frames));
        let own_length = u64::from(frames.end() - frames.start()) + 1;
        Ok((moving_clips::length(&clips) > own_length).then_some(hold))
    }
}

/// Returns whether a timeline places, changes or removes anything after the first of these frames.
fn changes_during(timeline: Timeline<'_>, frames: &RangeInclusive<u32>) -> bool {
    let is_later = |frame: u32| frame > *frames.start() && frame <= *frames.end();
    timeline.tracks().any(|track| {
        is_later(track.frames().end().saturating_add(1))
            || track.keys().any(|key| is_later(key.frame()))
    })
}

/// Returns whether a clip is the animation of a label, and not something that runs alongside the
/// labels. `timeline` is that of the object at `labelled`, and shows `frames` of the label.
pub(super) fn belongs_to_label(
    clip: &MovingClip<'_>,
    labelled: &Path,
    timeline: Timeline<'_>,
    label: Option<&str>,
    frames: &RangeInclusive<u32>,
) -> bool {
    // A clip that repeats the labels of its parent, as a head does, plays in step with it.
    if label.is_some_and(|label| clip.timeline.frame_with_label(label).is_some()) {
        return false;
    }
    let Some([step, ..]) = clip.path.steps.strip_prefix(labelled.steps.as_slice()) else {
        return false;
    };
    let first = *frames.start();
    let Some(track) = timeline.tracks_at(first).find(|&track| step.matches(track)) else {
        return false;
    };
    if *track.frames().start() != first {
        return false;
    }
    if first == *frames.end() {
        return true;
    }
    // Scripts may end the frames before the label ends.
    let whole_label = timeline.span_from(first, &timeline.labels(), &timeline.scenes());
    track.frames().end() <= whole_label.end().max(frames.end())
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
