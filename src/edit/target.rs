//! Finding what the path of a change refers to.

use std::collections::HashSet;

use super::error::Error;
use crate::format::{FoundMatrix, Kind, Owner};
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

/// Returns the symbols that a path shows, in time order and each once. There is at least one.
///
/// A named instance can show different symbols on different frames. All of them must be defined in
/// the library's own movie.
pub(super) fn definitions<'a>(library: &'a Library, path: &Path) -> Result<Vec<Symbol<'a>>, Error> {
    let mut symbols = if path.steps.is_empty() {
        vec![library.root(path)?]
    } else {
        match Target::find(library, path)? {
            Target::Instance(tracks) => tracks.into_iter().map(Track::symbol).collect(),
            Target::EmbeddedMatrix(..) => {
                return Err(Error::unsuited(path, "is only a matrix, not a clip or a text field"));
            }
        }
    };
    let mut seen = HashSet::new();
    symbols.retain(|symbol| seen.insert(symbol.index));
    for symbol in &symbols {
        if let Some(url) = symbol.imported_from() {
            return Err(Error::unsuited(path, format!("is imported from {url}; edit that file")));
        }
        if symbol.kind() == Kind::Import {
            return Err(Error::unsuited(path, "is imported from another file; edit that file"));
        }
    }
    Ok(symbols)
}

/// Returns the timelines that hold the contents of the clip at a path. There is at least one.
pub(super) fn clip_timelines<'a>(
    library: &'a Library,
    path: &Path,
) -> Result<Vec<Timeline<'a>>, Error> {
    let symbols = definitions(library, path)?;
    let timelines: Option<Vec<_>> = symbols.iter().map(|symbol| symbol.timeline()).collect();
    timelines.ok_or_else(|| {
        let leaf =
            symbols.iter().find(|symbol| !symbol.kind().has_timeline()).unwrap_or(&symbols[0]);
        Error::unsuited(path, format!("is {leaf}, not a sprite or a button, so it has no contents"))
    })
}

/// Returns the definitions of the text field at a path. There is at least one.
pub(super) fn text_fields<'a>(library: &'a Library, path: &Path) -> Result<Vec<Symbol<'a>>, Error> {
    let mut symbols = definitions(library, path)?;
    let first = symbols[0];
    symbols.retain(|symbol| symbol.kind() == Kind::EditText);
    if symbols.is_empty() {
        let cause = format!("is {first}, not a text field, so it has no box to resize");
        return Err(Error::unsuited(path, cause));
    }
    Ok(symbols)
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
