//! Working out how far to stretch one placement, and the changes that do it.

use super::axis::{Axis, Interval};
use super::search::{Spanning, Tree};
use super::segment::Segment;
use crate::edit::adapt::without_noise;
use crate::edit::patch::{Action, Change};
use crate::edit::target::step_for;
use crate::geom::{Matrix, Twips};
use crate::scene::Path;

/// Art is extended this many pixels past the screen, so that rounding leaves no gap.
const MIN_OVERSHOOT: f64 = 1.0;

/// Returns how far past the screen an object is extended. Its position is stored in whole twips of
/// its parent, which are coarse if the parent is enlarged a lot.
fn overshoot(tree: &Tree<'_>, node: usize) -> f64 {
    let parent_poses = tree.lineage(node).flat_map(|(_, parent, _)| &tree.nodes[parent].poses);
    let twips = parent_poses.map(|pose| pose.projection.scale.abs() / Twips::PER_PIXEL);
    twips.fold(MIN_OVERSHOOT, f64::max)
}

/// Returns whether art ends just past an edge of the screen on some frame, and covers the screen.
///
/// Such art is made for this screen, even if it slides or grows through smaller extents.
pub(super) fn fits(tree: &Tree<'_>, art: &Spanning, screen: Interval) -> bool {
    let limit = screen.grown(2.0 * overshoot(tree, art.node));
    art.extents.iter().any(|&(_, extent)| {
        extent.contains(screen) && (extent.min >= limit.min || extent.max <= limit.max)
    })
}

/// Returns the stretch, in the coordinates of the object that is changed, after which all its
/// instances cover the screen. Each comes with the node of that object: its own, or a wrapper's.
pub(super) fn stretch_for(
    tree: &Tree<'_>,
    instances: &[(&Spanning, usize)],
    screen: Interval,
) -> Option<Matrix> {
    let mut found: Option<(Axis, Interval, Interval)> = None;
    for &(art, target) in instances {
        let goal = screen.grown(overshoot(tree, target));
        for &(mut pose, extent) in &art.extents {
            for (node, ..) in tree.lineage(art.node).take_while(|&(node, ..)| node != target) {
                pose = tree.nodes[node].poses[pose].parent;
            }
            let projection = tree.nodes[target].poses[pose].projection;
            let own = projection.to_object(extent);
            let wanted = projection.to_object(goal).union(own);
            let (axis, from, to) = found.get_or_insert((projection.axis, own, wanted));
            if *axis == projection.axis {
                *from = from.intersection(own);
                *to = to.union(wanted);
            }
        }
    }
    let (axis, from, to) = found?;
    (from.length() > 0.0).then(|| axis.stretch(from, to))
}

/// Returns the changes that stretch an object in its own coordinates, so that it keeps its motion.
///
/// A change transforms in the parent's coordinates. One is enough unless the object moves along the
/// axis of the stretch.
pub(super) fn changes(parent: &Path, segment: &Segment<'_>, stretch: Matrix) -> Vec<Change> {
    let mut runs: Vec<(u32, Matrix)> = Vec::new();
    for key in segment.keys.iter().filter(|key| segment.frames.contains(&key.frame())) {
        let matrix = key.matrix().to_matrix();
        let in_parent = match matrix.inverse() {
            Some(inverse) => without_noise(matrix * stretch * inverse),
            None => Matrix::IDENTITY,
        };
        if runs.last().is_none_or(|&(_, previous)| previous != in_parent) {
            runs.push((key.frame(), in_parent));
        }
    }
    let path = parent.join(step_for(&[segment.track]));
    let mut changes = Vec::new();
    for (index, &(first, transform)) in runs.iter().enumerate() {
        let last = runs.get(index + 1).map_or(*segment.frames.end(), |(next, _)| next - 1);
        let mut change = Change::new(path.clone(), Action::Transform(transform));
        if (first..=last) != segment.track.frames() {
            change.frames = Some(first..=last);
        }
        changes.push(change);
    }
    changes
}
