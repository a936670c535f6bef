//! Choosing the box that pivots and anchors are measured on.

use crate::geom::{Bounds, PlayerMatrix};
use crate::scene::{Library, Moment, Object, Path, Scene};

/// Which box of an object pivots and anchors are measured on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "document", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "document", serde(rename_all = "lowercase"))]
#[non_exhaustive]
pub enum BoundsMode {
    /// The box of what a player of the game sees. [`BoundsSource`] lists what is used for an
    /// object that shows nothing.
    #[default]
    Visible,
    /// The box of everything in it, masked or hidden or not: [`Object::bounds`].
    Stored,
}

/// Where an object's box came from. [`BoundsMode::Visible`] takes the first that gives a box.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum BoundsSource {
    /// It is what shows of the object in the chosen scene.
    Visible,
    /// The object shows nothing in the chosen scene, so it is what shows on another frame.
    Revealed,
    /// The object was not found to show on any frame, so it is what would show if the object were
    /// opaque and not masked.
    Hidden,
    /// It is the stored box.
    Stored,
}

impl BoundsSource {
    /// Returns an object's box of this kind, in the root's coordinates.
    pub(crate) fn on_stage(self, object: Object<'_>) -> Bounds {
        match self {
            Self::Visible | Self::Revealed => object.perceptible_bounds(),
            Self::Hidden => object.perceptible_bounds_under(object.world()),
            Self::Stored => object.bounds(),
        }
    }

    /// Returns an object's box of this kind, in its parent's coordinates.
    pub(super) fn in_parent(self, object: Object<'_>) -> Bounds {
        match self {
            Self::Visible | Self::Revealed => visible_in_parent(object),
            Self::Hidden => object.perceptible_bounds_under(object.local()),
            Self::Stored => object.bounds_under(object.local()),
        }
    }
}

/// Returns whether a box covers anything. An object with a scale of zero has a box that does not.
pub(super) fn has_area(bounds: Bounds) -> bool {
    bounds.width() > 0 && bounds.height() > 0
}

fn visible_in_parent(object: Object<'_>) -> Bounds {
    let mut bounds = object.perceptible_bounds_under(object.local());
    for mask in object.masks() {
        bounds = bounds.intersection(mask.bounds_under(mask.local()));
    }
    if let Some(parent) = object.parent()
        && let Some(from_stage) = parent.world().to_matrix().inverse()
    {
        for mask in parent.lineage().flat_map(Object::masks) {
            let window = from_stage.transform_bounds(mask.bounds());
            bounds = bounds.intersection(window.unwrap_or(bounds));
        }
    }
    bounds
}

/// How to measure the visible box of an object.
pub(super) struct BoxChoice<'a> {
    pub source: BoundsSource,
    /// The scene to measure the object in, if that is not the one that it was found in.
    pub scene: Option<Scene<'a>>,
}

/// Decides how to measure the visible box of `object`, whose exact path is `path`.
///
/// `moment` has the frames that were asked for, which are kept if the object can show with them.
/// With `is_moment_fixed`, they are kept in any case.
pub(super) fn choose_box<'a>(
    library: &'a Library,
    object: Object<'_>,
    path: &Path,
    moment: &Moment,
    is_moment_fixed: bool,
) -> BoxChoice<'a> {
    if has_area(object.perceptible_bounds()) {
        return BoxChoice { source: BoundsSource::Visible, scene: None };
    }
    let mut moments = vec![moment.clone().with_reveal(true)];
    if !is_moment_fixed && (moment.frame.is_some() || !moment.holds.is_empty()) {
        moments.push(Moment::default().with_reveal(true));
    }
    let would_show =
        |object: Object<'_>| has_area(object.perceptible_bounds_under(PlayerMatrix::IDENTITY));
    let mut scene_with_content = None;
    for moment in moments {
        // A fault on some other frame is no reason to refuse the edit.
        let Ok(scene) = library.scene(path, &moment) else { continue };
        let Ok(revealed) = scene.find(path) else { continue };
        if has_area(revealed.perceptible_bounds()) {
            return BoxChoice { source: BoundsSource::Revealed, scene: Some(scene) };
        }
        if would_show(revealed) {
            scene_with_content.get_or_insert(scene);
        }
    }
    if would_show(object) {
        BoxChoice { source: BoundsSource::Hidden, scene: None }
    } else if scene_with_content.is_some() {
        BoxChoice { source: BoundsSource::Hidden, scene: scene_with_content }
    } else {
        BoxChoice { source: BoundsSource::Stored, scene: None }
    }
}
