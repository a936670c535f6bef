//! Shapes and morphs.

use std::collections::BTreeMap;

use kurbo::{Affine, Cap, Join};
use swf::{
    FillStyle, GradientInterpolation, GradientSpread, LineCapStyle, LineJoinStyle, LineStyle,
    ShapeRecord,
};

use super::edges::{self, Edge};
use super::{definition, rgba};
use crate::draw::art::{Art, Gradient, Layer, Paint, Rgba, Stroke, Style};
use crate::format::Kind;
use crate::format::tag::code;
use crate::geom::StoredMatrix;
use crate::scene::Symbol;

/// Half the side, in pixels, of the square in which a gradient is defined.
const GRADIENT_RADIUS: f64 = 819.2;

/// One style table. A fill is `None` where its bitmap does not exist.
struct Styles {
    fills: Vec<Option<Paint>>,
    /// With whether a closed line joins its ends.
    lines: Vec<(Option<Paint>, Stroke, bool)>,
}

pub(in crate::draw) fn shape(symbol: Symbol<'_>) -> Option<Art> {
    let generation = [code::SHAPE, code::SHAPE2, code::SHAPE3, code::SHAPE4]
        .iter()
        .position(|&known| known == symbol.data.definition.code)?;
    let shape = definition(symbol).read_define_shape(generation as u8 + 1).ok()?;
    let later = shape.shape.iter().filter_map(|record| match record {
        ShapeRecord::StyleChange(change) => change.new_styles.as_ref(),
        _ => None,
    });
    let tables = [&shape.styles].into_iter().chain(later).map(|table| {
        let (fills, lines) = (&table.fill_styles, &table.line_styles);
        Blend { symbol, part: 0.0 }.styles([fills, fills], [lines, lines])
    });
    let rule = if shape.flags.contains(swf::ShapeFlag::NON_ZERO_WINDING_RULE) {
        Style::NonZero
    } else {
        Style::EvenOdd
    };
    Some(layers(&edges::edges(&shape.shape), &tables.collect::<Vec<_>>(), rule))
}

pub(in crate::draw) fn morph(symbol: Symbol<'_>, ratio: u16) -> Option<Art> {
    let generation = if symbol.data.definition.code == code::MORPH { 1 } else { 2 };
    let swf::DefineMorphShape { start, end, .. } =
        definition(symbol).read_define_morph_shape(generation).ok()?;
    let part = f64::from(ratio) / 65535.0;
    let styles = Blend { symbol, part }
        .styles([&start.fill_styles, &end.fill_styles], [&start.line_styles, &end.line_styles]);
    let mut edges = edges::edges(&start.shape);
    edges
        .iter_mut()
        .zip(edges::edges(&end.shape))
        .for_each(|(edge, end)| *edge = edge.morphed(end, part));
    Some(layers(&edges, &[styles], Style::EvenOdd))
}

/// Table by table, the fills and then the lines.
fn layers(edges: &[Edge], tables: &[Styles], rule: Style) -> Art {
    let mut art = Art::default();
    for edges in edges.chunk_by(|edge, next| edge.table == next.table) {
        let Some(styles) = tables.get(edges[0].table) else { break };
        let (mut fills, mut lines): (BTreeMap<u32, Vec<Edge>>, BTreeMap<u32, Vec<Edge>>) =
            Default::default();
        for run in edges.chunk_by(|edge, next| (edge.fills, edge.line) == (next.fills, next.line)) {
            let Edge { fills: [left, right], line, .. } = run[0];
            if left != right {
                fills
                    .entry(left)
                    .or_default()
                    .extend(run.iter().rev().filter(|_| left != 0).map(|edge| edge.reversed()));
                fills.entry(right).or_default().extend(run.iter().filter(|_| right != 0));
            }
            lines.entry(line).or_default().extend(run.iter().filter(|_| line != 0));
        }
        let index = |number: u32| (number as usize).wrapping_sub(1);
        for (number, edges) in fills {
            let paint = styles.fills.get(index(number)).cloned().flatten();
            art.layers.extend(paint.map(|paint| Layer::new(edges::closed(&edges), paint, rule)));
        }
        for (number, edges) in lines {
            if let Some((Some(paint), stroke, may_close)) = styles.lines.get(index(number)).cloned()
            {
                art.layers.push(Layer::new(
                    edges::stroked(&edges, may_close),
                    paint,
                    Style::Stroke(stroke),
                ));
            }
        }
    }
    art
}

/// Styles at `part` of the way from a morph's start to its end. A shape is its own end.
struct Blend<'a> {
    symbol: Symbol<'a>,
    part: f64,
}

impl Blend<'_> {
    fn styles(
        &self,
        [fills, end_fills]: [&[FillStyle]; 2],
        [lines, end_lines]: [&[LineStyle]; 2],
    ) -> Styles {
        let line = |(start, end): (&LineStyle, &LineStyle)| {
            (
                self.paint(start.fill_style(), end.fill_style()),
                self.stroke(start, end),
                start.allow_close(),
            )
        };
        let fills =
            fills.iter().zip(end_fills).map(|(start, end)| self.paint(start, end)).collect();
        Styles { fills, lines: lines.iter().zip(end_lines).map(line).collect() }
    }

    fn number(&self, start: f64, end: f64) -> f64 {
        start + (end - start) * self.part
    }

    fn color(&self, start: swf::Color, end: swf::Color) -> Rgba {
        std::array::from_fn(|at| {
            self.number(rgba(start)[at].into(), rgba(end)[at].into()).round() as u8
        })
    }

    fn matrix(&self, start: swf::Matrix, end: swf::Matrix) -> Affine {
        let [start, end] =
            [start, end].map(|matrix| StoredMatrix::from(matrix).to_matrix().to_array());
        Affine::new(std::array::from_fn(|at| self.number(start[at], end[at])))
    }

    fn stroke(&self, start: &LineStyle, end: &LineStyle) -> Stroke {
        let cap = match start.start_cap() {
            LineCapStyle::Round => Cap::Round,
            LineCapStyle::None => Cap::Butt,
            LineCapStyle::Square => Cap::Square,
        };
        let (join, miter_limit) = match start.join_style() {
            LineJoinStyle::Round => (Join::Round, 4.0),
            LineJoinStyle::Bevel => (Join::Bevel, 4.0),
            LineJoinStyle::Miter(limit) => (Join::Miter, limit.to_f64().max(1.0)),
        };
        let width = self.number(start.width().to_pixels(), end.width().to_pixels());
        Stroke {
            width,
            cap,
            join,
            miter_limit,
            scales: [start.allow_scale_x(), start.allow_scale_y()],
        }
    }

    fn paint(&self, start: &FillStyle, end: &FillStyle) -> Option<Paint> {
        use FillStyle::*;
        match (start, end) {
            (Color(start), Color(end)) => Some(Paint::Solid(self.color(*start, *end))),
            (LinearGradient(start), LinearGradient(end)) => self.gradient(start, end, None),
            (RadialGradient(start), RadialGradient(end)) => self.gradient(start, end, Some(0.0)),
            (
                FocalGradient { gradient: start, focal_point: from },
                FocalGradient { gradient: end, focal_point: to },
            ) => self.gradient(
                start,
                end,
                Some(self.number(from.to_f64(), to.to_f64()).clamp(-0.98, 0.98)),
            ),
            (
                &Bitmap { id, matrix: start, is_smoothed: smooth, is_repeating: repeat },
                &Bitmap { matrix: end, .. },
            ) => {
                let symbol = self.symbol.file().catalog.symbol(id).filter(|&index| {
                    matches!(
                        self.symbol.library.symbol_by_index(index).kind(),
                        Kind::Bitmap | Kind::Import
                    )
                })?;
                Some(Paint::Bitmap {
                    symbol,
                    matrix: self.matrix(start, end).pre_scale(1.0 / 20.0),
                    smooth,
                    repeat,
                })
            }
            _ => None,
        }
    }

    fn gradient(
        &self,
        start: &swf::Gradient,
        end: &swf::Gradient,
        focus: Option<f64>,
    ) -> Option<Paint> {
        let stop = |(start, end): (&swf::GradientRecord, &swf::GradientRecord)| {
            (
                self.number(start.ratio.into(), end.ratio.into()) / 255.0,
                self.color(start.color, end.color),
            )
        };
        let mut stops: Vec<_> = start.records.iter().zip(&end.records).map(stop).collect();
        // A ramp has one colour at its very end, and that is what fills the rest.
        stops.truncate(
            stops.iter().position(|stop| stop.0 >= 1.0).map_or(usize::MAX, |first| first + 1),
        );
        let (last, matrix) =
            (stops.last()?.1, self.matrix(start.matrix, end.matrix).pre_scale(GRADIENT_RADIUS));
        if matrix.determinant() == 0.0 {
            return Some(Paint::Solid(last));
        }
        if start.interpolation == GradientInterpolation::LinearRgb {
            stops = stops
                .windows(2)
                .flat_map(|pair| in_linear_light(pair[0], pair[1]))
                .chain(stops.last().copied())
                .collect();
        }
        let spread = match start.spread {
            GradientSpread::Pad => "pad",
            GradientSpread::Reflect => "reflect",
            GradientSpread::Repeat => "repeat",
        };
        Some(Paint::Gradient(Gradient { matrix, focus, spread, stops }))
    }
}

/// Stops between two that mix their light, since few SVG painters can.
fn in_linear_light(
    (start, from): (f64, Rgba),
    (end, to): (f64, Rgba),
) -> impl Iterator<Item = (f64, Rgba)> {
    const STEPS: u8 = 16;
    (0..STEPS).map(move |step| {
        // The curve is steepest near black, at either end, so the steps are finest there.
        let part = (1.0 - (f64::from(step) / f64::from(STEPS) * std::f64::consts::PI).cos()) / 2.0;
        let channel = |at: usize| {
            let gamma = if at == 3 { 1.0 } else { 2.2 };
            let [from, to] = [from[at], to[at]].map(|value| f64::from(value).powf(gamma));
            (from + (to - from) * part).powf(1.0 / gamma).round() as u8
        };
        (start + (end - start) * part, std::array::from_fn(channel))
    })
}
