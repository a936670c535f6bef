//! Samples the image of a bitmap fill.

use std::sync::Arc;

use kurbo::{Affine, Point};

use super::pixel::{Pixel, mix, transform_colors};
use crate::draw::read::pixels::Pixels;
use crate::draw::tree::Bitmap;
use crate::format::ColorTransform;
use crate::format::art::paint::{ALPHA, WHITE};

/// Positions in the image are in fixed point, with this many bits after the point.
const FRACTION_BITS: u32 = 24;
const ONE: f64 = (1 << FRACTION_BITS) as f64;

pub(super) struct BitmapShader {
    pixels: Arc<Pixels>,
    /// Maps the picture's pixels to the image's.
    from_pixels: Affine,
    color: ColorTransform,
    interpolates: bool,
    repeats: bool,
    pub is_opaque: bool,
}

impl BitmapShader {
    pub fn new(bitmap: &Bitmap<'_>, pixels: Arc<Pixels>, from_pixels: Affine) -> Self {
        // Interpolation changes nothing if the centres of the pixels coincide.
        let is_aligned = from_pixels.as_coeffs().iter().all(|value| value.fract() == 0.0)
            && from_pixels.determinant().abs() == 1.0
            && from_pixels.spectral_norm() == 1.0;
        Self {
            is_opaque: pixels.is_opaque && bitmap.color().apply(WHITE)[ALPHA] == u8::MAX,
            pixels,
            from_pixels,
            color: bitmap.color(),
            interpolates: bitmap.is_smoothed() && !is_aligned,
            repeats: bitmap.repeats(),
        }
    }

    /// Returns the size of the image in bytes if it was decoded for this shader alone, or else 0.
    pub fn unshared_bytes(&self) -> usize {
        if Arc::strong_count(&self.pixels) == 1 { self.pixels.bytes.len() } else { 0 }
    }

    /// Writes the colours of the pixels from (`x`, `y`) to the right.
    pub fn shade(&self, x: i32, y: i32, colors: &mut [Pixel]) {
        let image = self.pixels.bytes.as_chunks::<4>().0;
        let [width, height] = self.pixels.size.map(i64::from);
        let start = self.from_pixels * Point::new(f64::from(x) + 0.5, f64::from(y) + 0.5);
        // Interpolation is between the centres of the image's pixels.
        let shift = if self.interpolates { 0.5 } else { 0.0 };
        let [step_u, step_v, ..] = self.from_pixels.as_coeffs().map(|step| (step * ONE) as i64);
        let mut u = ((start.x - shift) * ONE) as i64;
        let mut v = ((start.y - shift) * ONE) as i64;
        for color in colors.iter_mut() {
            let column = u >> FRACTION_BITS;
            let row = v >> FRACTION_BITS;
            let left = self.wrap(column, width);
            let top = self.wrap(row, height) * width as usize;
            *color = if self.interpolates {
                let right = self.wrap(column + 1, width);
                let bottom = self.wrap(row + 1, height) * width as usize;
                let across = (u >> (FRACTION_BITS - u8::BITS)) as u8;
                let down = (v >> (FRACTION_BITS - u8::BITS)) as u8;
                let upper = mix(image[top + left], image[top + right], across);
                let lower = mix(image[bottom + left], image[bottom + right], across);
                mix(upper, lower, down)
            } else {
                image[top + left]
            };
            u = u.wrapping_add(step_u);
            v = v.wrapping_add(step_v);
        }
        transform_colors(colors, self.color);
    }

    /// Returns the row or column of the image for one that may lie outside it.
    #[inline(always)]
    fn wrap(&self, index: i64, count: i64) -> usize {
        if index >= 0 && index < count {
            index as usize
        } else if self.repeats {
            index.rem_euclid(count) as usize
        } else {
            index.clamp(0, count - 1) as usize
        }
    }
}
