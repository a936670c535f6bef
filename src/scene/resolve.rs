//! Resolving a path to the symbol, the tracks or the display object that it refers to.

use std::collections::HashSet;

use super::naming::overlap;
use super::{Error, Library, Object, Path, Root, Scene, Symbol, Track, suggest};

/// A track that matches one step of a path.
#[derive(Clone, Copy)]
struct Candidate<'a> {
    track: Track<'a>,
    /// The index of its parent among the candidates of the previous step.
    parent: usize,
}

/// Why a path has no route. Suggestions are slow to compute, so they are only added for an error.
enum RouteFailure<'a> {
    /// Nothing on the timeline of `parent` matches the step with this index.
    NoMatch { step: usize, parent: Symbol<'a> },
    /// Several tracks that exist at the same time match the step with this index.
    Ambiguous { step: usize, tracks: Vec<Track<'a>> },
}

/// Why a scene has no object at a path.
enum FindFailure<'a> {
    /// The path starts from another symbol than the scene does.
    OtherRoot,
    /// No child of `parent` matches the step with this index.
    NoMatch { step: usize, parent: Object<'a> },
    /// Several children match the step with this index.
    Ambiguous { step: usize, tracks: Vec<Track<'a>> },
}

impl Library {
    /// Returns the symbol that a path starts from.
    ///
    /// # Errors
    ///
    /// Returns [`Error::UnknownSymbol`] if no symbol has the name or id at the start of the path.
    pub fn root(&self, path: &Path) -> Result<Symbol<'_>, Error> {
        let (found, wanted) = match &path.root {
            Root::Main => return Ok(self.main()),
            Root::Id(id) => (self.by_id(*id), id.to_string()),
            Root::Name(name) => (self.by_name(name), name.clone()),
        };
        found.ok_or_else(|| Error::UnknownSymbol {
            nearest: suggest::similar_symbols(self, &wanted),
            symbol: wanted,
        })
    }

    /// Returns the symbol of the instance that a path ends on, on whichever frame it exists.
    ///
    /// # Errors
    ///
    /// Fails in the same cases as [`route`](Self::route).
    pub fn symbol_at(&self, path: &Path) -> Result<Symbol<'_>, Error> {
        match self.route(path)?.last() {
            Some(track) => Ok(track.symbol()),
            None => self.root(path),
        }
    }

    /// Returns the track that each step of a path refers to, on whichever frame it exists.
    ///
    /// A step may match several tracks that follow each other in time. The result then has the
    /// earliest one that contains the rest of the path.
    ///
    /// # Errors
    ///
    /// Returns [`Error::UnknownSymbol`] if the path's root does not exist, [`Error::UnknownObject`]
    /// if a step matches nothing, and [`Error::Ambiguous`] if a step matches several instances that
    /// exist at the same time.
    pub fn route(&self, path: &Path) -> Result<Vec<Track<'_>>, Error> {
        find_route(self.root(path)?, path).map_err(|failure| match failure {
            RouteFailure::NoMatch { step, parent } => unknown_object(path, step, parent),
            RouteFailure::Ambiguous { step, tracks } => ambiguous(path, step, tracks),
        })
    }
}

fn find_route<'a>(root: Symbol<'a>, path: &Path) -> Result<Vec<Track<'a>>, RouteFailure<'a>> {
    let mut parents = vec![root];
    // These are the candidates of each step. One track for each distinct symbol is enough.
    let mut levels: Vec<Vec<Candidate<'a>>> = Vec::new();
    for (step_index, step) in path.steps.iter().enumerate() {
        let mut candidates = Vec::new();
        let mut seen = HashSet::new();
        for (parent, symbol) in parents.iter().enumerate() {
            let Some(timeline) = symbol.timeline() else { continue };
            let tracks = timeline.matching(step);
            if overlap(tracks.iter().copied()) {
                return Err(RouteFailure::Ambiguous { step: step_index, tracks });
            }
            for track in tracks {
                if seen.insert(track.symbol()) {
                    candidates.push(Candidate { track, parent });
                }
            }
        }
        if candidates.is_empty() {
            return Err(RouteFailure::NoMatch { step: step_index, parent: parents[0] });
        }
        parents = candidates.iter().map(|candidate| candidate.track.symbol()).collect();
        levels.push(candidates);
    }
    // Walk back up from the first candidate of the last step.
    let mut route = Vec::new();
    let mut chosen = 0;
    for candidates in levels.iter().rev() {
        route.push(candidates[chosen].track);
        chosen = candidates[chosen].parent;
    }
    route.reverse();
    Ok(route)
}

impl Scene<'_> {
    /// Returns the object at a path, or `None` if it exists only on other frames.
    ///
    /// # Errors
    ///
    /// Returns [`Error::UnknownSymbol`] or [`Error::UnknownObject`] if the path leads nowhere on any
    /// frame, and [`Error::Ambiguous`] if it matches several objects.
    pub fn get(&self, path: &Path) -> Result<Option<Object<'_>>, Error> {
        let root = self.root.library.root(path)?;
        let failure = match self.search(root, path) {
            Ok(object) => return Ok(Some(object)),
            Err(failure) => failure,
        };
        let is_on_other_frames = match failure {
            FindFailure::OtherRoot => find_route(root, path).is_ok(),
            FindFailure::NoMatch { step, parent } => {
                first_match(path, step, parent).is_some() || find_route(root, path).is_ok()
            }
            FindFailure::Ambiguous { .. } => false,
        };
        if is_on_other_frames { Ok(None) } else { Err(failure.into_error(path)) }
    }

    /// Returns the object at a path. The path must start from the same symbol as the scene.
    ///
    /// # Errors
    ///
    /// Returns [`Error::NotOnFrame`] if the object exists only on other frames,
    /// [`Error::UnknownSymbol`] or [`Error::UnknownObject`] if the path leads nowhere, and
    /// [`Error::Ambiguous`] if it matches several objects.
    pub fn find(&self, path: &Path) -> Result<Object<'_>, Error> {
        let root = self.root.library.root(path)?;
        self.search(root, path).map_err(|failure| failure.into_error(path))
    }

    /// Returns whether [`find`](Self::find) would succeed for a path from the scene's own root.
    pub(super) fn contains(&self, path: &Path) -> bool {
        self.search(self.root, path).is_ok()
    }

    fn search(&self, root: Symbol<'_>, path: &Path) -> Result<Object<'_>, FindFailure<'_>> {
        if root != self.root {
            return Err(FindFailure::OtherRoot);
        }
        let mut parent = self.root();
        for (index, step) in path.steps.iter().enumerate() {
            let is_match =
                |child: &Object<'_>| child.track().is_some_and(|track| step.matches(track));
            let matches: Vec<_> = parent.children().filter(is_match).collect();
            match matches[..] {
                [only] => parent = only,
                [] => return Err(FindFailure::NoMatch { step: index, parent }),
                _ => {
                    let tracks = matches.into_iter().filter_map(Object::track).collect();
                    return Err(FindFailure::Ambiguous { step: index, tracks });
                }
            }
        }
        Ok(parent)
    }
}

impl FindFailure<'_> {
    fn into_error(self, path: &Path) -> Error {
        match self {
            Self::OtherRoot => Error::UnknownObject { path: path.clone(), nearest: Vec::new() },
            Self::NoMatch { step, parent } => match first_match(path, step, parent) {
                Some(track) => not_on_frame(path, step, parent, track),
                None => unknown_object(path, step, parent.symbol()),
            },
            Self::Ambiguous { step, tracks } => ambiguous(path, step, tracks),
        }
    }
}

/// Returns the earliest track on the parent's timeline that a step of the path matches.
fn first_match<'a>(path: &Path, step: usize, parent: Object<'a>) -> Option<Track<'a>> {
    parent.symbol().timeline()?.matching(&path.steps[step]).first().copied()
}

fn ambiguous(path: &Path, step: usize, tracks: Vec<Track<'_>>) -> Error {
    let candidates = suggest::distinct_paths(path.prefix(step), tracks).collect();
    Error::Ambiguous { path: path.prefix(step + 1), candidates }
}

fn not_on_frame(path: &Path, step: usize, parent: Object<'_>, track: Track<'_>) -> Error {
    let (first, last) = track.frames().into_inner();
    let parent_name = match step {
        0 => parent.symbol().to_string(),
        _ => format!("`{}`", path.prefix(step)),
    };
    let frame = parent.frame().unwrap_or(1);
    Error::NotOnFrame { path: path.prefix(step + 1), parent: parent_name, frame, first, last }
}

fn unknown_object(path: &Path, step: usize, parent: Symbol<'_>) -> Error {
    let nearest = suggest::similar_objects(path, step, parent);
    Error::UnknownObject { path: path.prefix(step + 1), nearest }
}
