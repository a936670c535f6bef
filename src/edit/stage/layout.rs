//! Keeping objects at their edges when the stage changes size.

use std::collections::{HashMap, HashSet};

use crate::edit::adapt::without_noise;
use crate::edit::addresses::Addresses;
use crate::edit::target::{lives, step_for};
use crate::edit::{Action, Change, Error, Patch};
use crate::geom::{Bounds, Matrix, Point, Vec2};
use crate::scene::{Library, Moment, Object, Path, Timeline, Track};

/// An object that spans this much of the stage is taken for a backdrop.
const BACKDROP: f64 = 0.9;

/// What an object keeps along one axis.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Anchor {
    /// Its distance from the left, or the top.
    Start,
    /// Its distance from the centre.
    Center,
    /// Its distance from the right, or the bottom.
    End,
    /// Its distance from both edges.
    Stretch,
}

/// What [`reanchor`] is to do.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Layout {
    /// The new size of the stage, in pixels. Its top left stays.
    pub size: Vec2,
    /// The scene in which objects are measured.
    pub moment: Moment,
    /// Whose children are anchored; the main timeline's if there are none.
    pub containers: Vec<Path>,
    /// Horizontal and vertical anchors that overrule those chosen from where a child stands.
    pub anchors: Vec<(Path, [Option<Anchor>; 2])>,
}

impl Layout {
    /// Sets the new size of the stage, in pixels.
    #[must_use]
    pub fn with_size(self, size: Vec2) -> Self {
        Self { size, ..self }
    }

    /// Sets the scene in which objects are measured.
    #[must_use]
    pub fn with_moment(self, moment: Moment) -> Self {
        Self { moment, ..self }
    }

    /// Sets the objects whose children are anchored.
    #[must_use]
    pub fn with_containers(self, containers: Vec<Path>) -> Self {
        Self { containers, ..self }
    }

    /// Sets the horizontal and vertical anchors that override the automatic choice.
    #[must_use]
    pub fn with_anchors(self, anchors: Vec<(Path, [Option<Anchor>; 2])>) -> Self {
        Self { anchors, ..self }
    }
}

/// How a child was anchored.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Anchored {
    /// The child.
    pub path: Path,
    /// Horizontally and vertically.
    pub anchors: [Anchor; 2],
    /// Whether it has named children, which may be what should be anchored instead.
    pub has_named_children: bool,
}

impl Anchor {
    /// For a span of the old stage, both as `[start, end]`.
    fn choose([start, end]: [f64; 2], [low, high]: [f64; 2]) -> Self {
        match ((start + end) / 2.0 - low) / (high - low) {
            _ if end.min(high) - start.max(low) >= BACKDROP * (high - low) => Self::Stretch,
            third if third < 1.0 / 3.0 => Self::Start,
            third if third > 2.0 / 3.0 => Self::End,
            _ => Self::Center,
        }
    }

    /// The scale and the offset along one axis.
    fn change(self, [start, end]: [f64; 2], growth: f64) -> (f64, f64) {
        match self {
            Self::Start => (1.0, 0.0),
            Self::End => (1.0, growth),
            Self::Stretch if end > start && end - start + growth > 0.0 => {
                (1.0 + growth / (end - start), -start * growth / (end - start))
            }
            _ => (1.0, growth / 2.0),
        }
    }
}

/// The lives of each instance of a timeline.
pub(super) fn instances(timeline: Timeline<'_>) -> Vec<Vec<Track<'_>>> {
    let (mut seen, mut instances) = (HashSet::new(), Vec::new());
    for track in timeline.tracks() {
        if !seen.contains(&track.index) {
            let lives = lives(track);
            seen.extend(lives.iter().map(|life| life.index));
            instances.push(lives);
        }
    }
    instances
}

/// The patch that resizes the stage and keeps children at their anchors, and what those were.
pub fn reanchor(library: &Library, layout: &Layout) -> Result<(Patch, Vec<Anchored>), Error> {
    let old = library.movie().stage().to_pixels().unwrap_or_default();
    let stage =
        Bounds::from_pixels([old[0], old[1], old[0] + layout.size.x, old[1] + layout.size.y])
            .ok_or(Error::DoesNotFit("the stage"))?;
    let growth = stage.size() - library.movie().stage().size();
    let containers =
        if layout.containers.is_empty() { &[Path::default()][..] } else { &layout.containers };
    // What holds a container stays, or its children would move twice.
    let holders: Vec<Track<'_>> =
        containers.iter().map(|path| library.route(path)).collect::<Result<Vec<_>, _>>()?.concat();
    let mut overruled = Vec::new();
    for (path, anchors) in &layout.anchors {
        overruled.push((path, library.route(path)?.pop(), anchors));
    }

    let (mut changes, mut report, mut done) = (Vec::new(), Vec::new(), HashSet::new());
    for path in containers {
        let scene = library.scene(path, &layout.moment)?;
        let container = scene.find(path)?;
        let timeline = container
            .symbol()
            .timeline()
            .ok_or_else(|| Error::unsuited(path, "has no children"))?;
        if !done.insert(container.symbol().index) {
            continue;
        }
        let (world, exact) = (container.world().to_matrix(), container.path());
        let back = world
            .inverse()
            .ok_or_else(|| Error::unsuited(path, "has a scale of zero on this frame"))?;
        let sturdy = Addresses::most_stable_path(container.symbol(), exact.clone());
        let present: HashMap<u32, Bounds> = container
            .children()
            .flat_map(|child| Some((child.track()?.index, child.bounds())))
            .collect();
        for lives in instances(timeline)
            .into_iter()
            .filter(|lives| !lives.iter().any(|life| holders.contains(life)))
        {
            let [x0, y0, x1, y1] = extent(container, &lives, &present)?;
            let wishes = overruled
                .extract_if(.., |(_, track, _)| track.is_some_and(|track| lives.contains(&track)));
            let wished = wishes.last().map_or([None; 2], |(.., anchors)| *anchors);
            let anchors = [
                wished[0].unwrap_or_else(|| Anchor::choose([x0, x1], [old[0], old[2]])),
                wished[1].unwrap_or_else(|| Anchor::choose([y0, y1], [old[1], old[3]])),
            ];
            let ((a, tx), (d, ty)) =
                (anchors[0].change([x0, x1], growth.x), anchors[1].change([y0, y1], growth.y));
            let by = without_noise(back * Matrix::new([a, 0.0, 0.0, d, tx, ty]) * world);
            // A plain move is in whole twips, so that every keyframe gets the same.
            let whole = Point::from_pixels(by.translation()).filter(|_| (a, d) == (1.0, 1.0));
            let (by, step) = (
                whole.map_or(by, |whole| by.with_translation(whole.to_pixels())),
                step_for(&lives),
            );
            let has_named_children = lives[0]
                .symbol()
                .timeline()
                .is_some_and(|inner| inner.tracks().any(|track| track.name().is_some()));
            changes.push(Change::new(sturdy.join(step.clone()), Action::Transform(by)));
            report.push(Anchored { path: exact.join(step), anchors, has_named_children });
        }
    }
    match overruled.first() {
        Some((path, ..)) => {
            Err(Error::unsuited(path, "is not among the children that are being anchored"))
        }
        None => Ok((super::record(library, stage, changes)?, report)),
    }
}

/// An instance's box on the stage: in the scene if it is there, otherwise as it first appears.
fn extent(
    container: Object<'_>,
    lives: &[Track<'_>],
    present: &HashMap<u32, Bounds>,
) -> Result<[f64; 4], Error> {
    let key = lives[0].first_key();
    let world = container.world() * key.matrix().to_player();
    let bounds = match lives.iter().find_map(|life| present.get(&life.index)) {
        Some(&bounds) => bounds,
        None => key.symbol().scene(1)?.root().bounds_under(world),
    };
    let origin = world.translation().to_pixels();
    Ok(bounds.to_pixels().unwrap_or([origin.x, origin.y, origin.x, origin.y]))
}
