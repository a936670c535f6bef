//! Finding and measuring the target of a request.

use crate::edit::boxes::{BoundsMode, BoundsSource, choose_box};
use crate::edit::error::Error;
use crate::edit::request::{Pivot, Request};
use crate::edit::stable_paths::most_stable_path;
use crate::edit::target::{Target, instance_tracks, parent_path, step_for};
use crate::format::FoundMatrix;
use crate::geom::{Bounds, Matrix, StoredMatrix, Vec2};
use crate::scene::{self, Frame, Hold, Library, Moment, Object, Path, Scene, Step, Symbol, Track};

/// Where the box that a [`Pivot::Box`] is on was found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct MeasuredBox {
    /// Which box it is.
    pub source: BoundsSource,
    /// The scene that it is in, if that is not the one of [`Plan::moment`](super::Plan::moment).
    pub moment: Option<Moment>,
}

/// The target of a request, found and measured.
pub(super) struct Located {
    /// The value for [`Plan::path`](super::Plan::path).
    pub path: Path,
    /// The path to write into the patch, chosen to survive updates of the game.
    pub stable_path: Path,
    pub moment: Option<Moment>,
    pub measured_box: Option<MeasuredBox>,
    /// The matrix that the object has in the scene of `moment`.
    pub local: StoredMatrix,
    /// The box that its definition stores, in that scene.
    pub own_bounds: Bounds,
    pub measurements: Measurements,
}

/// The geometry of an object before it is changed.
///
/// The request's coordinates are the stage's, or the parent's if the request is local.
pub(super) struct Measurements {
    /// The object's matrix in its parent's coordinates.
    pub local: StoredMatrix,
    /// The transform from the parent's coordinates to the request's.
    pub parent: Matrix,
    /// The object's registration point, in the request's coordinates.
    pub origin: Vec2,
    /// The object's bounding box, in the request's coordinates.
    pub bounds: Bounds,
}

impl Measurements {
    /// Returns where a pivot is, in the request's coordinates. `path` is for the error.
    pub fn pivot(&self, pivot: Pivot, path: &Path) -> Result<Vec2, Error> {
        match pivot {
            Pivot::Origin => Ok(self.origin),
            Pivot::Point(point) => Ok(point),
            Pivot::Box(fraction) => self.bounds.at(fraction.x, fraction.y).ok_or_else(|| {
                Error::unsuited(path, "is empty, so it has no box; use its origin as the pivot")
            }),
        }
    }
}

/// Finds and measures the target of a request.
pub(super) fn locate(library: &Library, path: &Path, request: &Request) -> Result<Located, Error> {
    if path.steps.is_empty() && (request.contents || request.text_box.is_some()) {
        return locate_object(library, path, request);
    }
    match Target::find(library, path) {
        Ok(Target::EmbeddedMatrix(symbol, found)) => {
            Ok(locate_embedded_matrix(path, symbol, &found))
        }
        // A path that is ambiguous over the whole timeline may be unique in one scene.
        Ok(Target::Instance(_)) | Err(Error::Scene(scene::Error::Ambiguous { .. })) => {
            locate_object(library, path, request)
        }
        Err(error) => Err(error),
    }
}

fn locate_embedded_matrix(path: &Path, symbol: Symbol<'_>, found: &FoundMatrix) -> Located {
    let local = found.record.matrix();
    let step = path.steps[path.steps.len() - 1].clone();
    Located {
        path: path.clone(),
        stable_path: most_stable_path(symbol, parent_path(path)).join(step),
        moment: None,
        measured_box: None,
        own_bounds: symbol.own_bounds(0),
        local,
        measurements: Measurements {
            local,
            parent: Matrix::IDENTITY,
            origin: local.to_matrix().translation(),
            bounds: symbol.own_bounds(0),
        },
    }
}

fn locate_object(library: &Library, path: &Path, request: &Request) -> Result<Located, Error> {
    let asked_moment = moment_to_measure(library, path, request)?;
    let scene = library.scene(path, &asked_moment)?;
    let object = scene.find(path)?;
    let (exact_path, stable_path) = match (object.parent(), object.track(), path.steps.last()) {
        (Some(parent), Some(track), Some(step)) => {
            let exact_step = step_for(&tracks_of_step(track, step));
            let stable_parent = most_stable_path(parent.symbol(), parent.path());
            (parent.path().join(exact_step.clone()), stable_parent.join(exact_step))
        }
        _ => (path.clone(), most_stable_path(object.symbol(), path.clone())),
    };

    let (source, other_scene) = match request.bounds {
        BoundsMode::Stored => (BoundsSource::Stored, None),
        BoundsMode::Visible => {
            // A change to some frames must be measured on one of them.
            let is_fixed = request.frames.is_some();
            let choice = choose_box(library, object, &exact_path, &asked_moment, is_fixed);
            (choice.source, choice.scene)
        }
    };
    // A pivot on the box has to stay in place where the object shows. The object and its parent may
    // stand elsewhere on that frame, so their matrices are taken from there too.
    let measured = match (&other_scene, request.pivot) {
        (Some(scene), Pivot::Box(_)) => scene.find(&exact_path)?,
        _ => object,
    };
    Ok(Located {
        stable_path,
        own_bounds: object.symbol().own_bounds(0),
        moment: Some(fixed_moment(&scene, &request.moment)),
        measured_box: Some(MeasuredBox {
            source,
            moment: other_scene.as_ref().map(Scene::to_moment),
        }),
        local: stored_matrix(object),
        measurements: measure(measured, source, request.local),
        path: exact_path,
    })
}

/// Returns a moment that gives the same frames as `scene`, whatever the edit changes.
fn fixed_moment(scene: &Scene<'_>, asked: &Moment) -> Moment {
    if asked.reveal {
        return scene.to_moment();
    }
    let mut moment = asked.clone();
    moment.frame = Some(Frame::Number(scene.frame()));
    moment.holds = scene.holds().to_vec();
    moment
}

fn stored_matrix(object: Object<'_>) -> StoredMatrix {
    object.key().map(|key| key.matrix()).unwrap_or_default()
}

/// Returns the tracks that a path step refers to, given the one that it matched in the scene.
fn tracks_of_step<'a>(found: Track<'a>, step: &Step) -> Vec<Track<'a>> {
    if step.name.is_none() {
        return vec![found];
    }
    instance_tracks(found).into_iter().filter(|&track| step.matches(track)).collect()
}

/// Returns the moment at which to measure the object.
///
/// If the request is limited to some frames and names no scene, this is the first of those frames
/// on which the object exists, or for its contents, on which it has any.
fn moment_to_measure(library: &Library, path: &Path, request: &Request) -> Result<Moment, Error> {
    let mut moment = request.moment.clone();
    let (Some(frames), None) = (&request.frames, &moment.frame) else { return Ok(moment) };
    if request.contents {
        let mut first_frames = Vec::new();
        for child in library.symbol_at(path)?.timeline().iter().flat_map(|clip| clip.tracks()) {
            let first = *frames.start().max(child.frames().start());
            if child.frames().contains(&first) && frames.contains(&first) {
                first_frames.push(first);
            }
        }
        let is_held = moment.holds.iter().any(|hold| hold.path == *path);
        if !is_held && let Some(&first) = first_frames.iter().min() {
            show_frame(&mut moment, path.clone(), first);
        }
        return Ok(moment);
    }
    if path.steps.is_empty() {
        return Ok(moment);
    }
    let route = library.route(path)?;
    let parent = parent_path(path);
    for track in route[route.len() - 1].timeline().matching(&path.steps[parent.steps.len()]) {
        let first = *frames.start().max(track.frames().start());
        if track.frames().contains(&first) && frames.contains(&first) {
            show_frame(&mut moment, parent, first);
            break;
        }
    }
    Ok(moment)
}

/// Makes a moment show this frame of a clip, which may be the root.
fn show_frame(moment: &mut Moment, clip: Path, frame: u32) {
    let frame = Frame::Number(frame.into());
    if clip.steps.is_empty() {
        moment.frame = Some(frame);
    } else {
        moment.holds.push(Hold { path: clip, frame });
    }
}

fn measure(object: Object<'_>, source: BoundsSource, is_local: bool) -> Measurements {
    let local = stored_matrix(object);
    match object.parent() {
        Some(parent) if !is_local => Measurements {
            local,
            parent: parent.world().to_matrix(),
            origin: object.world().translation().to_pixels(),
            bounds: source.on_stage(object),
        },
        _ => Measurements {
            local,
            parent: Matrix::IDENTITY,
            origin: local.to_matrix().translation(),
            bounds: source.in_parent(object),
        },
    }
}
