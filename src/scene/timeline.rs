//! A compiled timeline: its tracks, their keys and its labels.

use std::fmt;
use std::ops::{Range, RangeInclusive};
use std::sync::OnceLock;

use super::naming::TrackIndex;
use super::windows::Windows;
use super::{Error, Frame, Step, Symbol};
use crate::format::button::STATES;
use crate::format::cursor::Span;
use crate::format::place::Place;
use crate::format::{BlendMode, ColorTransform, Filter, Kind, Text, assets, filter, tag::code};
use crate::geom::StoredMatrix;

pub(crate) struct CompiledTimeline {
    pub frames: u32,
    pub loops: bool,
    /// In the order of their creation.
    pub tracks: Vec<TrackData>,
    /// In file order, so that playing reads them in turn.
    pub keys: Vec<KeyData>,
    /// The frame and index of each key, track by track.
    pub slots: Vec<(u32, u32)>,
    pub labels: Vec<(u32, Span)>,
    pub windows: Windows,
    pub naming: OnceLock<TrackIndex>,
    pub stops: OnceLock<Vec<u32>>,
}

pub(crate) struct TrackData {
    pub depth: u16,
    /// 0 unless it is a mask.
    pub clip_depth: u16,
    pub first: u32,
    pub last: u32,
    /// Empty if it has none.
    pub name: Span,
    pub slots: Range<u32>,
    /// If it takes over an instance when the timeline loops: the frame that made that instance.
    pub survivor_since: Option<u32>,
}

/// The whole state of an instance after one tag.
#[derive(Clone, Copy)]
pub(crate) struct KeyData {
    pub matrix: StoredMatrix,
    pub symbol: u32,
    pub id: Option<u16>,
    pub ratio: u16,
    pub blend: BlendMode,
    pub visible: bool,
    pub color: ColorTransform,
    pub filters: Span,
    /// The offset of the tag or button record.
    pub source: u32,
}

impl KeyData {
    pub const PLAIN: Self = Self {
        matrix: StoredMatrix::IDENTITY,
        symbol: 0,
        id: None,
        ratio: 0,
        blend: BlendMode::Normal,
        visible: true,
        color: ColorTransform::IDENTITY,
        filters: Span { start: 0, end: 0 },
        source: 0,
    };
}

impl CompiledTimeline {
    #[inline]
    pub fn keyframes_of(&self, track: &TrackData) -> &[(u32, u32)] {
        &self.slots[track.slots.start as usize..track.slots.end as usize]
    }

    /// The frame and data of the key in force on a frame of the track.
    #[inline]
    pub fn key_at(&self, track: &TrackData, frame: u32) -> (u32, &KeyData) {
        let slots = self.keyframes_of(track);
        // Most tracks stand still or have a key on every frame, and then this guess is right.
        let mut at = ((frame - track.first) as usize).min(slots.len() - 1);
        if slots[at].0 > frame || slots.get(at + 1).is_some_and(|next| next.0 <= frame) {
            at = slots.partition_point(|slot| slot.0 <= frame) - 1;
        }
        (slots[at].0, &self.keys[slots[at].1 as usize])
    }
}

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
        let [_, listed] = self.scenes_and_labels();
        let mut labels = self.named_frames(self.data.labels.iter().chain(&listed));
        let mut seen = std::collections::HashSet::new();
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
                    .map(|class| file.class_stops(class.bytes()))
                    .unwrap_or_default(),
                false => file.movie.action_stops(self.symbol.data.tags.running),
            };
            stops.retain(|frame| (1..=self.frames()).contains(frame));
            stops
        })
    }

    /// The scenes of a main timeline, each with its first frame.
    pub fn scenes(self) -> Vec<Label<'a>> {
        self.named_frames(self.scenes_and_labels()[0].iter())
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
            labels.sort_by_cached_key(|label| super::resolve::name_distance(&frame, label));
            Error::UnknownFrame {
                timeline: self.symbol.to_string(),
                frame,
                frames: self.frames(),
                labels,
            }
        })
    }

    fn scenes_and_labels(self) -> [assets::FrameNames; 2] {
        let file = self.symbol.file();
        let tag =
            file.tags_with_code(code::SCENES).next().filter(|_| file.main == self.symbol.index);
        tag.and_then(|tag| assets::scenes_and_labels(&file.movie, tag).ok()).unwrap_or_default()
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

/// The life of one instance on a timeline, from its placement to its removal.
#[derive(Clone, Copy)]
pub struct Track<'a> {
    pub(crate) timeline: Timeline<'a>,
    pub(crate) data: &'a TrackData,
    pub(crate) index: u32,
}

impl<'a> Track<'a> {
    /// The timeline that it is on.
    pub fn timeline(self) -> Timeline<'a> {
        self.timeline
    }

    /// Its depth, as stored. Higher depths lie on top.
    pub fn depth(self) -> u16 {
        self.data.depth
    }

    /// Its first and last frame.
    pub fn frames(self) -> RangeInclusive<u32> {
        self.data.first..=self.data.last
    }

    /// The instance's name.
    pub fn name(self) -> Option<Text<'a>> {
        (!self.data.name.is_empty()).then(|| self.timeline.symbol.movie().text(self.data.name))
    }

    /// If it is a mask: the last of the depths above its own that it masks.
    pub fn clip_depth(self) -> Option<u16> {
        (self.data.clip_depth != 0).then_some(self.data.clip_depth)
    }

    /// Whether, when the timeline loops, it carries on the sprite or button that the last frame
    /// has at its depth, playhead and all, instead of making a new one.
    pub fn survives_loop(self) -> bool {
        self.data.survivor_since.is_some()
    }

    /// The symbol that it starts with. Only shapes, morphs and static texts are ever swapped.
    pub fn symbol(self) -> Symbol<'a> {
        self.first_key().symbol()
    }

    /// Its state on its first frame.
    pub(crate) fn first_key(self) -> Key<'a> {
        self.key(self.timeline.data.key_at(self.data, self.data.first))
    }

    /// Its state on a frame, if it lives then.
    pub fn key_at(self, frame: u32) -> Option<Key<'a>> {
        self.frames()
            .contains(&frame)
            .then(|| self.key(self.timeline.data.key_at(self.data, frame)))
    }

    /// One key for each frame on which a tag changes it. A key holds until the next.
    pub fn keys(self) -> impl Iterator<Item = Key<'a>> {
        let compiled = self.timeline.data;
        let frames = compiled.keyframes_of(self.data).chunk_by(|a, b| a.0 == b.0);
        frames
            .flat_map(<[_]>::last)
            .map(move |&(frame, key)| self.key((frame, &compiled.keys[key as usize])))
    }

    /// The shortest step that means this instance on any frame.
    pub fn step(self) -> Step {
        self.timeline.naming().step(self)
    }

    pub(crate) fn key(self, (frame, data): (u32, &'a KeyData)) -> Key<'a> {
        Key { owner: self.timeline.symbol, frame, data }
    }
}

impl PartialEq for Track<'_> {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.data, other.data)
    }
}

impl Eq for Track<'_> {}

/// The whole state of an instance from one frame on.
#[derive(Clone, Copy)]
pub struct Key<'a> {
    /// The symbol whose timeline holds it.
    pub(crate) owner: Symbol<'a>,
    pub(crate) frame: u32,
    pub(crate) data: &'a KeyData,
}

impl<'a> Key<'a> {
    /// The frame from which it holds.
    pub fn frame(self) -> u32 {
        self.frame
    }

    /// The character id as the timeline places it; `None` for a class placed by name.
    pub fn id(self) -> Option<u16> {
        self.data.id
    }

    /// The symbol that it shows.
    pub fn symbol(self) -> Symbol<'a> {
        self.owner.library.symbol_by_index(self.data.symbol)
    }

    /// Its matrix in the parent's space.
    pub fn matrix(self) -> StoredMatrix {
        self.data.matrix
    }

    /// Its colour transform.
    pub fn color(self) -> ColorTransform {
        self.data.color
    }

    /// How far a morph has come, out of 65535. On a sprite, authoring tools use it as an identity.
    pub fn ratio(self) -> u16 {
        self.data.ratio
    }

    /// Its own visibility flag, which counts from version 11 of the format.
    pub fn visible(self) -> bool {
        self.data.visible
    }

    /// For a symbol whose file is not at hand: the name that it is imported by.
    pub fn imported_name(self) -> Option<Text<'a>> {
        let (symbol, movie) = (self.symbol(), self.owner.movie());
        let name = match (symbol.kind(), self.id()) {
            (Kind::Import, Some(_)) => symbol.data.import_name,
            (Kind::Import, None) => {
                Place::read(movie, movie.tag_at(self.data.source)?).ok()?.head.class_name
            }
            _ => None,
        };
        name.map(|name| movie.text(name))
    }

    /// Its blend mode.
    pub fn blend_mode(self) -> BlendMode {
        self.data.blend
    }

    /// Returns the instance's filters, in the order in which they are applied.
    pub fn filters(self) -> Vec<Filter> {
        filter::read_list(self.owner.movie().cursor(self.data.filters))
    }

    /// Returns whether [`filters`](Self::filters) has any, without reading them.
    #[allow(dead_code)]
    pub(crate) fn has_filters(self) -> bool {
        filter::count(self.owner.movie().cursor(self.data.filters)) > 0
    }

    /// Returns the opaque background colour that this keyframe's own tag sets, as RGBA.
    #[allow(dead_code)]
    pub(crate) fn opaque_background(self) -> Option<[u8; 4]> {
        // The source of a button's keyframe is a button record, not a tag.
        if self.owner.kind() != Kind::Sprite {
            return None;
        }
        let movie = self.owner.movie();
        Place::read(movie, movie.tag_at(self.data.source)?).ok()?.opaque_background(movie)
    }
}

impl fmt::Debug for Timeline<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Timeline({}, {} frames)", self.symbol, self.frames())
    }
}

impl fmt::Debug for Track<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Track({}, frames {:?})", self.step(), self.frames())
    }
}

impl fmt::Debug for Key<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Key(frame {}, {}, {:?})", self.frame, self.symbol(), self.matrix().to_raw())
    }
}
