//! What a change to a clip's contents needs beyond a change to one object.
//!
//! Its `was` describes only one child. An update of the game may have put other children first, and
//! another patch may change that child alone.

use std::collections::{HashMap, HashSet};

use super::job::{Job, KeyId};
use crate::edit::draft::{Aspect, Draft};
use crate::edit::patch::Was;
use crate::geom::StoredMatrix;
use crate::scene::Path;

/// The matrices that the changes to one clip's contents expect of the child that they describe.
struct Expected {
    /// The matrix before the first change.
    first: StoredMatrix,
    /// The matrices before and after every change, in their raw form.
    all: HashSet<[i32; 6]>,
}

/// Finds the child that each job's `was` describes, in clips that have gained or lost children.
pub(super) fn find_reference_children(draft: &Draft<'_>, jobs: &mut [Job<'_>]) {
    let mut by_clip: HashMap<&Path, Expected> = HashMap::new();
    for change in jobs.iter().map(|job| job.change).filter(|change| change.contents) {
        let Some(Was::Matrix(was)) = change.was else { continue };
        let expected = by_clip
            .entry(&change.path)
            .or_insert_with(|| Expected { first: was, all: HashSet::new() });
        expected.all.insert(was.to_raw());
        if let Ok(result) = change.action.apply_to_matrix(was) {
            expected.all.insert(result.to_raw());
        }
    }
    for job in jobs.iter_mut().filter(|job| job.change.contents) {
        if let Some(old_count) = job.change.children
            && old_count as usize != job.selection.tracks.len()
            && let Some(expected) = by_clip.get(&job.change.path)
        {
            let found = find_child(draft, job, old_count as usize, expected);
            job.selection.reference_child = Some(found.unwrap_or(0));
            job.is_reference_lost = found.is_none();
        }
    }
}

/// Returns the index of the child that was the first when the clip had `old_count` children.
fn find_child(
    draft: &Draft<'_>,
    job: &Job<'_>,
    old_count: usize,
    expected: &Expected,
) -> Option<usize> {
    let mut selection = job.selection.clone();
    let mut matrices = Vec::new();
    for index in 0..job.selection.tracks.len() {
        selection.reference_child = Some(index);
        matrices.push(draft.reference_key(&selection, job.change.at)?.1.matrix);
    }
    // Only new children can come before it. One of them may happen to stand where a change would
    // put it, so a child that is still unchanged is preferred.
    let added = matrices.len().saturating_sub(old_count);
    let unchanged = matrices.iter().take(added + 1).position(|&matrix| matrix == expected.first);
    unchanged.or_else(|| matrices.iter().position(|matrix| expected.all.contains(&matrix.to_raw())))
}

/// What one keyframe would be if only one of the two kinds of change had been made to it.
struct KeyStates {
    after_contents_changes: Was,
    after_child_changes: Was,
}

/// Keeps the changes to a clip's contents apart from the changes to its single children.
///
/// The two kinds add up, as changes to a parent and to its child do. So neither may take the work
/// of the other for its own, or for a move of its whole target.
#[derive(Default)]
pub(super) struct SeparateStates {
    /// The matrices that some job's `was` describes, and that both kinds of change affect.
    keys: HashMap<KeyId, KeyStates>,
}

impl SeparateStates {
    pub fn new(draft: &Draft<'_>, jobs: &[Job<'_>]) -> Self {
        let mut states = Self::default();
        if !jobs.iter().any(|job| job.change.contents) {
            return states;
        }
        let matrix_jobs = || jobs.iter().filter(|job| job.aspect() == Aspect::Matrix);
        let mut affected = HashSet::new();
        for job in matrix_jobs() {
            affected.extend(job.key_ids(draft).into_iter().map(|id| (id, job.change.contents)));
        }
        for job in matrix_jobs() {
            let id = job.reference_id(draft);
            if affected.contains(&(id, !job.change.contents)) {
                let state = draft.state(&job.selection, job.change);
                let key = KeyStates { after_contents_changes: state, after_child_changes: state };
                states.keys.insert(id, key);
            }
        }
        states
    }

    /// Returns the state of a job's target without the changes of the other kind that have been
    /// made so far, or `None` if no change of the other kind affects it.
    pub fn own_state(&self, draft: &Draft<'_>, job: &Job<'_>) -> Option<Was> {
        if self.keys.is_empty() {
            return None;
        }
        let key = self.keys.get(&job.reference_id(draft))?;
        Some(if job.change.contents { key.after_contents_changes } else { key.after_child_changes })
    }

    /// Notes that a job's change has been made.
    pub fn add(&mut self, draft: &Draft<'_>, job: &Job<'_>) {
        if self.keys.is_empty() {
            return;
        }
        for id in job.key_ids(draft) {
            let Some(key) = self.keys.get_mut(&id) else { continue };
            let state = if job.change.contents {
                &mut key.after_contents_changes
            } else {
                &mut key.after_child_changes
            };
            *state = job.change.action.apply_to_state(*state).unwrap_or(*state);
        }
    }
}
