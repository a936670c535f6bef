//! Resizing and scaling the stage.

use crate::edit::draft::Draft;
use crate::edit::error::Error;
use crate::edit::patch::{Action, Change, Patch};
use crate::edit::target::{instances, step_for};
use crate::geom::{Bounds, Matrix, Vec2};
use crate::scene::{Library, Path};

/// Returns the patch that gives a movie another stage and moves no object.
///
/// # Errors
///
/// None at present. A stage that is too large for the file is refused when the patch is applied.
#[doc(alias = "frame size")]
pub fn resize(library: &Library, stage: Bounds) -> Result<Patch, Error> {
    stage_patch(library, stage, Vec::new())
}

/// Returns the patch that scales the stage, and everything on it, about the point 0, 0.
///
/// # Errors
///
/// Returns [`Error::DoesNotFit`] if the stage gets too large, and [`Error::OutOfRange`] if an
/// object's matrix does.
pub fn scale(library: &Library, by: Vec2) -> Result<Patch, Error> {
    let by = Matrix::scale(by.x, by.y);
    let stage =
        by.transform_bounds(library.movie().stage()).ok_or(Error::DoesNotFit("the stage"))?;
    let mut changes = Vec::new();
    for tracks in library.main().timeline().map(instances).unwrap_or_default() {
        changes.push(Change::new(Path::default().join(step_for(&tracks)), Action::Transform(by)));
    }
    stage_patch(library, stage, changes)
}

/// Returns the smallest size in pixels that has this aspect ratio and is no smaller than `stage`.
///
/// `aspect` is the width divided by the height.
#[doc(alias = "aspect ratio")]
pub fn size_for_aspect(stage: Bounds, aspect: f64) -> Vec2 {
    let Vec2 { x: width, y: height } = stage.size();
    Vec2::new(width.max((height * aspect).round()), height.max((width / aspect).round()))
}

/// Returns a patch that sets the stage and then makes the changes, without any that do nothing.
pub(super) fn stage_patch(
    library: &Library,
    stage: Bounds,
    changes: Vec<Change>,
) -> Result<Patch, Error> {
    let mut draft = Draft::new(library);
    let mut recorded = Vec::new();
    let set_stage = Change::new(Path::default(), Action::Stage(stage));
    for change in std::iter::once(set_stage).chain(changes) {
        if let Some(change) = draft.record(change)? {
            recorded.push(change);
        }
    }
    Ok(recorded.into())
}
