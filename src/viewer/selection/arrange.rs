//! Aligning and distributing boxes. A box is `[xmin, ymin, xmax, ymax]` in pixels.

use serde::Deserialize;

use crate::Vec2;

/// Offsets are rounded to hundredths of a pixel, which is finer than a file stores.
const PRECISION: f64 = 100.0;

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Axis {
    Horizontal,
    Vertical,
}

/// The edges or centres that are lined up.
#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Alignment {
    Left,
    Centre,
    Right,
    Top,
    Middle,
    Bottom,
}

/// Where a box starts and ends along one axis.
#[derive(Clone, Copy)]
struct Interval {
    start: f64,
    end: f64,
}

impl Interval {
    fn length(self) -> f64 {
        self.end - self.start
    }

    fn at(self, fraction: f64) -> f64 {
        self.start + self.length() * fraction
    }

    fn union(self, other: Self) -> Self {
        Self { start: self.start.min(other.start), end: self.end.max(other.end) }
    }
}

impl Axis {
    fn interval(self, [left, top, right, bottom]: [f64; 4]) -> Interval {
        match self {
            Self::Horizontal => Interval { start: left, end: right },
            Self::Vertical => Interval { start: top, end: bottom },
        }
    }

    fn offset(self, distance: f64) -> Vec2 {
        let distance = (distance * PRECISION).round() / PRECISION;
        match self {
            Self::Horizontal => Vec2::new(distance, 0.0),
            Self::Vertical => Vec2::new(0.0, distance),
        }
    }
}

/// Returns how far each box moves to line up with `target`, or else with the box around them all.
pub fn align(boxes: &[[f64; 4]], alignment: Alignment, target: Option<[f64; 4]>) -> Vec<Vec2> {
    let (axis, fraction) = match alignment {
        Alignment::Left => (Axis::Horizontal, 0.0),
        Alignment::Centre => (Axis::Horizontal, 0.5),
        Alignment::Right => (Axis::Horizontal, 1.0),
        Alignment::Top => (Axis::Vertical, 0.0),
        Alignment::Middle => (Axis::Vertical, 0.5),
        Alignment::Bottom => (Axis::Vertical, 1.0),
    };
    let intervals = boxes.iter().map(|&edges| axis.interval(edges));
    let around_all = intervals.clone().reduce(Interval::union);
    let Some(target) = target.map(|edges| axis.interval(edges)).or(around_all) else {
        return Vec::new();
    };
    intervals.map(|own| axis.offset(target.at(fraction) - own.at(fraction))).collect()
}

/// Returns how far each box moves to make all gaps equal. The first and the last box stay.
pub fn distribute(boxes: &[[f64; 4]], axis: Axis) -> Vec<Vec2> {
    let intervals: Vec<Interval> = boxes.iter().map(|&edges| axis.interval(edges)).collect();
    let mut order: Vec<usize> = (0..boxes.len()).collect();
    order.sort_by(|&a, &b| intervals[a].at(0.5).total_cmp(&intervals[b].at(0.5)));
    let mut offsets = vec![Vec2::ZERO; boxes.len()];
    let [first, ref inner @ .., last] = order[..] else { return offsets };

    let space = intervals[last].start - intervals[first].end;
    let filled: f64 = inner.iter().map(|&index| intervals[index].length()).sum();
    let gap = (space - filled) / (inner.len() + 1) as f64;
    let mut position = intervals[first].end + gap;
    for &index in inner {
        offsets[index] = axis.offset(position - intervals[index].start);
        position += intervals[index].length() + gap;
    }
    offsets
}
