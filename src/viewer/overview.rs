//! The answer that says how to show a timeline at first: on which frame, and inside which clips.

use std::collections::HashMap;

use serde_json::{Value, json};

use crate::format::Kind;
use crate::scene::{Object, Scene, is_dummy_stage};
use crate::{Bounds, Document, Moment, Path, Result};

/// A wrapper's parts are spread over at least this fraction of the width and of the height.
const MIN_SPREAD: f64 = 0.6;
/// A clip with several named parts and this fraction of all objects is a wrapper at any size.
const MIN_SHARE_OF_OBJECTS: f64 = 0.8;
const MIN_NAMED_PARTS: usize = 3;
/// The centres of separate widgets are at least this fraction of the stage apart.
const MIN_WIDGET_DISTANCE: f64 = 0.3;
/// A part that fills this fraction of its clip's length is the clip's background or frame.
const MIN_BACKGROUND_SHARE: f64 = 0.9;

/// Gives the frame on which a root shows best, and its wrappers.
pub fn answer(document: &Document, root: &Path) -> Result<Value> {
    let scene = document.library().scene(root, &Moment::default().with_reveal(true))?;
    let wrappers: Vec<Path> = wrappers(&scene).into_iter().map(Object::path).collect();
    Ok(json!({"frame": scene.frame(), "wrappers": wrappers}))
}

/// Finds the clips that only hold an interface, a cartoon or separate widgets together, parents
/// first. A click goes through them, because it is their parts that people want to move.
pub fn wrappers<'a>(scene: &'a Scene<'_>) -> Vec<Object<'a>> {
    let root = scene.root();
    let boxes = scene.perceptible_bounds();
    let stage = root.symbol().movie().stage();
    let has_stage = root.symbol().is_main() && !is_dummy_stage(stage);
    let whole = if has_stage { stage } else { boxes[root.index()] };

    let mut found = Vec::new();
    let mut parent = root;
    // Two clips that both span the stage are separate layers, such as a HUD and a menu over it.
    // Only the one with most of the objects is entered.
    while let Some(child) = parent.children().max_by_key(|child| child.descendants().len())
        && is_wrapper(child, boxes[child.index()], whole)
    {
        found.push(child);
        parent = child;
    }
    // A clip that is alone in its parent was only entered for the sake of what is in it.
    while found.last().is_some_and(|last| last.children().count() < 2) {
        found.pop();
    }

    if root.symbol().is_main() {
        let mut containers = vec![root];
        containers.extend(&found);
        while let Some(container) = containers.pop() {
            for child in container.children() {
                let is_found = found.iter().any(|other| other.index() == child.index());
                if !is_found && holds_separate_widgets(child, &boxes, whole) {
                    found.push(child);
                    containers.push(child);
                }
            }
        }
    }
    found
}

/// Whether a clip only groups widgets that lie far apart across the stage, such as a health bar in
/// one corner and an item slot in the other. `boxes` has the visible box of each object.
fn holds_separate_widgets(clip: Object<'_>, boxes: &[Bounds], whole: Bounds) -> bool {
    if clip.kind() != Kind::Sprite || clip.symbol().imported_from().is_some() {
        return false;
    }
    let shown_box = |object: Object<'_>| boxes[object.index()].intersection(whole).to_pixels();
    let (Some(bounds), Some(stage)) = (shown_box(clip), whole.to_pixels()) else { return false };
    let mut parts = Vec::new();
    let mut instance_counts = HashMap::new();
    for child in clip.children() {
        let Some(part) = shown_box(child) else { continue };
        // Art or text of its own makes the clip a widget itself.
        if child.kind() != Kind::Sprite || child.name().is_none() {
            return false;
        }
        parts.push(part);
        *instance_counts.entry(child.symbol()).or_insert(0) += 1;
    }
    // The rows of a list belong together, however long it is.
    if instance_counts.values().any(|count| 2 * count > parts.len()) {
        return false;
    }

    (0..2).any(|axis| {
        let length = |edges: &[f64; 4]| edges[axis + 2] - edges[axis];
        let centers = || parts.iter().map(|edges| (edges[axis] + edges[axis + 2]) / 2.0);
        let distance = centers().fold(f64::MIN, f64::max) - centers().fold(f64::MAX, f64::min);
        length(&bounds) >= MIN_SPREAD * length(&stage)
            && distance >= MIN_WIDGET_DISTANCE * length(&stage)
            && parts.iter().all(|part| length(part) < MIN_BACKGROUND_SHARE * length(&bounds))
    })
}

/// `bounds` is the clip's visible box, and `whole` is the stage or the box of the whole scene.
fn is_wrapper(clip: Object<'_>, bounds: Bounds, whole: Bounds) -> bool {
    let (Some(parent), Kind::Sprite) = (clip.parent(), clip.kind()) else { return false };
    if clip.symbol().imported_from().is_some() {
        return false;
    }
    let covered = bounds.intersection(whole).size();
    let is_spread =
        covered.x >= MIN_SPREAD * whole.size().x && covered.y >= MIN_SPREAD * whole.size().y;
    let share = clip.descendants().len() as f64 / parent.descendants().len() as f64;
    let has_most_objects = share >= MIN_SHARE_OF_OBJECTS;
    let is_alone = parent.children().count() == 1;
    let named_parts = clip.children().filter(|child| child.name().is_some()).count();
    if named_parts >= MIN_NAMED_PARTS {
        is_spread || is_alone || (has_most_objects && parent.parent().is_none())
    } else {
        is_spread && (is_alone || has_most_objects)
    }
}
