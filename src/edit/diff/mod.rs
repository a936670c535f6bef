//! Comparing two movies, as a patch and as a list of the other differences.

mod explain;
mod fit;
mod held_back;
mod pairing;
mod rest;
mod signature;
mod verify;
mod versions;

use std::collections::{HashMap, HashSet};

use super::draft::{Aspect, Draft};
use super::patch::{Action, Change, Patch};
use super::stable_paths::StablePaths;
use super::target::{Target, embedded_matrix_step, instance_tracks, step_for, text_fields};
use super::write::write_movie;
use crate::format::Kind;
use crate::scene::{Library, Path, Symbol, Timeline, Track};
use explain::Sample;
pub(super) use explain::action_between;
pub use held_back::{HeldBack, HoldReason};
use pairing::{Matcher, TrackPairs};
use versions::{Part, Versions};

/// The result of [`diff`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Diff {
    /// The patch that gives the old movie the new one's stage, matrices, colour transforms and text
    /// boxes, apart from what is held back.
    pub patch: Patch,
    /// The changes that are left out of the patch, because they would do harm without the new art.
    pub held_back: Vec<HeldBack>,
    /// One line of text for each difference that a patch cannot express.
    pub rest: Vec<String>,
}

impl Diff {
    /// Returns the text of the patch, followed by a comment for each change that is held back.
    pub fn to_toml(&self) -> String {
        let comments: String = self.held_back.iter().map(HeldBack::to_comment).collect();
        format!("{}{comments}", self.patch)
    }
}

/// Compares two movies, and returns the patch that turns the old one into the new one.
///
/// Symbols are matched by their names and by where they are placed, so their ids may differ.
/// Values that are only encoded differently are the same.
///
/// The patch leaves no object's box further from its box in the new movie than it was. A change
/// that would do so is in [`Diff::held_back`] instead.
#[doc(alias = "compare")]
pub fn diff(old: &Library, new: &Library) -> Diff {
    let mut matcher = Matcher::new(old, new);
    let pairs = pairing::pair_symbols(old, new, &mut matcher);
    let mut differ = Differ {
        draft: Draft::new(old),
        paths: StablePaths::new(old),
        partners: pairs.iter().map(|(old, new)| (old.index, new.index)).collect(),
        changes: Vec::new(),
        groups: HashMap::new(),
        rest: rest::header_differences(old.movie(), new.movie()),
    };
    differ.record(Change::new(Path::default(), Action::Stage(new.movie().stage())), None);
    for &(before, after) in &pairs {
        match (before.timeline(), after.timeline()) {
            (Some(before), Some(after)) => {
                differ.compare_timelines(before, after, &matcher.tracks(before, after));
            }
            _ => differ.compare_art(before, after),
        }
    }

    let Differ { draft, paths, changes, groups, mut rest, .. } = differ;
    rest.extend(rest::unpaired_symbols(old, new, &pairs));
    rest.extend(rest::tag_differences(old.movie(), new.movie()));
    let mut reasons = HashMap::new();
    match write_movie(&draft) {
        Err(error) => rest.push(format!("the patch cannot be applied to the old file: {error}")),
        Ok(_) if groups.is_empty() => {}
        Ok(patched) => {
            let patched = Library::new(patched);
            let versions = Versions::new(&patched, matcher, groups);
            reasons = verify::harmful_groups(versions, &pairs, &paths);
        }
    }
    if rest.is_empty()
        && let Some(line) = rest::layout_difference(old.movie(), new.movie(), &pairs)
    {
        rest.push(line.into());
    }

    let mut kept = Vec::new();
    let mut held_back = Vec::new();
    for (change, group) in changes {
        match group.and_then(|group| reasons.get(&group)) {
            Some(reason) => held_back.push(HeldBack { change, reason: reason.clone() }),
            None => kept.push(change),
        }
    }
    Diff { patch: kept.into(), held_back, rest }
}

struct Differ<'a> {
    /// The old movie, with the changes that have been found so far.
    draft: Draft<'a>,
    paths: StablePaths<'a>,
    /// The index of the new symbol for the index of each old one.
    partners: HashMap<u32, u32>,
    /// Each change that affects a box has a group, which is kept or held back as a whole.
    changes: Vec<(Change, Option<Part>)>,
    /// The group of each part that changes. A group is named after its first part.
    groups: HashMap<Part, Part>,
    rest: Vec<String>,
}

impl<'a> Differ<'a> {
    /// `parts` are the tracks of the instance, or the text, whose box the change affects.
    fn record(&mut self, change: Change, parts: Option<&[Part]>) {
        match self.draft.record(change) {
            Ok(Some(change)) => {
                if let Some(parts) = parts
                    && !self.groups.contains_key(&parts[0])
                {
                    self.groups.extend(parts.iter().map(|&part| (part, parts[0])));
                }
                self.changes.push((change, parts.map(|parts| self.groups[&parts[0]])));
            }
            Ok(None) => {}
            Err(error) => self.rest.push(error.to_string()),
        }
    }

    /// Records a change to something in `owner`. If the path leads elsewhere, because a name on it
    /// stands for other symbols on earlier frames, the change is addressed from `owner` itself.
    fn record_in(&mut self, owner: Symbol<'a>, mut change: Change, parts: Option<&[Part]>) {
        let target = Target::find(self.draft.library, &change.path);
        if target.is_ok_and(|target| target.owner() != owner)
            && let Some(step) = change.path.steps.pop()
        {
            change.path = owner.path().join(step);
        }
        self.record(change, parts);
    }

    /// Compares two symbols that have no timeline, such as shapes or texts.
    fn compare_art(&mut self, old: Symbol<'a>, new: Symbol<'_>) {
        let part = [Part::of_symbol(old)];
        let is_box_different = old.own_bounds(0) != new.own_bounds(0);
        if old.kind() == Kind::EditText && is_box_different {
            let mut path = self.paths.path_to(old);
            if text_fields(self.draft.library, &path).is_ok_and(|fields| fields != [old]) {
                path = old.path();
            }
            self.record(Change::new(path, Action::TextBox(new.own_bounds(0))), Some(&part));
        }
        if !rest::same_except_matrices(old, new) {
            self.rest.push(format!("{old} has other art"));
            return;
        }
        // A static text's box follows its matrix. A fill's matrix affects no box.
        let parts = (old.kind() == Kind::Text).then_some(&part[..]);
        let mut is_matrix_different = false;
        for (before, after) in old.embedded_matrices().iter().zip(new.embedded_matrices()) {
            if before.record.matrix() != after.record.matrix() {
                is_matrix_different = true;
                let path = self.paths.path_to(old).join(embedded_matrix_step(before));
                self.record_in(old, Change::new(path, Action::Set(after.record.matrix())), parts);
            }
        }
        if old.kind() == Kind::Text && is_box_different && !is_matrix_different {
            self.rest.push(format!("{old} has another box"));
        }
    }

    fn compare_timelines(&mut self, old: Timeline<'a>, new: Timeline<'_>, pairs: &TrackPairs<'_>) {
        // Most timelines do not differ, and then their path is never needed.
        let parent = std::cell::LazyCell::new(|| self.paths.path_to(old.symbol()));
        let path_of = |track: Track<'_>| parent.join(track.step());
        self.rest.extend(rest::timeline_differences(old, new, pairs, &self.partners, path_of));

        let mut done = HashSet::new();
        let mut instances = Vec::new();
        for track in old.tracks() {
            if !done.contains(&track.index) && samples(track, pairs).iter().any(Sample::differs) {
                let tracks = instance_tracks(track);
                done.extend(tracks.iter().map(|track| track.index));
                let parts: Vec<Part> = tracks.iter().map(|&track| Part::of_track(track)).collect();
                instances.push((parts, instance_changes(&parent, &tracks, pairs)));
            }
        }
        for (parts, changes) in instances {
            for change in changes {
                let affects_box = Aspect::of(change.action) == Aspect::Matrix;
                self.record_in(old.symbol(), change, affects_box.then_some(&parts));
            }
        }
    }
}

/// Samples an old track and its partner in the new movie. Without a partner there are no samples.
fn samples(old: Track<'_>, pairs: &TrackPairs<'_>) -> Vec<Sample> {
    pairs.partner(old).map(|new| explain::samples(old, new)).unwrap_or_default()
}

/// Returns the changes to one instance: one for each aspect if possible, or else several that are
/// limited to single tracks or to ranges of frames.
fn instance_changes(parent: &Path, tracks: &[Track<'_>], pairs: &TrackPairs<'_>) -> Vec<Change> {
    let by_track: Vec<Vec<Sample>> = tracks.iter().map(|&track| samples(track, pairs)).collect();
    let all_samples = by_track.concat();
    let mut changes = Vec::new();
    for aspect in explain::KEYFRAME_ASPECTS {
        if let Some(action) = explain::single_action(aspect, &all_samples) {
            changes.push(Change::new(parent.join(step_for(tracks)), action));
            continue;
        }
        for (&track, samples) in tracks.iter().zip(&by_track) {
            for (frames, action) in explain::actions(aspect, samples) {
                let mut change = Change::new(parent.join(step_for(&[track])), action);
                if frames != track.frames() {
                    change.frames = Some(frames);
                }
                changes.push(change);
            }
        }
    }
    changes
}
