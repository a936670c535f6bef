//! Measuring an object in three versions of a movie: the old, the patched and the new.

use std::collections::HashMap;

use super::explain::key_pairs;
use super::pairing::Matcher;
use crate::format::Kind;
use crate::geom::{Bounds, PlayerMatrix};
use crate::scene::{Key, Library, Step, Symbol, Track};

/// The check may take this many steps for each track that changes, and `BASE_STEPS` more.
const STEPS_PER_PART: usize = 10_000;
const BASE_STEPS: usize = 20_000_000;
/// The check does not go deeper than this, which bounds its recursion.
const MAX_NESTING: usize = 128;

/// The check has used up its steps, or has gone too deep.
pub(super) struct TooComplex;

/// Something in the old movie whose geometry a patch can change.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Part {
    symbol: u32,
    /// The index of a track on the symbol's timeline, or `None` for a text's own box.
    track: Option<u32>,
}

impl Part {
    pub fn of_symbol(symbol: Symbol<'_>) -> Self {
        Self { symbol: symbol.index, track: None }
    }

    pub fn of_track(track: Track<'_>) -> Self {
        Self { symbol: track.timeline().symbol().index, track: Some(track.index) }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Version {
    Old,
    Patched,
    New,
}

/// The three movies. The patched one has only the changes that have not been held back.
pub(super) struct Versions<'a> {
    /// The old movie with all of the changes.
    fully_patched: &'a Library,
    pub matcher: Matcher<'a>,
    /// The group of each part that is still changed.
    groups: HashMap<Part, Part>,
    boxes: HashMap<(Version, u32, u32), Bounds>,
    /// The number of frames of the longest timeline in each symbol of the old or the new movie.
    periods: HashMap<(bool, u32), u32>,
    changed: HashMap<u32, bool>,
    exact: HashMap<(u32, u32), bool>,
    steps_left: usize,
}

impl<'a> Versions<'a> {
    pub fn new(patched: &'a Library, matcher: Matcher<'a>, groups: HashMap<Part, Part>) -> Self {
        Self {
            fully_patched: patched,
            matcher,
            steps_left: groups.len().saturating_mul(STEPS_PER_PART).saturating_add(BASE_STEPS),
            groups,
            boxes: HashMap::new(),
            periods: HashMap::new(),
            changed: HashMap::new(),
            exact: HashMap::new(),
        }
    }

    pub fn spend(&mut self, steps: usize, nesting: usize) -> Result<(), TooComplex> {
        self.steps_left = self.steps_left.checked_sub(steps).ok_or(TooComplex)?;
        if nesting > MAX_NESTING { Err(TooComplex) } else { Ok(()) }
    }

    /// Returns the group of changes to a part, if it has any that are not held back.
    pub fn group(&self, part: Part) -> Option<Part> {
        self.groups.get(&part).copied()
    }

    pub fn groups(&self) -> impl Iterator<Item = Part> {
        self.groups.values().copied()
    }

    /// Takes the groups that are held back out of the patched movie.
    pub fn hold_back(&mut self, is_held: impl Fn(Part) -> bool) {
        self.groups.retain(|_, group| !is_held(*group));
        self.boxes.retain(|(version, ..), _| *version != Version::Patched);
        self.changed.clear();
        self.exact.clear();
    }

    fn patched_symbol(&self, old: Symbol<'_>) -> Option<Symbol<'a>> {
        match old.id() {
            Some(id) => self.fully_patched.by_id(id),
            None => Some(self.fully_patched.main()),
        }
    }

    /// Returns the matrix that an old track, whose keyframe on `frame` is `key`, has when patched.
    pub fn patched_matrix(&self, track: Track<'_>, key: Key<'_>, frame: u32) -> PlayerMatrix {
        let find = || {
            self.group(Part::of_track(track))?;
            let timeline = self.patched_symbol(track.timeline().symbol())?.timeline()?;
            let tracks = timeline.matching(&Step::at(track.depth(), frame));
            Some(tracks.first()?.key_at(frame)?.matrix())
        };
        find().unwrap_or(key.matrix()).to_player()
    }

    /// Returns the stored box of a symbol that has no timeline.
    pub fn own_box(&self, version: Version, symbol: Symbol<'_>, ratio: u16) -> Bounds {
        if version == Version::Patched
            && self.group(Part::of_symbol(symbol)).is_some()
            && let Some(patched) = self.patched_symbol(symbol)
        {
            return patched.own_bounds(ratio);
        }
        symbol.own_bounds(ratio)
    }

    /// Returns the number of frames of the longest timeline in a symbol, its own included.
    pub fn period(
        &mut self,
        version: Version,
        symbol: Symbol<'a>,
        nesting: usize,
    ) -> Result<u32, TooComplex> {
        let Some(timeline) = symbol.timeline() else { return Ok(1) };
        let id = (version == Version::New, symbol.index);
        if let Some(&known) = self.periods.get(&id) {
            return Ok(known);
        }
        self.spend(timeline.tracks().len(), nesting)?;
        let mut period = symbol.frames();
        for track in timeline.tracks().filter(|track| track.symbol().kind() == Kind::Sprite) {
            period = period.max(self.period(version, track.symbol(), nesting + 1)?);
        }
        self.periods.insert(id, period);
        Ok(period)
    }

    /// Returns the tick on which a clip looks as it does on `tick`, taking it to repeat after its
    /// longest timeline. Ticks count from 1, like frames, but go on when the clip loops.
    pub fn reduced_tick(
        &mut self,
        version: Version,
        symbol: Symbol<'a>,
        tick: u32,
        nesting: usize,
    ) -> Result<u32, TooComplex> {
        Ok((tick - 1) % self.period(version, symbol, nesting)? + 1)
    }

    /// Returns the box of a clip on a tick, in its own coordinates.
    pub fn clip_box(
        &mut self,
        version: Version,
        symbol: Symbol<'a>,
        tick: u32,
        nesting: usize,
    ) -> Result<Bounds, TooComplex> {
        let tick = self.reduced_tick(version, symbol, tick, nesting)?;
        if version == Version::Patched && !self.has_changes(symbol, nesting)? {
            return self.clip_box(Version::Old, symbol, tick, nesting);
        }
        if let Some(&known) = self.boxes.get(&(version, symbol.index, tick)) {
            return Ok(known);
        }
        let mut bounds = Bounds::EMPTY;
        if let Some(timeline) = symbol.timeline() {
            for track in timeline.tracks_at(frame_on(symbol, tick)) {
                bounds = bounds.union(self.child_box(version, track, tick, nesting)?);
            }
        }
        self.spend(1, nesting)?;
        self.boxes.insert((version, symbol.index, tick), bounds);
        Ok(bounds)
    }

    /// Returns the box of a track's object on a tick of its parent, in the parent's coordinates.
    pub fn child_box(
        &mut self,
        version: Version,
        track: Track<'a>,
        tick: u32,
        nesting: usize,
    ) -> Result<Bounds, TooComplex> {
        self.spend(1, nesting)?;
        let frame = frame_on(track.timeline().symbol(), tick);
        let Some(key) = track.key_at(frame) else { return Ok(Bounds::EMPTY) };
        let symbol = key.symbol();
        let own = if symbol.kind().has_timeline() {
            self.clip_box(version, symbol, nested_tick(track, tick), nesting + 1)?
        } else {
            self.own_box(version, symbol, key.ratio())
        };
        Ok(match version {
            Version::Patched => self.patched_matrix(track, key, frame) * own,
            _ => key.matrix().to_player() * own,
        })
    }

    /// Returns whether the patch changes a box anywhere inside an old symbol.
    pub fn has_changes(&mut self, symbol: Symbol<'a>, nesting: usize) -> Result<bool, TooComplex> {
        let Some(timeline) = symbol.timeline() else {
            return Ok(self.group(Part::of_symbol(symbol)).is_some());
        };
        if let Some(&known) = self.changed.get(&symbol.index) {
            return Ok(known);
        }
        // This ends the search in a sprite that contains itself.
        self.changed.insert(symbol.index, false);
        for track in timeline.tracks() {
            let mut is_changed = self.group(Part::of_track(track)).is_some();
            for key in track.keys() {
                self.spend(1, nesting)?;
                is_changed = is_changed || self.has_changes(key.symbol(), nesting + 1)?;
            }
            if is_changed {
                self.changed.insert(symbol.index, true);
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Returns whether the patch gives an old symbol exactly the geometry of a new one.
    pub fn is_exact(
        &mut self,
        old: Symbol<'a>,
        new: Symbol<'a>,
        nesting: usize,
    ) -> Result<bool, TooComplex> {
        let (Some(before), Some(after)) = (old.timeline(), new.timeline()) else {
            let same_box = |end| self.own_box(Version::Patched, old, end) == new.own_bounds(end);
            return Ok(old.kind() == new.kind() && same_box(0) && same_box(u16::MAX));
        };
        if let Some(&known) = self.exact.get(&(old.index, new.index)) {
            return Ok(known);
        }
        // This ends the search in a sprite that contains itself.
        self.exact.insert((old.index, new.index), true);
        self.spend(before.tracks().len() + after.tracks().len(), nesting)?;
        let pairs = self.matcher.tracks(before, after);
        let mut is_exact = pairs.added.is_empty() && before.frames() == after.frames();
        for track in before.tracks() {
            is_exact = is_exact
                && match pairs.partner(track) {
                    Some(partner) => self.is_track_exact(track, partner, nesting)?,
                    None => false,
                };
        }
        self.exact.insert((old.index, new.index), is_exact);
        Ok(is_exact)
    }

    fn is_track_exact(
        &mut self,
        old: Track<'a>,
        new: Track<'a>,
        nesting: usize,
    ) -> Result<bool, TooComplex> {
        let keys = key_pairs(old, new);
        self.spend(keys.len(), nesting)?;
        for (frames, before, after) in keys {
            if self.patched_matrix(old, before, *frames.start()) != after.matrix().to_player()
                || (before.symbol().kind() == Kind::Morph && before.ratio() != after.ratio())
                || !self.is_exact(before.symbol(), after.symbol(), nesting + 1)?
            {
                return Ok(false);
            }
        }
        Ok(old.frames() == new.frames())
    }
}

/// Returns the frame that a looping clip is on.
pub(super) fn frame_on(clip: Symbol<'_>, tick: u32) -> u32 {
    (tick - 1) % clip.frames() + 1
}

/// Returns the tick of a track's clip, on a tick of its parent on which the track exists.
pub(super) fn nested_tick(track: Track<'_>, tick: u32) -> u32 {
    let parent = track.timeline().symbol();
    if track.symbol().kind() != Kind::Sprite {
        1
    } else if track.frames() == (1..=parent.frames()) {
        // A clip that is never removed plays on when its parent loops.
        tick
    } else {
        frame_on(parent, tick) - track.frames().start() + 1
    }
}
