//! Turns shape records into paths.
//!
//! Flash stores loose edges, each with a fill on either side. A renderer needs closed outlines for
//! each fill.

use std::collections::HashMap;

use kurbo::{BezPath, Point};
use swf::ShapeRecord;

use super::reader::TWIPS_PER_PIXEL;

/// An x and a y in whole twips, so that the ends of edges that meet compare equal.
type TwipPoint = [i32; 2];

/// The style number that means "no style". Real styles are numbered from 1.
pub(super) const NO_STYLE: u32 = 0;

/// A straight line or a quadratic curve.
#[derive(Clone, Copy, Default)]
pub(super) struct Edge {
    pub from: TwipPoint,
    pub control: Option<TwipPoint>,
    pub to: TwipPoint,
    pub styles: EdgeStyles,
    /// The index of the style table that the style numbers refer to.
    pub table: usize,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct EdgeStyles {
    pub left_fill: u32,
    pub right_fill: u32,
    pub line: u32,
}

/// Returns the edges of a shape, with absolute coordinates.
pub(super) fn from_records(records: &[ShapeRecord]) -> Vec<Edge> {
    let mut edge = Edge::default();
    let mut edges = Vec::with_capacity(records.len());
    for record in records {
        edge.from = edge.to;
        match record {
            ShapeRecord::StraightEdge { delta } => {
                edge.control = None;
                edge.to = offset(edge.from, delta);
                edges.push(edge);
            }
            ShapeRecord::CurvedEdge { control_delta, anchor_delta } => {
                let control = offset(edge.from, control_delta);
                edge.control = Some(control);
                edge.to = offset(control, anchor_delta);
                edges.push(edge);
            }
            ShapeRecord::StyleChange(change) => {
                if change.new_styles.is_some() {
                    edge.styles = EdgeStyles::default();
                    edge.table += 1;
                }
                if let Some(point) = change.move_to {
                    edge.to = [point.x.get(), point.y.get()];
                }
                edge.styles = EdgeStyles {
                    left_fill: change.fill_style_0.unwrap_or(edge.styles.left_fill),
                    right_fill: change.fill_style_1.unwrap_or(edge.styles.right_fill),
                    line: change.line_style.unwrap_or(edge.styles.line),
                };
            }
        }
    }
    edges
}

impl Edge {
    pub fn reversed(self) -> Self {
        Self { from: self.to, to: self.from, ..self }
    }

    /// Interpolates between this edge (`t` = 0) and its partner in a morph's end shape (`t` = 1).
    pub fn morphed(self, end: Self, t: f64) -> Self {
        let is_curve = self.control.is_some() || end.control.is_some();
        Self {
            from: lerp(self.from, end.from, t),
            control: is_curve.then(|| lerp(self.control_or_middle(), end.control_or_middle(), t)),
            to: lerp(self.to, end.to, t),
            ..self
        }
    }

    fn control_or_middle(self) -> TwipPoint {
        self.control.unwrap_or_else(|| lerp(self.from, self.to, 0.5))
    }
}

fn offset([x, y]: TwipPoint, delta: &swf::PointDelta<swf::Twips>) -> TwipPoint {
    [x.wrapping_add(delta.dx.get()), y.wrapping_add(delta.dy.get())]
}

fn lerp(start: TwipPoint, end: TwipPoint, t: f64) -> TwipPoint {
    std::array::from_fn(|axis| {
        (f64::from(start[axis]) * (1.0 - t) + f64::from(end[axis]) * t).round() as i32
    })
}

fn to_pixels([x, y]: TwipPoint) -> Point {
    Point::new(f64::from(x) / TWIPS_PER_PIXEL, f64::from(y) / TWIPS_PER_PIXEL)
}

fn append(path: &mut BezPath, edges: &[Edge]) {
    for edge in edges {
        match edge.control {
            Some(control) => path.quad_to(to_pixels(control), to_pixels(edge.to)),
            None => path.line_to(to_pixels(edge.to)),
        }
    }
}

/// Splits edges into runs in which each edge starts where the previous one ends.
fn connected_runs(edges: &[Edge]) -> impl Iterator<Item = &[Edge]> {
    edges.chunk_by(|edge, next| edge.to == next.from)
}

/// Joins edges that all have the same fill on their right into closed outlines, in pixels.
pub(super) fn fill_path(edges: &[Edge]) -> BezPath {
    // A run is replaced by `None` once it has been used.
    let mut runs: Vec<Option<&[Edge]>> = connected_runs(edges).map(Some).collect();
    let mut runs_by_start: HashMap<TwipPoint, Vec<usize>> = HashMap::new();
    for (index, run) in runs.iter().flatten().enumerate() {
        runs_by_start.entry(run[0].from).or_default().push(index);
    }
    let mut path = BezPath::with_capacity(edges.len() + 2 * runs.len());
    for index in 0..runs.len() {
        let Some(mut run) = runs[index].take() else { continue };
        let start = run[0].from;
        path.move_to(to_pixels(start));
        loop {
            append(&mut path, run);
            let end = run[run.len() - 1].to;
            if end == start {
                break;
            }
            let Some(candidates) = runs_by_start.get_mut(&end) else { break };
            let Some(next) = take_unused(candidates, &mut runs) else { break };
            run = next;
        }
        path.close_path();
    }
    path
}

/// Takes the last of the candidate runs that has not been used yet.
fn take_unused<'a>(
    candidates: &mut Vec<usize>,
    runs: &mut [Option<&'a [Edge]>],
) -> Option<&'a [Edge]> {
    while let Some(index) = candidates.pop() {
        if let Some(run) = runs[index].take() {
            return Some(run);
        }
    }
    None
}

/// Returns the path of a line's edges in their stored order, in pixels.
pub(super) fn stroke_path(edges: &[Edge], may_close: bool) -> BezPath {
    let mut path = BezPath::with_capacity(edges.len() + 2);
    for run in connected_runs(edges) {
        path.move_to(to_pixels(run[0].from));
        append(&mut path, run);
        if may_close && run.len() > 1 && run[0].from == run[run.len() - 1].to {
            path.close_path();
        }
    }
    path
}
