//! The eight bitmap filters of `flash.filters`.

mod read;
mod types;

pub(crate) use read::{count, read_list, skip_list};
pub use types::{
    BevelFilter, BlurFilter, ColorMatrixFilter, ConvolutionFilter, DropShadowFilter, Filter,
    GlowFilter, GradientFilter, GradientFilterStop,
};
