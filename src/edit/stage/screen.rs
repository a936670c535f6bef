//! What a screen of another shape shows of a stage.

use std::collections::BTreeMap;

use crate::geom::{Bounds, Twips, Vec2};
use crate::scene::{Object, Path, Scene};

/// How a player fits the stage to a screen. It always centres it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ScaleMode {
    /// As large as fits whole. What lies beside the stage shows.
    ShowAll,
    /// As small as fills the screen. Two edges are cut off.
    NoBorder,
    /// Stretched to the screen.
    ExactFit,
    /// A pixel for a pixel.
    NoScale,
}

impl ScaleMode {
    /// The part of the movie that a screen of this size in pixels shows.
    ///
    /// ```
    /// use swfgeom::edit::stage::ScaleMode;
    /// use swfgeom::geom::{Bounds, Vec2};
    ///
    /// let stage = Bounds::from_pixels([0.0, 0.0, 1280.0, 720.0]).unwrap();
    /// let shown = ScaleMode::ShowAll.visible(stage, Vec2::new(3440.0, 1440.0));
    /// assert_eq!(shown.to_pixels(), Some([-220.0, 0.0, 1500.0, 720.0]));
    /// ```
    pub fn visible(self, stage: Bounds, screen: Vec2) -> Bounds {
        let (across, down) = (stage.size().x / screen.x, stage.size().y / screen.y);
        let half = match self {
            Self::ShowAll => screen * across.max(down),
            Self::NoBorder => screen * across.min(down),
            Self::ExactFit => return stage,
            Self::NoScale => screen,
        } * 0.5;
        let around = |center: Vec2| {
            Bounds::from_pixels([
                center.x - half.x,
                center.y - half.y,
                center.x + half.x,
                center.y + half.y,
            ])
        };
        stage.at(0.5, 0.5).and_then(around).unwrap_or(stage)
    }
}

/// How a screen treats an object otherwise than the stage does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Exposure {
    /// It is on the stage, and none of it is on the screen.
    CutOff,
    /// Some of what is on the stage is not on the screen.
    PartlyCutOff,
    /// It is parked off the stage, and now shows.
    NowShows,
    /// It hangs over the edge of the stage, and more of it shows.
    ShowsMore,
}

/// An object that a screen cuts off or exposes.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Finding {
    /// The nearest named object around the art, or else the outermost.
    pub path: Path,
    /// What happens to it.
    pub exposure: Exposure,
    /// The box of that art.
    pub bounds: Bounds,
}

/// Lists what is cut off, and what shows, when `visible` is seen instead of `stage`. It judges by
/// boxes, and leaves out what is hidden or masked away.
pub fn check(scene: &Scene<'_>, stage: Bounds, visible: Bounds) -> Vec<Finding> {
    // Less than a pixel is an outline or rounding, not something that anyone sees.
    let counts = |bounds: Bounds| bounds.width() > 0 && bounds.height() > 0;
    let exceeds = |part: Bounds, area: Bounds| {
        counts(part) && part.intersection(area.grown(Twips(20))) != part
    };
    let mut findings = Vec::new();
    for (object, bounds) in visible_art(scene) {
        let (staged, shown) = (bounds.intersection(stage), bounds.intersection(visible));
        let lost = exceeds(staged, visible).then_some(if counts(shown) {
            Exposure::PartlyCutOff
        } else {
            Exposure::CutOff
        });
        let gained = exceeds(shown, stage).then_some(if counts(staged) {
            Exposure::ShowsMore
        } else {
            Exposure::NowShows
        });
        findings.extend([lost, gained].into_iter().flatten().map(|exposure| Finding {
            path: object.path(),
            exposure,
            bounds,
        }));
    }
    findings
}

/// What an object inherits from its ancestors and from its masks.
#[derive(Clone, Copy)]
struct Inherited<'a> {
    /// The object under whose name its art is reported.
    owner: Object<'a>,
    /// The area that all masks over it or its ancestors leave visible, if there are any masks.
    clip: Option<Bounds>,
}

/// Returns each named or top-level object, with the box of its art that is drawn and not masked.
fn visible_art<'a>(scene: &'a Scene<'_>) -> Vec<(Object<'a>, Bounds)> {
    let root = scene.root();
    // Parents and masks come before the objects that they affect, so one pass is enough.
    let mut inherited = vec![Inherited { owner: root, clip: None }];
    let mut owners: BTreeMap<usize, (Object<'a>, Bounds)> = BTreeMap::new();
    for object in root.descendants() {
        let parent = object.parent().unwrap_or(root);
        let is_owner = object.name().is_some() || parent == root;
        let owner = if is_owner { object } else { inherited[parent.index()].owner };
        let clip = match object.masks().next() {
            // The innermost mask is a sibling, so its own clip covers all the other masks.
            Some(mask) => Some(clipped(mask.bounds(), inherited[mask.index()].clip)),
            None => inherited[parent.index()].clip,
        };
        inherited.push(Inherited { owner, clip });

        if !object.kind().has_timeline() && object.is_drawn() {
            let (_, art) = owners.entry(owner.index()).or_insert((owner, Bounds::EMPTY));
            *art = art.union(clipped(object.bounds(), clip));
        }
    }
    owners.into_values().collect()
}

fn clipped(bounds: Bounds, clip: Option<Bounds>) -> Bounds {
    clip.map_or(bounds, |clip| bounds.intersection(clip))
}
