//! Extending the backdrops of a movie to the edges of a screen.

mod axis;
mod search;
mod segment;
mod stretch;
mod usage;

use std::collections::{BTreeMap, HashSet};
use std::fmt;

use crate::edit::draft::Draft;
use crate::edit::error::Error;
use crate::edit::patch::{Change, Patch, round_to_decimals};
use crate::edit::stable_paths::StablePaths;
use crate::geom::Bounds;
use crate::scene::{Library, Path, Symbol};
use axis::{Axis, Interval};
use search::{Spanning, Tree};
use usage::{Usage, art_bounds};

/// A gap of up to this many pixels at the edge of the screen is rounding.
const MAX_GAP: f64 = 0.5;
/// Two decimals are enough for a whole number of twips.
const TWIP_DECIMALS: i32 = 2;

/// The result of [`cover`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Cover {
    /// The changes that extend the backdrops.
    pub patch: Patch,
    /// The backdrops that end short of the screen, before the patch is applied.
    pub backdrops: Vec<Backdrop>,
}

/// A shape or bitmap that spans the stage, and ends short of a screen.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Backdrop {
    /// The shape or bitmap. If nothing places its symbol, the path starts from that symbol.
    pub path: Path,
    /// Its box in stage coordinates, on a frame on which it spans the stage and ends short.
    pub bounds: Bounds,
    /// The gaps to the screen's left, top, right and bottom edges, in pixels. Only the two along
    /// the axis that it spans can be above 0. Art that falls short on both axes is listed twice.
    pub short_by: [f64; 4],
    /// Whether it is a mask over a backdrop.
    pub is_mask: bool,
    /// Whether it also moves along that axis, so that it may reach into view when it is parked.
    pub slides: bool,
    /// Why the patch does not extend it, or `None` if it does.
    pub obstacle: Option<Obstacle>,
}

/// Why a backdrop cannot be extended. It prints as a clause.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Obstacle {
    /// The clip at this path holds the backdrop, and its symbol is also used where it does not span
    /// the stage. The clip cannot be stretched instead, as it has a name or holds other objects.
    Shared(Path),
    /// The change cannot be made, as when the backdrop is part of an imported file.
    Refused(Error),
}

impl fmt::Display for Obstacle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Shared(clip) => {
                write!(f, "the symbol of `{clip}` is also used where it does not span the stage")
            }
            Self::Refused(error) => error.fmt(f),
        }
    }
}

/// Returns the patch that extends each backdrop in `within` to the edges of a screen.
///
/// `visible` is the area that the screen shows, from
/// [`ScaleMode::visible`](super::ScaleMode::visible). A backdrop is a shape or bitmap that, on some
/// frame, reaches to within 1% of both ends of an axis on which `visible` is larger than the stage.
/// Its masks are extended too. The stage and all other objects stay as they are. An empty `within`
/// means the whole movie, with the exported symbols that nothing places.
///
/// ```
/// use swfgeom::edit::stage::{self, ScaleMode};
/// use swfgeom::geom::Vec2;
/// # let library = swfgeom::scene::Library::new(swfgeom::format::Movie::from_bytes(std::fs::read("examples/hud.swf")?)?);
///
/// let visible = ScaleMode::ShowAll.visible(library.movie().stage(), Vec2::new(32.0, 9.0));
/// let cover = stage::cover(&library, &"backdrop".parse()?, visible)?;
/// assert_eq!(cover.backdrops[0].short_by, [480.0, 0.0, 480.0, 0.0]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// Returns [`Error::Scene`] if `within` refers to nothing, and [`Error::Unsuited`] if the movie is
/// nested too deeply, or multiplies large objects too often, to be searched.
#[doc(alias = "ultrawide", alias = "letterbox", alias = "background")]
pub fn cover(library: &Library, within: &Path, visible: Bounds) -> Result<Cover, Error> {
    library.route(within)?;
    let root = library.symbol_at(&within.prefix(0))?;
    let stage = library.movie().stage();
    let mut planner = Planner {
        usage: Usage::new(library, root),
        paths: StablePaths::new(library),
        draft: Draft::new(library),
        changes: Vec::new(),
        backdrops: Vec::new(),
    };
    for axis in [Axis::X, Axis::Y] {
        let screen = axis.of(visible);
        let stage_extent = axis.of(stage);
        if stage_extent.length() > 0.0 && !stage_extent.grown(MAX_GAP).contains(screen) {
            let mut tree = Tree::search(&planner.usage, stage, axis)?;
            let candidates = candidates(&mut tree, root, within)?;
            planner.extend(&tree, candidates, axis, screen);
        }
    }
    Ok(Cover { patch: planner.changes.into(), backdrops: planner.backdrops })
}

/// A backdrop or one of its masks.
struct Candidate {
    /// Its index in [`Tree::spanning`].
    art: usize,
    /// The node to stretch: the art's own, or that of a wrapper around it.
    target: usize,
    /// Whether it is inside the object that was asked for.
    is_selected: bool,
}

fn candidates(
    tree: &mut Tree<'_>,
    root: Symbol<'_>,
    within: &Path,
) -> Result<Vec<Candidate>, Error> {
    let mut candidates = Vec::new();
    let mut masks = HashSet::new();
    let mut selected_masks = HashSet::new();
    for art in 0..tree.spanning.len() {
        let Spanning { node, mask: None, .. } = tree.spanning[art] else { continue };
        let Some(own_masks) = tree.masks_over(node)? else { continue };
        let is_selected = is_within(tree, node, root, within);
        if is_selected {
            selected_masks.extend(own_masks.iter().copied());
        }
        masks.extend(own_masks);
        candidates.push(Candidate { art, target: node, is_selected });
    }
    for (art, spanning) in tree.spanning.iter().enumerate() {
        if let Some(mask) = spanning.mask
            && masks.contains(&mask)
        {
            let is_selected = selected_masks.contains(&mask);
            candidates.push(Candidate { art, target: spanning.node, is_selected });
        }
    }
    Ok(candidates)
}

/// Returns whether a node is, or is inside, the object at `path`, whose root is `root`.
fn is_within(tree: &Tree<'_>, node: usize, root: Symbol<'_>, path: &Path) -> bool {
    if root.is_main() && path.steps.is_empty() {
        return true;
    }
    let mut tracks: Vec<_> = tree.lineage(node).map(|(.., segment)| segment.track).collect();
    tracks.reverse();
    let Some(start) = tracks.iter().position(|track| track.timeline().symbol() == root) else {
        return false;
    };
    tracks.len() - start >= path.steps.len()
        && path.steps.iter().zip(&tracks[start..]).all(|(step, &track)| step.matches(track))
}

struct Planner<'a> {
    usage: Usage<'a>,
    paths: StablePaths<'a>,
    draft: Draft<'a>,
    changes: Vec<Change>,
    backdrops: Vec<Backdrop>,
}

impl<'a> Planner<'a> {
    /// Stretches each candidate at the innermost placement that affects only backdrops.
    fn extend(
        &mut self,
        tree: &Tree<'a>,
        mut pending: Vec<Candidate>,
        axis: Axis,
        screen: Interval,
    ) {
        let mut outcomes = BTreeMap::new();
        while !pending.is_empty() {
            let mut by_placement: BTreeMap<_, Vec<Candidate>> = BTreeMap::new();
            for candidate in pending.drain(..) {
                let Some((parent, segment)) = &tree.nodes[candidate.target].placement else {
                    continue;
                };
                let owner = tree.nodes[*parent].symbol.index;
                let placement = (owner, segment.track.index, *segment.frames.start());
                by_placement.entry(placement).or_default().push(candidate);
            }
            for group in by_placement.into_values() {
                let Some((_, parent, segment)) = tree.lineage(group[0].target).next() else {
                    continue;
                };
                // A script may position or scale a clip that has a name.
                let is_scriptable =
                    segment.symbol.kind().has_timeline() && segment.track.name().is_some();
                let is_shared = group.len() < self.usage.instance_count(tree.nodes[parent].symbol);
                if !is_scriptable && !is_shared {
                    self.stretch(tree, &group, screen, &mut outcomes);
                    continue;
                }
                for candidate in group {
                    let art = &tree.spanning[candidate.art];
                    if let Some(wrapper) = wrapper_of(tree, candidate.target) {
                        pending.push(Candidate { target: wrapper, ..candidate });
                    } else if candidate.is_selected && !stretch::fits(tree, art, screen) {
                        let clip = tree.path(art.node);
                        let clip = clip.prefix(clip.steps.len().saturating_sub(1));
                        outcomes.insert(candidate.art, Some(Obstacle::Shared(clip)));
                    }
                }
            }
        }
        for (art, obstacle) in outcomes {
            if let Some(backdrop) = describe(tree, &tree.spanning[art], axis, screen, obstacle) {
                self.backdrops.push(backdrop);
            }
        }
    }

    /// Stretches the placement that a group shares, unless it covers the screen already.
    fn stretch(
        &mut self,
        tree: &Tree<'a>,
        group: &[Candidate],
        screen: Interval,
        outcomes: &mut BTreeMap<usize, Option<Obstacle>>,
    ) {
        let art = |candidate: &Candidate| &tree.spanning[candidate.art];
        let is_short = |own: &Candidate| own.is_selected && short_pose(art(own), screen).is_some();
        let fits = |own: &Candidate| stretch::fits(tree, art(own), screen);
        if !group.iter().any(is_short) || group.iter().any(fits) {
            return;
        }
        let instances: Vec<_> = group.iter().map(|own| (art(own), own.target)).collect();
        let Some(by) = stretch::stretch_for(tree, &instances, screen) else { return };
        let Some((_, parent, segment)) = tree.lineage(group[0].target).next() else { return };
        let owner = tree.nodes[parent].symbol;
        let parent_path = match owner.imported_from() {
            Some(_) => tree.path(parent),
            None => self.paths.path_to(owner),
        };
        // A name can stand for different symbols on different frames.
        let is_exact = self.draft.library.symbol_at(&parent_path) == Ok(owner);
        let parent_path = if is_exact { parent_path } else { owner.path() };
        let obstacle = self.record(stretch::changes(&parent_path, segment, by)).err();
        for candidate in group {
            outcomes.insert(candidate.art, obstacle.clone().map(Obstacle::Refused));
        }
    }

    /// Adds the changes to the patch, unless one of them cannot be made.
    fn record(&mut self, changes: Vec<Change>) -> Result<(), Error> {
        let mut recorded = Vec::new();
        for change in changes {
            if let Some(change) = self.draft.record(change)? {
                recorded.push(change);
            }
        }
        self.changes.append(&mut recorded);
        Ok(())
    }
}

/// Returns the parent of a node, if that holds nothing else and is itself placed.
fn wrapper_of(tree: &Tree<'_>, node: usize) -> Option<usize> {
    let (_, parent, segment) = tree.lineage(node).next()?;
    let is_alone =
        segment.track.timeline().tracks().len() == 1 && segment.frames == segment.track.frames();
    (is_alone && tree.nodes[parent].placement.is_some()).then_some(parent)
}

/// Returns the first pose in which art spans the stage but not the screen, with its extent.
fn short_pose(art: &Spanning, screen: Interval) -> Option<(usize, Interval)> {
    art.extents.iter().copied().find(|(_, extent)| !extent.grown(MAX_GAP).contains(screen))
}

fn describe(
    tree: &Tree<'_>,
    art: &Spanning,
    axis: Axis,
    screen: Interval,
    obstacle: Option<Obstacle>,
) -> Option<Backdrop> {
    let (pose, extent) = short_pose(art, screen)?;
    let node = &tree.nodes[art.node];
    let bounds = node.poses[pose].world.transform_bounds(art_bounds(node.symbol))?;
    let rounded = axis.of(bounds);
    let before = round_to_decimals(rounded.min - screen.min, TWIP_DECIMALS).max(0.0);
    let after = round_to_decimals(screen.max - rounded.max, TWIP_DECIMALS).max(0.0);
    let root_pose = |pose| {
        let lineage = tree.lineage(art.node);
        lineage.fold(pose, |pose: usize, (node, ..)| tree.nodes[node].poses[pose].parent)
    };
    let slides = node.poses.iter().enumerate().any(|(other, search::Pose { projection, .. })| {
        let moved = projection.to_stage(projection.axis.of(art_bounds(node.symbol)));
        let is_parked = moved.intersection(extent).length() < moved.length() / 2.0
            && moved.length() <= extent.length() + MAX_GAP;
        is_parked && root_pose(other) == root_pose(pose)
    });
    Some(Backdrop {
        path: tree.path(art.node),
        bounds,
        short_by: match axis {
            Axis::X => [before, 0.0, after, 0.0],
            Axis::Y => [0.0, before, 0.0, after],
        },
        is_mask: art.mask.is_some(),
        slides,
        obstacle,
    })
}
