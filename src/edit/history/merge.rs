//! Merging edits that affect the same keyframes.
//!
//! Keyframes are rounded after every edit, so a merged action can give a slightly different result.
//! Each merge is therefore tried on the draft, and kept only if the result is exactly the same.
//! That also makes merging safe for any kind of action.

use std::collections::{BTreeSet, HashMap};

use crate::edit::adapt::without_noise;
use crate::edit::diff::action_between;
use crate::edit::draft::{Aspect, Draft, Selection, Snapshot};
use crate::edit::patch::Action;
use crate::geom::OutOfRange;

/// An action on some keyframes.
#[derive(Clone)]
pub(super) struct Edit {
    /// The index of the change in the history that provides its path and frames.
    pub index: usize,
    pub selection: Selection,
    pub action: Action,
}

/// Performs a group of edits to one aspect, and returns a short list with the same effect.
pub(super) fn shorten(draft: &mut Draft<'_>, edits: Vec<Edit>) -> Result<Vec<Edit>, OutOfRange> {
    let mut first_uses: HashMap<&Selection, usize> = HashMap::new();
    for edit in &edits {
        first_uses.entry(&edit.selection).or_insert(edit.index);
    }
    if first_uses.len() == 1 {
        return merge_run(draft, &edits);
    }

    let tracks: BTreeSet<_> = edits.iter().flat_map(|edit| &edit.selection.tracks).collect();
    let rects: BTreeSet<_> = edits.iter().flat_map(|edit| &edit.selection.rects).collect();
    let mut everything = Selection::of_tracks(tracks.into_iter().copied().collect());
    everything.rects.extend(rects);
    let start = draft.snapshot(&everything);
    let in_order = merge_runs(draft, &edits)?;
    let goal = draft.snapshot(&everything);
    if goal.plays_like(&start) {
        return Ok(Vec::new());
    }

    // The last edit may have overwritten all the others.
    let last_alone = in_order[in_order.len().saturating_sub(1)..].to_vec();
    // Edits to different frames can often be reordered, which brings more of them together.
    let mut regrouped = edits.clone();
    regrouped.sort_by_key(|edit| first_uses[&edit.selection]);

    let mut shortest = in_order;
    for candidate in [last_alone, regrouped] {
        draft.restore(&everything, &start);
        if let Ok(merged) = merge_runs(draft, &candidate)
            && merged.len() < shortest.len()
            && draft.snapshot(&everything).plays_like(&goal)
        {
            shortest = merged;
        }
    }
    draft.restore(&everything, &goal);
    Ok(shortest)
}

/// Performs edits, and merges each run of consecutive ones that have the same selection.
fn merge_runs(draft: &mut Draft<'_>, edits: &[Edit]) -> Result<Vec<Edit>, OutOfRange> {
    let mut merged = Vec::new();
    for run in edits.chunk_by(|a, b| a.selection == b.selection) {
        merged.extend(merge_run(draft, run)?);
    }
    Ok(merged)
}

/// Performs edits that have the same selection, and merges them into one if that is possible.
fn merge_run(draft: &mut Draft<'_>, run: &[Edit]) -> Result<Vec<Edit>, OutOfRange> {
    let Some(first) = run.first() else { return Ok(Vec::new()) };
    let selection = &first.selection;
    let before = draft.snapshot(selection);
    let merged = merge_neighbours(draft, selection, run)?;
    let after = draft.snapshot(selection);
    if after.plays_like(&before) {
        return Ok(Vec::new());
    }
    if merged.len() == 1 {
        return Ok(merged);
    }
    let mut works = |action: &Action| {
        let is_allowed = selection.reference_child.is_none() || action.suits_contents();
        is_allowed && has_result(draft, selection, &before, *action, &after)
    };
    let combined = run.iter().map(|edit| edit.action).reduce(combine).filter(&mut works);
    let fitted = || action_between(Aspect::of(first.action), &before, &after).filter(works);
    Ok(match combined.or_else(fitted) {
        Some(action) => vec![Edit { action, ..first.clone() }],
        None => merged,
    })
}

/// Performs edits that have the same selection, and merges each with the one before where it can.
fn merge_neighbours(
    draft: &mut Draft<'_>,
    selection: &Selection,
    run: &[Edit],
) -> Result<Vec<Edit>, OutOfRange> {
    let mut merged: Vec<Edit> = Vec::new();
    // The keyframes as they were before the last edit in `merged`.
    let mut before_last = draft.snapshot(selection);
    for edit in run {
        let before = draft.snapshot(selection);
        draft.perform(selection, edit.action)?;
        if let Some(last) = merged.last_mut() {
            let combined = combine(last.action, edit.action);
            let after = draft.snapshot(selection);
            if has_result(draft, selection, &before_last, combined, &after) {
                last.action = combined;
                continue;
            }
        }
        merged.push(edit.clone());
        before_last = before;
    }
    Ok(merged)
}

/// Returns whether an action turns `before` into `after`. The draft is left in the state `after`.
fn has_result(
    draft: &mut Draft<'_>,
    selection: &Selection,
    before: &Snapshot,
    action: Action,
    after: &Snapshot,
) -> bool {
    draft.restore(selection, before);
    let matches =
        draft.perform(selection, action).is_ok() && draft.snapshot(selection).plays_like(after);
    draft.restore(selection, after);
    matches
}

/// Guesses one action that does the work of two. The caller has to check the guess.
fn combine(earlier: Action, later: Action) -> Action {
    match (earlier, later) {
        (Action::Transform(first), Action::Transform(second)) => {
            Action::Transform(without_noise(first.then(second)))
        }
        (Action::Set(matrix), Action::Transform(_)) => {
            later.apply_to_matrix(matrix).map_or(later, Action::Set)
        }
        _ => later,
    }
}
