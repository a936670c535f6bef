//! Renders parts of a movie as separate images, for exports.

mod bitmaps;
mod fade;
mod image;
mod object;
mod tween;

pub(crate) use bitmaps::BitmapUse;
pub(crate) use fade::Fade;
pub(crate) use image::{LeafView, Resolution};
pub(crate) use object::filter_spread;
