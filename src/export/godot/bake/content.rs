//! Decides whether an object needs a picture in its current state, and identifies what it shows.

use std::hash::{DefaultHasher, Hash, Hasher};

use kurbo::Rect;

use super::recipes::Recipe;
use crate::export::godot::effects::{Effects, Reason, blends};
use crate::export::symbols::ImageKey;
use crate::format::Kind;
use crate::geom::PlayerMatrix;
use crate::scene::Object;

/// A clip with more leaves than this counts as overlapping itself.
const MAX_COMPARED_LEAVES: usize = 64;

/// What an object needs in one state.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Need {
    /// Its parts look right by themselves.
    Nothing,
    /// It needs a picture of this content.
    Picture(u64),
    /// It needs a picture, but that would replace a Label.
    KeepsLabel,
}

/// Returns what an object needs in its current state. With `keeps_labels`, text fields are Labels.
pub(super) fn need_of(
    object: Object<'_>,
    recipe: &Recipe<'_>,
    effects: &Effects<'_>,
    keeps_labels: bool,
) -> Need {
    let blend_mode = |object: Object<'_>| object.key().map(|key| key.blend_mode());
    let is_blended = |object: Object<'_>| blend_mode(object).is_some_and(blends);
    let is_needed = match recipe.reason {
        Reason::InnerBlend if object.descendants().any(is_blended) => true,
        Reason::InnerBlend | Reason::GroupBlend => is_blended(object) && has_overlaps(object),
        _ => true,
    };
    let is_field = |object: Object<'_>| object.kind() == Kind::EditText;
    if !is_needed {
        Need::Nothing
    } else if keeps_labels && (is_field(object) || object.descendants().any(is_field)) {
        Need::KeepsLabel
    } else {
        Need::Picture(content_of(object, recipe, effects))
    }
}

/// Returns a hash of all that decides an object's picture, other than its pose.
fn content_of(object: Object<'_>, recipe: &Recipe<'_>, effects: &Effects<'_>) -> u64 {
    let mut hasher = DefaultHasher::new();
    recipe.filter_hash.hash(&mut hasher);
    recipe.track.first_key().opaque_background().hash(&mut hasher);
    object.key().map(ImageKey::of).hash(&mut hasher);
    if let Some(parent) = object.parent().filter(|_| recipe.is_sliced) {
        parent.symbol().hash(&mut hasher);
        parent
            .bounds_under(PlayerMatrix::IDENTITY)
            .to_pixels()
            .map(|edges| edges.map(f64::to_bits))
            .hash(&mut hasher);
        object.key().map(|key| key.matrix().to_raw()).hash(&mut hasher);
    }
    for part in object.descendants() {
        let (Some(track), Some(key)) = (part.track(), part.key()) else { continue };
        (part.descendants().len(), track.depth(), track.clip_depth()).hash(&mut hasher);
        (ImageKey::of(key), key.matrix().to_raw(), key.color()).hash(&mut hasher);
        (key.visible(), key.blend_mode(), effects.filters(key).hash).hash(&mut hasher);
        track.first_key().opaque_background().hash(&mut hasher);
    }
    hasher.finish()
}

/// Returns whether the boxes of any two leaves of a clip overlap, in the clip's own coordinates.
fn has_overlaps(clip: Object<'_>) -> bool {
    let mut boxes: Vec<Rect> = Vec::new();
    let mut open = vec![(clip, PlayerMatrix::IDENTITY)];
    while let Some((object, matrix)) = open.pop() {
        let drawn = object.children().filter(|child| child.clip_depth().is_none());
        open.extend(drawn.map(|child| (child, matrix * child.local())));
        let bounds = matrix * object.symbol().own_bounds(object.ratio());
        let Some([x0, y0, x1, y1]) = bounds.to_pixels() else { continue };
        let rect = Rect::new(x0, y0, x1, y1);
        let overlaps = boxes.iter().any(|other| other.intersect(rect).area() > 0.0);
        if overlaps || boxes.len() == MAX_COMPARED_LEAVES {
            return true;
        }
        boxes.push(rect);
    }
    false
}
