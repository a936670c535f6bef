//! The answers that find objects: by name or text, by path, and under the pointer.

use std::collections::HashSet;

use serde_json::{Value, json};

use super::shown::shown_scene;
use crate::document::NamePattern;
use crate::scene::{Object, Reachable};
use crate::{Document, Moment, Path, Result, Vec2};

const MAX_MATCHES: usize = 500;
/// The list of what lies under the pointer ends after this many shapes, texts and images.
const MAX_LEAVES: usize = 200;

/// Lists the objects of all frames and symbols whose name, symbol or text matches.
pub fn matches(document: &Document, text: &str) -> Result<Value> {
    let mut found = document.find(&NamePattern::new(text))?;
    let count = found.len();
    found.truncate(MAX_MATCHES);
    Ok(json!({"found": found, "count": count}))
}

/// Gives the root, the frame and the holds with which the page can show an object.
///
/// A path that starts from a symbol, as those of a patch do, leads to an instance below `near` if
/// there is one. Frames that `moment` leaves open are chosen so that the object shows.
pub fn locate(document: &Document, path: &Path, near: &Path, moment: &Moment) -> Result<Value> {
    let library = document.library();
    let mut reachable = Reachable::default();
    reachable.add_root(library.root(near)?);
    let mut placed = reachable.path_to(library.root(path)?);
    placed.steps.extend(path.steps.iter().cloned());

    let scene = library.scene(&placed, &moment.clone().with_reveal(true))?;
    let object = scene.find(&placed)?;
    let mut holds = Vec::new();
    for clip in object.lineage() {
        if clip.parent().is_some() && clip.symbol().frames() > 1 {
            holds.push(json!({"path": clip.path(), "frame": clip.frame()}));
        }
    }
    holds.reverse();
    Ok(json!({
        "root": scene.root().path(),
        "frame": scene.frame(),
        "holds": holds,
        "selected": object.parent().map(|_| object.path()),
    }))
}

/// Lists the objects whose box is under a point of the stage, hidden ones too, and the clips around
/// them. The topmost come first, and each clip comes before its parts.
pub fn objects_at(document: &Document, root: &Path, moment: &Moment, at: Vec2) -> Result<Value> {
    let scene = shown_scene(document, root, moment)?;
    let mut listed = HashSet::new();
    let mut paths = Vec::new();
    let hits = scene.root().descendants().rev().filter(|&object| is_hit(object, at));
    for leaf in hits.take(MAX_LEAVES) {
        let mut lineage: Vec<Object<'_>> = leaf.lineage().collect();
        lineage.sort_by_key(|object| object.index());
        for object in lineage {
            if object.parent().is_some() && listed.insert(object.index()) {
                paths.push(object.path());
            }
        }
    }
    Ok(json!(paths))
}

/// Whether a point is in the box of a shape, text or image, and in the boxes of its masks.
fn is_hit(object: Object<'_>, point: Vec2) -> bool {
    let contains = |edges: Option<[f64; 4]>, Vec2 { x, y }| {
        edges.is_some_and(|[left, top, right, bottom]| {
            (left..=right).contains(&x) && (top..=bottom).contains(&y)
        })
    };
    let Some(from_stage) = object.world().to_matrix().inverse() else { return false };
    let own_box = object.symbol().own_bounds(object.ratio());
    let mut masks = object.lineage().flat_map(Object::masks);
    contains(own_box.to_pixels(), from_stage.transform_point(point))
        && masks.all(|mask| contains(mask.bounds().to_pixels(), point))
}
