//! Comparing two movies, as a patch and as a list of the other differences.

mod explain;
mod fit;
mod pairing;
mod rest;

use std::collections::HashSet;

use super::draft::Draft;
use super::patch::{Action, Change, Patch};
use super::stable_paths::StablePaths;
use super::target::{embedded_matrix_step, instance_tracks, step_for};
use super::write::write_movie;
use crate::format::write::compare;
use crate::scene::{Library, Path, Symbol, Timeline, Track};
use explain::Sample;
pub(super) use explain::action_between;
use pairing::TrackPairs;

/// The result of [`diff`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Diff {
    /// The patch that gives the old movie the new one's stage, matrices and colour transforms.
    pub patch: Patch,
    /// One line of text for each difference that a patch cannot express.
    pub rest: Vec<String>,
}

/// Compares two movies, and returns the patch that turns the old one into the new one.
///
/// Symbols are matched by their names and by where they are placed, so their ids may differ.
#[doc(alias = "compare")]
pub fn diff(old: &Library, new: &Library) -> Diff {
    let mut differ = Differ {
        draft: Draft::new(old),
        paths: StablePaths::new(old),
        changes: Vec::new(),
        rest: rest::header_differences(old.movie(), new.movie()),
    };
    differ.record(Change::new(Path::default(), Action::Stage(new.movie().stage())));
    let pairs = pairing::pair_symbols(old, new);
    for &(before, after) in &pairs {
        match (before.timeline(), after.timeline()) {
            (Some(before), Some(after)) => differ.compare_timelines(before, after),
            _ => differ.compare_art(before, after),
        }
    }

    let Differ { draft, changes, mut rest, .. } = differ;
    rest.extend(rest::unpaired_symbols(old, new, &pairs));
    rest.extend(rest::tag_differences(old.movie(), new.movie()));
    // Applying the patch reveals any difference that the comparisons above do not cover.
    match write_movie(&draft) {
        Err(error) => rest.push(format!("the patch cannot be applied to the old file: {error}")),
        Ok(patched) if rest.is_empty() && !compare::same_body(&patched, new.movie()) => {
            let line =
                "other bytes differ too, such as clip actions, or how the same values are written";
            rest.push(line.into());
        }
        Ok(_) => {}
    }
    Diff { patch: changes.into(), rest }
}

struct Differ<'a> {
    /// The old movie, with the changes that have been found so far.
    draft: Draft<'a>,
    paths: StablePaths<'a>,
    changes: Vec<Change>,
    rest: Vec<String>,
}

impl<'a> Differ<'a> {
    fn record(&mut self, change: Change) {
        match self.draft.record(change) {
            Ok(Some(change)) => self.changes.push(change),
            Ok(None) => {}
            Err(error) => self.rest.push(error.to_string()),
        }
    }

    /// Compares two symbols that have no timeline, such as shapes or texts.
    fn compare_art(&mut self, old: Symbol<'a>, new: Symbol<'_>) {
        if !rest::same_except_matrices(old, new) {
            self.rest.push(format!("{old} has other art"));
            return;
        }
        for (before, after) in old.embedded_matrices().iter().zip(new.embedded_matrices()) {
            if before.record.matrix() != after.record.matrix() {
                let path = self.paths.path_to(old).join(embedded_matrix_step(before));
                self.record(Change::new(path, Action::Set(after.record.matrix())));
            }
        }
    }

    fn compare_timelines(&mut self, old: Timeline<'a>, new: Timeline<'_>) {
        let pairs = TrackPairs::new(old, new);
        // Most timelines do not differ, and then their path is never needed.
        let parent = std::cell::LazyCell::new(|| self.paths.path_to(old.symbol()));
        let path_of = |track: Track<'_>| parent.join(track.step());
        self.rest.extend(rest::timeline_differences(old, new, &pairs, path_of));

        let mut done = HashSet::new();
        let mut changes = Vec::new();
        for track in old.tracks() {
            if !done.contains(&track.index) && samples(track, &pairs).iter().any(Sample::differs) {
                let tracks = instance_tracks(track);
                done.extend(tracks.iter().map(|track| track.index));
                changes.extend(instance_changes(&parent, &tracks, &pairs));
            }
        }
        for change in changes {
            self.record(change);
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
