//! The colour matrix filter. It works on colours that are not premultiplied.

use crate::draw::Error;
use crate::draw::paint::budget::Budget;
use crate::draw::paint::pixel::{Pixel, TRANSPARENT, premultiply, unpremultiply};
use crate::draw::paint::raster::Pixmap;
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
    let transform = |pixel: Pixel| {
        let [red, green, blue, alpha] = unpremultiply(pixel).map(f32::from);
        premultiply(std::array::from_fn(|channel| {
            let [by_red, by_green, by_blue, by_alpha, offset] = rows[channel];
            (red * by_red + green * by_green + blue * by_blue + alpha * by_alpha + offset + 0.5)
                as u8
        }))
    };
    // Most of a layer is runs of one colour, so the last result is reused.
    let mut input = TRANSPARENT;
    let mut output = transform(input);
    for pixel in &mut layer.data {
        if *pixel != input {
            input = *pixel;
            output = transform(input);
        }
        *pixel = output;
    }
    Ok(layer)
}
