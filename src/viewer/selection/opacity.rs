//! Hiding, showing and fading an object without losing its own fades.
//!
//! Hiding makes every keyframe transparent, and no later edit can tell how they differed. So a new
//! opacity replaces the earlier ones in the patch, and always starts from the movie's keyframes.

use super::EarlierOpacities;
use crate::edit::{Action, Change};
use crate::scene::{Library, Step, Track};
use crate::{Document, Error, Path, Result};

/// The opacity of an object's most opaque keyframe, from 0 to 1. If the patch fades the object's
/// contents, that is included.
pub fn opacity_of(document: &Document, path: &Path) -> Result<f64> {
    let library = document.library();
    let mut opacity = peak_opacity(&instance_tracks(library, path)?);
    let changes = document.changes();
    let mut of_contents = changes.iter().rev().filter(|change| change.contents);
    if let Some(alpha) = of_contents.find_map(|change| alpha_given(library, change, path)) {
        opacity *= alpha;
    }
    Ok(opacity)
}

/// Takes an object's earlier opacities out of the patch, and returns the one that is left to give it.
///
/// `wanted` is the new opacity, or `None` to show the object as it was before it was hidden.
pub(super) fn prepare(
    document: &mut Document,
    path: &Path,
    wanted: Option<f64>,
    earlier: &mut EarlierOpacities,
) -> Result<Option<f64>> {
    let current = opacity_of(document, path)?;
    if wanted.map_or(current > 0.0, |wanted| wanted == current) {
        return Ok(None);
    }
    let replaced = remove_alpha_changes(document, path)?;
    if wanted == Some(0.0) {
        match replaced {
            Some(alpha) => earlier.insert(path.clone(), alpha),
            None => earlier.remove(path),
        };
    }
    if wanted.is_some() {
        return Ok(wanted);
    }
    let is_still_hidden = opacity_of(document, path)? == 0.0;
    Ok(earlier.get(path).copied().or(is_still_hidden.then_some(1.0)))
}

/// Removes the changes that set the opacity of an object or its contents on all frames. Returns
/// the opacity that the last of them gave.
fn remove_alpha_changes(document: &mut Document, path: &Path) -> Result<Option<f64>> {
    let mut latest = None;
    let mut end = usize::MAX;
    loop {
        // A removal may also merge or drop later changes, so the list is read again each time.
        let changes = document.changes();
        let mut candidates = changes.iter().enumerate().take(end).rev();
        let found = candidates.find_map(|(index, change)| {
            Some((index, alpha_given(document.library(), change, path)?))
        });
        let Some((index, alpha)) = found else { return Ok(latest) };
        match document.remove_change(index) {
            Ok(()) => _ = latest.get_or_insert(alpha),
            // The movie was opened with this change in it, so its earlier keyframes are unknown.
            Err(Error::ChangeInOriginal(_)) => {}
            Err(error) => return Err(error),
        }
        end = index;
    }
}

/// The opacity that a change gives to this object, or to its contents, on all frames.
fn alpha_given(library: &Library, change: &Change, path: &Path) -> Option<f64> {
    let (Action::Alpha(alpha), None) = (change.action, &change.frames) else { return None };
    let is_same_target = if change.contents {
        library.symbol_at(&change.path).ok()? == library.symbol_at(path).ok()?
    } else {
        let changed = library.route(&change.path).ok()?.pop()?;
        instance_tracks(library, path).ok()?.contains(&changed)
    };
    is_same_target.then_some(alpha)
}

/// The tracks of an object. One that is removed and placed again under its name has several.
fn instance_tracks<'a>(library: &'a Library, path: &Path) -> Result<Vec<Track<'a>>> {
    let Some(track) = library.route(path)?.pop() else { return Ok(Vec::new()) };
    if track.name().is_none() {
        return Ok(vec![track]);
    }
    Ok(track.timeline().matching(&Step { frame: None, ..track.step() }))
}

fn peak_opacity(tracks: &[Track<'_>]) -> f64 {
    let keys = tracks.iter().flat_map(|track| track.keys());
    keys.map(|key| key.color().alpha()).fold(0.0, f64::max)
}
