//! Turns outlines into straight lines for the rasterizer.

use kurbo::{Affine, CubicBez, ParamCurve, PathEl, Point, QuadBez, Rect};
use vello_common::flatten::Line;

/// How far a line may be from the curve that it replaces, in pixels.
pub(super) const TOLERANCE: f64 = 0.05;
/// A segment that is longer than this many pixels is split, so that the parts of it that lie
/// outside the window cost nothing, and the rest keeps its precision as `f32`.
const MAX_SEGMENT_SIZE: f64 = 4096.0;
/// Each split halves a segment, so this is enough for any coordinate that an `f32` matrix can give.
const MAX_SPLITS: u32 = 160;
/// The maximum total length of one path's lines, in pixels. The rasterizer needs memory for each
/// tile of 4 x 4 pixels that a line crosses.
const MAX_LENGTH: f64 = 2e8;
/// Each line counts as this many pixels longer than it is, because it takes at least one tile.
const LENGTH_PER_LINE: f64 = 8.0;

/// Collects the lines of one path, in the coordinates of a window whose corner is at the origin.
#[derive(Default)]
pub(super) struct Flattener {
    pub lines: Vec<Line>,
    /// The length of the lines in pixels, as a measure of the work that they are.
    pub length: f64,
    window: Rect,
}

impl Flattener {
    /// Starts a new path.
    pub fn reset(&mut self, width: u16, height: u16) {
        self.lines.clear();
        self.length = 0.0;
        self.window = Rect::new(0.0, 0.0, width.into(), height.into());
    }

    /// Returns whether the path is too long, in which case the rest of it has been ignored.
    pub fn is_full(&self) -> bool {
        self.length > MAX_LENGTH
    }

    /// Adds an outline, and closes each of its parts.
    pub fn add(&mut self, outline: &[PathEl], matrix: Affine) {
        let mut start = Point::ZERO;
        let mut last = start;
        for element in outline {
            match *element {
                PathEl::MoveTo(to) => {
                    self.segment(last, start);
                    start = matrix * to;
                    last = start;
                }
                PathEl::LineTo(to) => {
                    let to = matrix * to;
                    self.segment(last, to);
                    last = to;
                }
                PathEl::QuadTo(control, to) => {
                    let to = matrix * to;
                    self.curve(QuadBez::new(last, matrix * control, to).raise(), 0);
                    last = to;
                }
                PathEl::CurveTo(first, second, to) => {
                    let to = matrix * to;
                    self.curve(CubicBez::new(last, matrix * first, matrix * second, to), 0);
                    last = to;
                }
                PathEl::ClosePath => {
                    self.segment(last, start);
                    last = start;
                }
            }
            if self.is_full() {
                return;
            }
        }
        self.segment(last, start);
    }

    fn segment(&mut self, from: Point, to: Point) {
        if (to.x - from.x).abs().max((to.y - from.y).abs()) <= MAX_SEGMENT_SIZE {
            self.line(from, to);
        } else {
            let straight =
                CubicBez::new(from, from.lerp(to, 1.0 / 3.0), to.lerp(from, 1.0 / 3.0), to);
            self.curve(straight, 0);
        }
    }

    fn curve(&mut self, curve: CubicBez, splits: u32) {
        let CubicBez { p0, p1, p2, p3 } = curve;
        let hull = Rect::from_points(p0, p3).union_pt(p1).union_pt(p2);
        if !hull.overlaps(self.window)
            || !hull.is_finite()
            || splits == MAX_SPLITS
            || self.is_full()
        {
            // Only the ends of a curve matter if it lies outside the window.
            self.length += LENGTH_PER_LINE;
            self.line(p0, p3);
        } else if hull.width().max(hull.height()) > MAX_SEGMENT_SIZE {
            let (first, second) = curve.subdivide();
            self.curve(first, splits + 1);
            self.curve(second, splits + 1);
        } else {
            // Wang's formula gives the number of equal steps that stay within the tolerance.
            let bend =
                ((p0 - p1) - (p1 - p2)).hypot2().max(((p1 - p2) - (p2 - p3)).hypot2()).sqrt();
            let steps = (0.75 * bend / TOLERANCE).sqrt() as u32 + 1;
            let step_size = 1.0 / f64::from(steps);
            let mut from = p0;
            for step in 1..steps {
                let to = curve.eval(f64::from(step) * step_size);
                self.line(from, to);
                from = to;
            }
            self.line(from, p3);
        }
    }

    #[inline(always)]
    fn line(&mut self, from: Point, to: Point) {
        let Rect { x1, y1, .. } = self.window;
        let is_inside = |Point { x, y }| (x > 0.0) & (x < x1) & (y > 0.0) & (y < y1);
        if !(is_inside(from) & is_inside(to)) {
            self.line_near_edge(from, to);
        } else if from != to {
            self.length += (to.x - from.x).abs() + (to.y - from.y).abs() + LENGTH_PER_LINE;
            self.lines.push(Line::new(from.into(), to.into()));
        }
    }

    /// Adds a line of which some part may lie outside the window.
    fn line_near_edge(&mut self, from: Point, to: Point) {
        let is_above_or_below = from.y.max(to.y) <= 0.0 || from.y.min(to.y) >= self.window.y1;
        if from == to || is_above_or_below || !from.is_finite() || !to.is_finite() {
            return;
        }
        // A line that crosses the window is short, so this moves only lines that lie outside it.
        let limits = self.window.inflate(MAX_SEGMENT_SIZE, MAX_SEGMENT_SIZE);
        let from =
            Point::new(from.x.clamp(limits.x0, limits.x1), from.y.clamp(limits.y0, limits.y1));
        let to = Point::new(to.x.clamp(limits.x0, limits.x1), to.y.clamp(limits.y0, limits.y1));
        let width = (to.x - from.x).abs().min(self.window.x1);
        let height = (to.y - from.y).abs().min(self.window.y1);
        self.length += width + height + LENGTH_PER_LINE;
        self.lines.push(Line::new(from.into(), to.into()));
    }
}
