//! Reworking an edit history: a list of changes that were made one after another.

mod merge;
#[cfg(test)]
mod tests;

use std::collections::HashMap;

use super::adapt::adapted;
use super::draft::{Aspect, Draft, TrackId};
use super::error::Error;
use super::patch::{Action, Change};
use crate::scene::Library;
use merge::Edit;

/// Makes the changes in order, and returns each with a fresh `was` and `at`, or `None` where it
/// has no effect.
///
/// No change is skipped because of its old `was`. That only serves to keep the pivot of a scale
/// or rotation with its target, if the target is now somewhere else.
pub(crate) fn rerecord(
    library: &Library,
    changes: &[Change],
) -> Result<Vec<Option<Change>>, Error> {
    let mut draft = Draft::new(library);
    let mut recorded = Vec::with_capacity(changes.len());
    for change in changes {
        let mut change = change.clone();
        let selection = draft.select(&change)?;
        let now = draft.state(&selection, &change);
        if let (Action::Transform(_), Some(was)) = (change.action, change.was)
            && was != now
        {
            change.action = adapted(change.action, was, now);
        }
        recorded.push(draft.record_selected(&selection, change)?);
    }
    Ok(recorded)
}

/// Returns a short list of changes that leaves exactly the same keyframes as the history does.
///
/// The changes are in the order in which their targets first appear, and have a correct `was`.
/// The work is proportional to the keyframes that the history affects, not to the movie's size.
pub(crate) fn net_changes(library: &Library, changes: &[Change]) -> Result<Vec<Change>, Error> {
    let mut draft = Draft::new(library);
    let mut edits = Vec::with_capacity(changes.len());
    for (index, change) in changes.iter().enumerate() {
        edits.push(Edit { index, selection: draft.select(change)?, action: change.action });
    }

    let mut merged = Vec::new();
    for group in independent_groups(edits) {
        // The edits of a group depend on each other, so sorting must not change their order.
        let mut position = 0;
        for edit in merge::shorten(&mut draft, group)? {
            position = edit.index.max(position);
            merged.push((position, edit));
        }
    }
    merged.sort_by_key(|&(position, _)| position);

    let mut draft = Draft::new(library);
    let mut net = Vec::new();
    for (_, edit) in merged {
        let change = Change { action: edit.action, ..changes[edit.index].clone() };
        if let Some(change) = draft.record(change)? {
            net.push(change);
        }
    }
    Ok(net)
}

/// Splits edits into groups, so that no two groups change the same aspect of the same track.
fn independent_groups(edits: Vec<Edit>) -> Vec<Vec<Edit>> {
    // This is a union-find: each edit points to an edit of its group, and the root to itself.
    let mut parents: Vec<usize> = (0..edits.len()).collect();
    let mut first_edits: HashMap<(Aspect, TrackId), usize> = HashMap::new();
    for (index, edit) in edits.iter().enumerate() {
        for track in edit.selection.ids() {
            let first = *first_edits.entry((Aspect::of(edit.action), track)).or_insert(index);
            let own_root = find_root(&mut parents, index);
            let other_root = find_root(&mut parents, first);
            parents[own_root.max(other_root)] = own_root.min(other_root);
        }
    }
    let mut groups = vec![Vec::new(); edits.len()];
    for (index, edit) in edits.into_iter().enumerate() {
        groups[find_root(&mut parents, index)].push(edit);
    }
    groups.retain(|group| !group.is_empty());
    groups
}

fn find_root(parents: &mut [usize], mut index: usize) -> usize {
    while parents[index] != index {
        parents[index] = parents[parents[index]];
        index = parents[index];
    }
    index
}
