use std::fmt;

use super::evaluate::Node;
use super::{Key, Path, Scene, Symbol, Track};
use crate::format::{ColorTransform, Filter, Kind, Text};
use crate::geom::{Bounds, PlayerMatrix, script};

/// One instance in a [`Scene`].
#[derive(Clone, Copy)]
pub struct Object<'a> {
    pub(super) scene: &'a Scene<'a>,
    pub(super) index: u32,
}

impl<'a> Object<'a> {
    #[inline]
    fn node(self) -> &'a Node<'a> {
        &self.scene.nodes[self.index as usize]
    }

    fn other(self, index: u32) -> Self {
        Self { index, ..self }
    }

    /// Its place in the scene: 0 for the root, then in the order of [`Scene::objects`].
    pub fn index(self) -> usize {
        self.index as usize
    }

    /// The symbol that it shows.
    pub fn symbol(self) -> Symbol<'a> {
        if self.index == 0 {
            self.scene.root
        } else {
            self.scene.root.library.symbol_by_index(self.node().key.symbol)
        }
    }

    /// What it is.
    pub fn kind(self) -> Kind {
        self.symbol().kind()
    }

    /// The character id as its parent places it; `None` for a class placed by name.
    pub fn id(self) -> Option<u16> {
        if self.index == 0 { self.scene.root.id() } else { self.node().key.id }
    }

    /// Its life on its parent's timeline; `None` for the root.
    pub fn track(self) -> Option<Track<'a>> {
        Some(self.parent()?.symbol().timeline()?.track(self.node().track))
    }

    /// Its state on its parent's current frame; `None` for the root.
    pub fn key(self) -> Option<Key<'a>> {
        self.track()?.key_at(self.parent()?.node().frame)
    }

    /// Its instance name.
    pub fn name(self) -> Option<Text<'a>> {
        self.track()?.name()
    }

    /// The frame that a sprite is on, or the state of a button.
    pub fn frame(self) -> Option<u32> {
        self.kind().has_timeline().then(|| self.node().frame)
    }

    /// A path that means this object on any frame.
    pub fn path(self) -> Path {
        let mut path = self.scene.root.path();
        path.steps.extend(self.lineage().flat_map(Self::track).map(Track::step));
        path.steps.reverse();
        path
    }

    /// The depth of each step of its path.
    pub fn depths(self) -> Vec<u16> {
        let mut depths: Vec<u16> = self.lineage().flat_map(Self::track).map(Track::depth).collect();
        depths.reverse();
        depths
    }

    /// The object that holds it; `None` for the root.
    pub fn parent(self) -> Option<Self> {
        (self.index != 0).then(|| self.other(self.node().parent))
    }

    /// Itself, its parent, and so on up to the root.
    pub fn lineage(self) -> impl Iterator<Item = Self> + Clone {
        std::iter::successors(Some(self), |object| object.parent())
    }

    /// The objects that it holds, in depth order.
    pub fn children(self) -> impl Iterator<Item = Self> + Clone {
        let within = move |index: u32| (index < self.node().end).then(|| self.other(index));
        std::iter::successors(within(self.index + 1), move |child| within(child.node().end))
    }

    /// Everything below it: parents first, in depth order.
    pub fn descendants(self) -> impl ExactSizeIterator<Item = Self> + DoubleEndedIterator + Clone {
        (self.index + 1..self.node().end).map(move |index| self.other(index))
    }

    /// Its matrix in its parent's space.
    #[inline]
    pub fn local(self) -> PlayerMatrix {
        self.node().key.matrix.to_player()
    }

    /// Its matrix in the root's space, multiplied from the root down as the player draws.
    #[inline]
    pub fn world(self) -> PlayerMatrix {
        self.node().world
    }

    /// The union of its leaves' boxes in the root's space. Masks and hidden objects count, and
    /// nothing is clipped.
    #[inline]
    pub fn bounds(self) -> Bounds {
        self.node().bounds
    }

    /// What its [`bounds`](Self::bounds) would be if `matrix` were its world matrix. The identity
    /// gives its box in its own space.
    pub fn bounds_under(self, matrix: PlayerMatrix) -> Bounds {
        self.leaves_under(matrix, Self::ratio)
    }

    /// What `getBounds(_root)` would say. It is larger than [`bounds`](Self::bounds) under a
    /// rotation, and takes a morph at its start.
    pub fn script_bounds(self) -> Bounds {
        let own_space = self.leaves_under(PlayerMatrix::IDENTITY, |_| 0);
        script::get_bounds(
            own_space,
            script::concatenated(self.lineage().map(Self::local)),
            PlayerMatrix::IDENTITY,
        )
    }

    fn leaves_under(self, matrix: PlayerMatrix, ratio: impl Fn(Self) -> u16) -> Bounds {
        let mut bounds = matrix * self.symbol().own_bounds(ratio(self));
        // The ends and matrices of the objects between this one and the descendant at hand.
        let mut between: Vec<(u32, PlayerMatrix)> = Vec::new();
        for object in self.descendants() {
            while between.pop_if(|&mut (end, _)| end <= object.index).is_some() {}
            let matrix = between.last().map_or(matrix, |&(_, outer)| outer) * object.local();
            bounds = bounds.union(matrix * object.symbol().own_bounds(ratio(object)));
            between.push((object.node().end, matrix));
        }
        bounds
    }

    /// How far a morph has come, out of 65535.
    pub fn ratio(self) -> u16 {
        if self.index == 0 { self.scene.root_ratio } else { self.node().key.ratio }
    }

    /// Its own colour transform.
    pub fn color(self) -> ColorTransform {
        self.node().key.color
    }

    /// Its colour transform together with those of all above it.
    pub fn world_color(self) -> ColorTransform {
        let inner_first: Vec<_> = self.lineage().map(Self::color).collect();
        inner_first.into_iter().rfold(ColorTransform::IDENTITY, |outer, own| outer * own)
    }

    /// Returns the object's own filters, in the order in which they are applied.
    pub fn filters(self) -> Vec<Filter> {
        self.key().map(Key::filters).unwrap_or_default()
    }

    /// Whether its own visibility flag is set, and those of all above it.
    pub fn visible(self) -> bool {
        self.lineage().all(|object| object.node().key.visible)
    }

    /// Whether anything of it can show: it is visible, not wholly transparent, and no part of a mask.
    pub fn is_drawn(self) -> bool {
        self.visible()
            && self.world_color().apply([255; 4])[3] > 0
            && self.lineage().all(|object| object.clip_depth().is_none())
    }

    /// If it is a mask: the last of the depths above its own that it masks.
    pub fn clip_depth(self) -> Option<u16> {
        self.track()?.clip_depth()
    }

    /// The siblings that mask it, the innermost first.
    pub fn masks(self) -> impl Iterator<Item = Self> {
        let over =
            |object: &Self| (object.node().mask != 0).then(|| object.other(object.node().mask));
        std::iter::successors(over(&self), over)
    }
}

impl PartialEq for Object<'_> {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.node(), other.node())
    }
}

impl Eq for Object<'_> {}

impl fmt::Debug for Object<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Object({}, {})", self.path(), self.symbol())
    }
}
