//! Flash's bitmap filters. Each takes a layer and returns the layer that replaces it.

mod bevel;
mod blur;
mod color_matrix;
mod convolution;
mod effect;
mod glow;
mod transpose;

use super::budget::Budget;
use super::raster::Pixmap;
use crate::draw::Error;
use crate::draw::tree::area::Area;
use crate::draw::tree::filter_area::{BoxBlur, output_area};
use crate::format::Filter;

/// Applies a filter to a layer. Only the pixels of the result that lie in `needed` must be right.
pub(super) fn apply(
    filter: &Filter,
    layer: Pixmap,
    needed: Area,
    zoom: f64,
    budget: &mut Budget,
) -> Result<Pixmap, Error> {
    let output = output_area(filter, layer.area, zoom).intersect(needed);
    if output.is_empty() {
        return Ok(Pixmap::default());
    }
    match filter {
        Filter::Blur(blur) => blur::apply(layer, BoxBlur::new(*blur, zoom), output, budget),
        Filter::DropShadow(shadow) => glow::drop_shadow(shadow, zoom).apply(layer, output, budget),
        Filter::Glow(glow) => glow::glow(glow, zoom).apply(layer, output, budget),
        Filter::GradientGlow(glow) => glow::gradient_glow(glow, zoom).apply(layer, output, budget),
        Filter::Bevel(bevel) => bevel::bevel(bevel, zoom).apply(layer, output, budget),
        Filter::GradientBevel(bevel) => {
            bevel::gradient_bevel(bevel, zoom).apply(layer, output, budget)
        }
        Filter::ColorMatrix(matrix) => color_matrix::apply(matrix, layer, budget),
        Filter::Convolution(kernel) => convolution::apply(kernel, layer, output, budget),
    }
}
