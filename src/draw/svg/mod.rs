//! Writes a scene as SVG.

mod bitmaps;
mod document;
mod effects;
mod filters;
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
pub(super) use writer::SvgWriter;
