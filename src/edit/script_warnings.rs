//! Warnings about the changes that a script undoes.

use super::change_warnings::matrices_by_track;
use super::overwritten::{Overwritten, is_size, is_text_field, overwrites};
use super::patch::{Action, Change};
use super::target::{clip_timelines, instances, step_for};
use super::warning::Warning;
use crate::geom::{Bounds, StoredMatrix};
use crate::scene::{Library, Path};
use crate::script::{Analysis, Property, Write};

/// Lengths that differ by less than this many pixels are the same number of twips.
const LENGTH_TOLERANCE: f64 = 0.025;
/// Rounding to 16.16 fixed point changes a scale by less than this.
const SCALE_TOLERANCE: f64 = 1e-4;
/// It changes the angle of an object of ordinary size by less than this many degrees.
const ANGLE_TOLERANCE: f64 = 0.01;

/// Returns a warning if a script overwrites the very property and axis that a change touches.
///
/// `library` is the movie before the change, and `scripts` is its [analysis](crate::script). For a
/// change to a clip's contents, the warning is about the children that scripts place. A value that
/// a script only adjusts, such as `x += 10`, keeps the change and gives no warning.
pub fn script_warnings(library: &Library, scripts: &Analysis, change: &Change) -> Vec<Warning> {
    if scripts.writes().is_empty() {
        return Vec::new();
    }
    let mut warnings = Vec::new();
    let mut writes = undoing_writes(library, scripts, change);
    if change.contents {
        writes.retain(|write| is_size(write.property));
        warnings.extend(scripted_children(library, scripts, change));
    }
    let overwritten = Overwritten::from_writes(library, scripts, &change.path, &writes);
    warnings.extend(overwritten.map(Warning::Overwritten));
    warnings
}

/// Returns the warning about the children that will not follow a change to a clip's contents.
fn scripted_children(library: &Library, scripts: &Analysis, change: &Change) -> Option<Warning> {
    let mut children = Vec::new();
    for timeline in clip_timelines(library, &change.path).ok()? {
        for tracks in instances(timeline) {
            let path = change.path.join(step_for(&tracks));
            let to_child = Change { path, contents: false, ..change.clone() };
            let writes = undoing_writes(library, scripts, &to_child);
            children.extend(Overwritten::from_writes(library, scripts, &to_child.path, &writes));
        }
    }
    (!children.is_empty()).then_some(Warning::OverwrittenChildren(children))
}

/// Returns the writes to the target of a change that overwrite what the change touches.
fn undoing_writes<'a>(library: &Library, scripts: &'a Analysis, change: &Change) -> Vec<&'a Write> {
    let mut writes = overwrites(library, scripts, &change.path);
    if !writes.is_empty() {
        let touched = touched_properties(library, change);
        writes.retain(|write| touched.contains(&write.property));
    }
    // A script that hides an object does not undo hiding it.
    if let Action::Alpha(alpha) = change.action {
        writes.retain(|write| write.value != Some(alpha));
    }
    writes
}

/// Returns the properties whose values differ after a change, on any keyframe.
fn touched_properties(library: &Library, change: &Change) -> Vec<Property> {
    match change.action {
        Action::Alpha(_) | Action::Color(_) => vec![Property::Alpha],
        Action::Stage(_) => Vec::new(),
        Action::TextBox(new_box) => touched_by_text_box(library, &change.path, new_box),
        Action::Transform(_) | Action::Set(_) => {
            let mut touched = Vec::new();
            let tracks = matrices_by_track(library, change).unwrap_or_default();
            for before in tracks.into_iter().flatten() {
                let Ok(after) = change.action.apply_to_matrix(before) else { continue };
                touched.extend(touched_by_matrix(before, after));
                touched.sort();
                touched.dedup();
            }
            // Setting the width of a text field resizes its box, and leaves its scale alone.
            if is_text_field(library, &change.path) {
                touched.retain(|&property| !is_size(property));
            }
            touched
        }
    }
}

fn touched_by_text_box(library: &Library, path: &Path, new_box: Bounds) -> Vec<Property> {
    let Ok(field) = library.symbol_at(path) else { return Vec::new() };
    let (Some(old), Some(new)) = (field.own_bounds(0).to_pixels(), new_box.to_pixels()) else {
        return Vec::new();
    };
    let [old_left, old_top, old_right, old_bottom] = old;
    let [left, top, right, bottom] = new;
    // To a script, the position of a text field is the top left corner of its box.
    let differences = [
        (Property::X, left - old_left),
        (Property::Y, top - old_top),
        (Property::Width, (right - left) - (old_right - old_left)),
        (Property::Height, (bottom - top) - (old_bottom - old_top)),
    ];
    let mut touched = Vec::new();
    for (property, difference) in differences {
        if difference.abs() > LENGTH_TOLERANCE {
            touched.push(property);
        }
    }
    touched
}

fn touched_by_matrix(before: StoredMatrix, after: StoredMatrix) -> Vec<Property> {
    let mut touched = Vec::new();
    if before != after {
        touched.push(Property::Matrix);
    }
    if before.tx != after.tx {
        touched.push(Property::X);
    }
    if before.ty != after.ty {
        touched.push(Property::Y);
    }
    let old = before.to_matrix().decompose();
    let new = after.to_matrix().decompose();
    if (old.scale.x - new.scale.x).abs() > SCALE_TOLERANCE {
        touched.extend([Property::ScaleX, Property::Width]);
    }
    if (old.scale.y - new.scale.y).abs() > SCALE_TOLERANCE {
        touched.extend([Property::ScaleY, Property::Height]);
    }
    if (old.rotation.degrees() - new.rotation.degrees()).abs() > ANGLE_TOLERANCE {
        touched.push(Property::Rotation);
    }
    touched
}
