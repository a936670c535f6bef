//! The colour matrix filter. It works on colours that are not premultiplied.

use crate::draw::Error;
use crate::draw::paint::budget::Budget;
use crate::draw::paint::pixel::{
    Pixel, channel_of, in_channel, premultiply, round_to_bits, unpremultiply,
};
use crate::draw::paint::raster::Pixmap;
use crate::draw::paint::simd::vectorized;
use crate::format::ColorMatrixFilter;

const WORK_PER_PIXEL: u64 = 12;
/// Each row has a factor for each channel, and then an offset.
const COLUMNS: usize = 5;

pub(super) fn apply(
    filter: &ColorMatrixFilter,
    mut layer: Pixmap,
    budget: &mut Budget,
) -> Result<Pixmap, Error> {
    budget.spend(layer.area.pixel_count() * WORK_PER_PIXEL)?;
    let rows = filter.matrix.as_chunks::<COLUMNS>().0;
    let rows: [[f32; COLUMNS]; 4] = std::array::from_fn(|channel| rows[channel]);
    vectorized(
        #[inline(always)]
        || {
            for pixel in &mut layer.data {
                *pixel = transform(*pixel, &rows);
            }
        },
    );
    Ok(layer)
}

#[inline(always)]
fn transform(pixel: Pixel, rows: &[[f32; COLUMNS]; 4]) -> Pixel {
    let color = u32::from_le_bytes(unpremultiply(pixel));
    let mut result = 0;
    for (channel, [factors @ .., offset]) in rows.iter().enumerate() {
        let mut sum = *offset;
        for (source, factor) in factors.iter().enumerate() {
            sum += channel_of(color, source) as i32 as f32 * factor;
        }
        // A sum that is not a number becomes 0.
        let sum = if sum > 0.0 { sum.min(255.0) } else { 0.0 };
        result |= in_channel(round_to_bits(sum) & u32::from(u8::MAX), channel);
    }
    premultiply(result.to_le_bytes())
}
