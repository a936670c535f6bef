//! Clips whose contents are edited in their place, and how the page still treats them as one object.

use serde_json::{Value, json};

use super::boxes::own_box;
use crate::document::{NewProperties, Properties};
use crate::edit::Action;
use crate::geom::{Angle, Matrix};
use crate::scene::Object;
use crate::{Document, Edit, Vec2};

/// Numbers are rounded to this many parts of 1, which keeps the copied commands short.
const PRECISION: f64 = 1e6;

/// The transform that the changes so far have applied to everything inside a clip, if there is one.
pub fn transform_of(document: &Document, clip: Object<'_>) -> Option<Matrix> {
    let mut total = None;
    for change in document.changes().iter() {
        if let Action::Transform(by) = change.action
            && change.contents
            && change.frames.is_none()
            && document.library().symbol_at(&change.path).is_ok_and(|found| found == clip.symbol())
        {
            total = Some(by * total.unwrap_or(Matrix::IDENTITY));
        }
    }
    total
}

/// Gives that transform, and the properties that the clip appears to have with it. It is `null` if
/// the contents are unchanged.
pub fn describe(document: &Document, clip: Object<'_>) -> Value {
    let Some(contents) = transform_of(document, clip) else { return Value::Null };
    json!({
        "matrix": contents.to_array(),
        "local_properties": Properties::from(clip.local().to_matrix() * contents),
        "world_properties": Properties::from(clip.world().to_matrix() * contents),
    })
}

/// Whether an edit is a typed scale, rotation or skew, with no position.
pub fn is_typed_reshape(edit: &Edit) -> bool {
    let new = edit.properties;
    new != NewProperties::default() && new.x.is_none() && new.y.is_none()
}

/// Splits a typed scale, rotation or skew into two edits that leave the clip where it shows.
///
/// The first reshapes the clip about its own origin, which a move of its contents leaves behind.
/// The second moves it back, so that the origin of the contents stays. If that point is outside the
/// clip's box, as after a move that was saved in the movie, the nearest point of the box stays.
///
/// Returns `None` if a scale of zero leaves nothing to measure from.
pub fn reshape_in_place(clip: Object<'_>, contents: Matrix, edit: &Edit) -> Option<[Edit; 2]> {
    let parent = clip.parent().filter(|_| !edit.local);
    let from_parent = parent.map_or(Matrix::IDENTITY, |parent| parent.world().to_matrix());
    let old = clip.local().to_matrix();

    let new = edit.properties;
    let mut parts = (from_parent * old * contents).decompose();
    parts.scale.x = new.scale_x.unwrap_or(parts.scale.x);
    parts.scale.y = new.scale_y.unwrap_or(parts.scale.y);
    parts.rotation = new.rotation.map_or(parts.rotation, Angle::from_degrees);
    parts.skew = new.skew.map_or(parts.skew, Angle::from_degrees);
    let reshaped = from_parent.inverse()? * parts.to_matrix() * contents.inverse()?;
    let reshaped =
        Matrix::new(reshaped.with_translation(old.translation()).to_array().map(rounded));

    let mut pivot = contents.translation();
    if let Some([left, top, right, bottom]) = own_box(clip).to_pixels() {
        pivot = Vec2::new(pivot.x.clamp(left, right), pivot.y.clamp(top, bottom));
    }
    let back = old.transform_point(pivot) - reshaped.transform_point(pivot);
    let move_back = Edit::new().with_move(rounded(back.x), rounded(back.y)).with_local(true);
    Some([Edit::new().with_set(reshaped), move_back])
}

fn rounded(value: f64) -> f64 {
    (value * PRECISION).round() / PRECISION
}
