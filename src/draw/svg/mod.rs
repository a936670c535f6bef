//! Writes a scene as SVG.

mod bitmaps;
mod clips;
mod document;
mod effects;
mod filters;
mod hairlines;
mod labels;
mod layers;
mod marks;
mod masks;
mod objects;
mod symbol_table;
mod symbols;
mod writer;
pub(super) mod xml;

pub(super) use document::start_tag;
pub(super) use filters::filtered_bounds;
pub(super) use writer::SvgWriter;
