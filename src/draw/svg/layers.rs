//! The markup for one filled or stroked path.

use kurbo::{Affine, BezPath, Cap, Join, PathEl};

use super::bitmaps::BitmapMarkup;
use super::live::NON_SCALING;
use super::symbol_table::Variant;
use super::writer::SvgWriter;
use super::xml::{Color, FILL, Number, PathData, STOP, STROKE, Transform, append};
use crate::draw::art::{Layer, inverse};
use crate::format::ColorTransform;
use crate::format::art::paint::{Gradient, Paint, Spread, Stroke, Style};

/// Returns whether a matrix scales by about the same factor in all directions.
pub(super) fn scales_uniformly(matrix: Affine) -> bool {
    // The ratio of these two values is exactly 2 for a uniform scale, and larger otherwise.
    const MAX_RATIO: f64 = 2.05;
    let [a, b, c, d, ..] = matrix.as_coeffs();
    a * a + b * b + c * c + d * d < MAX_RATIO * matrix.determinant().abs()
}

/// Returns the width on the stage of a stroke that does not simply scale with its object, either
/// because of its scale mode or because it would be thinner than a pixel of the picture.
pub(super) fn fixed_stroke_width(stroke: Stroke, world: Affine, zoom: f64) -> Option<f64> {
    const ROUNDING_ALLOWANCE: f64 = 0.999;
    let width = stroke.transformed_width(world);
    let min_width = 1.0 / zoom;
    let is_too_thin = width < min_width * ROUNDING_ALLOWANCE;
    (is_too_thin || !stroke.scales_normally()).then_some(width.max(min_width))
}

impl SvgWriter<'_> {
    /// Returns the markup for a layer. `outline` is the name of an element and the attribute that
    /// gives its shape, such as `path d="M0 0L1 1"`.
    pub(super) fn layer_markup(
        &mut self,
        layer: &Layer,
        outline: &str,
        variant: Variant,
    ) -> String {
        let property = if layer.style.stroke().is_some() { STROKE } else { FILL };
        let paint = match &layer.paint {
            Paint::Solid(color) => Color(property, variant.color.apply(*color)).to_string(),
            Paint::Gradient(gradient) => {
                property.reference(&self.define_gradient(gradient, variant.color))
            }
            Paint::Bitmap(fill) => match self.bitmap_markup(layer, *fill, outline, variant.color) {
                BitmapMarkup::Pattern(id) => property.reference(&id),
                BitmapMarkup::Element(element) => return element,
            },
        };
        match layer.style {
            Style::EvenOdd => format!("<{outline} fill-rule=\"evenodd\"{paint}/>\n"),
            Style::NonZero => format!("<{outline}{paint}/>\n"),
            Style::Stroke(stroke) => self.stroke_markup(layer, stroke, outline, &paint, variant),
        }
    }

    fn stroke_markup(
        &self,
        layer: &Layer,
        stroke: Stroke,
        outline: &str,
        paint: &str,
        variant: Variant,
    ) -> String {
        let mut outline = outline.to_owned();
        let mut width = stroke.width;
        let mut effect = "";
        if let Some(world) = variant.matrix()
            && let Some(to_local) = inverse(world)
            && let Some(stage_width) = fixed_stroke_width(stroke, world, self.viewport.zoom)
        {
            let is_stretched = !scales_uniformly(world) && matches!(layer.paint, Paint::Solid(_));
            let is_hairline = stage_width <= 1.0 / self.viewport.zoom;
            if self.is_live() && (is_hairline || is_stretched) {
                effect = NON_SCALING;
                width = stage_width * self.viewport.zoom;
            } else if is_stretched {
                // For the line to have an even width, the path must be stretched before it is
                // stroked.
                let stretched = world * &layer.path;
                let transform = Transform("transform", to_local);
                outline = format!(r#"path d="{}"{transform}"#, PathData(&stretched));
                width = stage_width;
            } else {
                width = stage_width / world.determinant().abs().sqrt();
            }
        }
        // A closed line has no ends, but resvg would move its corners to make space for the caps.
        let cap = if is_closed(&layer.path) { Cap::Butt } else { stroke.cap };
        let cap_and_join = cap_and_join_attributes(Stroke { cap, ..stroke });
        let width = width as f32;
        format!(
            "<{outline} fill=\"none\"{paint} stroke-width=\"{width}\"{cap_and_join}{effect}/>\n"
        )
    }

    /// Defines a gradient with a colour transform applied, and returns its id.
    fn define_gradient(&mut self, gradient: &Gradient, color: ColorTransform) -> String {
        let (element, geometry) = match gradient.focus {
            None => ("linearGradient", r#"x1="-1" x2="1""#.into()),
            Some(focus) => {
                ("radialGradient", format!(r#"cx="0" cy="0" r="1" fx="{}" fy="0""#, Number(focus)))
            }
        };
        let spread = match gradient.spread {
            Spread::Pad => "",
            Spread::Reflect => r#" spreadMethod="reflect""#,
            Spread::Repeat => r#" spreadMethod="repeat""#,
        };
        let transform = Transform("gradientTransform", gradient.matrix);
        let attributes =
            format!(r#" gradientUnits="userSpaceOnUse" {geometry}{spread}{transform}"#);
        let mut stops = String::new();
        for stop in &gradient.stops {
            let color = Color(STOP, color.apply(stop.color));
            append!(stops, r#"<stop offset="{}"{color}/>"#, Number(stop.offset));
        }
        self.define(element, &attributes, &stops)
    }
}

/// Returns whether every part of a path is a closed loop, and none is a mere dot.
fn is_closed(path: &BezPath) -> bool {
    let mut parts = path.elements().split(|element| matches!(element, PathEl::MoveTo(_)));
    parts.all(|part| matches!(part, [] | [_, _, .., PathEl::ClosePath]))
}

fn cap_and_join_attributes(stroke: Stroke) -> String {
    let cap = match stroke.cap {
        Cap::Butt => "",
        Cap::Round => r#" stroke-linecap="round""#,
        Cap::Square => r#" stroke-linecap="square""#,
    };
    match stroke.join {
        Join::Round => format!(r#"{cap} stroke-linejoin="round""#),
        Join::Bevel => format!(r#"{cap} stroke-linejoin="bevel""#),
        Join::Miter => format!(r#"{cap} stroke-miterlimit="{}""#, Number(stroke.miter_limit)),
    }
}
