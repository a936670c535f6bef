//! Finding the changes that would leave an object further from the new movie than it was.
//!
//! Every symbol is taken as a root, and every object in it is measured on all combinations of its
//! own and its ancestors' keyframes. Holding one change back can make another harmful, so this is
//! repeated until a round finds nothing. Subtrees that the patch leaves alone, or makes exactly like
//! the new movie's, are skipped.

use std::collections::{HashMap, HashSet};

use super::explain::key_pairs;
use super::held_back::HoldReason;
use super::versions::{Part, TooComplex, Version, Versions, frame_on, nested_tick};
use crate::edit::stable_paths::StablePaths;
use crate::geom::{Bounds, PlayerMatrix, Point, Twips};
use crate::scene::{Key, Path, Symbol, Track};

/// An edge may end up this many twips further away, because each level of nesting is rounded.
const ROUNDING: u64 = 2;

/// An object's world matrix in each version.
#[derive(Clone, Copy)]
struct Worlds {
    old: PlayerMatrix,
    patched: PlayerMatrix,
    new: PlayerMatrix,
}

/// An object's box in each version, in its own coordinates.
#[derive(Clone, Copy, PartialEq)]
struct Boxes {
    old: Bounds,
    patched: Bounds,
    new: Bounds,
}

/// One step of the path from the root to the object that is being checked.
struct Level<'a> {
    track: Track<'a>,
    old_matrix: PlayerMatrix,
    patched_matrix: PlayerMatrix,
}

/// Returns the groups of changes that must be held back, with the reason for each.
pub(super) fn harmful_groups<'a>(
    versions: Versions<'a>,
    pairs: &[(Symbol<'a>, Symbol<'a>)],
    paths: &StablePaths<'a>,
) -> HashMap<Part, HoldReason> {
    let mut verifier = Verifier {
        versions,
        paths,
        levels: Vec::new(),
        visited: HashMap::new(),
        reasons: HashMap::new(),
    };
    if verifier.run(pairs).is_err() {
        for group in verifier.versions.groups() {
            verifier.reasons.entry(group).or_insert(HoldReason::Unchecked);
        }
    }
    verifier.reasons
}

struct Verifier<'a, 'p> {
    versions: Versions<'a>,
    paths: &'p StablePaths<'a>,
    levels: Vec<Level<'a>>,
    /// Whether harm was found, for each pair of symbols and their worlds in this round.
    visited: HashMap<(u32, u32, [[u32; 6]; 3]), bool>,
    reasons: HashMap<Part, HoldReason>,
}

impl<'a> Verifier<'a, '_> {
    fn run(&mut self, pairs: &[(Symbol<'a>, Symbol<'a>)]) -> Result<(), TooComplex> {
        let identity = PlayerMatrix::IDENTITY;
        let worlds = Worlds { old: identity, patched: identity, new: identity };
        loop {
            let mut is_harmed = false;
            for &(old, new) in pairs.iter().filter(|(old, _)| old.kind().has_timeline()) {
                is_harmed |= self.check_clip(old, new, worlds)?;
            }
            if !is_harmed {
                return Ok(());
            }
            // Without a new suspect, the next round would find the same harm again.
            if !self.versions.groups().any(|group| self.reasons.contains_key(&group)) {
                return Err(TooComplex);
            }
            self.versions.hold_back(|group| self.reasons.contains_key(&group));
            self.visited.clear();
        }
    }

    /// Checks a clip and all that is in it. Returns whether anything is harmed.
    fn check_clip(
        &mut self,
        old: Symbol<'a>,
        new: Symbol<'a>,
        worlds: Worlds,
    ) -> Result<bool, TooComplex> {
        let nesting = self.levels.len();
        if (worlds.patched == worlds.old && !self.versions.has_changes(old, nesting)?)
            || (worlds.patched == worlds.new && self.versions.is_exact(old, new, nesting)?)
        {
            return Ok(false);
        }
        let is_harmed = self.check_children(old, new, worlds)?;
        // A root is not an object. If a child is harmed, the clip is judged in the next round.
        if is_harmed || nesting == 0 {
            return Ok(is_harmed);
        }
        self.check_frames(old, new, worlds)
    }

    fn check_children(
        &mut self,
        old: Symbol<'a>,
        new: Symbol<'a>,
        worlds: Worlds,
    ) -> Result<bool, TooComplex> {
        let (Some(before), Some(after)) = (old.timeline(), new.timeline()) else {
            return Ok(false);
        };
        let state = (old.index, new.index, worlds.identity());
        if let Some(&is_harmed) = self.visited.get(&state) {
            return Ok(is_harmed);
        }
        self.versions.spend(before.tracks().len(), self.levels.len())?;
        let pairs = self.versions.matcher.tracks(before, after);
        let mut is_harmed = false;
        for track in before.tracks() {
            if let Some(partner) = pairs.partner(track) {
                is_harmed |= self.check_track(track, partner, worlds)?;
            }
        }
        self.visited.insert(state, is_harmed);
        Ok(is_harmed)
    }

    fn check_track(
        &mut self,
        track: Track<'a>,
        partner: Track<'a>,
        parent: Worlds,
    ) -> Result<bool, TooComplex> {
        let keys = key_pairs(track, partner);
        self.versions.spend(keys.len(), self.levels.len())?;
        let mut seen = HashSet::new();
        for (frames, old, new) in keys {
            let old_matrix = old.matrix().to_player();
            let patched_matrix = self.versions.patched_matrix(track, old, *frames.start());
            let worlds = Worlds {
                old: parent.old * old_matrix,
                patched: parent.patched * patched_matrix,
                new: parent.new * new.matrix().to_player(),
            };
            let shown = [old, new].map(|key| (key.symbol().index, key.ratio()));
            if !seen.insert((shown, worlds.identity())) {
                continue;
            }
            self.levels.push(Level { track, old_matrix, patched_matrix });
            let is_harmed = self.check_object(old, new, worlds)?;
            self.levels.pop();
            if is_harmed {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn check_object(
        &mut self,
        old: Key<'a>,
        new: Key<'a>,
        worlds: Worlds,
    ) -> Result<bool, TooComplex> {
        if old.symbol().kind().has_timeline() {
            return self.check_clip(old.symbol(), new.symbol(), worlds);
        }
        let boxes = Boxes {
            old: self.versions.own_box(Version::Old, old.symbol(), old.ratio()),
            patched: self.versions.own_box(Version::Patched, old.symbol(), old.ratio()),
            new: self.new_box(new.symbol(), 1, new.ratio())?,
        };
        if !boxes.is_harmed(worlds) {
            return Ok(false);
        }
        let own = self.versions.group(Part::of_symbol(old.symbol()));
        let suspect = self.suspect_above(boxes, worlds).or(own).or(self.innermost_group());
        self.hold_back(suspect);
        Ok(true)
    }

    fn new_box(&mut self, new: Symbol<'a>, tick: u32, ratio: u16) -> Result<Bounds, TooComplex> {
        if new.kind().has_timeline() {
            self.versions.clip_box(Version::New, new, tick, self.levels.len())
        } else {
            Ok(new.own_bounds(ratio))
        }
    }

    /// Checks the box of a clip as a whole, which also counts the children that have no partner.
    fn check_frames(
        &mut self,
        old: Symbol<'a>,
        new: Symbol<'a>,
        worlds: Worlds,
    ) -> Result<bool, TooComplex> {
        let nesting = self.levels.len();
        let mut previous = None;
        let mut last_tick = old.frames().min(new.frames());
        if old.frames() == new.frames() {
            let old_period = self.versions.period(Version::Old, old, nesting)?;
            last_tick = old_period.max(self.versions.period(Version::New, new, nesting)?);
        }
        for tick in 1..=last_tick {
            self.versions.spend(1, nesting)?;
            let boxes = Boxes {
                old: self.versions.clip_box(Version::Old, old, tick, nesting)?,
                patched: self.versions.clip_box(Version::Patched, old, tick, nesting)?,
                new: self.new_box(new, tick, 0)?,
            };
            if previous.replace(boxes) != Some(boxes) && boxes.is_harmed(worlds) {
                let mut suspect = self.suspect_above(boxes, worlds);
                if suspect.is_none() {
                    suspect = self.suspect_inside(old, tick, nesting)?.or(self.innermost_group());
                }
                self.hold_back(suspect);
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Returns the innermost change on the path without which, and without those inside it, the
    /// object is unharmed.
    fn suspect_above(&self, boxes: Boxes, worlds: Worlds) -> Option<Part> {
        let unchanged_inside = Boxes { patched: boxes.old, ..boxes };
        if !unchanged_inside.is_harmed(worlds) {
            return None;
        }
        for (undone, level) in self.levels.iter().enumerate().rev() {
            let Some(group) = self.versions.group(Part::of_track(level.track)) else { continue };
            let (outer, inner) = self.levels.split_at(undone);
            let outer = outer.iter().map(|level| level.patched_matrix);
            let matrices = outer.chain(inner.iter().map(|level| level.old_matrix));
            let patched = matrices.fold(PlayerMatrix::IDENTITY, |world, matrix| world * matrix);
            if !unchanged_inside.is_harmed(Worlds { patched, ..worlds }) {
                return Some(group);
            }
        }
        None
    }

    fn innermost_group(&self) -> Option<Part> {
        self.levels.iter().rev().find_map(|level| self.versions.group(Part::of_track(level.track)))
    }

    /// Returns a change inside a clip that moves an edge of the clip's box on this tick.
    fn suspect_inside(
        &mut self,
        clip: Symbol<'a>,
        tick: u32,
        nesting: usize,
    ) -> Result<Option<Part>, TooComplex> {
        let Some(timeline) = clip.timeline() else {
            return Ok(self.versions.group(Part::of_symbol(clip)));
        };
        let tick = self.versions.reduced_tick(Version::Old, clip, tick, nesting)?;
        let frame = frame_on(clip, tick);
        let edges = |bounds: Bounds| bounds.to_twips().unwrap_or_default();
        let old = edges(self.versions.clip_box(Version::Old, clip, tick, nesting)?);
        let patched = edges(self.versions.clip_box(Version::Patched, clip, tick, nesting)?);
        for track in timeline.tracks_at(frame) {
            let before = edges(self.versions.child_box(Version::Old, track, tick, nesting)?);
            let after = edges(self.versions.child_box(Version::Patched, track, tick, nesting)?);
            let moves_edge = (0..old.len()).any(|edge| {
                old[edge] != patched[edge]
                    && before[edge] != after[edge]
                    && (before[edge] == old[edge] || after[edge] == patched[edge])
            });
            if moves_edge && let Some(key) = track.key_at(frame) {
                return match self.versions.group(Part::of_track(track)) {
                    Some(group) => Ok(Some(group)),
                    None => {
                        self.suspect_inside(key.symbol(), nested_tick(track, tick), nesting + 1)
                    }
                };
            }
        }
        Ok(None)
    }

    fn hold_back(&mut self, suspect: Option<Part>) {
        if let Some(group) = suspect
            && !self.reasons.contains_key(&group)
        {
            self.reasons.insert(group, HoldReason::MovesAway { object: self.path() });
        }
    }

    /// Returns the path of the object that is being checked.
    fn path(&self) -> Path {
        let Some(first) = self.levels.first() else { return Path::default() };
        let mut path = self.paths.path_to(first.track.timeline().symbol());
        path.steps.extend(self.levels.iter().map(|level| level.track.step()));
        path
    }
}

impl Worlds {
    /// Returns a key that is the same for worlds that differ only by a move of all three versions.
    fn identity(self) -> [[u32; 6]; 3] {
        let origin = self.old.translation();
        [self.old, self.patched, self.new].map(|world| {
            let [a, b, c, d] = world.factors().map(f32::to_bits);
            let Point { x, y } = world.translation();
            let offset = |to: Twips, from: Twips| to.0.wrapping_sub(from.0).cast_unsigned();
            [a, b, c, d, offset(x, origin.x), offset(y, origin.y)]
        })
    }
}

impl Boxes {
    /// Returns whether the patched box is further from the new one than the old box is, either at
    /// its worst edge or over all four edges.
    fn is_harmed(self, worlds: Worlds) -> bool {
        // An object that is empty, such as a clip that a script fills, is judged by its origin.
        let is_empty = self.old.is_empty() || self.new.is_empty();
        let on_stage = |world: PlayerMatrix, bounds: Bounds| {
            let bounds = if is_empty { Bounds::new(0, 0, 0, 0) } else { bounds };
            (world * bounds).to_twips().unwrap_or_default()
        };
        let goal = on_stage(worlds.new, self.new);
        let distances = |edges: [i32; 4]| -> [u64; 4] {
            std::array::from_fn(|edge| edges[edge].abs_diff(goal[edge]).into())
        };
        let before = distances(on_stage(worlds.old, self.old));
        let after = distances(on_stage(worlds.patched, self.patched));
        let worst = |distances: [u64; 4]| distances.into_iter().max().unwrap_or(0);
        let total = |distances: [u64; 4]| distances.into_iter().sum::<u64>();
        worst(after) > worst(before) + ROUNDING || total(after) > total(before) + 2 * ROUNDING
    }
}
