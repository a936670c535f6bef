//! What the path of a change means.

use crate::format::{FoundMatrix, Owner};
use crate::scene::{self, Library, Path, Step, Symbol, Track};

use super::Error;

pub(super) enum Target<'a> {
    /// The lives of one instance, in time order. There is at least one.
    Instance(Vec<Track<'a>>),
    /// The matrix of a fill, a stroke or a text.
    EmbeddedMatrix(Symbol<'a>, FoundMatrix),
}

/// The last step of the address of a shape's or text's own matrix.
pub(super) fn carrier_step(found: &FoundMatrix) -> Step {
    match found.owner {
        Owner::Fill { style, .. } => Step::named(style.to_string()),
        _ => Step::named("text"),
    }
}

impl<'a> Target<'a> {
    pub fn find(library: &'a Library, path: &Path) -> Result<Self, Error> {
        let Some(step) = path.steps.last() else {
            return Err(Error::unsuited(
                path,
                "is a whole symbol, which has no matrix; name an object in it",
            ));
        };
        let target = match library.route(path) {
            Ok(route) => Self::instance(path, step, route[route.len() - 1])?,
            Err(error) => Self::carrier(library, path, step).ok_or(error)??,
        };
        match target.owner().imported_from() {
            Some(url) => Err(Error::unsuited(path, format!("is a part of {url}; edit that file"))),
            None => Ok(target),
        }
    }

    fn instance(path: &Path, step: &Step, found: Track<'a>) -> Result<Self, Error> {
        let tracks = found.timeline().matching(step);
        if step.name.is_none() && tracks.len() > 1 {
            let parent = path.prefix(path.steps.len() - 1);
            let candidates = tracks.iter().map(|&track| parent.join(step_for(&[track]))).collect();
            return Err(scene::Error::Ambiguous { path: path.clone(), candidates }.into());
        }
        Ok(Self::Instance(tracks))
    }

    /// `None` unless the path goes one step into a shape or text.
    fn carrier(library: &'a Library, path: &Path, step: &Step) -> Option<Result<Self, Error>> {
        let parent = path.prefix(path.steps.len() - 1);
        let symbol = library.symbol_at(&parent).ok()?;
        let matrices = symbol.embedded_matrices();
        let nearest = matrices.iter().map(|found| parent.join(carrier_step(found))).collect();
        let found = matrices
            .iter()
            .find(|found| carrier_step(found) == *step)
            .map(|&found| Self::EmbeddedMatrix(symbol, found));
        (!matrices.is_empty()).then(|| {
            found.ok_or_else(|| scene::Error::UnknownObject { path: path.clone(), nearest }.into())
        })
    }

    /// The symbol whose definition holds the bytes.
    pub fn owner(&self) -> Symbol<'a> {
        match self {
            Self::Instance(tracks) => tracks[0].timeline().symbol(),
            Self::EmbeddedMatrix(symbol, _) => *symbol,
        }
    }
}

/// The plainest step that means just these tracks, which are one track or all that a step matches.
pub(super) fn step_for(tracks: &[Track<'_>]) -> Step {
    let first = tracks[0];
    let (name, depth, frame) = (
        first.name().map(|name| name.to_string()),
        Some(first.depth()),
        Some(*first.frames().start()),
    );
    let steps = [(None, None), (depth, None), (None, frame)].map(|(depth, frame)| Step {
        name: name.clone(),
        depth,
        frame,
    });
    let plainest = steps.into_iter().find(|step| first.timeline().matching(step) == tracks);
    plainest.unwrap_or(Step { name, depth, frame })
}

/// All the lives of the instance that a track is one of: those under the same name.
pub(super) fn lives(track: Track<'_>) -> Vec<Track<'_>> {
    match track.name() {
        Some(_) => track.timeline().matching(&Step { frame: None, ..track.step() }),
        None => vec![track],
    }
}
