//! Finding the shapes and bitmaps that span the stage along one axis, on any frame.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use super::axis::{Axis, Interval, Projection};
use super::segment::Segment;
use super::usage::{Usage, art_bounds, max_scale};
use crate::edit::error::Error;
use crate::geom::{Bounds, Matrix};
use crate::scene::{Path, Symbol, Timeline, Track};

/// An object is measured in at most this many combinations of its own and its parents' keyframes.
const MAX_POSES: usize = 64;
/// The search may take this many steps for each keyframe of the movie, and `BASE_STEPS` more.
const STEPS_PER_KEY: usize = 256;
const BASE_STEPS: usize = 1_000_000;

/// Where an object is on one combination of frames.
#[derive(Clone, Copy)]
pub(super) struct Pose {
    pub world: Matrix,
    pub projection: Projection,
    /// The index of the parent's pose that this one is in.
    pub parent: usize,
}

/// An object, as it is reached by one path from a root.
pub(super) struct Node<'a> {
    pub symbol: Symbol<'a>,
    /// The index of its parent, and its place on the parent's timeline. A root has neither.
    pub placement: Option<(usize, Rc<Segment<'a>>)>,
    pub poses: Vec<Pose>,
    nesting: usize,
}

/// A shape or bitmap that spans the stage.
pub(super) struct Spanning {
    pub node: usize,
    /// The node of the mask that it is, or is part of.
    pub mask: Option<usize>,
    /// The poses in which it spans the stage, each with the interval that it covers there.
    pub extents: Vec<(usize, Interval)>,
}

/// The objects of a movie that are large enough to span the stage, or hold one that is.
pub(super) struct Tree<'a> {
    pub nodes: Vec<Node<'a>>,
    pub spanning: Vec<Spanning>,
    /// The nodes of the masks that span the stage, by their parent's node and their track's index.
    spanning_masks: HashMap<(usize, u32), usize>,
    /// The masks on the timeline of each symbol that has a node.
    masks: HashMap<Symbol<'a>, Vec<Track<'a>>>,
    steps_left: usize,
}

impl<'a> Tree<'a> {
    pub fn search(usage: &Usage<'a>, stage: Bounds, axis: Axis) -> Result<Self, Error> {
        let mut tree = Self {
            nodes: usage.roots.iter().map(|&root| root_node(root, stage, axis)).collect(),
            spanning: Vec::new(),
            spanning_masks: HashMap::new(),
            masks: HashMap::new(),
            steps_left: usage.key_count.saturating_mul(STEPS_PER_KEY).saturating_add(BASE_STEPS),
        };
        let span = axis.of(stage).without_tolerance();
        let mut next = 0;
        while let Some(node) = tree.nodes.get(next) {
            match node.symbol.timeline() {
                Some(timeline) => tree.add_children(next, timeline, usage, axis, span)?,
                None => tree.measure(next, span),
            }
            next += 1;
        }
        Ok(tree)
    }

    fn spend(&mut self, steps: usize) -> Result<(), Error> {
        let cause = "holds too many large objects to search them for backdrops";
        let error = || Error::unsuited(&Path::default(), cause);
        self.steps_left = self.steps_left.checked_sub(steps).ok_or_else(error)?;
        Ok(())
    }

    fn add_children(
        &mut self,
        parent: usize,
        timeline: Timeline<'a>,
        usage: &Usage<'a>,
        axis: Axis,
        span: Interval,
    ) -> Result<(), Error> {
        let nesting = self.nodes[parent].nesting + 1;
        if nesting > timeline.symbol().library.limits().nesting as usize {
            return Err(Error::unsuited(&self.path(parent), "is nested too deeply"));
        }
        let masks = || timeline.tracks().filter(|track| track.clip_depth().is_some()).collect();
        self.masks.entry(timeline.symbol()).or_insert_with(masks);

        for segment in timeline.tracks().flat_map(Segment::all_of) {
            self.spend(segment.keys.len())?;
            let longest_side = usage.longest_side(segment.symbol);
            let own_scale = segment.keys.iter().map(|key| max_scale(key.matrix().to_matrix()));
            let parent_poses = &self.nodes[parent].poses;
            let parent_scale = parent_poses.iter().map(|pose| pose.projection.scale.abs());
            let scale = own_scale.fold(0.0, f64::max) * parent_scale.fold(0.0, f64::max);
            if longest_side * scale < span.length() {
                continue;
            }
            let poses = poses(parent_poses, &segment.matrices(), axis);
            self.spend(poses.len() + nesting)?;
            let symbol = segment.symbol;
            let placement = Some((parent, Rc::new(segment)));
            self.nodes.push(Node { symbol, placement, poses, nesting });
        }
        Ok(())
    }

    fn measure(&mut self, index: usize, span: Interval) {
        let node = &self.nodes[index];
        let mut extents = Vec::new();
        for (pose_index, Pose { projection, .. }) in node.poses.iter().enumerate() {
            let extent = projection.to_stage(projection.axis.of(art_bounds(node.symbol)));
            if extent.contains(span) {
                extents.push((pose_index, extent));
            }
        }
        if extents.is_empty() || node.placement.is_none() {
            return;
        }
        let mask = self.lineage(index).find(|(.., segment)| segment.track.clip_depth().is_some());
        let mask = mask.map(|(node, parent, segment)| (node, parent, segment.track.index));
        if let Some((node, parent, track)) = mask {
            self.spanning_masks.insert((parent, track), node);
        }
        self.spanning.push(Spanning { node: index, mask: mask.map(|(node, ..)| node), extents });
    }

    /// Iterates from a node up to its root, over each node, its parent and its segment.
    pub fn lineage(&self, node: usize) -> impl Iterator<Item = (usize, usize, &Segment<'a>)> {
        let placed = |node: usize| {
            let (parent, segment) = self.nodes[node].placement.as_ref()?;
            Some((node, *parent, &**segment))
        };
        std::iter::successors(placed(node), move |&(_, parent, _)| placed(parent))
    }

    pub fn path(&self, node: usize) -> Path {
        let root = self.lineage(node).last().map_or(node, |(_, parent, _)| parent);
        let mut steps: Vec<_> = self.lineage(node).map(|(.., part)| part.track.step()).collect();
        steps.reverse();
        Path { steps, ..self.nodes[root].symbol.path() }
    }

    /// Returns the nodes of the masks over an object that span the stage.
    ///
    /// Returns `None` if the object is only ever seen through a smaller mask, like the strip of a
    /// compass.
    pub fn masks_over(&mut self, node: usize) -> Result<Option<Vec<usize>>, Error> {
        let mut spanning = Vec::new();
        let mut is_hidden = false;
        let mut steps = 0;
        for (_, parent, segment) in self.lineage(node) {
            let depth = segment.track.depth();
            let masks = &self.masks[&self.nodes[parent].symbol];
            steps += masks.len();
            let mut windows = Vec::new();
            for mask in masks {
                let applies = mask.depth() < depth
                    && mask.clip_depth().is_some_and(|last| depth <= last)
                    && mask.frames().start() <= segment.frames.end()
                    && mask.frames().end() >= segment.frames.start();
                match self.spanning_masks.get(&(parent, mask.index)) {
                    Some(&mask_node) if applies => spanning.push(mask_node),
                    None if applies => windows.push(mask.frames()),
                    _ => {}
                }
            }
            windows.sort_by_key(|frames| *frames.start());
            let mut first_unmasked = *segment.frames.start();
            for frames in windows {
                if frames.contains(&first_unmasked) {
                    first_unmasked = frames.end() + 1;
                }
            }
            is_hidden |= first_unmasked > *segment.frames.end();
        }
        self.spend(steps)?;
        Ok((!is_hidden).then_some(spanning))
    }
}

/// A script can attach a symbol anywhere. The stage's origin and its centre are the usual places.
fn root_node(symbol: Symbol<'_>, stage: Bounds, axis: Axis) -> Node<'_> {
    let mut worlds = vec![Matrix::IDENTITY];
    if !symbol.is_main()
        && let Some(center) = stage.at(0.5, 0.5)
    {
        worlds.push(Matrix::translate(center.x, center.y));
    }
    let pose = |world| Some(Pose { world, projection: axis.projection(world)?, parent: 0 });
    let poses = worlds.into_iter().filter_map(pose).collect();
    Node { symbol, placement: None, poses, nesting: 0 }
}

/// Combines a parent's poses with an object's matrices. Both lists have the likeliest first.
fn poses(parents: &[Pose], matrices: &[Matrix], axis: Axis) -> Vec<Pose> {
    let identity = |Projection { axis, scale, offset }| {
        (axis == Axis::X, f64::to_bits(scale), f64::to_bits(offset))
    };
    // Keyframes that differ only along the other axis are the same here.
    let mut distinct = matrices.to_vec();
    if let Some(first) = parents.first() {
        let mut seen = HashSet::new();
        distinct.retain(|&matrix| seen.insert(axis.projection(first.world * matrix).map(identity)));
    }
    let mut poses = Vec::new();
    for rank in 0..(parents.len() + distinct.len()).min(MAX_POSES) {
        for (parent, parent_pose) in parents.iter().enumerate().take(rank + 1) {
            let Some(&matrix) = distinct.get(rank - parent) else { continue };
            let world = parent_pose.world * matrix;
            if let Some(projection) = axis.projection(world) {
                poses.push(Pose { world, projection, parent });
            }
            if poses.len() == MAX_POSES {
                return poses;
            }
        }
    }
    poses
}
