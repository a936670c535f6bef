//! Converts Flash's filters and colour transforms to SVG filter primitives.

use kurbo::{Insets, Rect, Vec2};

use super::xml::{Color, FLOOD, Number, append};
use crate::draw::tree::area::Area;
use crate::draw::tree::filter_area::output_area;
use crate::format::art::paint::ALPHA;
use crate::format::{
    BlurFilter, ColorMatrixFilter, ColorTransform, DropShadowFilter, Filter, GlowFilter,
};
use crate::geom::Angle;

/// The attribute that makes a filter work on sRGB values, as Flash does.
pub(super) const SRGB: &str = r#" color-interpolation-filters="sRGB""#;
/// The multiplier of a colour transform that leaves a channel unchanged.
pub(super) const UNIT_MULTIPLIER: i16 = 256;
/// Flash limits the size of a blur to this many pixels.
const MAX_BLUR: f64 = 255.0;
const TWIPS_PER_PIXEL: f64 = 20.0;
/// A Gaussian blur is invisible beyond this many standard deviations.
const VISIBLE_DEVIATIONS: f64 = 3.0;

/// Returns a colour transform as a filter primitive. Transparent pixels stay transparent.
pub(super) fn color_transform_primitive(color: ColorTransform) -> String {
    let multiply = color.multiply.map(|value| f64::from(value) / f64::from(UNIT_MULTIPLIER));
    let add = color.add.map(|value| f64::from(value) / 255.0);
    let [red, green, blue, _] = multiply.map(Number);
    let [add_red, add_green, add_blue, _] = add.map(Number);
    let alpha = Number(multiply[ALPHA] + add[ALPHA]);
    format!(
        "<feColorMatrix values=\"\
         {red} 0 0 0 {add_red} \
         0 {green} 0 0 {add_green} \
         0 0 {blue} 0 {add_blue} \
         0 0 0 {alpha} 0\"/>"
    )
}

/// Returns a primitive that gives every pixel one shade of grey and keeps its alpha.
pub(super) fn solid_grey_primitive(grey: u8) -> String {
    let grey = grey.into();
    color_transform_primitive(ColorTransform {
        multiply: [0, 0, 0, UNIT_MULTIPLIER],
        add: [grey, grey, grey, 0],
    })
}

/// Returns the standard deviation of the Gaussian blur that is closest to a repeated box blur.
fn standard_deviation(box_size: f64, passes: u8) -> f64 {
    // A box of n pixels has a variance of (n² - 1) / 12, and the variances of the passes add up.
    (f64::from(passes) * (box_size.clamp(1.0, MAX_BLUR).powi(2) - 1.0) / 12.0).sqrt()
}

/// Returns the box that an object covers after its filters, given the box that it covers before
/// them. Both are in stage pixels. The box grows by whole pixels, so that the art stays sharp.
pub(in crate::draw) fn filtered_bounds(mut bounds: Rect, filters: &[Filter]) -> Rect {
    let blurred = |rect: Rect, blur: BlurFilter| {
        let extent = |size| (VISIBLE_DEVIATIONS * standard_deviation(size, blur.passes)).ceil();
        rect.inflate(extent(blur.x), extent(blur.y))
    };
    for filter in filters {
        match filter {
            Filter::Blur(blur) => bounds = blurred(bounds, *blur),
            Filter::Glow(glow) if !glow.inner => bounds = blurred(bounds, glow.blur),
            Filter::DropShadow(shadow) if !shadow.inner => {
                let offset = Vec2::from_angle(shadow.angle.radians()) * shadow.distance;
                // Rounding to twips first keeps an error in the angle from adding a pixel.
                let offset = ((offset * TWIPS_PER_PIXEL).round() / TWIPS_PER_PIXEL).expand();
                bounds = bounds.union(blurred(bounds, shadow.blur) + offset);
            }
            // SVG lacks these filters, and a picture has the same view in both formats.
            Filter::Bevel(_) | Filter::GradientBevel(_) | Filter::GradientGlow(_) => {
                let before = Area::around(bounds);
                let after = output_area(filter, before, 1.0);
                bounds = bounds
                    + Insets::new(
                        (before.x0 - after.x0).into(),
                        (before.y0 - after.y0).into(),
                        (after.x1 - before.x1).into(),
                        (after.y1 - before.y1).into(),
                    );
            }
            _ => {}
        }
    }
    bounds
}

/// A sequence of filter primitives.
#[derive(Default)]
pub(super) struct FilterChain {
    pub primitives: String,
    /// How far the result can extend beyond the object, in stage pixels.
    pub margin: f64,
    /// The kinds of filter that were left out because they cannot be drawn.
    pub unsupported: Vec<&'static str>,
}

impl FilterChain {
    pub fn new(filters: &[Filter]) -> Self {
        let mut chain = Self::default();
        for filter in filters {
            match filter {
                Filter::Blur(blur) => chain.add_blur(*blur),
                Filter::DropShadow(shadow) => chain.add_shadow(shadow),
                Filter::Glow(glow) => chain.add_glow(glow),
                Filter::ColorMatrix(matrix) => chain.add_color_matrix(matrix),
                Filter::Bevel(_) | Filter::GradientBevel(_) => {
                    chain.unsupported.push("bevel filters")
                }
                Filter::GradientGlow(_) => chain.unsupported.push("gradient glow filters"),
                Filter::Convolution(_) => chain.unsupported.push("convolution filters"),
            }
        }
        chain
    }

    fn add_blur(&mut self, blur: BlurFilter) {
        let x = standard_deviation(blur.x, blur.passes);
        let y = standard_deviation(blur.y, blur.passes);
        if x.max(y) > 0.0 {
            append!(
                self.primitives,
                r#"<feGaussianBlur stdDeviation="{} {}"/>"#,
                Number(x),
                Number(y)
            );
            self.margin += VISIBLE_DEVIATIONS * x.max(y);
        }
    }

    /// Adds a glow, which is a drop shadow without an offset.
    fn add_glow(&mut self, glow: &GlowFilter) {
        let GlowFilter { color, blur, strength, inner, knockout, hide_object } = *glow;
        self.add_shadow(&DropShadowFilter {
            color,
            blur,
            angle: Angle::from_radians(0.0),
            distance: 0.0,
            strength,
            inner,
            knockout,
            hide_object,
        });
    }

    fn add_shadow(&mut self, shadow: &DropShadowFilter) {
        // An offset of zero only gives a name to the result so far.
        let input = format!("in{}", self.primitives.len());
        append!(self.primitives, r#"<feOffset result="{input}"/>"#);

        // Blurring a white copy keeps the alpha exact in renderers that round colours.
        self.primitives += r#"<feColorMatrix values="0 0 0 0 1 0 0 0 0 1 0 0 0 0 1 0 0 0 1 0"/>"#;
        self.add_blur(shadow.blur);
        let offset = Vec2::from_angle(shadow.angle.radians()) * shadow.distance;
        append!(
            self.primitives,
            r#"<feOffset dx="{}" dy="{}"/>"#,
            Number(offset.x),
            Number(offset.y)
        );
        self.margin += offset.length();

        // The alpha is multiplied by the strength. For an inner shadow it is inverted first.
        let strength = shadow.strength;
        let (slope, intercept) = if shadow.inner { (-strength, strength) } else { (strength, 0.0) };
        append!(
            self.primitives,
            r#"<feColorMatrix values="0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 {} {}" result="{input}a"/>"#,
            Number(slope),
            Number(intercept)
        );
        let flood = Color(FLOOD, shadow.color);
        append!(self.primitives, r#"<feFlood{flood}/><feComposite in2="{input}a" operator="in"/>"#);

        // Finally, the coloured shadow is combined with the object.
        let shows_object = !shadow.knockout && !shadow.hide_object;
        if shadow.inner {
            let operator = if shows_object { "atop" } else { "in" };
            append!(self.primitives, r#"<feComposite in2="{input}" operator="{operator}"/>"#);
        } else if shadow.knockout {
            append!(self.primitives, r#"<feComposite in2="{input}" operator="out"/>"#);
        } else if shows_object {
            append!(self.primitives, r#"<feOffset result="{input}b"/>"#);
            append!(self.primitives, r#"<feComposite in="{input}" in2="{input}b"/>"#);
        }
    }

    fn add_color_matrix(&mut self, filter: &ColorMatrixFilter) {
        const COLUMNS: usize = 5;
        let mut values = Vec::new();
        for (index, &value) in filter.matrix.iter().enumerate() {
            // The last column holds offsets, which run to 255 in Flash and to 1 in SVG.
            let divisor = if index % COLUMNS == COLUMNS - 1 { 255.0 } else { 1.0 };
            values.push(Number(f64::from(value) / divisor).to_string());
        }
        append!(self.primitives, r#"<feColorMatrix values="{}"/>"#, values.join(" "));
    }
}
