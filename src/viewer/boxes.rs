//! The boxes that the page shows around an object, and edits it by.

use crate::Bounds;
use crate::format::Kind;
use crate::geom::PlayerMatrix;
use crate::scene::Object;

/// The box of what shows of an object, in its own coordinates.
///
/// If nothing shows, it is the box of what would show if the object were opaque and not masked, or
/// else its stored box. A text field always has its whole box, which is what its handles resize.
pub fn own_box(object: Object<'_>) -> Bounds {
    let unmasked = object.perceptible_bounds_under(PlayerMatrix::IDENTITY);
    if unmasked.is_empty() || object.kind() == Kind::EditText {
        return object.bounds_under(PlayerMatrix::IDENTITY);
    }
    let visible = object.perceptible_bounds();
    let is_masked = visible != object.perceptible_bounds_under(object.world());
    if is_masked
        && !visible.is_empty()
        && let Some(from_stage) = object.world().to_matrix().inverse()
        && let Some(window) = from_stage.transform_bounds(visible)
    {
        return unmasked.intersection(window);
    }
    unmasked
}

/// The upright box around what shows of an object, in pixels of the stage. The fallbacks are those
/// of [`own_box`], and an empty object has a box of no size at its origin.
pub fn box_on_stage(object: Object<'_>) -> [f64; 4] {
    let origin = object.world().translation().to_pixels();
    let visible = object.perceptible_bounds().to_pixels();
    let fallback = || (object.world() * own_box(object)).to_pixels();
    visible.or_else(fallback).unwrap_or([origin.x, origin.y, origin.x, origin.y])
}
