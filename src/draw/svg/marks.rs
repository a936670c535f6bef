//! Overlays, drawn in the picture's own pixels.

use kurbo::{Affine, BezPath, Circle, Point, Rect, Shape, Size};

use super::SvgWriter;
use super::labels::Room;
use super::xml::{Area, Escaped, PathData, Transform, put};
use crate::draw::Mark;
use crate::draw::art::rect_of;
use crate::geom::{Bounds, Vec2};
use crate::scene::Object;

/// By level of nesting. All are light, so that dark text reads on them.
const PALETTE: [&str; 6] = ["#ffd23f", "#4be3ff", "#ff8ad8", "#8dff7a", "#ffa25c", "#b9a8ff"];
const ACCENT: &str = "#ff7ad9";
const DARK: &str = "#10131a";
const TEXT_SIZE: f64 = 11.0;
const LABEL_HEIGHT: f64 = 15.0;
/// How many lines away from its box a label may be put, at the end of a leader.
const FAR: u8 = 7;

struct Overlay<'a> {
    writer: &'a SvgWriter<'a>,
    to_pixels: Affine,
    canvas: Rect,
    room: Room,
    lines: String,
    /// These go on top of all lines.
    labels: String,
}

impl SvgWriter<'_> {
    pub(super) fn marks(&mut self, subject: Object<'_>, marks: &[Mark]) {
        if marks.is_empty() {
            return;
        }
        let to_pixels =
            Affine::scale(self.frame.zoom).pre_translate(-self.frame.view.origin().to_vec2());
        let canvas = Rect::new(0.0, 0.0, self.frame.size[0].into(), self.frame.size[1].into());
        let mut overlay = Overlay {
            writer: self,
            to_pixels,
            canvas,
            room: Room::new(canvas),
            lines: String::new(),
            labels: String::new(),
        };
        overlay.spotlight(marks);
        // Boxes take whatever room the others leave.
        let (boxes, others): (Vec<_>, Vec<_>) =
            marks.iter().partition(|mark| matches!(mark, Mark::Boxes(_)));
        for mark in others.into_iter().chain(boxes) {
            match mark {
                Mark::Boxes(levels) => overlay.boxes(subject, *levels),
                Mark::Highlight(bounds, label) => overlay.highlight(*bounds, label),
                Mark::Trail(places) => overlay.trail(places),
                Mark::Arrow(from, to, label) => overlay.arrow(*from, *to, label),
                Mark::Outline(bounds) => overlay.dashed(*bounds),
            }
        }
        let Overlay { lines, labels, .. } = overlay;
        put!(
            self.body,
            "<g class=\"marks\"{} fill=\"none\">\n{lines}{labels}</g>\n",
            Transform("transform", to_pixels.inverse())
        );
    }
}

impl Overlay<'_> {
    fn rect(&self, bounds: Bounds) -> Option<Rect> {
        rect_of(bounds).map(|rect| self.to_pixels.transform_rect_bbox(rect))
    }

    fn point(&self, at: Vec2) -> Point {
        self.to_pixels * Point::from(at)
    }

    /// With a dark edge, so that it shows on any ground.
    fn line(&mut self, shape: impl Shape, color: &str, width: f64, more: &str) {
        let data = PathData(&shape.to_path(0.1)).to_string();
        put!(
            self.lines,
            r#"<path d="{data}" stroke="{DARK}" stroke-opacity="0.45" stroke-width="{}"{more}/>"#,
            width + 1.5
        );
        put!(
            self.lines,
            "<path d=\"{data}\" stroke=\"{color}\" stroke-width=\"{width}\"{more}/>\n"
        );
    }

    fn label(&mut self, target: Rect, text: &str, color: &str, rings: u8) {
        let shown: String = text.chars().skip(text.chars().count().saturating_sub(60)).collect();
        let (letters, width) = self.writer.artist.fonts.line(&shown, TEXT_SIZE);
        let Some(place) =
            self.room.beside(target, Size::new(width.ceil() + 8.0, LABEL_HEIGHT), rings)
        else {
            return;
        };
        let nearest = |rect: Rect, to: Point| {
            Point::new(to.x.clamp(rect.x0, rect.x1), to.y.clamp(rect.y0, rect.y1))
        };
        let end = nearest(target, place.center());
        if end.distance(nearest(place, end)) > 1.0 {
            self.line(kurbo::Line::new(nearest(place, end), end), color, 1.0, "");
        }
        let letters = Affine::translate((place.x0 + 4.0, place.y0 + TEXT_SIZE)) * letters;
        put!(
            self.labels,
            "<g aria-label=\"{}\"><rect{} rx=\"2\" fill=\"{color}\"/><path fill=\"{DARK}\" d=\"{}\"/></g>\n",
            Escaped(text),
            Area(place),
            PathData(&letters)
        );
    }

    fn boxes(&mut self, subject: Object<'_>, levels: usize) {
        let above = subject.lineage().count();
        let objects = [subject]
            .into_iter()
            .chain(subject.descendants())
            .filter(|object| object.parent().is_some());
        let mut objects: Vec<_> = objects
            .map(|object| (object.lineage().count() - above, object))
            .filter(|&(level, _)| level <= levels)
            .collect();
        for leaf in subject.descendants().filter(|object| !object.kind().has_timeline()) {
            self.rect(leaf.bounds()).into_iter().for_each(|art| self.room.spare(art));
        }
        // Names are what people look for, so they get their labels first.
        objects.sort_by_key(|&(level, object)| (object.name().is_none(), level));
        for (level, object) in objects {
            let (origin, is_named) =
                (self.point(object.world().translation().to_pixels()), object.name().is_some());
            let area =
                self.rect(object.bounds()).unwrap_or(Rect::from_center_size(origin, (8.0, 8.0)));
            let repeats_parent = object.parent().is_some_and(|parent| {
                parent.parent().is_some() && parent.bounds() == object.bounds()
            });
            if !area.overlaps(self.canvas) || !is_named && repeats_parent {
                continue;
            }
            let color = PALETTE[level % PALETTE.len()];
            let crisp = area.intersect(self.canvas.inflate(9.0, 9.0)).expand().inset(if is_named {
                0.5
            } else {
                1.5
            });
            self.line(crisp, color, 1.0, if is_named { "" } else { r#" stroke-dasharray="2 3""# });
            let [x, y] = [origin.x, origin.y].map(|at| at.floor() + 0.5);
            let arm = if is_named { 4.0 } else { 2.0 };
            self.line(
                polylines(&[&[(x - arm, y), (x + arm, y)], &[(x, y - arm), (x, y + arm)]]),
                color,
                1.0,
                "",
            );
            // Under a labelled parent, the last step says the rest of the path.
            let is_under_name = object.parent().is_some_and(|parent| parent.name().is_some());
            match object.track().filter(|_| !is_named && is_under_name) {
                Some(track) => self.label(area, &track.step().to_string(), color, 0),
                None => self.label(
                    area,
                    &object.path().to_string(),
                    color,
                    if is_named { FAR } else { 2 },
                ),
            }
        }
    }

    fn spotlight(&mut self, marks: &[Mark]) {
        let lit = marks.iter().filter_map(|mark| {
            if let Mark::Highlight(bounds, _) = mark { self.rect(*bounds) } else { None }
        });
        let holes: String = lit
            .map(|area| format!("<rect{} fill=\"#000\"/>", Area(area.inflate(3.0, 3.0))))
            .collect();
        if !holes.is_empty() {
            let (id, whole) = (format!("{}spotlight", self.writer.prefix), Area(self.canvas));
            put!(
                self.lines,
                "<mask id=\"{id}\"><rect{whole} fill=\"#fff\"/>{holes}</mask><rect{whole} fill=\"#000\" opacity=\"0.55\" mask=\"url(#{id})\"/>\n"
            );
        }
    }

    fn highlight(&mut self, bounds: Bounds, label: &str) {
        let Some(area) = self.rect(bounds).map(|area| area.inflate(3.0, 3.0)) else { return };
        self.line(area, ACCENT, 2.0, "");
        self.label(area, label, ACCENT, FAR);
    }

    fn dashed(&mut self, bounds: Bounds) {
        if let Some(area) = self.rect(bounds) {
            self.line(
                area.intersect(self.canvas.inflate(9.0, 9.0)),
                "#fff",
                1.0,
                r#" stroke-dasharray="5 4""#,
            );
        }
    }

    fn trail(&mut self, places: &[(u64, Vec2)]) {
        let mut stops: Vec<(u64, Point)> =
            places.iter().map(|&(frame, at)| (frame, self.point(at))).collect();
        stops.dedup_by_key(|stop| stop.1);
        self.line(
            polylines(&[&stops.iter().map(|stop| (stop.1.x, stop.1.y)).collect::<Vec<_>>()]),
            PALETTE[0],
            1.5,
            "",
        );
        stops.iter().for_each(|stop| self.line(Circle::new(stop.1, 1.5), PALETTE[0], 2.0, ""));
        let every = stops.len().div_ceil(12).max(1);
        for &(frame, at) in stops
            .last()
            .filter(|_| !(stops.len() - 1).is_multiple_of(every))
            .into_iter()
            .chain(stops.iter().step_by(every))
        {
            self.label(Rect::from_center_size(at, (8.0, 8.0)), &frame.to_string(), PALETTE[0], 0);
        }
    }

    fn arrow(&mut self, from: Bounds, to: Bounds, label: &str) {
        let Some((old, new)) = self.rect(from).zip(self.rect(to)) else { return };
        self.dashed(from);
        self.line(new, ACCENT, 2.0, "");
        let (tail, tip) = (old.center(), new.center());
        if tail.distance(tip) > 3.0 {
            let barb = |turn: f64| {
                (tip + kurbo::Vec2::from_angle((tail - tip).atan2() + turn) * 10.0).into()
            };
            self.line(
                polylines(&[&[tail.into(), tip.into()], &[barb(0.45), tip.into(), barb(-0.45)]]),
                ACCENT,
                2.5,
                r#" stroke-linecap="round""#,
            );
        }
        self.label(new, label, ACCENT, FAR);
    }
}

fn polylines(lines: &[&[(f64, f64)]]) -> BezPath {
    let element = |(index, &at): (usize, &(f64, f64))| {
        if index == 0 { kurbo::PathEl::MoveTo(at.into()) } else { kurbo::PathEl::LineTo(at.into()) }
    };
    lines.iter().flat_map(|line| line.iter().enumerate().map(element)).collect()
}
