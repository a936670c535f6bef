//! Finding what the path of a change refers to.

use std::collections::HashSet;

use super::error::Error;
use crate::format::{FoundMatrix, Owner};
use crate::scene::{self, Library, Path, Step, Symbol, Timeline, Track};

/// What a change is made to.
pub(super) enum Target<'a> {
    /// The tracks of one instance, in time order. There is at least one.
    Instance(Vec<Track<'a>>),
    /// The matrix of a fill, a stroke or a text, and the symbol whose definition holds it.
    EmbeddedMatrix(Symbol<'a>, FoundMatrix),
}

impl<'a> Target<'a> {
    /// Finds the target of a path. It must be in the library's own movie, not in an imported one.
    pub fn find(library: &'a Library, path: &Path) -> Result<Self, Error> {
        let Some(step) = path.steps.last() else {
            let cause = "is a whole symbol, which has no matrix; name an object in it";
            return Err(Error::unsuited(path, cause));
        };
        let target = match library.route(path) {
            Ok(route) => Self::instance(path, step, route[route.len() - 1])?,
            Err(error) => Self::embedded_matrix(library, path, step)?.ok_or(error)?,
        };
        match target.owner().imported_from() {
            Some(url) => Err(Error::unsuited(path, format!("is a part of {url}; edit that file"))),
            None => Ok(target),
        }
    }

    fn instance(path: &Path, step: &Step, found: Track<'a>) -> Result<Self, Error> {
        let tracks = found.timeline().matching(step);
        // Unnamed objects that use one depth at different times are unrelated.
        if step.name.is_none() && tracks.len() > 1 {
            let parent = parent_path(path);
            let candidates = tracks.iter().map(|&track| parent.join(step_for(&[track]))).collect();
            return Err(scene::Error::Ambiguous { path: path.clone(), candidates }.into());
        }
        Ok(Self::Instance(tracks))
    }

    /// Returns `None` unless the path's parent is a shape or text that has matrices.
    fn embedded_matrix(
        library: &'a Library,
        path: &Path,
        step: &Step,
    ) -> Result<Option<Self>, Error> {
        let parent = parent_path(path);
        let Ok(symbol) = library.symbol_at(&parent) else { return Ok(None) };
        let matrices = symbol.embedded_matrices();
        if matrices.is_empty() {
            return Ok(None);
        }
        if let Some(&found) = matrices.iter().find(|found| embedded_matrix_step(found) == *step) {
            return Ok(Some(Self::EmbeddedMatrix(symbol, found)));
        }
        let nearest = matrices.iter().map(|found| parent.join(embedded_matrix_step(found)));
        Err(scene::Error::UnknownObject { path: path.clone(), nearest: nearest.collect() }.into())
    }

    /// Returns the symbol whose definition holds the target's bytes.
    pub fn owner(&self) -> Symbol<'a> {
        match self {
            Self::Instance(tracks) => tracks[0].timeline().symbol(),
            Self::EmbeddedMatrix(symbol, _) => *symbol,
        }
    }
}

/// Returns a path without its last step.
pub(super) fn parent_path(path: &Path) -> Path {
    path.prefix(path.steps.len().saturating_sub(1))
}

/// Returns the last step of the address of a shape's or text's own matrix, such as `fill1`.
pub(super) fn embedded_matrix_step(found: &FoundMatrix) -> Step {
    match found.owner {
        Owner::Fill { style, .. } => Step::named(style.to_string()),
        _ => Step::named("text"),
    }
}

/// Returns the shortest path step that refers to exactly these tracks.
///
/// They must be a single track, or all the tracks that some step matches.
pub(super) fn step_for(tracks: &[Track<'_>]) -> Step {
    let first = tracks[0];
    let name = first.name().map(|name| name.to_string());
    let depth = Some(first.depth());
    let frame = Some(*first.frames().start());
    for (depth, frame) in [(None, None), (depth, None), (None, frame)] {
        let step = Step { name: name.clone(), depth, frame };
        if first.timeline().matching(&step) == tracks {
            return step;
        }
    }
    Step { name, depth, frame }
}

/// Returns all tracks of the instance that a track belongs to.
///
/// An object that is removed and later placed again under the same name counts as one instance.
pub(super) fn instance_tracks(track: Track<'_>) -> Vec<Track<'_>> {
    match track.name() {
        Some(_) => track.timeline().matching(&Step { frame: None, ..track.step() }),
        None => vec![track],
    }
}

/// Returns the tracks of a timeline, grouped by instance.
pub(super) fn instances(timeline: Timeline<'_>) -> Vec<Vec<Track<'_>>> {
    let mut seen = HashSet::new();
    let mut instances = Vec::new();
    for track in timeline.tracks() {
        if !seen.contains(&track.index) {
            let tracks = instance_tracks(track);
            seen.extend(tracks.iter().map(|track| track.index));
            instances.push(tracks);
        }
    }
    instances
}
