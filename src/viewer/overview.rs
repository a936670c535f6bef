//! The answer that says how to show a timeline at first: on which frame, and inside which clips.

use serde_json::{Value, json};

use crate::format::Kind;
use crate::scene::{Object, Scene, is_dummy_stage};
use crate::{Bounds, Document, Moment, Path, Result};

/// A wrapper's parts are spread over at least this fraction of the width and of the height.
const MIN_SPREAD: f64 = 0.6;
/// A clip with several named parts and this fraction of all objects is a wrapper at any size.
const MIN_SHARE_OF_OBJECTS: f64 = 0.8;
const MIN_NAMED_PARTS: usize = 3;

/// Gives the frame on which a root shows best, and its wrappers.
pub fn answer(document: &Document, root: &Path) -> Result<Value> {
    let scene = document.library().scene(root, &Moment::default().with_reveal(true))?;
    let wrappers: Vec<Path> = wrappers(&scene).into_iter().map(Object::path).collect();
    Ok(json!({"frame": scene.frame(), "wrappers": wrappers}))
}

/// Finds the clips that only hold a whole interface or cartoon together, outermost first. A click
/// goes through them, because it is their parts that people want to move.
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
    found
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
