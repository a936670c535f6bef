//! Which pixels a filter reads and writes. All lengths that are returned are in picture pixels.

use kurbo::Vec2;

use super::area::Area;
use crate::format::{BlurFilter, Filter};
use crate::geom::Angle;

/// Flash limits the size of a blur to this many pixels of the stage.
const MAX_BLUR: f64 = 255.0;
/// Flash repeats a blur at most this many times.
const MAX_PASSES: u8 = 15;
/// Offsets are rounded to this fraction of a pixel, so that an error in an angle adds no pixel.
const OFFSET_STEPS: f64 = 256.0;

/// A repeated box blur at the picture's zoom.
#[derive(Clone, Copy)]
pub(in crate::draw) struct BoxBlur {
    /// How far the box reaches past its middle pixel, along x and y. It need not be whole.
    pub radius: [f64; 2],
    pub passes: u8,
}

impl BoxBlur {
    pub fn new(blur: BlurFilter, zoom: f64) -> Self {
        let radius = [blur.x, blur.y].map(|size| (size.clamp(1.0, MAX_BLUR) - 1.0) / 2.0 * zoom);
        Self { radius, passes: blur.passes.min(MAX_PASSES) }
    }

    /// Returns how far all the passes together spread a pixel, along x and y.
    pub fn margin(self) -> [i32; 2] {
        self.radius.map(|radius| (radius.ceil() * f64::from(self.passes)) as i32)
    }
}

/// Returns the offset of a shadow or a bevel.
pub(in crate::draw) fn offset(angle: Angle, distance: f64, zoom: f64) -> Vec2 {
    (Vec2::from_angle(angle.radians()) * distance * zoom * OFFSET_STEPS).round() / OFFSET_STEPS
}

/// Returns whether a filter changes nothing, and so need not be applied.
pub(super) fn has_no_effect(filter: &Filter) -> bool {
    matches!(filter, Filter::Blur(blur) if BoxBlur::new(*blur, 1.0).margin() == [0, 0])
}

/// How a filter moves and spreads its input.
struct Footprint {
    margin: [i32; 2],
    offset: Vec2,
    /// Whether the opposite offset is used as well, as in a bevel.
    is_two_sided: bool,
    /// Whether the result stays within the input's own area.
    is_inner: bool,
}

impl Footprint {
    fn of(filter: &Filter, zoom: f64) -> Self {
        let margin = |blur| BoxBlur::new(blur, zoom).margin();
        let in_place =
            |margin, is_inner| Self { margin, offset: Vec2::ZERO, is_two_sided: false, is_inner };
        match filter {
            Filter::Blur(blur) => in_place(margin(*blur), false),
            Filter::Glow(glow) => in_place(margin(glow.blur), glow.inner),
            Filter::ColorMatrix(_) => in_place([0, 0], true),
            Filter::Convolution(kernel) => {
                in_place([kernel.columns, kernel.rows].map(|count| i32::from(count / 2)), true)
            }
            Filter::DropShadow(shadow) => Self {
                margin: margin(shadow.blur),
                offset: offset(shadow.angle, shadow.distance, zoom),
                is_two_sided: false,
                is_inner: shadow.inner,
            },
            Filter::Bevel(bevel) => Self {
                margin: margin(bevel.blur),
                offset: offset(bevel.angle, bevel.distance, zoom),
                is_two_sided: true,
                is_inner: bevel.inner && !bevel.on_top,
            },
            Filter::GradientGlow(gradient) | Filter::GradientBevel(gradient) => Self {
                margin: margin(gradient.blur),
                offset: offset(gradient.angle, gradient.distance, zoom),
                is_two_sided: matches!(filter, Filter::GradientBevel(_)),
                is_inner: gradient.inner && !gradient.on_top,
            },
        }
    }

    /// Returns an area together with its blurred copies at an offset.
    fn spread(&self, area: Area, offset: Vec2) -> Area {
        let blurred = area.inflate(self.margin);
        let spread = area.union(blurred.translate(offset));
        if self.is_two_sided { spread.union(blurred.translate(-offset)) } else { spread }
    }
}

/// Returns the pixels that a filter may paint, given those that its input covers.
pub(in crate::draw) fn output_area(filter: &Filter, input: Area, zoom: f64) -> Area {
    let footprint = Footprint::of(filter, zoom);
    if footprint.is_inner { input } else { footprint.spread(input, footprint.offset) }
}

/// Returns the pixels of its input that a filter needs in order to paint `output`.
pub(in crate::draw) fn input_area(filter: &Filter, output: Area, zoom: f64) -> Area {
    let footprint = Footprint::of(filter, zoom);
    footprint.spread(output, -footprint.offset)
}
