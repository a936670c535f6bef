//! Suggestions for a path that leads nowhere.

use std::collections::HashSet;

use super::error::name_distance;
use super::{Library, Path, Root, Step, Symbol, Timeline, Track};

/// The number of suggestions of each kind.
const MAX_SUGGESTIONS: usize = 5;
/// The number of levels that are searched for an instance whose parents were left out.
const MAX_SEARCH_LEVELS: usize = 16;

/// Returns the paths of the symbols whose names are most like `wanted`.
pub(super) fn similar_symbols(library: &Library, wanted: &str) -> Vec<Path> {
    let mut names: Vec<String> =
        library.symbols().filter_map(Symbol::name).map(|name| name.to_string()).collect();
    names.sort_by_cached_key(|name| name_distance(wanted, name));
    names.into_iter().take(MAX_SUGGESTIONS).map(|name| Root::Name(name).into()).collect()
}

/// Returns what may have been meant by a path whose step at `step_index` matches nothing in
/// `parent`. The likeliest comes first.
pub(super) fn similar_objects(path: &Path, step_index: usize, parent: Symbol<'_>) -> Vec<Path> {
    let wanted = &path.steps[step_index];
    let parent_path = path.prefix(step_index);
    let mut suggestions = Vec::new();
    if let Some(name) = &wanted.name {
        // The colon after a symbol's name or id is easily forgotten.
        let library = parent.library;
        if step_index == 0
            && path.root == Root::Main
            && let Some(symbol) =
                library.by_name(name).or_else(|| library.by_id(name.parse().ok()?))
        {
            suggestions.push(symbol.path());
        }
        // ActionScript separates the steps of a path with dots.
        let last_name = name.rsplit('.').next().unwrap_or(name);
        suggestions.extend(descendants_named(parent, parent_path.clone(), last_name));
    }
    let mut siblings: Vec<Track<'_>> = tracks_of(parent).collect();
    siblings.sort_by_cached_key(|&track| step_distance(wanted, track));
    suggestions.extend(distinct_paths(parent_path, siblings).take(MAX_SUGGESTIONS));
    suggestions
}

/// Returns the path of each of these children of `parent`, without repeats.
pub(super) fn distinct_paths(parent: Path, tracks: Vec<Track<'_>>) -> impl Iterator<Item = Path> {
    let mut seen = HashSet::new();
    let steps = tracks.into_iter().map(Track::step).filter(move |step| seen.insert(step.clone()));
    steps.map(move |step| parent.join(step))
}

/// Measures how far a track is from matching a step: by name if the step has one, else by depth.
fn step_distance(wanted: &Step, track: Track<'_>) -> u32 {
    match (&wanted.name, track.name()) {
        (Some(wanted), Some(name)) => name_distance(wanted, &name.decode()),
        (Some(_), None) => u32::MAX,
        (None, _) => wanted.depth.unwrap_or(0).abs_diff(track.depth()).into(),
    }
}

/// Searches breadth first for instances with this name, below the direct children of `top`.
fn descendants_named(top: Symbol<'_>, top_path: Path, name: &str) -> Vec<Path> {
    let mut found = Vec::new();
    let mut seen = HashSet::from([top]);
    let mut parents = vec![(top, top_path)];
    for level in 0..MAX_SEARCH_LEVELS {
        for (parent, parent_path) in std::mem::take(&mut parents) {
            for track in tracks_of(parent) {
                let has_name =
                    track.name().is_some_and(|own| own.decode().eq_ignore_ascii_case(name));
                if level > 0 && has_name && found.len() < MAX_SUGGESTIONS {
                    let path = parent_path.join(track.step());
                    if !found.contains(&path) {
                        found.push(path);
                    }
                }
                let symbol = track.symbol();
                if symbol.kind().has_timeline() && seen.insert(symbol) {
                    parents.push((symbol, parent_path.join(track.step())));
                }
            }
        }
    }
    found
}

fn tracks_of(symbol: Symbol<'_>) -> impl Iterator<Item = Track<'_>> {
    symbol.timeline().into_iter().flat_map(Timeline::tracks)
}
