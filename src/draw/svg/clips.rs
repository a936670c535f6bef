//! Decides where the clip path of a mask goes.
//!
//! An SVG group with a clip path is composited by itself, so a blend mode inside it would not reach
//! the backdrop. Flash's masks have no such effect. The clip paths therefore go inside any object
//! that blends, and are passed down through the clips that contain it.

use std::rc::Rc;

use kurbo::Affine;

use super::xml::Transform;
use crate::draw::art::inverse;
use crate::draw::tree::{Group, Node, RenderTree, Visibility};
use crate::format::BlendMode;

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

/// Returns whether a group's own blend mode mixes its colours with what is behind it.
pub(super) fn blends(group: &Group) -> bool {
    use BlendMode::{Alpha, Erase, Layer, Normal};
    !matches!(group.blend_mode(), Normal | Layer | Alpha | Erase)
}

/// Knows which nodes of a tree blend with what is behind them, or contain one that does.
#[derive(Default)]
pub(super) struct BackdropUsers {
    /// The answer for each node. It is only worked out if there is a mask.
    by_index: Vec<bool>,
}

impl BackdropUsers {
    pub fn contains(&mut self, tree: &RenderTree, node: Node<'_>) -> bool {
        if self.by_index.is_empty() {
            self.by_index = vec![false; tree.nodes.len()];
            for node in tree.root().descendants().rev() {
                if let Some(group) = node.group()
                    && (group.is_isolated() || group.visibility() != Visibility::Drawn)
                {
                    self.by_index[node.index] = blends(group);
                }
                if self.by_index[node.index] {
                    self.by_index[node.data().parent] = true;
                }
            }
        }
        self.by_index[node.index]
    }
}
