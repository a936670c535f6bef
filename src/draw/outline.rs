//! Hit tests and tight bounds, which use the real outlines instead of the declared boxes.

use std::iter;

use super::art::to_bounds;
use super::measure::{Measurer, Strokes};
use super::tree::{Node, NodeKind, Purpose, RenderTree, Visibility};
use super::viewport::Viewport;
use super::{Artist, Options};
use crate::geom::{Bounds, Vec2};
use crate::scene::{Object, Scene};

/// An object that a hit test found.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Hit<'a> {
    /// The shape, morph shape, text, bitmap or video that was hit.
    pub object: Object<'a>,
    /// The point in the object's own coordinates, in pixels.
    pub local: Vec2,
}

/// Returns the objects without a timeline in a subtree, from bottom to top.
fn leaves(object: Object<'_>) -> impl DoubleEndedIterator<Item = Object<'_>> {
    iter::once(object).chain(object.descendants()).filter(|object| !object.kind().has_timeline())
}

impl Artist<'_> {
    /// Returns the shapes, texts, bitmaps and videos inside `within` that are visible at a point,
    /// topmost first.
    ///
    /// The point is in the root's coordinates, in pixels. Masks are applied, and hidden objects are
    /// left out; [`touching`](Self::touching) includes them. After 50 million path segments, the
    /// remaining objects are tested by their boxes.
    #[doc(alias("hit_test", "hit test", "hitTestPoint", "pick"))]
    pub fn hits<'s>(&self, within: Object<'s>, point: Vec2) -> Vec<Hit<'s>> {
        let mut hits = self.touching(within, point);
        if !hits.is_empty() {
            // The masks of the objects around `within` apply too.
            let root = within.lineage().last().unwrap_or(within);
            let shown = self.shown_at(root, point);
            hits.retain(|hit| shown[hit.object.index()]);
        }
        hits
    }

    /// Returns for each object of a scene, by its index, whether it is drawn and all of its masks
    /// cover a point.
    fn shown_at(&self, root: Object<'_>, point: Vec2) -> Vec<bool> {
        let objects: Vec<Object<'_>> = iter::once(root).chain(root.descendants()).collect();
        let mut shown = vec![false; objects.len()];
        let Some(tree) = self.hit_test_tree(root) else { return shown };
        let mut measurer = Measurer::new(self);
        let mut covers_point = |part: Node<'_>| {
            let Some(group) = part.group() else { return false };
            let object = objects[group.object_index()];
            group.visibility() == Visibility::Mask
                && !object.kind().has_timeline()
                && measurer.covers(object, point.into(), Strokes::Ignore)
        };
        let mut first_wanted = 0;
        for node in tree.root().descendants() {
            if node.index < first_wanted {
                continue;
            }
            let is_shown = match (node.kind(), node.mask()) {
                (NodeKind::Group(group), _) => group.visibility() == Visibility::Drawn,
                (_, Some(mask)) => covers_point(mask) || mask.descendants().any(&mut covers_point),
                _ => false,
            };
            if !is_shown {
                first_wanted = node.data().end;
            } else if let Some(group) = node.group() {
                shown[group.object_index()] = true;
            }
        }
        shown
    }

    fn hit_test_tree(&self, root: Object<'_>) -> Option<RenderTree> {
        let options = Options::default();
        self.build_tree_for(Purpose::HitTest, root, Visibility::Drawn, Viewport::UNIT, &options)
            .ok()
    }

    /// Returns every shape, text, bitmap and video inside `within` whose outline contains a point,
    /// topmost first.
    ///
    /// Unlike [`hits`](Self::hits), this includes masks, masked-out objects and hidden objects.
    #[doc(alias = "getObjectsUnderPoint")]
    pub fn touching<'s>(&self, within: Object<'s>, point: Vec2) -> Vec<Hit<'s>> {
        let mut measurer = Measurer::new(self);
        let mut hits = Vec::new();
        for object in leaves(within).rev() {
            if measurer.covers(object, point.into(), Strokes::Include)
                && let Some(to_local) = object.world().to_matrix().inverse()
            {
                hits.push(Hit { object, local: to_local * point });
            }
        }
        hits
    }

    /// Returns the box around each object's transformed curves and strokes, in the root's
    /// coordinates. The result is indexed by [`Object::index`].
    ///
    /// As in [`Object::bounds`], masks and hidden objects are included. After 50 million path
    /// segments, the remaining objects get their ordinary bounds.
    #[doc(alias("exact_bounds", "visual_bounds"))]
    pub fn tight_bounds(&self, scene: &Scene<'_>) -> Vec<Bounds> {
        let mut measurer = Measurer::new(self);
        let mut bounds = vec![Bounds::EMPTY; scene.objects().len() + 1];
        // In reverse order, all children come before their parent.
        for object in iter::once(scene.root()).chain(scene.objects()).rev() {
            if !object.kind().has_timeline()
                && let Some(rect) = measurer.object_bounds(object)
            {
                bounds[object.index()] = to_bounds(rect);
            }
            if let Some(parent) = object.parent() {
                bounds[parent.index()] = bounds[parent.index()].union(bounds[object.index()]);
            }
        }
        bounds
    }
}
