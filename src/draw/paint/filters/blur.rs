//! The repeated box blur. It keeps a running sum, so its cost does not depend on the box's size.

use super::transpose::transpose;
use crate::draw::Error;
use crate::draw::paint::budget::Budget;
use crate::draw::paint::raster::{Pixmap, Raster};
use crate::draw::paint::simd::vectorized;
use crate::draw::tree::area::Area;
use crate::draw::tree::filter_area::BoxBlur;

/// The weights of a box add up to 2 to the power of this.
const WEIGHT_BITS: u32 = 23;
/// Flash rounds down after each pass. This keeps the rounding of the weights from doing so as well.
const ROUNDING_ALLOWANCE: u32 = 1 << (WEIGHT_BITS - 8);

/// Blurs a layer, and returns at least the pixels in `output`.
pub(super) fn blur_layer(
    layer: Pixmap,
    blur: BoxBlur,
    output: Area,
    budget: &mut Budget,
) -> Result<Pixmap, Error> {
    let area = working_area(layer.area, output, blur);
    budget.spend_on_buffer(area, 4 * cost(blur))?;
    let mut layer = layer.into_area(area);
    blur_raster(&mut layer, blur);
    Ok(layer)
}

/// Returns the pixels that must be blurred to get `output` from an input that covers `input`.
pub(super) fn working_area(input: Area, output: Area, blur: BoxBlur) -> Area {
    input.inflate(blur.margin()).intersect(output.inflate(blur.margin()))
}

/// Returns the work of blurring one channel of one pixel.
pub(super) fn cost(blur: BoxBlur) -> u64 {
    u64::from(blur.passes) + 1
}

/// Blurs a buffer with `N` channels. Everything outside it counts as zero.
pub(super) fn blur_raster<const N: usize>(raster: &mut Raster<[u8; N]>, blur: BoxBlur) {
    let [radius_x, radius_y] = blur.radius;
    let width = raster.area.width();
    let height = raster.area.height();
    if raster.data.is_empty() || blur.margin() == [0, 0] {
        return;
    }
    let data = &mut raster.data;
    let mut spare = vec![[0; N]; data.len()];
    if radius_x > 0.0 {
        // Whole rows can be added at once, so rows are turned into columns to blur along them.
        transpose(data, &mut spare, width, height);
        blur_columns(&mut spare, data, height, radius_x, blur.passes);
        transpose(&spare, data, height, width);
    }
    if radius_y > 0.0 {
        blur_columns(data, &mut spare, width, radius_y, blur.passes);
    }
}

/// Blurs `data` vertically. `spare` has the same size, and is overwritten.
fn blur_columns<const N: usize>(
    data: &mut Vec<[u8; N]>,
    spare: &mut Vec<[u8; N]>,
    width: usize,
    radius: f64,
    passes: u8,
) {
    for _ in 0..passes {
        box_pass(data.as_flattened(), spare.as_flattened_mut(), width * N, radius);
        std::mem::swap(data, spare);
    }
}

/// Averages each byte with those above and below it. If the radius is not whole, the outermost row
/// on each side counts in part.
fn box_pass(source: &[u8], target: &mut [u8], row_length: usize, radius: f64) {
    vectorized(
        #[inline(always)]
        || average_rows(source, target, row_length, radius),
    );
}

#[inline(always)]
fn average_rows(source: &[u8], target: &mut [u8], row_length: usize, radius: f64) {
    let total = f64::from(1u32 << WEIGHT_BITS);
    let whole = radius as usize;
    let weight = (total / (2.0 * radius + 1.0)) as u32;
    let inner_weight = f64::from(weight) * (2.0 * radius.floor() + 1.0);
    let edge_weight = ((total - inner_weight) / 2.0) as u32;

    let height = source.len() / row_length;
    let zeros = vec![0; row_length];
    let row = |y: Option<usize>| match y {
        Some(y) if y < height => &source[y * row_length..][..row_length],
        _ => &zeros[..row_length],
    };
    // These are the sums of the rows that lie wholly inside the box.
    let mut sums = vec![0u32; row_length];
    for first_rows in source.chunks_exact(row_length).take(whole.saturating_add(1)) {
        for (sum, &value) in sums.iter_mut().zip(first_rows) {
            *sum += u32::from(value);
        }
    }
    for (y, output) in target.chunks_exact_mut(row_length).enumerate() {
        let top = y.checked_sub(whole);
        let above = row(top.and_then(|top| top.checked_sub(1)));
        let leaving = row(top);
        let below = row((y + 1).checked_add(whole));
        for x in 0..row_length {
            let edges = above[x] as u32 + below[x] as u32;
            let weighted = sums[x] * weight + edges * edge_weight + ROUNDING_ALLOWANCE;
            output[x] = (weighted >> WEIGHT_BITS) as u8;
            sums[x] = sums[x] + below[x] as u32 - leaving[x] as u32;
        }
    }
}
