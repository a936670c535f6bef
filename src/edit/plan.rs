//! Turning a request in stage pixels into changes in the coordinates of the object's parent.

use super::adapt::without_noise;
use super::boxes::{BoundsMode, BoundsSource, choose_box};
use super::draft::Draft;
use super::error::Error;
use super::patch::{Action, Change, Patch};
use super::request::{Pivot, Request};
use super::stable_paths::most_stable_path;
use super::target::{Target, instance_tracks, parent_path, step_for};
use crate::format::FoundMatrix;
use crate::geom::{Bounds, Matrix, Point, StoredMatrix, Vec2};
use crate::scene::{self, Frame, Hold, Library, Moment, Object, Path, Scene, Step, Symbol, Track};

/// The result of [`plan`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Plan {
    /// The changes. There are none if the request changes nothing.
    pub patch: Patch,
    /// A path that refers to exactly the instance, or the matrix, that is changed.
    pub path: Path,
    /// The scene in which the object was measured, or `None` for the matrix of a fill or text.
    /// If the request reveals, this holds each clip on the frame that was chosen for it, so it
    /// gives the same scene after the edit.
    pub moment: Option<Moment>,
    /// How the object's box was measured, or `None` for the matrix of a fill or text.
    pub measured_box: Option<MeasuredBox>,
}

/// Where the box that a [`Pivot::Box`] is on was found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct MeasuredBox {
    /// Which box it is.
    pub source: BoundsSource,
    /// The scene that it is in, if that is not the one of [`Plan::moment`].
    pub moment: Option<Moment>,
}

/// The target of a request, found and measured.
struct Located {
    /// The value for [`Plan::path`].
    path: Path,
    /// The path to write into the patch, chosen to survive updates of the game.
    stable_path: Path,
    moment: Option<Moment>,
    measured_box: Option<MeasuredBox>,
    /// The matrix that the object has in the scene of `moment`.
    local: StoredMatrix,
    measurements: Measurements,
}

/// The geometry of an object before it is changed.
///
/// The request's coordinates are the stage's, or the parent's if the request is local.
struct Measurements {
    /// The object's matrix in its parent's coordinates.
    local: StoredMatrix,
    /// The transform from the parent's coordinates to the request's.
    parent: Matrix,
    /// The object's registration point, in the request's coordinates.
    origin: Vec2,
    /// The object's bounding box, in the request's coordinates.
    bounds: Bounds,
}

/// Works out the patch that carries out a request. Use [`apply`](super::apply) to apply it.
///
/// `path` names an object, or is the [`address`](super::address) of a fill's or text's matrix.
///
/// # Errors
///
/// - [`Error::Scene`] if the path refers to no object, or to several, in the request's scene.
/// - [`Error::SingularParent`] if the request is in stage pixels and the object's parent has a
///   scale of zero.
/// - [`Error::Unsuited`] if the request cannot apply to this object, such as an alpha for a fill,
///   or frames on which the object does not exist.
/// - [`Error::OutOfRange`] if a resulting matrix is too large to be stored.
#[doc(alias = "move", alias = "transform")]
pub fn plan(library: &Library, path: &Path, request: &Request) -> Result<Plan, Error> {
    let target = match Target::find(library, path) {
        Ok(Target::EmbeddedMatrix(symbol, found)) => locate_embedded_matrix(path, symbol, &found),
        // A path that is ambiguous over the whole timeline may be unique in one scene.
        Ok(Target::Instance(_)) | Err(Error::Scene(scene::Error::Ambiguous { .. })) => {
            locate_object(library, path, request)?
        }
        Err(error) => return Err(error),
    };
    let change = |action| Change {
        frames: request.frames.clone(),
        ..Change::new(target.stable_path.clone(), action)
    };

    let mut draft = Draft::new(library);
    let local = target.local;
    // The stable path may start at a symbol, but an error should name what was asked for.
    let selection =
        draft.select(&Change { path: target.path.clone(), ..change(Action::Set(local)) })?;
    let is_animated = draft.shown_keys(&selection).any(|(_, key)| key.matrix != local);

    let mut actions = vec![matrix_action(&target, request, is_animated)?];
    if let Some(alpha) = request.alpha {
        if !(0.0..=1.0).contains(&alpha) {
            return Err(Error::unsuited(&target.path, "can only take an alpha from 0 to 1"));
        }
        actions.push(Action::Alpha(alpha));
    }
    let mut changes = Vec::new();
    for action in actions {
        if let Some(change) = draft.record(change(action))? {
            changes.push(change);
        }
    }
    Ok(Plan {
        patch: changes.into(),
        path: target.path,
        moment: target.moment,
        measured_box: target.measured_box,
    })
}

fn locate_embedded_matrix(path: &Path, symbol: Symbol<'_>, found: &FoundMatrix) -> Located {
    let local = found.record.matrix();
    let step = path.steps[path.steps.len() - 1].clone();
    Located {
        path: path.clone(),
        stable_path: most_stable_path(symbol, parent_path(path)).join(step),
        moment: None,
        measured_box: None,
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
    let (Some(parent), Some(track), Some(step)) =
        (object.parent(), object.track(), path.steps.last())
    else {
        return Err(Error::unsuited(path, "has no matrix"));
    };
    let exact_step = step_for(&tracks_of_step(track, step));

    let exact_path = parent.path().join(exact_step.clone());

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
        stable_path: most_stable_path(parent.symbol(), parent.path()).join(exact_step),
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
/// on which the object exists.
fn moment_to_measure(library: &Library, path: &Path, request: &Request) -> Result<Moment, Error> {
    let mut moment = request.moment.clone();
    let (Some(frames), None) = (&request.frames, &moment.frame) else { return Ok(moment) };
    let route = library.route(path)?;
    let parent = parent_path(path);
    for track in route[route.len() - 1].timeline().matching(&path.steps[parent.steps.len()]) {
        let first = *frames.start().max(track.frames().start());
        if track.frames().contains(&first) && frames.contains(&first) {
            let frame = Frame::Number(first.into());
            if parent.steps.is_empty() {
                moment.frame = Some(frame);
            } else {
                moment.holds.push(Hold { path: parent, frame });
            }
            break;
        }
    }
    Ok(moment)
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

/// Returns the one action that does everything that a request asks of the matrix.
fn matrix_action(target: &Located, request: &Request, is_animated: bool) -> Result<Action, Error> {
    let by = transform_in_parent(&target.measurements, request, &target.path)?;
    let Some(new) = request.set else { return Ok(Action::Transform(by)) };
    let new = new.to_stored()?;
    if !is_animated {
        return Ok(Action::Set(Action::Transform(by).apply_to_matrix(new)?));
    }
    // Setting every keyframe would erase the animation. Instead, all of them get the transform that
    // takes the measured keyframe to the new matrix.
    let Some(inverse) = target.local.to_matrix().inverse() else {
        let cause = "has a scale of zero on this frame, so its other keyframes cannot be changed \
                     to match; choose another frame, or limit the change to this one";
        return Err(Error::unsuited(&target.path, cause));
    };
    Ok(Action::Transform(without_noise(by * new.to_matrix() * inverse)))
}

/// Combines `reshape`, `move_to` and `move_by` into one transform in the parent's coordinates.
fn transform_in_parent(
    object: &Measurements,
    request: &Request,
    path: &Path,
) -> Result<Matrix, Error> {
    if request.reshape.is_none() && request.move_to.is_none() && request.move_by.is_none() {
        return Ok(Matrix::IDENTITY);
    }
    // These two convert distances, not points, so they have no translation.
    let from_parent = object.parent.with_translation(Vec2::ZERO);
    let to_parent = from_parent.inverse().ok_or_else(|| Error::SingularParent(path.clone()))?;
    let pivot = match request.pivot {
        Pivot::Origin => object.origin,
        Pivot::Point(point) => point,
        Pivot::Box(fraction) => object.bounds.at(fraction.x, fraction.y).ok_or_else(|| {
            Error::unsuited(path, "is empty, so it has no box; use its origin as the pivot")
        })?,
    };
    // Measuring from the object's own origin keeps the player's rounding out of the result.
    let pivot_in_parent =
        object.local.to_matrix().translation() + to_parent * (pivot - object.origin);
    let reshape = match request.reshape {
        Some(reshape) => (to_parent * reshape * from_parent).about(pivot_in_parent),
        None => Matrix::IDENTITY,
    };

    let to_position = request.move_to.map_or(Vec2::ZERO, |position| position - pivot);
    let offset = to_parent * (to_position + request.move_by.unwrap_or_default());
    // Rounding to whole twips makes every keyframe move by the same amount.
    let offset = Point::from_pixels(offset).map_or(offset, Point::to_pixels);
    Ok(without_noise(reshape.then_translate(offset.x, offset.y)))
}
