//! The timeline of a sprite or button: its frames, tracks, labels and stops.

use std::collections::HashSet;
use std::fmt;

use super::compiled::{CompiledTimeline, TrackIndex};
use super::error::name_distance;
use super::{Error, Frame, Symbol, Track};
use crate::format::button::STATES;
use crate::format::cursor::Span;
use crate::format::tag::code;
use crate::format::{Kind, Text, assets};

/// The frames of a sprite or of the main timeline, or the states of a button: 1 `up`, 2 `over`,
/// 3 `down` and 4 `hit`.
#[derive(Clone, Copy)]
pub struct Timeline<'a> {
    pub(crate) symbol: Symbol<'a>,
    pub(crate) data: &'a CompiledTimeline,
}

/// A name for a frame, or for the scene that starts there.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Label<'a> {
    /// The frame, from 1.
    pub frame: u32,
    /// The name.
    pub name: Text<'a>,
}

impl<'a> Timeline<'a> {
    /// The symbol whose timeline it is.
    pub fn symbol(self) -> Symbol<'a> {
        self.symbol
    }

    /// How many frames it shows, whatever it declares; at least 1.
    pub fn frames(self) -> u32 {
        self.data.frames
    }

    /// Whether frame 1 follows the last. Otherwise it stays there, and its children play on.
    pub fn loops(self) -> bool {
        self.data.loops
    }

    /// Every track, by depth and then by time.
    pub fn tracks(self) -> impl ExactSizeIterator<Item = Track<'a>> + Clone {
        self.naming().by_depth.iter().map(move |&index| self.track(index))
    }

    /// The tracks that live on a frame, in depth order.
    pub fn tracks_at(self, frame: u32) -> impl Iterator<Item = Track<'a>> {
        let near = self.data.windows.around(frame).iter().map(move |&index| self.track(index));
        near.filter(move |track| track.frames().contains(&frame))
    }

    /// The frame labels, in the order of their frames.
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

    /// The frames whose script has a plain, unconditional `stop()`, in order. Finding them in
    /// ActionScript 3 needs the feature `abc`.
    pub fn stops(self) -> &'a [u32] {
        self.data.stops.get_or_init(|| {
            let file = self.symbol.file();
            let mut stops = match file.is_actionscript3() {
                true => self
                    .symbol
                    .class_name()
                    .map(|class| file.class_stops(class.bytes(), self.frames()))
                    .unwrap_or_default(),
                false => file.movie.action_stops(self.symbol.data.tags.running),
            };
            stops.retain(|frame| (1..=self.frames()).contains(frame));
            stops
        })
    }

    /// The scenes of a main timeline, each with its first frame.
    pub fn scenes(self) -> Vec<Label<'a>> {
        self.named_frames(self.scenes_and_labels().scenes.iter())
    }

    /// The number of a frame that the timeline has. A label may also be the name of a scene, and
    /// may differ in case if nothing matches exactly.
    pub fn frame_number(self, frame: &Frame) -> Result<u32, Error> {
        let labels = || self.labels().into_iter().chain(self.scenes());
        let found = match frame {
            Frame::Number(number) => u32::try_from(*number).ok(),
            Frame::Label(wanted) => labels()
                .find(|label| label.name.decode() == *wanted)
                .or_else(|| labels().find(|label| label.name.decode().eq_ignore_ascii_case(wanted)))
                .map(|label| label.frame),
        };
        found.filter(|number| (1..=self.frames()).contains(number)).ok_or_else(|| {
            let frame = frame.to_string();
            let mut labels: Vec<String> =
                self.labels().iter().map(|label| label.name.to_string()).collect();
            labels.sort_by_cached_key(|label| name_distance(&frame, label));
            Error::UnknownFrame {
                timeline: self.symbol.to_string(),
                frame,
                frames: self.frames(),
                labels,
            }
        })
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
