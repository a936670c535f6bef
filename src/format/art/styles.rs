//! Converts the fill and line styles of shapes and morph shapes.

use std::f64::consts::PI;

use kurbo::{Affine, Cap, Join};
use swf::{
    FillStyle, GradientInterpolation, GradientSpread, LineCapStyle, LineJoinStyle, LineStyle,
};

use super::paint::{
    ALPHA, BitmapFill, DEFAULT_MITER_LIMIT, Gradient, GradientStop, Paint, Rgba, Spread, Stroke,
};
use super::reader::{TWIPS_PER_PIXEL, rgba};
use crate::geom::StoredMatrix;

/// Half the side of the square in which Flash defines a gradient, in pixels.
const GRADIENT_RADIUS: f64 = 819.2;
/// A focal point is kept this far inside its circle, because renderers disagree at the very edge.
const MAX_FOCUS: f64 = 0.98;

/// Returns the symbol index of the bitmap that has a character id, if there is one.
pub(crate) type FindBitmap<'a> = &'a dyn Fn(u16) -> Option<u32>;

/// The styles that a run of edges refers to. A style is `None` if it draws nothing, as when its
/// bitmap does not exist.
pub(super) struct StyleTable {
    pub fills: Vec<Option<Paint>>,
    pub lines: Vec<Option<Line>>,
}

pub(super) struct Line {
    pub paint: Paint,
    pub stroke: Stroke,
    /// Whether a line that ends at its own start gets a join there instead of two caps.
    pub may_close: bool,
}

/// Interpolates styles between a morph's start (`t` = 0) and end (`t` = 1). A plain shape is
/// treated as a morph whose start and end are the same.
pub(super) struct Interpolator<'a> {
    pub t: f64,
    pub find_bitmap: FindBitmap<'a>,
}

impl Interpolator<'_> {
    pub fn shape_table(&self, styles: &swf::ShapeStyles) -> StyleTable {
        StyleTable {
            fills: styles.fill_styles.iter().map(|fill| self.paint(fill, fill)).collect(),
            lines: styles.line_styles.iter().map(|line| self.line(line, line)).collect(),
        }
    }

    pub fn morph_table(&self, start: &swf::MorphShape, end: &swf::MorphShape) -> StyleTable {
        let fills = start.fill_styles.iter().zip(&end.fill_styles);
        let lines = start.line_styles.iter().zip(&end.line_styles);
        StyleTable {
            fills: fills.map(|(start, end)| self.paint(start, end)).collect(),
            lines: lines.map(|(start, end)| self.line(start, end)).collect(),
        }
    }

    fn number(&self, start: f64, end: f64) -> f64 {
        start + (end - start) * self.t
    }

    fn color(&self, start: swf::Color, end: swf::Color) -> Rgba {
        let start = rgba(start).map(f64::from);
        let end = rgba(end).map(f64::from);
        std::array::from_fn(|channel| self.number(start[channel], end[channel]).round() as u8)
    }

    fn matrix(&self, start: swf::Matrix, end: swf::Matrix) -> Affine {
        let start = StoredMatrix::from(start).to_matrix().to_array();
        let end = StoredMatrix::from(end).to_matrix().to_array();
        Affine::new(std::array::from_fn(|index| self.number(start[index], end[index])))
    }

    fn line(&self, start: &LineStyle, end: &LineStyle) -> Option<Line> {
        let cap = match start.start_cap() {
            LineCapStyle::Round => Cap::Round,
            LineCapStyle::None => Cap::Butt,
            LineCapStyle::Square => Cap::Square,
        };
        let (join, miter_limit) = match start.join_style() {
            LineJoinStyle::Round => (Join::Round, DEFAULT_MITER_LIMIT),
            LineJoinStyle::Bevel => (Join::Bevel, DEFAULT_MITER_LIMIT),
            LineJoinStyle::Miter(limit) => (Join::Miter, limit.to_f64().max(1.0)),
        };
        let stroke = Stroke {
            width: self.number(start.width().to_pixels(), end.width().to_pixels()),
            cap,
            join,
            miter_limit,
            scales_x: start.allow_scale_x(),
            scales_y: start.allow_scale_y(),
        };
        let paint = self.paint(start.fill_style(), end.fill_style())?;
        Some(Line { paint, stroke, may_close: start.allow_close() })
    }

    fn paint(&self, start: &FillStyle, end: &FillStyle) -> Option<Paint> {
        use FillStyle::*;
        match (start, end) {
            (Color(start), Color(end)) => Some(Paint::Solid(self.color(*start, *end))),
            (LinearGradient(start), LinearGradient(end)) => self.gradient(start, end, None),
            (RadialGradient(start), RadialGradient(end)) => self.gradient(start, end, Some(0.0)),
            (
                FocalGradient { gradient: start, focal_point: start_focus },
                FocalGradient { gradient: end, focal_point: end_focus },
            ) => {
                let focus = self.number(start_focus.to_f64(), end_focus.to_f64());
                self.gradient(start, end, Some(focus.clamp(-MAX_FOCUS, MAX_FOCUS)))
            }
            (
                &Bitmap { id, matrix: start, is_smoothed, is_repeating },
                &Bitmap { matrix: end, .. },
            ) => Some(Paint::Bitmap(BitmapFill {
                symbol: (self.find_bitmap)(id)?,
                matrix: self.matrix(start, end).pre_scale(1.0 / TWIPS_PER_PIXEL),
                smooth: is_smoothed,
                repeat: is_repeating,
            })),
            _ => None,
        }
    }

    fn gradient(
        &self,
        start: &swf::Gradient,
        end: &swf::Gradient,
        focus: Option<f64>,
    ) -> Option<Paint> {
        let mut stops = Vec::new();
        for (start, end) in start.records.iter().zip(&end.records) {
            let offset = self.number(start.ratio.into(), end.ratio.into()) / 255.0;
            stops.push(GradientStop { offset, color: self.color(start.color, end.color) });
            // Flash fills everything past the end with the first stop that lies at the end.
            if offset >= 1.0 {
                break;
            }
        }
        let last = *stops.last()?;
        let matrix = self.matrix(start.matrix, end.matrix).pre_scale(GRADIENT_RADIUS);
        if matrix.determinant() == 0.0 {
            return Some(Paint::Solid(last.color));
        }
        let mut stored_stops = None;
        if start.interpolation == GradientInterpolation::LinearRgb {
            stored_stops = Some(stops.clone());
            stops = stops.windows(2).flat_map(|pair| linear_rgb_stops(pair[0], pair[1])).collect();
            stops.push(last);
        }
        let spread = match start.spread {
            GradientSpread::Pad => Spread::Pad,
            GradientSpread::Reflect => Spread::Reflect,
            GradientSpread::Repeat => Spread::Repeat,
        };
        Some(Paint::Gradient(Gradient {
            matrix,
            focus,
            spread,
            stops,
            linear_rgb_stops: stored_stops,
        }))
    }
}

/// Returns stops that approximate interpolation in linear RGB from `start` up to, but not
/// including, `end`. Few SVG renderers support that interpolation themselves.
fn linear_rgb_stops(start: GradientStop, end: GradientStop) -> impl Iterator<Item = GradientStop> {
    const STEPS: u8 = 16;
    const GAMMA: f64 = 2.2;
    (0..STEPS).map(move |step| {
        // The curve is steepest near black, which may be at either end, so both get finer steps.
        let t = (1.0 - (f64::from(step) / f64::from(STEPS) * PI).cos()) / 2.0;
        let color = std::array::from_fn(|channel| {
            let gamma = if channel == ALPHA { 1.0 } else { GAMMA };
            let from = f64::from(start.color[channel]).powf(gamma);
            let to = f64::from(end.color[channel]).powf(gamma);
            (from + (to - from) * t).powf(1.0 / gamma).round() as u8
        });
        GradientStop { offset: start.offset + (end.offset - start.offset) * t, color }
    })
}
