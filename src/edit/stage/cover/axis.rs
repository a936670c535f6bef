//! Measuring and stretching along one axis.

use crate::geom::{Bounds, Matrix};

/// Art may end this fraction of the stage's length short of each edge, and still span the stage.
/// Frames and ornaments that are meant to stay inside the stage end about 2% short.
const SPAN_TOLERANCE: f64 = 0.01;
/// An axis that is tilted by less than this slope counts as upright.
const MAX_TILT: f64 = 0.002;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Axis {
    X,
    Y,
}

/// A range of coordinates on one axis, in pixels.
#[derive(Clone, Copy)]
pub(super) struct Interval {
    pub min: f64,
    pub max: f64,
}

/// How one coordinate on the stage depends on one of an upright object's own coordinates.
#[derive(Clone, Copy)]
pub(super) struct Projection {
    /// The object's own axis. It is not the stage's if the object is rotated by a right angle.
    pub axis: Axis,
    pub scale: f64,
    pub offset: f64,
}

impl Axis {
    pub fn of(self, bounds: Bounds) -> Interval {
        let [left, top, right, bottom] = bounds.to_pixels().unwrap_or_default();
        match self {
            Self::X => Interval { min: left, max: right },
            Self::Y => Interval { min: top, max: bottom },
        }
    }

    /// Returns `None` if the matrix tilts this axis, or scales it to zero.
    pub fn projection(self, matrix: Matrix) -> Option<Projection> {
        let (from_x, from_y, offset) = match self {
            Self::X => (matrix.a, matrix.c, matrix.tx),
            Self::Y => (matrix.b, matrix.d, matrix.ty),
        };
        if from_y.abs() < from_x.abs() * MAX_TILT {
            Some(Projection { axis: Self::X, scale: from_x, offset })
        } else if from_x.abs() < from_y.abs() * MAX_TILT {
            Some(Projection { axis: Self::Y, scale: from_y, offset })
        } else {
            None
        }
    }

    /// Returns the transform that turns one interval into another, and leaves the other axis alone.
    pub fn stretch(self, from: Interval, to: Interval) -> Matrix {
        let scale = to.length() / from.length();
        let offset = to.min - from.min * scale;
        match self {
            Self::X => Matrix::scale(scale, 1.0).then_translate(offset, 0.0),
            Self::Y => Matrix::scale(1.0, scale).then_translate(0.0, offset),
        }
    }
}

impl Interval {
    fn between(a: f64, b: f64) -> Self {
        Self { min: a.min(b), max: a.max(b) }
    }

    pub fn length(self) -> f64 {
        self.max - self.min
    }

    pub fn grown(self, margin: f64) -> Self {
        Self { min: self.min - margin, max: self.max + margin }
    }

    pub fn contains(self, other: Self) -> bool {
        self.min <= other.min && other.max <= self.max
    }

    pub fn union(self, other: Self) -> Self {
        Self { min: self.min.min(other.min), max: self.max.max(other.max) }
    }

    pub fn intersection(self, other: Self) -> Self {
        Self { min: self.min.max(other.min), max: self.max.min(other.max) }
    }

    /// Returns the part of a stage that art must cover in order to span it.
    pub fn without_tolerance(self) -> Self {
        self.grown(-self.length() * SPAN_TOLERANCE)
    }
}

impl Projection {
    pub fn to_stage(self, own: Interval) -> Interval {
        Interval::between(own.min * self.scale + self.offset, own.max * self.scale + self.offset)
    }

    pub fn to_object(self, on_stage: Interval) -> Interval {
        let convert = |value: f64| (value - self.offset) / self.scale;
        Interval::between(convert(on_stage.min), convert(on_stage.max))
    }
}
