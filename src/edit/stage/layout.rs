//! Keeping objects at their edges when the stage changes size.

use std::collections::HashSet;

use super::children::{Children, TextSearch, is_text};
use super::resize::stage_patch;
use crate::edit::adapt::without_noise;
use crate::edit::boxes::{BoundsMode, BoundsSource};
use crate::edit::error::Error;
use crate::edit::patch::{Action, Change, Patch};
use crate::edit::stable_paths::most_stable_path;
use crate::edit::target::{instances, step_for};
use crate::geom::{Bounds, Matrix, Point, Vec2};
use crate::scene::{Library, Moment, Object, Path, Track};

/// An object that covers this fraction of the stage is treated as a backdrop, and is stretched.
const BACKDROP_COVERAGE: f64 = 0.9;
/// A clip whose parts cover this fraction of the stage is taken to hold a whole interface, which
/// usually keeps a margin from the edges.
const WRAPPER_COVERAGE: f64 = 0.75;

/// How an object follows a change in the size of the stage, along one axis.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[doc(alias = "align")]
pub enum Anchor {
    /// It keeps its distance from the left or top edge.
    Start,
    /// It keeps its distance from the centre.
    Center,
    /// It keeps its distance from the right or bottom edge.
    End,
    /// It is scaled to keep its distance from both edges. Text, and a clip that holds text, is
    /// never stretched.
    Stretch,
}

/// Options for [`reanchor`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Layout {
    /// The new size of the stage, in pixels. The top left corner does not move.
    pub size: Vec2,
    /// The scene in which objects are measured.
    pub moment: Moment,
    /// The objects whose children are anchored. If this is empty, the main timeline is used.
    pub containers: Vec<Path>,
    /// The horizontal and vertical anchors of particular children. Where none is given, the anchor
    /// is chosen from the child's position.
    pub anchors: Vec<(Path, [Option<Anchor>; 2])>,
    /// The box that each child is measured by. The default is the visible box.
    pub bounds: BoundsMode,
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

    /// Sets the box that each child is measured by.
    #[must_use]
    pub fn with_bounds(self, bounds: BoundsMode) -> Self {
        Self { bounds, ..self }
    }
}

/// The anchors that [`reanchor`] used for one child.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Anchored {
    /// The child.
    pub path: Path,
    /// The horizontal and the vertical anchor.
    pub anchors: [Anchor; 2],
    /// Whether the child has named children of its own. It may be better to anchor those instead.
    pub has_named_children: bool,
    /// Whether the child is itself a static text or a text field.
    pub is_text: bool,
    /// Whether the child is centred along an axis that changes size, because it spans the stage
    /// there and holds text. A clip with named parts near both edges also counts as spanning it.
    pub is_centered_for_text: bool,
    /// Where the box that it was measured by came from.
    pub source: BoundsSource,
}

/// A range of pixels along one axis.
#[derive(Clone, Copy)]
struct Interval {
    start: f64,
    end: f64,
}

impl Interval {
    /// Splits the left, top, right and bottom edges of a box into its two axes.
    fn of_box([left, top, right, bottom]: [f64; 4]) -> [Self; 2] {
        [Self { start: left, end: right }, Self { start: top, end: bottom }]
    }

    fn length(self) -> f64 {
        self.end - self.start
    }

    /// Returns the fraction of the stage that this covers.
    fn coverage(self, stage: Self) -> f64 {
        (self.end.min(stage.end) - self.start.max(stage.start)) / stage.length()
    }
}

/// The scale and the offset in pixels that an anchor calls for along one axis.
struct AxisChange {
    scale: f64,
    offset: f64,
}

impl Anchor {
    /// Chooses an anchor from where an object is on the old stage.
    fn choose(object: Interval, stage: Interval) -> Self {
        let covered = object.end.min(stage.end) - object.start.max(stage.start);
        let center = ((object.start + object.end) / 2.0 - stage.start) / stage.length();
        if covered >= BACKDROP_COVERAGE * stage.length() {
            Self::Stretch
        } else if center < 1.0 / 3.0 {
            Self::Start
        } else if center > 2.0 / 3.0 {
            Self::End
        } else {
            Self::Center
        }
    }

    /// Returns what happens to an object when the stage grows by `growth` pixels.
    fn change(self, object: Interval, growth: f64) -> AxisChange {
        let length = object.length();
        match self {
            Self::Start => AxisChange { scale: 1.0, offset: 0.0 },
            Self::End => AxisChange { scale: 1.0, offset: growth },
            Self::Stretch if length > 0.0 && length + growth > 0.0 => {
                AxisChange { scale: 1.0 + growth / length, offset: -object.start * growth / length }
            }
            // An object that has no size, or would be left with none, is centred instead.
            Self::Center | Self::Stretch => AxisChange { scale: 1.0, offset: growth / 2.0 },
        }
    }
}

/// Returns the patch that resizes the stage and keeps children at their anchors, and a list of
/// the anchors that it used.
///
/// # Errors
///
/// - [`Error::Scene`] if a path in the layout refers to no object, or to several.
/// - [`Error::Unsuited`] if a container has no children or has a scale of zero, or if an anchor is
///   given for an object that is not a child of a container, or if text is to be stretched.
/// - [`Error::DoesNotFit`] or [`Error::OutOfRange`] if the stage or a matrix gets too large.
#[doc(alias = "widescreen", alias = "ultrawide")]
pub fn reanchor(library: &Library, layout: &Layout) -> Result<(Patch, Vec<Anchored>), Error> {
    let old_stage = library.movie().stage();
    let old_edges = old_stage.to_pixels().unwrap_or_default();
    let [left, top, ..] = old_edges;
    let stage = Bounds::from_pixels([left, top, left + layout.size.x, top + layout.size.y])
        .ok_or(Error::DoesNotFit("the stage"))?;
    let main_timeline = [Path::default()];
    let containers =
        if layout.containers.is_empty() { &main_timeline[..] } else { &layout.containers };

    let mut anchoring = Anchoring {
        old_stage: Interval::of_box(old_edges),
        growth: stage.size() - old_stage.size(),
        fixed_tracks: Vec::new(),
        overrides: Vec::new(),
        mode: layout.bounds,
        text_search: TextSearch::default(),
        changes: Vec::new(),
        report: Vec::new(),
    };
    for path in containers {
        anchoring.fixed_tracks.extend(library.route(path)?);
    }
    for (path, anchors) in &layout.anchors {
        let track = library.route(path)?.pop();
        anchoring.overrides.push(Override { path, track, anchors: *anchors });
    }

    let mut done = HashSet::new();
    for path in containers {
        let scene = library.scene(path, &layout.moment)?;
        let container = scene.find(path)?;
        if done.insert(container.symbol().index) {
            let children = Children::new(library, &scene, container, layout.bounds);
            anchoring.anchor_children(container, path, children)?;
        }
    }
    if let Some(unused) = anchoring.overrides.first() {
        let cause = "is not among the children that are being anchored";
        return Err(Error::unsuited(unused.path, cause));
    }
    Ok((stage_patch(library, stage, anchoring.changes)?, anchoring.report))
}

/// The anchors that the user gave for one child.
struct Override<'a> {
    path: &'a Path,
    track: Option<Track<'a>>,
    anchors: [Option<Anchor>; 2],
}

/// The state of [`reanchor`].
struct Anchoring<'a> {
    old_stage: [Interval; 2],
    /// How much larger the new stage is, in pixels.
    growth: Vec2,
    /// The containers and their ancestors. They must not move, or their children would move twice.
    fixed_tracks: Vec<Track<'a>>,
    /// The overrides that have not been used yet.
    overrides: Vec<Override<'a>>,
    mode: BoundsMode,
    text_search: TextSearch,
    changes: Vec<Change>,
    report: Vec<Anchored>,
}

impl Anchoring<'_> {
    fn anchor_children(
        &mut self,
        container: Object<'_>,
        path: &Path,
        mut children: Children<'_>,
    ) -> Result<(), Error> {
        let Some(timeline) = container.symbol().timeline() else {
            return Err(Error::unsuited(path, "has no children"));
        };
        let to_stage = container.world().to_matrix();
        let Some(from_stage) = to_stage.inverse() else {
            return Err(Error::unsuited(path, "has a scale of zero on this frame"));
        };
        let exact_path = container.path();
        let stable_path = most_stable_path(container.symbol(), exact_path.clone());

        for tracks in instances(timeline) {
            if tracks.iter().any(|track| self.fixed_tracks.contains(track)) {
                continue;
            }
            let step = step_for(&tracks);
            let path = exact_path.join(step.clone());
            let measured = children.measure(&tracks)?;
            let extent = Interval::of_box(measured.edges);
            let given = self.take_override(&tracks);
            if given.contains(&Some(Anchor::Stretch)) && self.text_search.holds_text(&tracks) {
                let cause = "is or holds text, which stretching would distort; give it another \
                             anchor, or anchor its parts";
                return Err(Error::unsuited(&path, cause));
            }

            let mut anchors = [Anchor::Center; 2];
            let mut is_centered_for_text = false;
            for (axis, growth) in [self.growth.x, self.growth.y].into_iter().enumerate() {
                let chosen = Anchor::choose(extent[axis], self.old_stage[axis]);
                if let Some(anchor) = given[axis] {
                    anchors[axis] = anchor;
                } else if (chosen == Anchor::Stretch || self.is_wrapper(&tracks, &children, axis))
                    && self.text_search.holds_text(&tracks)
                {
                    is_centered_for_text |= growth != 0.0;
                } else {
                    anchors[axis] = chosen;
                }
            }

            let x = anchors[0].change(extent[0], self.growth.x);
            let y = anchors[1].change(extent[1], self.growth.y);
            let on_stage = Matrix::new([x.scale, 0.0, 0.0, y.scale, x.offset, y.offset]);
            // The container may stand differently on the frame that the child was measured on.
            let measured_to_stage = measured.container_world.to_matrix();
            let (to_stage, from_stage) = match measured_to_stage.inverse() {
                Some(inverse) => (measured_to_stage, inverse),
                None => (to_stage, from_stage),
            };
            let mut by = without_noise(from_stage * on_stage * to_stage);
            // Rounding a plain move to whole twips makes every keyframe move by the same amount.
            let is_move = x.scale == 1.0 && y.scale == 1.0;
            if is_move && let Some(twips) = Point::from_pixels(by.translation()) {
                by = by.with_translation(twips.to_pixels());
            }

            self.changes.push(Change::new(stable_path.join(step), Action::Transform(by)));
            self.report.push(Anchored {
                path,
                anchors,
                has_named_children: has_named_children(tracks[0]),
                is_text: is_text(tracks[0].symbol()),
                is_centered_for_text,
                source: measured.source,
            });
        }
        Ok(())
    }

    /// Returns whether an instance is a clip with named parts that cover most of the stage when revealed.
    ///
    /// One clip often holds a whole interface. The few parts of it that show at first must not
    /// pull all the others to their edge.
    fn is_wrapper(&self, tracks: &[Track<'_>], children: &Children<'_>, axis: usize) -> bool {
        if self.mode == BoundsMode::Stored || !has_named_children(tracks[0]) {
            return false;
        }
        children.revealed_box(tracks).is_some_and(|revealed| {
            Interval::of_box(revealed.edges)[axis].coverage(self.old_stage[axis])
                >= WRAPPER_COVERAGE
        })
    }

    /// Removes the overrides for an instance, and returns the anchors of the last one.
    fn take_override(&mut self, tracks: &[Track<'_>]) -> [Option<Anchor>; 2] {
        let matching = self
            .overrides
            .extract_if(.., |given| given.track.is_some_and(|track| tracks.contains(&track)));
        matching.last().map_or([None; 2], |given| given.anchors)
    }
}

fn has_named_children(track: Track<'_>) -> bool {
    let timeline = track.symbol().timeline();
    timeline.is_some_and(|timeline| timeline.tracks().any(|child| child.name().is_some()))
}
