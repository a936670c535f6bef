//! Decides where the clip path of a mask goes.
//!
//! An SVG group with a clip path is composited by itself, so a blend mode inside it would not reach
//! the backdrop. Flash's masks have no such effect. The clip paths therefore go inside any object
//! that blends, and are passed down through the clips that contain it.

use std::rc::Rc;

use kurbo::Affine;

use super::xml::Transform;
use crate::draw::art::inverse;
use crate::format::BlendMode;
use crate::scene::Object;

/// The clip path of a mask.
#[derive(Clone)]
pub(super) struct ClipPath {
    pub id: Rc<str>,
    /// The world matrix of the mask's parent, in whose coordinates the clip path is defined.
    pub space: Affine,
}

/// The tags that go around clipped content.
pub(super) struct ClipTags {
    pub opening: String,
    pub closing: &'static str,
}

impl ClipPath {
    /// Returns the tags that clip content whose world matrix is `world`.
    pub fn tags(&self, world: Affine) -> ClipTags {
        let id = &self.id;
        if world != self.space
            && let Some(to_content) = inverse(world)
            && let Some(to_space) = inverse(self.space)
        {
            let undo = Transform("transform", to_content * self.space);
            let redo = Transform("transform", to_space * world);
            let opening = format!("<g{undo} clip-path=\"url(#{id})\"><g{redo}>\n");
            return ClipTags { opening, closing: "</g></g>\n" };
        }
        ClipTags { opening: format!("<g clip-path=\"url(#{id})\">\n"), closing: "</g>\n" }
    }
}

/// Returns whether an object's own blend mode mixes its colours with what is behind it.
pub(super) fn blends(object: Object<'_>) -> bool {
    use BlendMode::{Alpha, Erase, Layer, Normal};
    object.key().is_some_and(|key| !matches!(key.blend_mode(), Normal | Layer | Alpha | Erase))
}

/// Returns whether an object's children are composited by themselves first.
fn isolates(object: Object<'_>) -> bool {
    let has_background =
        object.track().is_some_and(|track| track.first_key().opaque_background().is_some());
    has_background
        || object
            .key()
            .is_some_and(|key| key.blend_mode() != BlendMode::Normal || key.has_filters())
}

/// Knows which objects of a subtree blend with what is behind them, or contain one that does.
pub(super) struct BackdropUsers<'s> {
    subject: Object<'s>,
    /// The answer for each object, from the subject on. It is only worked out if there is a mask.
    by_offset: Vec<bool>,
}

impl<'s> BackdropUsers<'s> {
    pub fn new(subject: Object<'s>) -> Self {
        Self { subject, by_offset: Vec::new() }
    }

    pub fn contains(&mut self, object: Object<'s>) -> bool {
        let first = self.subject.index();
        if self.by_offset.is_empty() {
            self.by_offset = vec![false; self.subject.descendants().len() + 1];
            for object in self.subject.descendants().rev() {
                let offset = object.index() - first;
                let uses_backdrop = blends(object) || (self.by_offset[offset] && !isolates(object));
                self.by_offset[offset] = uses_backdrop;
                if uses_backdrop && let Some(parent) = object.parent() {
                    self.by_offset[parent.index() - first] = true;
                }
            }
        }
        self.by_offset[object.index() - first]
    }
}
