//! Describing an edit the way a user thinks of it.

use std::ops::RangeInclusive;

use super::boxes::BoundsMode;
use crate::geom::{Matrix, Vec2};
use crate::scene::Moment;

/// What to do to an object. [`plan`](super::plan) turns it into a patch.
///
/// The parts take effect in this order: `set`, `reshape`, `move_to`, `move_by`, `text_box`, `alpha`.
///
/// ```
/// use swfgeom::edit::{self, Pivot, Request};
/// use swfgeom::geom::Matrix;
/// # let library = swfgeom::scene::Library::new(swfgeom::format::Movie::from_bytes(std::fs::read("examples/hud.swf")?)?);
///
/// let request = Request::default().with_reshape(Matrix::scale(2.0, 2.0)).with_pivot(Pivot::CENTER);
/// let plan = edit::plan(&library, &"hud/crosshair".parse()?, &request)?;
/// assert_eq!(plan.patch.changes[0].to_string(), "hud/crosshair scaled by 2, 2");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
#[doc(alias = "transform")]
pub struct Request {
    /// The scene in which the object is found and measured.
    pub moment: Moment,
    /// Whether to change everything inside the object, and leave its own matrix and colour alone.
    ///
    /// The object is then a sprite or a button, and may be a whole symbol. It looks the same on the
    /// stage either way, but a script that positions the object does not undo the change.
    pub contents: bool,
    /// The frames of the object's parent to change, counted from 1, or with `contents` the object's
    /// own frames. `None` changes all of them.
    pub frames: Option<RangeInclusive<u32>>,
    /// Whether lengths and axes are the parent's instead of the stage's.
    pub local: bool,
    /// The point that `reshape` keeps in place, and that `move_to` positions.
    pub pivot: Pivot,
    /// The box that a [`Pivot::Box`] is on. The default is the visible box.
    pub bounds: BoundsMode,
    /// The object's new matrix in that scene, in its parent's coordinates. Its other keyframes are
    /// transformed in the same way, so its animation is kept.
    pub set: Option<Matrix>,
    /// A scale, rotation, skew or flip to apply about the pivot.
    #[doc(alias = "scale", alias = "rotate", alias = "skew", alias = "flip")]
    pub reshape: Option<Matrix>,
    /// The new position of the pivot, in pixels.
    pub move_to: Option<Vec2>,
    /// The distance to move the object, in pixels.
    #[doc(alias = "translate")]
    pub move_by: Option<Vec2>,
    /// The new opacity of the object's most opaque keyframe, from 0 (hidden) to 1. Its other
    /// keyframes are scaled in proportion, so a fade is kept.
    #[doc(alias = "opacity")]
    pub alpha: Option<f64>,
    /// The new width and height of a text field's box, in pixels along the field's own axes. The
    /// text is not stretched. With [`Pivot::Origin`], the box's top left corner stays in place.
    #[doc(alias = "resize")]
    pub text_box: Option<Vec2>,
}

impl Request {
    /// Sets whether to change everything inside the object instead of the object itself.
    #[must_use]
    pub fn with_contents(self, contents: bool) -> Self {
        Self { contents, ..self }
    }

    /// Gives a text field's box this width and height, in pixels.
    #[must_use]
    pub fn with_text_box(self, size: Vec2) -> Self {
        Self { text_box: Some(size), ..self }
    }

    /// Sets the scene in which the object is found and measured.
    #[must_use]
    pub fn with_moment(self, moment: Moment) -> Self {
        Self { moment, ..self }
    }

    /// Limits the change to these frames of the object's parent, counted from 1.
    #[must_use]
    pub fn with_frames(self, frames: RangeInclusive<u32>) -> Self {
        Self { frames: Some(frames), ..self }
    }

    /// Sets whether lengths and axes are the parent's instead of the stage's.
    #[must_use]
    pub fn with_local(self, local: bool) -> Self {
        Self { local, ..self }
    }

    /// Sets the point that `reshape` keeps in place and that `move_to` positions.
    #[must_use]
    pub fn with_pivot(self, pivot: Pivot) -> Self {
        Self { pivot, ..self }
    }

    /// Sets the box that a [`Pivot::Box`] is on.
    #[must_use]
    pub fn with_bounds(self, bounds: BoundsMode) -> Self {
        Self { bounds, ..self }
    }

    /// Gives the object this matrix, in its parent's coordinates.
    #[must_use]
    pub fn with_set(self, set: Matrix) -> Self {
        Self { set: Some(set), ..self }
    }

    /// Scales, rotates, skews or flips the object about the pivot.
    #[must_use]
    pub fn with_reshape(self, reshape: Matrix) -> Self {
        Self { reshape: Some(reshape), ..self }
    }

    /// Moves the object so that its pivot is at this position, in pixels.
    #[must_use]
    pub fn with_move_to(self, move_to: Vec2) -> Self {
        Self { move_to: Some(move_to), ..self }
    }

    /// Moves the object by this distance, in pixels.
    #[must_use]
    pub fn with_move_by(self, move_by: Vec2) -> Self {
        Self { move_by: Some(move_by), ..self }
    }

    /// Sets the opacity of the object's most opaque keyframe, from 0 (hidden) to 1.
    #[must_use]
    pub fn with_alpha(self, alpha: f64) -> Self {
        Self { alpha: Some(alpha), ..self }
    }
}

/// The point that an object is scaled or rotated about, or positioned by.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
#[doc(alias = "transform origin", alias = "transformation point")]
pub enum Pivot {
    /// The object's registration point.
    #[default]
    Origin,
    /// The point at these fractions of the object's box, which [`Request::bounds`] chooses.
    /// 0, 0 is the top left corner.
    Box(Vec2),
    /// The point at these pixel coordinates: the stage's, or the parent's in a local request.
    Point(Vec2),
}

impl Pivot {
    /// The centre of the object's bounding box.
    pub const CENTER: Self = Self::Box(Vec2::new(0.5, 0.5));
}

/// The points of a box by row and column, at 0, one half and 1 of its height and width.
const BOX_POINTS: [[&str; 3]; 3] = [
    ["top-left", "top", "top-right"],
    ["left", "centre", "right"],
    ["bottom-left", "bottom", "bottom-right"],
];

impl Pivot {
    /// The pivot that is called `origin`, `centre` (or `center`), `top`, `bottom-left` and so on,
    /// in any case.
    pub fn from_name(name: &str) -> Option<Self> {
        let mut fractions = Vec2::new(0.5, 0.5);
        for word in name.to_lowercase().split(['-', ' ', '_']) {
            match word {
                "origin" => return Some(Self::Origin),
                "centre" | "center" => {}
                "left" => fractions.x = 0.0,
                "right" => fractions.x = 1.0,
                "top" => fractions.y = 0.0,
                "bottom" => fractions.y = 1.0,
                _ => return None,
            }
        }
        Some(Self::Box(fractions))
    }

    /// The name that [`from_name`](Self::from_name) reads as this pivot, if there is one.
    pub fn name(self) -> Option<&'static str> {
        let index_of = |fraction: f64| [0.0, 0.5, 1.0].iter().position(|&known| known == fraction);
        match self {
            Self::Origin => Some("origin"),
            Self::Box(fractions) => {
                Some(BOX_POINTS[index_of(fractions.y)?][index_of(fractions.x)?])
            }
            Self::Point(_) => None,
        }
    }
}
