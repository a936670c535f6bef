//! The blend modes.

use super::pixel::{
    Pixel, channel_of, divide_by_255, each_pixel, in_channel, multiply, over, scale,
};
use super::simd::vectorized;
use crate::format::BlendMode;
use crate::format::art::paint::ALPHA;

/// Combines a row of a layer with the row behind it.
pub(super) fn blend(mode: BlendMode, source: &[Pixel], backdrop: &mut [Pixel]) {
    vectorized(
        #[inline(always)]
        || blend_pixels(mode, source, backdrop),
    );
}

#[inline(always)]
fn blend_pixels(mode: BlendMode, source: &[Pixel], backdrop: &mut [Pixel]) {
    match mode {
        BlendMode::Normal | BlendMode::Layer => each_pixel(source, backdrop, over),
        // As in every other mode, a pixel that is fully transparent has no effect.
        BlendMode::Alpha => each_pixel(source, backdrop, |top, bottom| {
            if top[ALPHA] == 0 { bottom } else { scale(bottom, top[ALPHA]) }
        }),
        BlendMode::Erase => {
            each_pixel(source, backdrop, |top, bottom| scale(bottom, u8::MAX - top[ALPHA]));
        }
        BlendMode::Add => {
            for (bottom, &top) in backdrop.as_flattened_mut().iter_mut().zip(source.as_flattened())
            {
                *bottom = bottom.saturating_add(top);
            }
        }
        BlendMode::Subtract => each_pixel(source, backdrop, subtract),
        BlendMode::Multiply => separable(source, backdrop, |c| c.top * c.bottom),
        BlendMode::Screen => {
            separable(source, backdrop, |c| c.top_share() + c.bottom_share() - c.top * c.bottom)
        }
        BlendMode::Lighten => separable(source, backdrop, |c| c.top_share().max(c.bottom_share())),
        BlendMode::Darken => separable(source, backdrop, |c| c.top_share().min(c.bottom_share())),
        BlendMode::Difference => {
            separable(source, backdrop, |c| (c.top_share() - c.bottom_share()).abs())
        }
        BlendMode::Invert => {
            separable(source, backdrop, |c| c.top_alpha * (c.bottom_alpha - c.bottom))
        }
        BlendMode::Overlay => {
            separable(source, backdrop, |c| c.multiply_or_screen(2 * c.bottom <= c.bottom_alpha))
        }
        BlendMode::HardLight => {
            separable(source, backdrop, |c| c.multiply_or_screen(2 * c.top <= c.top_alpha))
        }
    }
}

/// Subtracts the premultiplied colour, so a translucent object takes away less.
#[inline(always)]
fn subtract(top: Pixel, bottom: Pixel) -> Pixel {
    let mut result: Pixel =
        std::array::from_fn(|channel| bottom[channel].saturating_sub(top[channel]));
    result[ALPHA] = combined_alpha(top, bottom);
    result
}

#[inline(always)]
fn combined_alpha(top: Pixel, bottom: Pixel) -> u8 {
    top[ALPHA] + multiply(bottom[ALPHA], u8::MAX - top[ALPHA])
}

/// One premultiplied colour channel of two pixels, with their alphas. All run from 0 to 255.
#[derive(Clone, Copy)]
struct Channel {
    top: i32,
    top_alpha: i32,
    bottom: i32,
    bottom_alpha: i32,
}

impl Channel {
    /// Returns the top colour within the part of the pixel that both cover.
    #[inline(always)]
    fn top_share(self) -> i32 {
        self.top * self.bottom_alpha
    }

    /// Returns the bottom colour within the part of the pixel that both cover.
    #[inline(always)]
    fn bottom_share(self) -> i32 {
        self.bottom * self.top_alpha
    }

    #[inline(always)]
    fn multiply_or_screen(self, is_dark: bool) -> i32 {
        if is_dark {
            2 * self.top * self.bottom
        } else {
            let complements = (self.top_alpha - self.top) * (self.bottom_alpha - self.bottom);
            self.top_alpha * self.bottom_alpha - 2 * complements
        }
    }
}

/// Applies a mode that treats each channel by itself. `overlap` gives the colour in the part of
/// the pixel that both cover, as a fraction of 255². In the rest, each keeps its own colour.
#[inline(always)]
fn separable(source: &[Pixel], backdrop: &mut [Pixel], overlap: impl Fn(Channel) -> i32) {
    for (pixel, &top) in backdrop.iter_mut().zip(source) {
        let top = u32::from_le_bytes(top);
        let bottom = u32::from_le_bytes(*pixel);
        let top_alpha = channel_of(top, ALPHA) as i32;
        let bottom_alpha = channel_of(bottom, ALPHA) as i32;
        let alpha = top_alpha as u32 + divide_by_255((bottom_alpha * (255 - top_alpha)) as u32);
        let mut result = in_channel(alpha, ALPHA);
        for index in 0..ALPHA {
            let top = channel_of(top, index) as i32;
            let bottom = channel_of(bottom, index) as i32;
            let apart = top * (255 - bottom_alpha) + bottom * (255 - top_alpha);
            let sum = apart + overlap(Channel { top, top_alpha, bottom, bottom_alpha });
            result |= in_channel(divide_by_255(sum.max(0) as u32).min(alpha), index);
        }
        *pixel = result.to_le_bytes();
    }
}
