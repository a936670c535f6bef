//! Arithmetic on one pixel. A pixel is treated as a `u32` where that handles two channels at once.

use crate::format::ColorTransform;
use crate::format::art::paint::{ALPHA, Rgba};

/// Red, green, blue and alpha. The colour is premultiplied, so no channel is above the alpha.
pub(super) type Pixel = [u8; 4];

pub(super) const TRANSPARENT: Pixel = [0; 4];
/// Selects the first and third byte of a `u32`, which leaves each of them space for a product.
const EVEN_BYTES: u32 = 0x00ff_00ff;
const HALF_IN_EVEN_BYTES: u32 = 0x0080_0080;

/// For each alpha, 255 divided by it, in 16.16 fixed point.
static RECIPROCALS: [u32; 256] = {
    let mut table = [0; 256];
    let mut alpha = 1;
    while alpha < table.len() {
        table[alpha] = (255 << 16) / alpha as u32;
        alpha += 1;
    }
    table
};

/// Multiplies two fractions of 255, and rounds to the nearest.
#[inline(always)]
pub(super) fn multiply(a: u8, b: u8) -> u8 {
    let product = a as u16 * b as u16 + 128;
    ((product + (product >> 8)) >> 8) as u8
}

/// Divides both halves of a `u32` by 255, and rounds to the nearest.
#[inline(always)]
fn divide_halves(halves: u32) -> u32 {
    let rounded = halves + HALF_IN_EVEN_BYTES;
    ((rounded + ((rounded >> 8) & EVEN_BYTES)) >> 8) & EVEN_BYTES
}

/// Returns `a * a_weight + b * b_weight`. The weights are fractions of 255, and the result must fit.
#[inline(always)]
pub(super) fn weighted_sum(a: Pixel, a_weight: u8, b: Pixel, b_weight: u8) -> Pixel {
    let a = u32::from_le_bytes(a);
    let b = u32::from_le_bytes(b);
    let even = (a & EVEN_BYTES) * a_weight as u32 + (b & EVEN_BYTES) * b_weight as u32;
    let odd = ((a >> 8) & EVEN_BYTES) * a_weight as u32 + ((b >> 8) & EVEN_BYTES) * b_weight as u32;
    (divide_halves(even) | divide_halves(odd) << 8).to_le_bytes()
}

/// Multiplies all four channels by a fraction of 255.
#[inline(always)]
pub(super) fn scale(pixel: Pixel, factor: u8) -> Pixel {
    weighted_sum(pixel, factor, TRANSPARENT, 0)
}

/// Returns `from` where `amount` is 0, and `to` where it is 255.
#[inline(always)]
pub(super) fn mix(from: Pixel, to: Pixel, amount: u8) -> Pixel {
    weighted_sum(from, u8::MAX - amount, to, amount)
}

/// Draws one pixel over another.
#[inline(always)]
pub(super) fn over(top: Pixel, bottom: Pixel) -> Pixel {
    let rest = scale(bottom, u8::MAX - top[ALPHA]);
    u32::from_le_bytes(top).wrapping_add(u32::from_le_bytes(rest)).to_le_bytes()
}

#[inline(always)]
pub(super) fn premultiply([red, green, blue, alpha]: Rgba) -> Pixel {
    scale([red, green, blue, u8::MAX], alpha)
}

#[inline(always)]
pub(super) fn unpremultiply(pixel: Pixel) -> Rgba {
    let [red, green, blue, alpha] = pixel;
    if alpha == 0 || alpha == u8::MAX {
        return pixel;
    }
    let reciprocal = RECIPROCALS[alpha as usize];
    let divide = |value: u8| ((value.min(alpha) as u32 * reciprocal + (1 << 15)) >> 16) as u8;
    [divide(red), divide(green), divide(blue), alpha]
}

/// Replaces each pixel of `backdrop` by its combination with the same pixel of `source`.
#[inline(always)]
pub(super) fn each_pixel(
    source: &[Pixel],
    backdrop: &mut [Pixel],
    combine: impl Fn(Pixel, Pixel) -> Pixel,
) {
    for (bottom, &top) in backdrop.iter_mut().zip(source) {
        *bottom = combine(top, *bottom);
    }
}

/// Applies a colour transform to some pixels. Transparent pixels stay transparent.
pub(super) fn transform_colors(pixels: &mut [Pixel], color: ColorTransform) {
    if color == ColorTransform::IDENTITY {
        return;
    }
    let mut fade = ColorTransform::IDENTITY;
    fade.multiply[ALPHA] = color.multiply[ALPHA].min(fade.multiply[ALPHA]);
    if color == fade {
        let opacity = fade.apply([u8::MAX; 4])[ALPHA];
        for pixel in pixels {
            *pixel = scale(*pixel, opacity);
        }
        return;
    }
    for pixel in pixels {
        if pixel[ALPHA] > 0 {
            *pixel = premultiply(color.apply(unpremultiply(*pixel)));
        }
    }
}
