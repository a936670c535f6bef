//! Computes the colours of a gradient.

use kurbo::{Affine, Point};

use super::pixel::{Pixel, TRANSPARENT, premultiply};
use crate::draw::tree::{Gradient, Spread};
use crate::format::art::paint::{ALPHA, Rgba};

/// Flash turns each gradient into a table of this many colours.
const RAMP_SIZE: usize = 256;

/// The colour of a gradient at each ratio.
pub(super) type Ramp = [Pixel; RAMP_SIZE];

/// Returns the ramp for some colours, each with its ratio from 0 to 255.
///
/// The stops are used in their order, and each gets at least one entry. So a stop whose ratio is not
/// above that of the stop before it shows as a thin stripe.
pub(super) fn ramp(stops: impl Iterator<Item = (f32, Rgba)>, is_linear_rgb: bool) -> Ramp {
    let mut ramp = [TRANSPARENT; RAMP_SIZE];
    let mut stops = stops.map(|(ratio, color)| Stop::new(ratio, color, is_linear_rgb));
    let Some(mut before) = stops.next() else { return ramp };
    let mut after = stops.next().unwrap_or(before);
    for (index, entry) in ramp.iter_mut().enumerate() {
        let ratio = index as f32;
        if ratio > after.ratio {
            before = after;
            after = stops.next().unwrap_or(after);
        }
        let mut amount = 0.0;
        if ratio > before.ratio && after.ratio != before.ratio {
            let length = after.ratio - before.ratio;
            amount = if ratio > after.ratio { 1.0 } else { (ratio - before.ratio) / length };
        }
        *entry = premultiply(std::array::from_fn(|channel| {
            let from = before.color[channel];
            let mut value = from + (after.color[channel] - from) * amount;
            if is_linear_rgb && channel != ALPHA {
                value = to_srgb(value);
            }
            (value * 255.0 + 0.5) as u8
        }));
    }
    ramp
}

#[derive(Clone, Copy)]
struct Stop {
    ratio: f32,
    /// The channels from 0 to 1, in the colour space in which they are interpolated.
    color: [f32; 4],
}

impl Stop {
    fn new(ratio: f32, color: Rgba, is_linear_rgb: bool) -> Self {
        let mut color = color.map(|value| f32::from(value) / 255.0);
        if is_linear_rgb {
            for value in &mut color[..ALPHA] {
                *value = to_linear(*value);
            }
        }
        Self { ratio, color }
    }
}

/// Decodes a channel by the transfer function of the sRGB standard.
fn to_linear(value: f32) -> f32 {
    if value <= 0.04045 { value / 12.92 } else { ((value + 0.055) / 1.055).powf(2.4) }
}

/// Encodes a channel by the transfer function of the sRGB standard.
fn to_srgb(value: f32) -> f32 {
    if value <= 0.003_130_8 { value * 12.92 } else { 1.055 * value.powf(1.0 / 2.4) - 0.055 }
}

pub(super) struct GradientShader {
    ramp: Ramp,
    /// Maps the picture's pixels to the gradient's coordinates.
    from_pixels: Affine,
    focus: Option<f32>,
    spread: Spread,
    pub is_opaque: bool,
}

impl GradientShader {
    pub fn new(gradient: &Gradient<'_>, from_pixels: Affine) -> Self {
        Self {
            ramp: ramp(
                gradient.stops().map(|stop| ((stop.offset * 255.0) as f32, stop.color)),
                gradient.is_linear_rgb(),
            ),
            from_pixels,
            focus: gradient.focus().map(|focus| focus as f32),
            spread: gradient.spread(),
            is_opaque: gradient.stops().all(|stop| stop.color[ALPHA] == u8::MAX),
        }
    }

    /// Writes the colours of the pixels from (`x`, `y`) to the right.
    pub fn shade(&self, x: i32, y: i32, colors: &mut [Pixel]) {
        match self.focus {
            None => self.shade_with(x, y, colors, |x, _| (x + 1.0) / 2.0),
            Some(0.0) => self.shade_with(x, y, colors, |x, y| (x * x + y * y).sqrt()),
            Some(focus) => {
                // This is the distance from the focal point, as a share of the distance from there
                // to the circle in the same direction.
                let rest = 1.0 - focus * focus;
                self.shade_with(x, y, colors, |x, y| {
                    let x = x - focus;
                    (focus * x + (x * x + rest * y * y).sqrt()) / rest
                });
            }
        }
    }

    /// `position` maps a point of the gradient's plane to its place between the ends, from 0 to 1.
    #[inline(always)]
    fn shade_with(&self, x: i32, y: i32, colors: &mut [Pixel], position: impl Fn(f32, f32) -> f32) {
        const LAST: i32 = RAMP_SIZE as i32 - 1;
        let start = self.from_pixels * Point::new(f64::from(x) + 0.5, f64::from(y) + 0.5);
        let [step_x, step_y, ..] = self.from_pixels.as_coeffs().map(|value| value as f32);
        for (count, color) in colors.iter_mut().enumerate() {
            let steps = count as i32 as f32;
            let along = position(start.x as f32 + steps * step_x, start.y as f32 + steps * step_y);
            // This rounds down, and is faster than `floor` on processors without that instruction.
            let index = ((along * RAMP_SIZE as f32) as i32).saturating_sub(i32::from(along < 0.0));
            let index = match self.spread {
                Spread::Pad => index.clamp(0, LAST),
                Spread::Reflect if index & RAMP_SIZE as i32 != 0 => LAST - (index & LAST),
                Spread::Reflect | Spread::Repeat => index & LAST,
            };
            *color = self.ramp[index as usize];
        }
    }
}
