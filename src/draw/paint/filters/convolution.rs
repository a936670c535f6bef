//! The convolution filter. It works on colours that are not premultiplied, and its matrix has one
//! weight for each pixel of the picture, at any zoom.

use crate::draw::Error;
use crate::draw::paint::budget::Budget;
use crate::draw::paint::pixel::{premultiply, unpremultiply};
use crate::draw::paint::raster::Pixmap;
use crate::draw::tree::area::Area;
use crate::format::ConvolutionFilter;
use crate::format::art::paint::{ALPHA, Rgba};

const WORK_PER_WEIGHT: u64 = 4;

/// Returns the pixels in `output`, which must lie inside the layer.
pub(super) fn apply(
    filter: &ConvolutionFilter,
    mut layer: Pixmap,
    output: Area,
    budget: &mut Budget,
) -> Result<Pixmap, Error> {
    if filter.matrix.is_empty() {
        return Ok(layer);
    }
    budget.spend_on_buffer(output, (filter.matrix.len() as u64 + 1) * WORK_PER_WEIGHT)?;
    for pixel in &mut layer.data {
        *pixel = unpremultiply(*pixel);
    }
    let divisor = if filter.divisor == 0.0 { 1.0 } else { filter.divisor };
    let mut result = Pixmap::new(output);
    for y in output.rows() {
        for (x, pixel) in (output.x0..).zip(result.row_mut(output, y)) {
            let sums = weighted_sums(filter, &layer, x, y);
            let mut color = sums.map(|sum| (sum / divisor + filter.bias + 0.5) as u8);
            if filter.preserve_alpha {
                color[ALPHA] = sample(filter, &layer, x, y)[ALPHA];
            }
            *pixel = premultiply(color);
        }
    }
    Ok(result)
}

/// Returns the sum of each channel around a pixel, by the filter's weights.
fn weighted_sums(filter: &ConvolutionFilter, layer: &Pixmap, x: i32, y: i32) -> [f32; 4] {
    let left = x - i32::from(filter.columns / 2);
    let top = y - i32::from(filter.rows / 2);
    let mut sums = [0.0; 4];
    for (y, weights) in (top..).zip(filter.matrix.chunks(filter.columns.into())) {
        for (x, weight) in (left..).zip(weights) {
            for (sum, value) in sums.iter_mut().zip(sample(filter, layer, x, y)) {
                *sum += weight * f32::from(value);
            }
        }
    }
    sums
}

/// Returns the colour at a position that may lie outside the layer.
#[inline]
fn sample(filter: &ConvolutionFilter, layer: &Pixmap, x: i32, y: i32) -> Rgba {
    let Area { x0, y0, x1, y1 } = layer.area;
    let nearest_x = x.clamp(x0, x1 - 1);
    let nearest_y = y.clamp(y0, y1 - 1);
    if filter.clamp || (nearest_x == x && nearest_y == y) {
        layer.run(nearest_x, nearest_y, 1)[0]
    } else {
        filter.default_color
    }
}
