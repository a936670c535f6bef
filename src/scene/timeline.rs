//! The timeline of a sprite or button: its frames, tracks, labels, stops and jumps.

use std::collections::HashSet;
use std::fmt;

use super::compiled::{CompiledTimeline, TrackIndex};
use super::error::name_distance;
use super::jump::FrameScripts;
use super::schedule::{Schedule, TooManyObjects};
use super::{Error, Frame, Jump, Symbol, Track};
use crate::Limit;
use crate::format::button::STATES;
use crate::format::cursor::Span;
use crate::format::tag::code;
use crate::format::{Kind, Text, assets};

/// Tracing a timeline's jumps may visit this many objects, even if the limit on objects is lower.
const MIN_TRACED_OBJECTS: u64 = 1 << 20;

/// The frames of a sprite or of the main timeline.
///
/// A button has a timeline too. Its four frames are its states: 1 is `up`, 2 is `over`, 3 is `down`
/// and 4 is `hit`.
#[derive(Clone, Copy)]
#[doc(alias("MovieClip", "movie clip"))]
pub struct Timeline<'a> {
    pub(crate) symbol: Symbol<'a>,
    pub(crate) data: &'a CompiledTimeline,
}

/// The name of a frame, or of the authoring scene that starts on that frame.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
#[doc(alias = "FrameLabel")]
pub struct Label<'a> {
    /// The frame, counted from 1.
    pub frame: u32,
    /// The label's text.
    pub name: Text<'a>,
}

impl<'a> Timeline<'a> {
    /// Returns the symbol that the timeline belongs to.
    pub fn symbol(self) -> Symbol<'a> {
        self.symbol
    }

    /// Returns the number of frames that the timeline really has, whatever its header declares. It
    /// is at least 1.
    #[doc(alias("frame_count", "totalFrames"))]
    pub fn frames(self) -> u32 {
        self.data.frames
    }

    /// Returns whether frame 1 follows the last frame. If not, the playhead stays on the last frame
    /// while the children keep playing.
    pub fn loops(self) -> bool {
        self.data.loops
    }

    /// Iterates over all tracks, sorted by depth and then by first frame.
    pub fn tracks(self) -> impl ExactSizeIterator<Item = Track<'a>> + Clone {
        self.naming().by_depth.iter().map(move |&index| self.track(index))
    }

    /// Iterates over the tracks that exist on a frame, in depth order.
    pub fn tracks_at(self, frame: u32) -> impl Iterator<Item = Track<'a>> {
        let candidates = self.data.frame_index.candidates(frame).iter();
        candidates
            .map(move |&index| self.track(index))
            .filter(move |track| track.frames().contains(&frame))
    }

    /// Returns the frame labels in frame order. A button's labels are the names of its states.
    pub fn labels(self) -> Vec<Label<'a>> {
        let movie = self.symbol.movie();
        if self.symbol.kind() == Kind::Button {
            let label = |(frame, state): (u32, &'static str)| Label {
                frame,
                name: Text::new(state.as_bytes(), movie),
            };
            return (1..).zip(STATES).map(label).collect();
        }
        let listed = self.scenes_and_labels().labels;
        let mut labels = self.named_frames(self.data.labels.iter().chain(&listed));
        let mut seen = HashSet::new();
        labels.retain(|label| seen.insert((label.frame, label.name.bytes())));
        labels
    }

    /// Returns the frames whose script has a plain, unconditional `stop()`, in ascending order.
    pub fn stops(self) -> &'a [u32] {
        &self.scripts().stops
    }

    /// Returns the plain, unconditional gotos in the timeline's frame scripts, in frame order. A
    /// frame has at most one, and is then not among the [`stops`](Self::stops).
    #[doc(alias("gotos", "gotoAndPlay", "gotoAndStop"))]
    pub fn jumps(self) -> &'a [Jump] {
        &self.scripts().jumps
    }

    pub(super) fn scripts(self) -> &'a FrameScripts {
        self.data.scripts.get_or_init(|| FrameScripts::read(self))
    }

    /// Returns the schedule of a playhead that follows the jumps, or `None` if there are no jumps.
    pub(super) fn schedule(self) -> Result<Option<&'a Schedule>, Error> {
        if self.jumps().is_empty() {
            return Ok(None);
        }
        let limits = self.symbol.library.limits();
        let max_objects = limits.max(Limit::Objects).max(MIN_TRACED_OBJECTS);
        match self.data.schedule.get_or_init(|| Schedule::new(self, max_objects).map(Box::new)) {
            Ok(schedule) => Ok(Some(schedule)),
            &Err(TooManyObjects(count)) => {
                limits.check(Limit::Objects, count)?;
                Ok(None)
            }
        }
    }

    /// Returns the authoring scenes of a main timeline ("Scene 1" and so on), each with its first
    /// frame.
    pub fn scenes(self) -> Vec<Label<'a>> {
        self.named_frames(self.scenes_and_labels().scenes.iter())
    }

    /// Returns the number of a frame on this timeline. A label may also be the name of an authoring
    /// scene, and its case is ignored if nothing matches exactly.
    ///
    /// # Errors
    ///
    /// Returns [`Error::UnknownFrame`] if there is no such label, or if the number is out of range.
    pub fn frame_number(self, frame: &Frame) -> Result<u32, Error> {
        let number = match frame {
            Frame::Number(number) => u32::try_from(*number).ok(),
            Frame::Label(label) => self.frame_with_label(label),
        };
        match number {
            Some(number) if (1..=self.frames()).contains(&number) => Ok(number),
            _ => Err(self.unknown_frame(frame.to_string())),
        }
    }

    pub(super) fn frame_with_label(self, wanted: &str) -> Option<u32> {
        let labels = [self.labels(), self.scenes()].concat();
        let exact = labels.iter().find(|label| label.name.decode() == wanted);
        let any_case =
            || labels.iter().find(|label| label.name.decode().eq_ignore_ascii_case(wanted));
        exact.or_else(any_case).map(|label| label.frame)
    }

    fn unknown_frame(self, frame: String) -> Error {
        let mut labels: Vec<String> =
            self.labels().iter().map(|label| label.name.to_string()).collect();
        labels.sort_by_cached_key(|label| name_distance(&frame, label));
        Error::UnknownFrame {
            timeline: self.symbol.to_string(),
            frame,
            frames: self.frames(),
            labels,
            nested: Vec::new(),
        }
    }

    /// Reads the DefineSceneAndFrameLabelData, which only a main timeline has.
    fn scenes_and_labels(self) -> assets::ScenesAndLabels {
        let file = self.symbol.file();
        if file.main == self.symbol.index
            && let Some(tag) = file.tags_with_code(code::SCENES).next()
        {
            return assets::scenes_and_labels(&file.movie, tag).unwrap_or_default();
        }
        assets::ScenesAndLabels::default()
    }

    /// Sorts names by frame, and drops those past the end of the timeline.
    fn named_frames<'n>(self, names: impl Iterator<Item = &'n (u32, Span)>) -> Vec<Label<'a>> {
        let label =
            |&(frame, name): &(u32, Span)| Label { frame, name: self.symbol.movie().text(name) };
        let mut labels: Vec<_> =
            names.map(label).filter(|label| label.frame <= self.frames()).collect();
        labels.sort_by_key(|label| label.frame);
        labels
    }

    pub(crate) fn track(self, index: u32) -> Track<'a> {
        Track { timeline: self, data: &self.data.tracks[index as usize], index }
    }

    pub(crate) fn naming(self) -> &'a TrackIndex {
        self.data.naming.get_or_init(|| TrackIndex::new(self))
    }
}

impl fmt::Debug for Timeline<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Timeline({}, {} frames)", self.symbol, self.frames())
    }
}
