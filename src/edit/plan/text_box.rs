//! Working out the new stored box of a text field.
//!
//! Only the box changes, and the field's matrix stays. Flash adds the box's corner to the matrix in
//! `_x` and `_y`, so scripts read the same position as if the field had been moved. And the pivot
//! stays in place on every keyframe, however the field is scaled or rotated there.

use super::locate::Located;
use crate::edit::adapt::with_edges_moved;
use crate::edit::error::Error;
use crate::edit::patch::Action;
use crate::edit::request::Pivot;
use crate::edit::target::text_fields;
use crate::geom::{Bounds, StoredMatrix, Vec2};
use crate::scene::Library;

/// Returns the action that gives a text field's box this `size` in the request's coordinates.
///
/// `new_local` is the matrix that the field has after the rest of the request.
pub(super) fn action(
    library: &Library,
    target: &Located,
    new_local: StoredMatrix,
    pivot: Pivot,
    size: Vec2,
) -> Result<Action, Error> {
    let unsuited = |cause| Error::unsuited(&target.path, cause);
    if !(size.x > 0.0 && size.y > 0.0) {
        return Err(unsuited("can only take a box whose width and height are above zero"));
    }
    let field = &target.measurements;
    let old_matrix = field.parent * field.local.to_matrix();
    let new_matrix =
        if new_local == target.local { old_matrix } else { field.parent * new_local.to_matrix() };
    let (Some(to_field), Some(_)) =
        (old_matrix.with_translation(Vec2::ZERO).inverse(), new_matrix.inverse())
    else {
        return Err(unsuited(
            "has a scale of zero on this frame, so its box has no size; choose another frame",
        ));
    };
    let [a, b, c, d, ..] = new_matrix.to_array();
    let new_size = Vec2::new(size.x / a.hypot(b), size.y / c.hypot(d));

    let old = target.own_bounds;
    let old_corner = old.at(0.0, 0.0).unwrap_or_default();
    let fixed = match pivot {
        Pivot::Origin => old_corner,
        _ => to_field * (field.pivot(pivot, &target.path)? - field.origin),
    };
    let left = scaled_edge(old_corner.x, fixed.x, old.size().x, new_size.x);
    let top = scaled_edge(old_corner.y, fixed.y, old.size().y, new_size.y);
    // The corner is rounded to twips first, so that rounding does not change the size.
    let too_large = || Error::DoesNotFit("a text field's box");
    let corner = Bounds::from_pixels([left, top, left, top]).and_then(|corner| corner.at(0.0, 0.0));
    let corner = corner.ok_or_else(too_large)?;
    let far_corner = corner + new_size;
    let new = Bounds::from_pixels([corner.x, corner.y, far_corner.x, far_corner.y])
        .ok_or_else(too_large)?;

    // The action describes the first field that the path shows, which may not be the measured one.
    let first = text_fields(library, &target.path)?[0].own_bounds(0);
    Ok(Action::TextBox(with_edges_moved(new, old, first).unwrap_or(new)))
}

/// Returns where an edge goes when a box changes its length about the coordinate `fixed`.
fn scaled_edge(edge: f64, fixed: f64, old_length: f64, new_length: f64) -> f64 {
    if old_length > 0.0 { fixed + (edge - fixed) * new_length / old_length } else { edge }
}
