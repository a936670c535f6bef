//! Turning a typed size or position of an object's box into an edit.

use serde::Deserialize;

use crate::edit::{self, Pivot};
use crate::format::Kind;
use crate::geom::Matrix;
use crate::scene::Object;
use crate::viewer::boxes::{box_on_stage, own_box};
use crate::{Edit, Result, Vec2};

/// Numbers are rounded to this many parts of 1, which keeps the copied commands short.
const PRECISION: f64 = 1e6;

/// The size that an object's box is to have along its own axes, in pixels.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct NewSize {
    width: Option<f64>,
    height: Option<f64>,
    /// Whether a side that is not given changes in proportion.
    linked: bool,
    /// Whether the pixels are those of the object's parent, instead of the stage's.
    local: bool,
}

/// The left and top edges that the upright box around an object is to have, in stage pixels.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct NewCorner {
    left: Option<f64>,
    top: Option<f64>,
}

impl NewCorner {
    /// Returns the move that puts an object's box there.
    pub fn to_edit(&self, object: Object<'_>) -> Edit {
        let [left, top, ..] = box_on_stage(object);
        let distance = |new: Option<f64>, old: f64| new.map_or(0.0, |new| rounded(new - old));
        Edit::new().with_move(distance(self.left, left), distance(self.top, top))
    }
}

fn rounded(value: f64) -> f64 {
    (value * PRECISION).round() / PRECISION
}

impl NewSize {
    /// Returns the edit that gives an object this size, while the first corner of its box stays.
    /// A text field gets a new box, and anything else is scaled.
    pub fn to_edit(&self, object: Object<'_>) -> Result<Edit> {
        let refuse = |cause: &str| {
            Err(edit::Error::Unsuited { path: object.path(), cause: cause.into() }.into())
        };
        let matrix = if self.local { object.local() } else { object.world() }.to_matrix();
        let [a, b, c, d, ..] = matrix.to_array();
        let bounds = own_box(object);
        let old = Vec2::new(bounds.size().x * a.hypot(b), bounds.size().y * c.hypot(d));
        let across = self.width.map(|width| width / old.x);
        let down = self.height.map(|height| height / old.y);
        let follow = |other: Option<f64>| other.filter(|_| self.linked).unwrap_or(1.0);
        let factors = Vec2::new(across.unwrap_or(follow(down)), down.unwrap_or(follow(across)));
        let Some(corner) = bounds.at(0.0, 0.0).filter(|_| factors.length().is_finite()) else {
            return refuse("has no size to change on this frame");
        };
        if factors.x <= 0.0 || factors.y <= 0.0 {
            return refuse("can only take a width and a height that are above zero");
        }

        let edit = Edit::new().with_local(self.local);
        if object.kind() == Kind::EditText {
            return Ok(edit.with_text_box(rounded(old.x * factors.x), rounded(old.y * factors.y)));
        }
        // An edit's scale acts along the stage's axes, so a rotated object needs a whole matrix.
        let is_upright = b == 0.0 && c == 0.0;
        if is_upright || factors.x == factors.y {
            let pivot = matrix.transform_point(corner);
            let pivot = Pivot::Point(Vec2::new(rounded(pivot.x), rounded(pivot.y)));
            return Ok(edit.with_scale(rounded(factors.x), rounded(factors.y)).with_pivot(pivot));
        }
        let local = object.local().to_matrix() * Matrix::scale(factors.x, factors.y).about(corner);
        Ok(edit.with_set(Matrix::new(local.to_array().map(rounded))))
    }
}
