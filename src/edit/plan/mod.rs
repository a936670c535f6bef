//! Turning a request in stage pixels into changes in the coordinates of the object's parent.

mod locate;
mod text_box;

use super::adapt::without_noise;
use super::draft::{Draft, OPAQUE};
use super::error::Error;
use super::patch::{Action, Change, Patch, opacity};
use super::request::Request;
use super::target::Target;
use crate::geom::{Bounds, Matrix, Point, StoredMatrix, Vec2};
use crate::scene::{Library, Moment, Path};
pub use locate::MeasuredBox;
use locate::{Located, Measurements, locate};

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

/// Works out the patch that carries out a request. Use [`apply`](super::apply) to apply it.
///
/// `path` names an object, or is the [`address`](super::address) of a fill's or text's matrix.
/// For a clip's contents or a text field's box, it may also be a whole symbol.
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
    let target = locate(library, path, request)?;
    let change = |action| Change {
        contents: request.contents,
        frames: request.frames.clone(),
        ..Change::new(target.stable_path.clone(), action)
    };
    let mut draft = Draft::new(library);
    // The stable path may start at a symbol, but an error should name what was asked for.
    let mut select = |action| draft.select(&Change { path: target.path.clone(), ..change(action) });

    let mut actions = Vec::new();
    let mut new_local = target.local;
    if request.text_box.is_some() {
        select(Action::TextBox(Bounds::EMPTY))?;
    }
    if request.contents {
        select(Action::Transform(Matrix::IDENTITY))?;
        actions.push(contents_action(&target, request)?);
    } else if !target.path.steps.is_empty() || request.set.is_some() || moves_or_reshapes(request) {
        let selection = select(Action::Set(target.local))?;
        let is_animated = draft.shown_keys(&selection).any(|(_, key)| key.matrix != target.local);
        let action = matrix_action(&target, request, is_animated)?;
        new_local = action.apply_to_matrix(target.local)?;
        actions.push(action);
    }
    if let Some(size) = request.text_box {
        actions.push(text_box::action(library, &target, new_local, request.pivot, size)?);
    }
    if let Some(mut alpha) = request.alpha {
        if !(0.0..=1.0).contains(&alpha) {
            return Err(Error::unsuited(&target.path, "can only take an alpha from 0 to 1"));
        }
        if request.contents {
            alpha = contents_alpha(library, &target.path, alpha);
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

fn moves_or_reshapes(request: &Request) -> bool {
    request.reshape.is_some() || request.move_to.is_some() || request.move_by.is_some()
}

/// Returns the transform of a clip's contents that looks like the requested change to the clip.
fn contents_action(target: &Located, request: &Request) -> Result<Action, Error> {
    let collapsed = || {
        let cause = "has a scale of zero on this frame, so its contents cannot be placed; choose another frame";
        Error::unsuited(&target.path, cause)
    };
    // The contents are treated as one child that stands at the clip's origin.
    let clip = &target.measurements;
    let contents = Measurements {
        local: StoredMatrix::IDENTITY,
        parent: clip.parent * clip.local.to_matrix(),
        ..*clip
    };
    if moves_or_reshapes(request) && clip.local.to_matrix().inverse().is_none() {
        return Err(collapsed());
    }
    let by = transform_in_parent(&contents, request, &target.path)?;
    let Some(new) = request.set else { return Ok(Action::Transform(by)) };
    let to_clip = target.local.to_matrix().inverse().ok_or_else(collapsed)?;
    Ok(Action::Transform(without_noise(by * to_clip * new.to_stored()?.to_matrix())))
}

/// Returns the alpha that a clip's contents need to show at `alpha` through the clip's own.
fn contents_alpha(library: &Library, path: &Path, alpha: f64) -> f64 {
    let Ok(Target::Instance(tracks)) = Target::find(library, path) else { return alpha };
    let keys = tracks.into_iter().flat_map(|track| track.keys());
    match keys.map(|key| opacity(key.color())).max() {
        Some(own) if own > 0 => (alpha * f64::from(OPAQUE) / f64::from(own)).min(1.0),
        // A clip that is always transparent can only be shown by a script.
        _ => alpha,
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
    if !moves_or_reshapes(request) {
        return Ok(Matrix::IDENTITY);
    }
    // These two convert distances, not points, so they have no translation.
    let from_parent = object.parent.with_translation(Vec2::ZERO);
    let to_parent = from_parent.inverse().ok_or_else(|| Error::SingularParent(path.clone()))?;
    let pivot = object.pivot(request.pivot, path)?;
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
