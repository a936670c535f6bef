//! Keeps the objects of a scene in depth order, although those under one mask share a parent.
//!
//! Godot draws all the children of a node together. If another object lies between two children of
//! a mask's group, the group is drawn in several parts. Each later part is a node at the right
//! place in the scene. Its objects stay children of the group, so their paths do not change.

use std::collections::HashMap;
use std::ops::RangeInclusive;

use super::nodes::{MaskRange, Node};

/// An object is compared with at most this many later siblings of its group. If there are more, it
/// starts a new part, which is always correct.
const MAX_COMPARED_SIBLINGS: usize = 256;

/// The latest part of a mask's group.
#[derive(Clone, Copy)]
struct Part {
    /// Its index among the children of the scene's root that draw something.
    sibling: usize,
    /// The index of its first node, or `None` if it is the group itself.
    first_node: Option<usize>,
}

/// Returns, for each node, the index of the first node of the part that draws it. That is `None`
/// if the node's own parent draws it. The nodes must be in depth order.
pub(super) fn later_parts(nodes: &[Node<'_>]) -> Vec<Option<usize>> {
    // The frames on which each child of the root may draw something.
    let mut siblings: Vec<Option<RangeInclusive<u32>>> = Vec::new();
    let mut parts: HashMap<MaskRange, Part> = HashMap::new();
    let mut result = vec![None; nodes.len()];
    for (index, node) in nodes.iter().enumerate() {
        let frames = node.frames();
        let is_mask = node.tracks[0].clip_depth().is_some();
        let Some(range) = node.masked_by else {
            if !is_mask {
                siblings.push(Some(frames));
            }
            continue;
        };
        let part = parts.entry(range).or_insert_with(|| {
            siblings.push(None);
            Part { sibling: siblings.len() - 1, first_node: None }
        });
        if is_mask {
            continue;
        }
        let later = &siblings[part.sibling + 1..];
        let overlaps = |other: &RangeInclusive<u32>| {
            other.start() <= frames.end() && frames.start() <= other.end()
        };
        if later.len() > MAX_COMPARED_SIBLINGS || later.iter().flatten().any(overlaps) {
            *part = Part { sibling: siblings.len(), first_node: Some(index) };
            siblings.push(None);
        }
        let span = siblings[part.sibling].get_or_insert(frames.clone());
        *span = *span.start().min(frames.start())..=*span.end().max(frames.end());
        result[index] = part.first_node;
    }
    result
}
