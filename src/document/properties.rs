//! A matrix as the numbers in an editor's fields.

use serde::{Deserialize, Serialize};

use crate::geom::Matrix;

/// A matrix as position, scale, rotation and skew, exactly as `swfgeom tree` prints them.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Properties {
    /// The x of the origin, in pixels.
    pub x: f64,
    /// The y of the origin, in pixels.
    pub y: f64,
    /// The horizontal scale, where 1 is the symbol's own size.
    pub scale_x: f64,
    /// The vertical scale, which is negative for a mirror.
    pub scale_y: f64,
    /// The rotation, in degrees clockwise.
    pub rotation: f64,
    /// The skew: how much further the y axis is rotated, in degrees.
    pub skew: f64,
}

/// New values for some of an object's [`Properties`]. Those that are `None` stay as they are.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct NewProperties {
    /// The x of the origin, in pixels.
    pub x: Option<f64>,
    /// The y of the origin, in pixels.
    pub y: Option<f64>,
    /// The horizontal scale, where 1 is the symbol's own size.
    pub scale_x: Option<f64>,
    /// The vertical scale, which is negative for a mirror.
    pub scale_y: Option<f64>,
    /// The rotation, in degrees clockwise.
    pub rotation: Option<f64>,
    /// The skew: how much further the y axis is rotated, in degrees.
    pub skew: Option<f64>,
}

impl From<Matrix> for Properties {
    fn from(matrix: Matrix) -> Self {
        let parts = matrix.decompose();
        Self {
            x: parts.position.x,
            y: parts.position.y,
            scale_x: parts.scale.x,
            scale_y: parts.scale.y,
            rotation: parts.rotation.degrees(),
            skew: parts.skew.degrees(),
        }
    }
}

impl NewProperties {
    /// Sets [`x`](Self::x).
    #[must_use]
    pub fn with_x(self, x: f64) -> Self {
        Self { x: Some(x), ..self }
    }

    /// Sets [`y`](Self::y).
    #[must_use]
    pub fn with_y(self, y: f64) -> Self {
        Self { y: Some(y), ..self }
    }

    /// Sets [`scale_x`](Self::scale_x).
    #[must_use]
    pub fn with_scale_x(self, scale_x: f64) -> Self {
        Self { scale_x: Some(scale_x), ..self }
    }

    /// Sets [`scale_y`](Self::scale_y).
    #[must_use]
    pub fn with_scale_y(self, scale_y: f64) -> Self {
        Self { scale_y: Some(scale_y), ..self }
    }

    /// Sets [`rotation`](Self::rotation).
    #[must_use]
    pub fn with_rotation(self, rotation: f64) -> Self {
        Self { rotation: Some(rotation), ..self }
    }

    /// Sets [`skew`](Self::skew).
    #[must_use]
    pub fn with_skew(self, skew: f64) -> Self {
        Self { skew: Some(skew), ..self }
    }
}
