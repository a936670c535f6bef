//! An edit in the terms that people use, as a serde type.

use serde::{Deserialize, Serialize};

use super::{NewProperties, serialize};
use crate::Result;
use crate::edit::{self, BoundsMode, Pivot, Request};
use crate::geom::{Angle, Matrix, Vec2};
use crate::scene::{FrameRange, Library, Moment, Object, Path};

/// A matrix that is worked out from properties is rounded to this many parts of 1. That is finer
/// than a file stores, and short enough to print.
const MATRIX_PRECISION: f64 = 1e6;

/// What [`Document::edit`](super::Document::edit) does to an object.
///
/// The fields are the flags of `swfgeom edit`, and have those names in serde. Lengths are stage
/// pixels, and angles are clockwise. The parts act in this order: `set`, `flip`, `scale`, `skew`,
/// `rotation`, `move_to`, `move_by`, `text_box`.
///
/// ```
/// use swfgeom::{Document, Edit, edit::Pivot};
///
/// let mut document = Document::open(std::fs::read("examples/hud.swf")?)?;
/// document.edit("hud/crosshair", &Edit::new().with_scale(2.0, 2.0).with_pivot(Pivot::CENTER))?;
/// assert_eq!(document.changes()[0].to_string(), "hud/crosshair scaled by 2, 2");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Edit {
    /// How far to move the object.
    #[serde(rename = "move", with = "serialize::optional_vector")]
    pub move_by: Option<Vec2>,
    /// Where to put its pivot.
    #[serde(rename = "to", with = "serialize::optional_vector")]
    pub move_to: Option<Vec2>,
    /// The horizontal and the vertical factor to scale it by.
    #[serde(with = "serialize::optional_vector")]
    pub scale: Option<Vec2>,
    /// The angle to rotate it by.
    #[serde(rename = "rotate")]
    pub rotation: Option<Angle>,
    /// The angles to rotate its y axis and its x axis by, in that order.
    pub skew: Option<[Angle; 2]>,
    /// How to mirror it.
    pub flip: Option<Flip>,
    /// Its new matrix in its parent's coordinates. Its other keyframes follow.
    #[serde(with = "serialize::optional_matrix")]
    pub set: Option<Matrix>,
    /// New values for some of its properties, while the others stay. They replace `set` and `move_to`.
    pub properties: NewProperties,
    /// The new opacity of its most opaque keyframe, from 0 (hidden) to 1.
    pub alpha: Option<f64>,
    /// The new width and height of a text field's box. The text is not stretched. With the default
    /// pivot, the box's top left corner stays in place.
    #[serde(rename = "box", with = "serialize::optional_vector")]
    pub text_box: Option<Vec2>,
    /// Whether to change everything inside it, and leave its own matrix and colour alone. A script
    /// that positions the object does not undo such a change.
    pub contents: bool,
    /// The point that stays in place when it is scaled or rotated, and that `move_to` places.
    #[serde(with = "serialize::pivot")]
    pub pivot: Pivot,
    /// The box that a pivot such as the centre is on: `"visible"` (the default) or `"stored"`.
    pub bounds: BoundsMode,
    /// Whether lengths and axes are those of its parent, instead of the stage's.
    pub local: bool,
    /// The frames of its parent to change, instead of all its keyframes. With `contents`, these are
    /// its own frames.
    pub frames: Option<FrameRange>,
    /// The scene in which it is found and measured.
    pub moment: Moment,
}

/// The axis that [`Edit::flip`] reverses.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
#[doc(alias = "mirror")]
pub enum Flip {
    /// Swaps left and right.
    X,
    /// Swaps top and bottom.
    Y,
    /// Swaps both.
    Xy,
}

impl Edit {
    /// An edit that changes nothing yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Moves the object by so many pixels.
    #[must_use]
    pub fn with_move(self, dx: f64, dy: f64) -> Self {
        Self { move_by: Some(Vec2::new(dx, dy)), ..self }
    }

    /// Moves the object so that its pivot is at this point.
    #[must_use]
    pub fn with_move_to(self, x: f64, y: f64) -> Self {
        Self { move_to: Some(Vec2::new(x, y)), ..self }
    }

    /// Scales the object by these factors.
    #[must_use]
    pub fn with_scale(self, x: f64, y: f64) -> Self {
        Self { scale: Some(Vec2::new(x, y)), ..self }
    }

    /// Rotates the object clockwise by so many degrees.
    #[must_use]
    pub fn with_rotation(self, degrees: f64) -> Self {
        Self { rotation: Some(Angle::from_degrees(degrees)), ..self }
    }

    /// Slants the object by rotating its y axis clockwise by so many degrees.
    #[must_use]
    pub fn with_skew(self, degrees: f64) -> Self {
        Self { skew: Some([Angle::from_degrees(degrees), Angle::ZERO]), ..self }
    }

    /// Mirrors the object.
    #[must_use]
    pub fn with_flip(self, flip: Flip) -> Self {
        Self { flip: Some(flip), ..self }
    }

    /// Gives the object this matrix in its parent's coordinates.
    #[must_use]
    pub fn with_set(self, matrix: Matrix) -> Self {
        Self { set: Some(matrix), ..self }
    }

    /// Gives some of the object's properties new values.
    #[must_use]
    pub fn with_properties(self, properties: NewProperties) -> Self {
        Self { properties, ..self }
    }

    /// Gives the object this opacity, from 0 (hidden) to 1. A fade keeps its shape.
    #[must_use]
    pub fn with_alpha(self, alpha: f64) -> Self {
        Self { alpha: Some(alpha), ..self }
    }

    /// Gives a text field's box this size in pixels, without stretching the text.
    #[must_use]
    pub fn with_text_box(self, width: f64, height: f64) -> Self {
        Self { text_box: Some(Vec2::new(width, height)), ..self }
    }

    /// Sets whether to change everything inside the object instead of the object itself.
    #[must_use]
    pub fn with_contents(self, contents: bool) -> Self {
        Self { contents, ..self }
    }

    /// Sets the point that stays in place, or that is placed.
    #[must_use]
    pub fn with_pivot(self, pivot: Pivot) -> Self {
        Self { pivot, ..self }
    }

    /// Sets the box that a pivot such as the centre is on.
    #[must_use]
    pub fn with_bounds(self, bounds: BoundsMode) -> Self {
        Self { bounds, ..self }
    }

    /// Sets whether lengths and axes are those of the object's parent.
    #[must_use]
    pub fn with_local(self, local: bool) -> Self {
        Self { local, ..self }
    }

    /// Changes only these frames of the object's parent.
    #[must_use]
    pub fn with_frames(self, frames: FrameRange) -> Self {
        Self { frames: Some(frames), ..self }
    }

    /// Sets the scene in which the object is found and measured.
    #[must_use]
    pub fn with_moment(self, moment: Moment) -> Self {
        Self { moment, ..self }
    }

    /// The same edit, with its `properties` converted to `set` and `move_to`.
    pub(super) fn without_properties(&self, library: &Library, path: &Path) -> Result<Self> {
        let new = self.properties;
        let mut edit = Self { properties: NewProperties::default(), ..self.clone() };
        if new == NewProperties::default() {
            return Ok(edit);
        }
        let scene = library.scene(path, &self.moment)?;
        let object = scene.find(path)?;
        let old = if self.local { object.local() } else { object.world() }.to_matrix().decompose();
        let position = Vec2::new(new.x.unwrap_or(old.position.x), new.y.unwrap_or(old.position.y));

        let mut parts = old;
        parts.scale.x = new.scale_x.unwrap_or(old.scale.x);
        parts.scale.y = new.scale_y.unwrap_or(old.scale.y);
        parts.rotation = new.rotation.map_or(old.rotation, Angle::from_degrees);
        parts.skew = new.skew.map_or(old.skew, Angle::from_degrees);
        if parts != old {
            parts.position = position;
            edit.set = Some(self.local_matrix_for(object, parts.to_matrix(), old.position)?);
        } else if position != old.position {
            edit.move_to = Some(position);
            edit.pivot = Pivot::Origin;
        }
        Ok(edit)
    }

    /// The object's matrix in its parent that makes it `wanted` in the coordinates of this edit.
    fn local_matrix_for(
        &self,
        object: Object<'_>,
        wanted: Matrix,
        old_position: Vec2,
    ) -> Result<Matrix> {
        let parent = object.parent().filter(|_| !self.local);
        let parent_axes = parent.map_or(Matrix::IDENTITY, |parent| parent.world().to_matrix());
        let to_parent = parent_axes.with_translation(Vec2::ZERO).inverse();
        let to_parent = to_parent.ok_or_else(|| edit::Error::SingularParent(object.path()))?;
        // Starting from the stored position keeps the player's rounding out of the result.
        let shift = to_parent * (wanted.translation() - old_position);
        let position = object.local().to_matrix().translation() + shift;
        let terms = (to_parent * wanted).with_translation(position).to_array();
        Ok(Matrix::new(terms.map(|term| (term * MATRIX_PRECISION).round() / MATRIX_PRECISION)))
    }

    pub(super) fn to_request(&self, library: &Library, path: &Path) -> Result<Request> {
        let mut request = Request {
            moment: self.moment.clone(),
            local: self.local,
            pivot: self.pivot,
            bounds: self.bounds,
            set: self.set,
            reshape: self.reshape(),
            move_to: self.move_to,
            move_by: self.move_by,
            alpha: self.alpha,
            text_box: self.text_box,
            contents: self.contents,
            ..Request::default()
        };
        if let Some(frames) = &self.frames {
            let parent = path.prefix(path.steps.len().saturating_sub(1));
            let clip = library.symbol_at(if self.contents { path } else { &parent })?;
            let frames = frames.resolve(clip)?;
            let clamp = |frame: u64| u32::try_from(frame).unwrap_or(u32::MAX);
            request.frames = Some(clamp(*frames.start())..=clamp(*frames.end()));
        }
        Ok(request)
    }

    /// The flip, the scale, the skew and the rotation as one matrix.
    fn reshape(&self) -> Option<Matrix> {
        let flip = self.flip.map(|flip| match flip {
            Flip::X => Matrix::scale(-1.0, 1.0),
            Flip::Y => Matrix::scale(1.0, -1.0),
            Flip::Xy => Matrix::scale(-1.0, -1.0),
        });
        let scale = self.scale.map(|scale| Matrix::scale(scale.x, scale.y));
        let skew = self.skew.map(|[y_angle, x_angle]| Matrix::skew(x_angle, y_angle));
        let rotation = self.rotation.map(Matrix::rotate);
        [flip, scale, skew, rotation].into_iter().flatten().reduce(Matrix::then)
    }
}
