//! Arithmetic on one pixel. A pixel is treated as a `u32` where that handles two channels at once.

use super::simd::vectorized;
use crate::format::ColorTransform;
use crate::format::art::paint::{ALPHA, Rgba};

/// Red, green, blue and alpha. The colour is premultiplied, so no channel is above the alpha.
pub(super) type Pixel = [u8; 4];

pub(super) const TRANSPARENT: Pixel = [0; 4];
/// This many pixels fill a 256-bit vector.
const GROUP_PIXELS: usize = 8;
/// Selects the first and third byte of a `u32`, which leaves each of them space for a product.
const EVEN_BYTES: u32 = 0x00ff_00ff;
const HALF_IN_EVEN_BYTES: u32 = 0x0080_0080;

/// Multiplies two fractions of 255, and rounds to the nearest.
#[inline(always)]
pub(super) fn multiply(a: u8, b: u8) -> u8 {
    let product = a as u16 * b as u16 + 128;
    ((product + (product >> 8)) >> 8) as u8
}

/// Divides a product of two bytes by 255, and rounds to the nearest.
#[inline(always)]
pub(super) fn divide_by_255(product: u32) -> u32 {
    let rounded = product + 128;
    (rounded + (rounded >> 8)) >> 8
}

/// Returns one channel of a pixel that is held as a little-endian `u32`.
#[inline(always)]
pub(super) fn channel_of(pixel: u32, channel: usize) -> u32 {
    (pixel >> (channel as u32 * u8::BITS)) & u32::from(u8::MAX)
}

/// Returns a pixel's alpha, in a form that lets a loop treat each pixel as one number.
#[inline(always)]
pub(super) fn alpha_of(pixel: Pixel) -> u8 {
    channel_of(u32::from_le_bytes(pixel), ALPHA) as u8
}

/// Does the opposite of [`channel_of`].
#[inline(always)]
pub(super) fn in_channel(value: u32, channel: usize) -> u32 {
    value << (channel as u32 * u8::BITS)
}

pub(super) fn opaque([red, green, blue]: [u8; 3]) -> Pixel {
    [red, green, blue, u8::MAX]
}

/// Does the same as `slice::fill`, which stores an array of bytes one byte at a time.
#[inline(always)]
pub(super) fn fill(pixels: &mut [Pixel], color: Pixel) {
    let (groups, rest) = pixels.as_chunks_mut::<GROUP_PIXELS>();
    for group in groups {
        *group = [color; GROUP_PIXELS];
    }
    for pixel in rest {
        *pixel = color;
    }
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
    let top = u32::from_le_bytes(top);
    let rest = scale(bottom, u8::MAX - channel_of(top, ALPHA) as u8);
    top.wrapping_add(u32::from_le_bytes(rest)).to_le_bytes()
}

#[inline(always)]
pub(super) fn premultiply(color: Rgba) -> Pixel {
    let color = u32::from_le_bytes(color);
    let opaque = color | in_channel(u8::MAX.into(), ALPHA);
    scale(opaque.to_le_bytes(), channel_of(color, ALPHA) as u8)
}

#[inline(always)]
pub(super) fn unpremultiply(pixel: Pixel) -> Rgba {
    let pixel = u32::from_le_bytes(pixel);
    let alpha = channel_of(pixel, ALPHA);
    let factor = 255.0 / alpha.max(1) as i32 as f32;
    let mut result = in_channel(alpha, ALPHA);
    for channel in 0..ALPHA {
        let value = channel_of(pixel, channel).min(alpha) as i32 as f32;
        result |= in_channel(round_to_bits(value * factor) & u32::from(u8::MAX), channel);
    }
    result.to_le_bytes()
}

/// Rounds a number that is within 2²² of zero to the nearest integer, and returns that in the lowest
/// 22 bits, in two's complement. Unlike a cast, this can be done for many numbers at once.
#[inline(always)]
pub(super) fn round_to_bits(number: f32) -> u32 {
    /// Around this number, the lowest bit of an `f32` is worth exactly 1.
    const UNIT_STEPS: f32 = (3 << 22) as f32;
    (number + UNIT_STEPS).to_bits()
}

/// Applies [`unpremultiply`] to some pixels.
pub(super) fn unpremultiply_all(pixels: &mut [Pixel]) {
    /// Most groups of this size have no translucent pixel, and so need no change.
    const TESTED_PIXELS: usize = 4 * GROUP_PIXELS;
    vectorized(
        #[inline(always)]
        || {
            for group in pixels.chunks_mut(TESTED_PIXELS) {
                let mut is_translucent = false;
                for &pixel in &*group {
                    let alpha = channel_of(u32::from_le_bytes(pixel), ALPHA);
                    is_translucent |= (1..u32::from(u8::MAX)).contains(&alpha);
                }
                if is_translucent {
                    for pixel in group {
                        *pixel = unpremultiply(*pixel);
                    }
                }
            }
        },
    );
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
    let opacity = (color == fade).then(|| fade.apply([u8::MAX; 4])[ALPHA]);
    vectorized(
        #[inline(always)]
        || match opacity {
            Some(opacity) => {
                for pixel in pixels {
                    *pixel = scale(*pixel, opacity);
                }
            }
            None => {
                for pixel in pixels {
                    *pixel = transform_color(*pixel, color);
                }
            }
        },
    );
}

/// This is [`ColorTransform::apply`] for a premultiplied pixel, in a form that can be vectorised.
#[inline(always)]
fn transform_color(pixel: Pixel, transform: ColorTransform) -> Pixel {
    let color = u32::from_le_bytes(unpremultiply(pixel));
    let mut result = 0;
    for channel in 0..=ALPHA {
        let product = channel_of(color, channel) as i32 * i32::from(transform.multiply[channel]);
        let value = (product >> u8::BITS) + i32::from(transform.add[channel]);
        result |= in_channel(value.clamp(0, 255) as u32, channel);
    }
    let result = if channel_of(color, ALPHA) == 0 { 0 } else { result };
    premultiply(result.to_le_bytes())
}
