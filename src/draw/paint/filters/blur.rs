//! The repeated box blur. It keeps a running sum, so its cost does not depend on the box's size.

use super::transpose::transpose;
use crate::draw::Error;
use crate::draw::paint::budget::Budget;
use crate::draw::paint::raster::Raster;
use crate::draw::paint::simd::vectorized;
use crate::draw::tree::area::Area;
use crate::draw::tree::filter_area::BoxBlur;

/// The weights of a box add up to 2 to the power of this.
const WEIGHT_BITS: u32 = 23;
/// Flash rounds down after each pass. This keeps the rounding of the weights from doing so as well.
const ROUNDING_ALLOWANCE: u32 = 1 << (WEIGHT_BITS - 8);

/// Returns the pixels of its input that a blur needs in order to paint `output`.
pub(super) fn needed_input(input: Area, output: Area, blur: BoxBlur) -> Area {
    input.intersect(output.inflate(blur.margin()))
}

/// Blurs a buffer with `N` channels, and returns at least those pixels of `output` that are not
/// zero. Everything outside the buffer counts as zero.
pub(super) fn apply<const N: usize>(
    mut raster: Raster<[u8; N]>,
    blur: BoxBlur,
    output: Area,
    budget: &mut Budget,
) -> Result<Raster<[u8; N]>, Error>
where
    [u8; N]: Default,
{
    let [radius_x, radius_y] = blur.radius;
    let [margin_x, margin_y] = blur.margin();
    let cost = N as u64 * (u64::from(blur.passes) + 1).div_ceil(2);
    // Blurring along x needs only the rows that the input has.
    if margin_x > 0 {
        let area = raster.area.inflate([margin_x, 0]).intersect(output.inflate(blur.margin()));
        budget.spend_on_buffer(area, cost)?;
        raster = raster.into_area(area);
        if !area.is_empty() {
            // Whole rows can be added at once, so rows are turned into columns to blur along them.
            let mut spare = vec![[0; N]; raster.data.len()];
            transpose(&raster.data, &mut spare, area.width(), area.height());
            blur_columns(&mut spare, &mut raster.data, area.height(), radius_x, blur.passes);
            transpose(&spare, &mut raster.data, area.height(), area.width());
        }
    }
    // Blurring along y needs only the columns that the output has.
    if margin_y > 0 {
        let area = raster.area.inflate([0, margin_y]).intersect(output.inflate([0, margin_y]));
        budget.spend_on_buffer(area, cost)?;
        raster = raster.into_area(area);
        if !area.is_empty() {
            let mut spare = vec![[0; N]; raster.data.len()];
            blur_columns(&mut raster.data, &mut spare, area.width(), radius_y, blur.passes);
        }
    }
    Ok(raster)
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
