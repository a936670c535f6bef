//! A working copy of the keyframes that changes affect.
//!
//! Changes are made to the draft one by one. The movie itself is only rewritten at the end.

mod select;

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use super::adapt::with_edges_moved;
use super::error::Error;
use super::patch::{Action, Change, Was, opacity};
use crate::format::{ColorTransform, FoundMatrix};
use crate::geom::{Bounds, OutOfRange, StoredMatrix};
use crate::scene::{Library, Path, Symbol, Track};
pub(super) use select::Selection;

/// The index of alpha among the channels of a colour transform.
pub(super) const ALPHA: usize = 3;
/// The opacity of a fully opaque object, in the units of a colour transform.
pub(super) const OPAQUE: i32 = 256;

/// What an action changes. Actions on different aspects never affect each other.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Aspect {
    Matrix,
    Color,
    Stage,
    TextBox,
}

impl Aspect {
    pub fn of(action: Action) -> Self {
        match action {
            Action::Transform(_) | Action::Set(_) => Self::Matrix,
            Action::Alpha(_) | Action::Color(_) => Self::Color,
            Action::Stage(_) => Self::Stage,
            Action::TextBox(_) => Self::TextBox,
        }
    }
}

/// The matrix and colour transform of an object from one frame on.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Keyframe {
    pub frame: u32,
    /// The offset of its tag or button record, or `None` if the draft added it.
    pub source: Option<u32>,
    /// False if a later tag of the same frame replaces it, or removes the object.
    pub is_shown: bool,
    pub matrix: StoredMatrix,
    pub color: ColorTransform,
}

/// The part of the movie that a [`TrackDraft`] is a copy of.
#[derive(Clone, Copy)]
pub(super) enum Original<'a> {
    Track(Track<'a>),
    /// A matrix in the definition of a shape or text. It is treated as a track of one frame.
    EmbeddedMatrix(Symbol<'a>, FoundMatrix),
}

/// Identifies a [`TrackDraft`].
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct TrackId {
    /// The index of the symbol that holds it.
    symbol: u32,
    /// The index of the track, or the offset of the embedded matrix.
    index: usize,
}

/// The keyframes of one track, with the changes so far.
pub(super) struct TrackDraft<'a> {
    pub original: Original<'a>,
    /// The first path that selected it, for error messages.
    pub path: Path,
    /// Sorted by frame, and then by the order of the tags within that frame.
    pub keys: BTreeMap<(u32, usize), Keyframe>,
}

/// The stage and the selected tracks of a movie, with the changes so far.
pub(super) struct Draft<'a> {
    pub library: &'a Library,
    pub stage: Bounds,
    pub tracks: BTreeMap<TrackId, TrackDraft<'a>>,
    /// The box of each selected text field, and the nine-slice grid of each selected clip, by the
    /// index of the symbol.
    pub rects: BTreeMap<u32, Bounds>,
}

/// A saved copy of the stage, and of the keyframes and rectangles of one selection.
#[derive(Clone)]
pub(super) struct Snapshot {
    pub stage: Bounds,
    keys: Vec<Keyframe>,
    rects: Vec<Bounds>,
}

impl Snapshot {
    pub fn shown_keys(&self) -> impl Iterator<Item = &Keyframe> {
        self.keys.iter().filter(|key| key.is_shown)
    }

    /// Returns whether two snapshots of one selection would play alike.
    pub fn plays_like(&self, other: &Self) -> bool {
        self.stage == other.stage
            && self.rects == other.rects
            && self.shown_keys().eq(other.shown_keys())
    }
}

impl Original<'_> {
    fn id(self) -> TrackId {
        match self {
            Self::Track(track) => {
                TrackId { symbol: track.timeline().symbol().index, index: track.index as usize }
            }
            Self::EmbeddedMatrix(symbol, found) => {
                TrackId { symbol: symbol.index, index: found.offset }
            }
        }
    }

    fn frames(self) -> RangeInclusive<u32> {
        match self {
            Self::Track(track) => track.frames(),
            Self::EmbeddedMatrix(..) => 1..=1,
        }
    }

    fn keyframes(self) -> Vec<Keyframe> {
        let track = match self {
            Self::Track(track) => track,
            Self::EmbeddedMatrix(_, found) => {
                return vec![Keyframe {
                    frame: 1,
                    source: None,
                    is_shown: true,
                    matrix: found.record.matrix(),
                    color: ColorTransform::IDENTITY,
                }];
            }
        };
        let table = track.timeline.key_table();
        let slots = table.keyframes_of(track.data);
        let mut keys = Vec::with_capacity(slots.len());
        for (position, &(frame, index)) in slots.iter().enumerate() {
            let key = &table.keys[index as usize];
            let is_replaced = slots.get(position + 1).is_some_and(|&(next, _)| next == frame);
            keys.push(Keyframe {
                frame,
                source: Some(key.source),
                is_shown: !is_replaced && track.frames().contains(&frame),
                matrix: key.matrix,
                color: key.color,
            });
        }
        keys
    }
}

impl<'a> TrackDraft<'a> {
    fn new(original: Original<'a>, path: Path) -> Self {
        let keys = original.keyframes().into_iter().enumerate();
        Self { original, path, keys: keys.map(|(order, key)| ((key.frame, order), key)).collect() }
    }

    /// Returns the keyframe that is in effect on a frame.
    pub fn key_at(&self, frame: u32) -> Option<Keyframe> {
        self.keys.range(..=(frame, usize::MAX)).next_back().map(|(_, key)| *key)
    }

    /// Adds a keyframe on this frame, if the object exists then and has none there.
    fn split_at(&mut self, frame: u32) {
        if self.original.frames().contains(&frame)
            && let Some(earlier) = self.key_at(frame)
            && earlier.frame != frame
        {
            self.keys.insert((frame, 0), Keyframe { frame, source: None, ..earlier });
        }
    }
}

impl<'a> Draft<'a> {
    pub fn new(library: &'a Library) -> Self {
        Self {
            library,
            stage: library.movie().stage(),
            tracks: BTreeMap::new(),
            rects: BTreeMap::new(),
        }
    }

    fn all_keys(&self, selection: &Selection) -> impl Iterator<Item = (TrackId, &Keyframe)> {
        self.keys_of(&selection.tracks, selection)
    }

    /// Returns the keyframes that some tracks have on the frames of a selection.
    fn keys_of(
        &self,
        tracks: &[TrackId],
        selection: &Selection,
    ) -> impl Iterator<Item = (TrackId, &Keyframe)> {
        tracks.iter().flat_map(|&id| {
            self.tracks[&id].keys.range(selection.key_range()).map(move |(_, key)| (id, key))
        })
    }

    /// Returns the selected keyframes that a player shows, in time order, each with its track.
    pub fn shown_keys(&self, selection: &Selection) -> impl Iterator<Item = (TrackId, &Keyframe)> {
        self.all_keys(selection).filter(|(_, key)| key.is_shown)
    }

    /// Returns the shown keyframes that a change's `was` can describe, in time order. In the
    /// contents of a clip, those are the keyframes of one child.
    fn reference_keys(&self, selection: &Selection) -> impl Iterator<Item = (TrackId, &Keyframe)> {
        let tracks = match selection.reference_child {
            Some(index) => &selection.tracks[index..=index],
            None => &selection.tracks,
        };
        self.keys_of(tracks, selection).filter(|(_, key)| key.is_shown)
    }

    /// Returns the keyframe that a change's `was` describes: the one on frame `at`, or the first.
    pub fn reference_key(
        &self,
        selection: &Selection,
        at: Option<u32>,
    ) -> Option<(TrackId, &Keyframe)> {
        let mut keys = self.reference_keys(selection);
        let first = keys.next()?;
        let up_to_frame = keys.take_while(|(_, key)| at.is_some_and(|at| key.frame <= at));
        Some(up_to_frame.last().unwrap_or(first))
    }

    fn max_opacity(&self, selection: &Selection) -> i32 {
        self.shown_keys(selection).map(|(_, key)| opacity(key.color)).max().unwrap_or(0)
    }

    /// Returns the current state of a change's target, in the form of [`Change::was`].
    pub fn state(&self, selection: &Selection, change: &Change) -> Was {
        match Aspect::of(change.action) {
            Aspect::Stage => Was::Stage(self.stage),
            Aspect::TextBox => Was::TextBox(self.rects[&selection.rects[0]]),
            Aspect::Color => Was::Alpha(self.max_opacity(selection)),
            Aspect::Matrix => {
                let key = self.reference_key(selection, change.at);
                Was::Matrix(key.map(|(_, key)| key.matrix).unwrap_or_default())
            }
        }
    }

    /// Performs an action on every selected keyframe. Returns whether anything changed.
    pub fn perform(&mut self, selection: &Selection, action: Action) -> Result<bool, OutOfRange> {
        if let Action::Stage(stage) = action {
            return Ok(std::mem::replace(&mut self.stage, stage) != stage);
        }
        let max_opacity = self.max_opacity(selection);
        let mut changed = self.change_rects(selection, action);
        for id in &selection.tracks {
            let Some(track) = self.tracks.get_mut(id) else { continue };
            for (_, key) in track.keys.range_mut(selection.key_range()) {
                let old = *key;
                key.matrix = action.apply_to_matrix(old.matrix)?;
                key.color = recolored(old.color, action, max_opacity);
                changed |= *key != old;
            }
        }
        Ok(changed)
    }

    /// Performs an action on the selected text boxes or grids. Returns whether any changed.
    fn change_rects(&mut self, selection: &Selection, action: Action) -> bool {
        let Some(first) = selection.rects.first().map(|symbol| self.rects[symbol]) else {
            return false;
        };
        let mut changed = false;
        for symbol in &selection.rects {
            let Some(rect) = self.rects.get_mut(symbol) else { continue };
            let new = match action {
                Action::TextBox(new) => with_edges_moved(new, first, *rect).unwrap_or(new),
                // A grid that is out of range becomes empty, which is refused when it is written.
                Action::Transform(by) => by.transform_bounds(*rect).unwrap_or(Bounds::EMPTY),
                _ => *rect,
            };
            changed |= std::mem::replace(rect, new) != new;
        }
        changed
    }

    /// Makes a change and returns it with `was` and `at` filled in, or `None` if it has no effect.
    pub fn record(&mut self, change: Change) -> Result<Option<Change>, Error> {
        let selection = self.select(&change)?;
        self.record_selected(&selection, change)
    }

    /// Does what [`record`](Self::record) does, for a change that has been selected already.
    pub fn record_selected(
        &mut self,
        selection: &Selection,
        mut change: Change,
    ) -> Result<Option<Change>, Error> {
        // A fresh `was` describes the first child, whichever one the old `was` was found to match.
        let mut selection = selection.clone();
        selection.reference_child = selection.reference_child.and(Some(0));
        let selection = &selection;
        let is_transform = matches!(change.action, Action::Transform(_));
        change.children =
            (change.contents && is_transform).then_some(selection.tracks.len() as u32);

        // `was` must describe a keyframe that the change alters. Any other keyframe looks the same
        // before and after, so it could not show whether the change has been applied.
        let first_altered = self
            .reference_keys(selection)
            .enumerate()
            .find(|(_, (_, key))| change.action.apply_to_matrix(key.matrix) != Ok(key.matrix));
        change.at = match first_altered {
            Some((position, (_, key))) if position > 0 => Some(key.frame),
            _ => None,
        };
        change.was = Some(self.state(selection, &change));
        let changed = self.perform(selection, change.action)?;
        Ok(changed.then_some(change))
    }

    pub fn snapshot(&self, selection: &Selection) -> Snapshot {
        Snapshot {
            stage: self.stage,
            keys: self.all_keys(selection).map(|(_, key)| *key).collect(),
            rects: selection.rects.iter().map(|symbol| self.rects[symbol]).collect(),
        }
    }

    /// Goes back to a snapshot of the same selection. No keyframe may have been added since.
    pub fn restore(&mut self, selection: &Selection, snapshot: &Snapshot) {
        self.stage = snapshot.stage;
        self.rects.extend(selection.rects.iter().copied().zip(snapshot.rects.iter().copied()));
        let mut saved = snapshot.keys.iter();
        for id in &selection.tracks {
            let Some(track) = self.tracks.get_mut(id) else { continue };
            for ((_, key), saved) in track.keys.range_mut(selection.key_range()).zip(&mut saved) {
                *key = *saved;
            }
        }
    }
}

/// Returns a keyframe's colour transform after an action.
///
/// `max_opacity` is that of the most opaque keyframe that the action affects, out of 256.
pub(super) fn recolored(
    mut color: ColorTransform,
    action: Action,
    max_opacity: i32,
) -> ColorTransform {
    match action {
        Action::Color(new) => return new,
        Action::Alpha(alpha) => {
            let wanted = (alpha * f64::from(OPAQUE)).round();
            let scaled = |term: i32| {
                if max_opacity > 0 {
                    (f64::from(term) * wanted / f64::from(max_opacity)).round()
                } else {
                    wanted
                }
            };
            let multiply = scaled(color.multiply[ALPHA].into());
            let total = scaled(opacity(color));
            // The offset absorbs the rounding, so the most opaque keyframe gets the exact alpha.
            color.multiply[ALPHA] = multiply as i16;
            color.add[ALPHA] = (total - multiply) as i16;
        }
        _ => {}
    }
    color
}
