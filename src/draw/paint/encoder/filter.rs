//! PNG's filters, which replace each byte by its difference from a prediction.

use crate::format::art::paint::Rgba;

/// It predicts the byte above.
pub(super) const FILTER_UP: u8 = 2;
/// It predicts the byte on the left, the one above, or the one in the corner between them.
pub(super) const FILTER_PAETH: u8 = 4;

/// Pixels are filtered in groups of this many, so that a group without changes can be skipped.
const GROUP_PIXELS: usize = 16;

/// Applies [`FILTER_PAETH`] to a row.
#[inline(always)]
pub(super) fn paeth_filter(row: &[Rgba], above: &[Rgba], filtered: &mut [Rgba]) {
    filtered[0] = std::array::from_fn(|channel| row[0][channel].wrapping_sub(above[0][channel]));
    let (groups, rest) = filtered[1..].as_chunks_mut::<GROUP_PIXELS>();
    let mut start = 0;
    for group in groups {
        let row = &row[start..][..=GROUP_PIXELS];
        let above = &above[start..][..=GROUP_PIXELS];
        let bytes = row[1..].as_flattened().iter().zip(above[1..].as_flattened());
        if row[0] == above[0] && bytes.fold(0, |changes, (own, up)| changes | own ^ up) == 0 {
            *group = [[0; 4]; GROUP_PIXELS];
        } else {
            filter_pixels(row, above, group);
        }
        start += GROUP_PIXELS;
    }
    filter_pixels(&row[start..], &above[start..], rest);
}

/// Filters the pixels of `row` that come after its first.
#[inline(always)]
fn filter_pixels(row: &[Rgba], above: &[Rgba], filtered: &mut [Rgba]) {
    let filtered = filtered.as_flattened_mut();
    let length = filtered.len();
    let own = &row[1..].as_flattened()[..length];
    let left = &row.as_flattened()[..length];
    let up = &above[1..].as_flattened()[..length];
    let corner = &above.as_flattened()[..length];
    for index in 0..length {
        filtered[index] = own[index].wrapping_sub(paeth(left[index], up[index], corner[index]));
    }
}

/// Returns the neighbour that is nearest to `left + up - corner`, without leaving 8 bits.
#[inline(always)]
fn paeth(left: u8, up: u8, corner: u8) -> u8 {
    let left_error = up.abs_diff(corner);
    let up_error = left.abs_diff(corner);
    // The corner can only be the nearest if it lies between the other two.
    let is_between = (left < corner) != (up < corner);
    let corner_error = if is_between { left_error.abs_diff(up_error) } else { u8::MAX };
    let side = if left_error <= up_error { left } else { up };
    if left_error.min(up_error) <= corner_error { side } else { corner }
}
