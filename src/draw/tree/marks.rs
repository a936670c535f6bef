//! Lays out the marks as lines and labels. All lengths here are in the picture's own pixels.

use std::iter;

use kurbo::{Affine, BezPath, Circle, Line, Point, Rect, Shape, Size};

use super::overlay::{DARK_COLOR, Label, LineStyle, Overlay, OverlayLine, Rgb};
use crate::draw::Mark;
use crate::draw::art::to_rect;
use crate::draw::labels::LabelLayout;
use crate::draw::read::font::Fonts;
use crate::draw::viewport::Viewport;
use crate::geom::{Bounds, Vec2};
use crate::scene::Object;

/// The colours of boxes, by nesting level. All are light, so that dark text is legible on them.
const PALETTE: [Rgb; 6] = [
    [0xff, 0xd2, 0x3f],
    [0x4b, 0xe3, 0xff],
    [0xff, 0x8a, 0xd8],
    [0x8d, 0xff, 0x7a],
    [0xff, 0xa2, 0x5c],
    [0xb9, 0xa8, 0xff],
];
const TRAIL_COLOR: Rgb = PALETTE[0];
const ACCENT_COLOR: Rgb = [0xff, 0x7a, 0xd9];
const OUTLINE_COLOR: Rgb = [0xff; 3];
/// The opacity of the dark edge of a line, out of 255.
const EDGE_ALPHA: u8 = 115;

const FONT_SIZE: f64 = 11.0;
const LABEL_HEIGHT: f64 = 15.0;
const LABEL_PADDING: f64 = 4.0;
/// A label with more characters than this shows only its end.
const MAX_LABEL_LENGTH: usize = 60;
const MAX_TRAIL_LABELS: usize = 12;

// How many label heights a label may be from its target. A line connects the two.
const ADJACENT: u8 = 0;
const NEAR: u8 = 2;
const FAR: u8 = 7;

/// The size of the box around a point that has a label.
const POINT_BOX: Size = Size::new(8.0, 8.0);
/// Boxes are cut off this far outside the picture, where the cut edge cannot be seen.
const CLIP_MARGIN: f64 = 9.0;
const HIGHLIGHT_MARGIN: f64 = 3.0;
/// How much wider than its line the dark edge is.
const EDGE_WIDTH: f64 = 1.5;
const CURVE_TOLERANCE: f64 = 0.1;
const MIN_ARROW_LENGTH: f64 = 3.0;
const ARROWHEAD_LENGTH: f64 = 10.0;
/// The angle between an arrow's shaft and each side of its head, in radians.
const ARROWHEAD_ANGLE: f64 = 0.45;

struct Layout<'a> {
    fonts: &'a Fonts<'a>,
    to_pixels: Affine,
    canvas: Rect,
    labels: LabelLayout,
    overlay: Overlay,
}

/// Returns the lines and labels that show some marks.
pub(super) fn overlay(
    subject: Object<'_>,
    marks: &[Mark],
    viewport: Viewport,
    fonts: &Fonts<'_>,
) -> Overlay {
    let mut layout = Layout {
        fonts,
        to_pixels: viewport.to_pixels(),
        canvas: viewport.canvas(),
        labels: LabelLayout::new(viewport.canvas()),
        overlay: Overlay::default(),
    };
    if marks.iter().any(|mark| matches!(mark, Mark::Arrow(..))) {
        layout.avoid_art(subject);
    }
    // Boxes come last, so that the labels of the other marks get the best positions.
    let (boxes, others): (Vec<_>, Vec<_>) =
        marks.iter().partition(|mark| matches!(mark, Mark::Boxes(_)));
    for mark in others.into_iter().chain(boxes) {
        match mark {
            Mark::Boxes(max_level) => layout.boxes(subject, *max_level),
            Mark::Highlight(bounds, label) => layout.highlight(*bounds, label),
            Mark::Trail(positions) => layout.trail(positions),
            Mark::Arrow(from, to, label) => layout.arrow(*from, *to, label),
            Mark::Outline(bounds) => layout.dashed_outline(*bounds),
        }
    }
    layout.overlay
}

impl Layout<'_> {
    fn rect(&self, bounds: Bounds) -> Option<Rect> {
        to_rect(bounds).map(|rect| self.to_pixels.transform_rect_bbox(rect))
    }

    fn point(&self, point: Vec2) -> Point {
        self.to_pixels * Point::from(point)
    }

    fn clip(&self, rect: Rect) -> Rect {
        rect.intersect(self.canvas.inflate(CLIP_MARGIN, CLIP_MARGIN))
    }

    /// Strokes a shape. The line gets a dark edge, so that it is visible on any background.
    fn stroke(&mut self, shape: impl Shape, color: Rgb, width: f64, style: LineStyle) {
        let path = shape.to_path(CURVE_TOLERANCE);
        self.overlay.lines.push(OverlayLine {
            path: path.clone(),
            color: DARK_COLOR,
            alpha: EDGE_ALPHA,
            width: width + EDGE_WIDTH,
            style,
        });
        self.overlay.lines.push(OverlayLine { path, color, alpha: u8::MAX, width, style });
    }

    /// Adds a label next to `target`, unless there is no space for it.
    fn label(&mut self, target: Rect, text: &str, color: Rgb, max_distance: u8) {
        let excess = text.chars().count().saturating_sub(MAX_LABEL_LENGTH);
        let shown: String = text.chars().skip(excess).collect();
        let (glyphs, width) = self.fonts.label(&shown, FONT_SIZE);
        let size = Size::new(width.ceil() + 2.0 * LABEL_PADDING, LABEL_HEIGHT);
        let Some(rect) = self.labels.place(target, size, max_distance) else { return };

        let on_target = nearest_point(target, rect.center());
        let on_label = nearest_point(rect, on_target);
        if on_target.distance(on_label) > 1.0 {
            self.stroke(Line::new(on_label, on_target), color, 1.0, LineStyle::Solid);
        }
        let glyphs = Affine::translate((rect.x0 + LABEL_PADDING, rect.y0 + FONT_SIZE)) * glyphs;
        self.overlay.labels.push(Label { text: text.into(), rect, color, glyphs });
    }

    /// Keeps later labels off the small shapes, texts and images inside `subject`.
    fn avoid_art(&mut self, subject: Object<'_>) {
        for object in subject.descendants() {
            if !object.kind().has_timeline()
                && let Some(rect) = self.rect(object.bounds())
            {
                self.labels.add_object(rect);
            }
        }
    }

    fn boxes(&mut self, subject: Object<'_>, max_level: usize) {
        self.avoid_art(subject);
        let subject_level = subject.lineage().count();
        let mut objects = Vec::new();
        for object in iter::once(subject).chain(subject.descendants()) {
            let level = object.lineage().count() - subject_level;
            if object.parent().is_some() && level <= max_level {
                objects.push((object, level));
            }
        }
        // People look for instance names, so named objects get their labels first.
        objects.sort_by_key(|&(object, level)| (object.name().is_none(), level));
        for (object, level) in objects {
            self.object_box(object, PALETTE[level % PALETTE.len()]);
        }
    }

    /// Draws an object's box, a cross at its origin, and its label.
    fn object_box(&mut self, object: Object<'_>, color: Rgb) {
        let Some(parent) = object.parent() else { return };
        let origin = self.point(object.world().translation().to_pixels());
        let rect = self.rect(object.bounds()).unwrap_or(Rect::from_center_size(origin, POINT_BOX));
        let is_named = object.name().is_some();
        let has_parents_box = parent.parent().is_some() && parent.bounds() == object.bounds();
        if !rect.overlaps(self.canvas) || (!is_named && has_parents_box) {
            return;
        }

        // Lines that run through the centres of pixels are sharp.
        let whole_pixels = self.clip(rect).expand();
        let center = Point::new(origin.x.floor() + 0.5, origin.y.floor() + 0.5);
        if is_named {
            self.stroke(whole_pixels.inset(0.5), color, 1.0, LineStyle::Solid);
            self.stroke(cross(center, 4.0), color, 1.0, LineStyle::Solid);
            self.label(rect, &object.path().to_string(), color, FAR);
            return;
        }
        self.stroke(whole_pixels.inset(1.5), color, 1.0, LineStyle::Dotted);
        self.stroke(cross(center, 2.0), color, 1.0, LineStyle::Solid);
        if parent.name().is_some()
            && let Some(track) = object.track()
        {
            // The parent's label already shows the rest of the path.
            self.label(rect, &track.step().to_string(), color, ADJACENT);
        } else {
            self.label(rect, &object.path().to_string(), color, NEAR);
        }
    }

    fn highlight(&mut self, bounds: Bounds, label: &str) {
        if let Some(rect) = self.rect(bounds) {
            let rect = rect.inflate(HIGHLIGHT_MARGIN, HIGHLIGHT_MARGIN);
            self.overlay.highlights.push(rect);
            self.stroke(rect, ACCENT_COLOR, 2.0, LineStyle::Solid);
            self.label(rect, label, ACCENT_COLOR, FAR);
        }
    }

    fn dashed_outline(&mut self, bounds: Bounds) {
        if let Some(rect) = self.rect(bounds) {
            self.stroke(self.clip(rect), OUTLINE_COLOR, 1.0, LineStyle::Dashed);
        }
    }

    fn trail(&mut self, positions: &[(u64, Vec2)]) {
        let mut points: Vec<(u64, Point)> =
            positions.iter().map(|&(frame, position)| (frame, self.point(position))).collect();
        points.dedup_by_key(|&mut (_, point)| point);
        self.stroke(
            polyline(points.iter().map(|&(_, point)| point)),
            TRAIL_COLOR,
            1.5,
            LineStyle::Solid,
        );
        for &(_, point) in &points {
            self.stroke(Circle::new(point, 1.5), TRAIL_COLOR, 2.0, LineStyle::Solid);
        }

        // The labels are evenly spaced, and the last point always gets one.
        let step = points.len().div_ceil(MAX_TRAIL_LABELS).max(1);
        let mut labelled: Vec<usize> = (0..points.len()).step_by(step).collect();
        if let Some(last) = points.len().checked_sub(1)
            && labelled.last() != Some(&last)
        {
            labelled.insert(0, last);
        }
        for index in labelled {
            let (frame, point) = points[index];
            let target = Rect::from_center_size(point, POINT_BOX);
            self.label(target, &frame.to_string(), TRAIL_COLOR, ADJACENT);
        }
    }

    fn arrow(&mut self, from: Bounds, to: Bounds, label: &str) {
        let Some(old) = self.rect(from) else { return };
        let Some(new) = self.rect(to) else { return };
        self.dashed_outline(from);
        self.stroke(new, ACCENT_COLOR, 2.0, LineStyle::Solid);
        let tail = old.center();
        let tip = new.center();
        if tail.distance(tip) > MIN_ARROW_LENGTH {
            let backwards = (tail - tip).atan2();
            let head_end =
                |angle: f64| tip + kurbo::Vec2::from_angle(backwards + angle) * ARROWHEAD_LENGTH;
            let mut path = polyline([tail, tip]);
            path.extend(polyline([head_end(ARROWHEAD_ANGLE), tip, head_end(-ARROWHEAD_ANGLE)]));
            self.stroke(path, ACCENT_COLOR, 2.5, LineStyle::RoundCaps);
        }
        self.label(new, label, ACCENT_COLOR, FAR);
    }
}

/// Returns the point of a rectangle that is nearest to `point`.
fn nearest_point(rect: Rect, point: Point) -> Point {
    Point::new(point.x.clamp(rect.x0, rect.x1), point.y.clamp(rect.y0, rect.y1))
}

fn cross(Point { x, y }: Point, radius: f64) -> BezPath {
    let mut path = polyline([Point::new(x - radius, y), Point::new(x + radius, y)]);
    path.extend(polyline([Point::new(x, y - radius), Point::new(x, y + radius)]));
    path
}

fn polyline(points: impl IntoIterator<Item = Point>) -> BezPath {
    let mut path = BezPath::new();
    for (index, point) in points.into_iter().enumerate() {
        if index == 0 {
            path.move_to(point);
        } else {
            path.line_to(point);
        }
    }
    path
}
