//! Writes a render tree as SVG.

mod bitmaps;
mod clips;
mod document;
mod effects;
mod filters;
mod layers;
#[cfg_attr(not(feature = "viewer"), allow(dead_code))]
mod live;
mod masks;
mod objects;
mod overlay;
#[cfg_attr(not(feature = "viewer"), allow(dead_code))]
mod store;
mod symbol_table;
mod symbols;
mod writer;
pub(super) mod xml;

pub(super) use document::{start_tag, write};
pub(super) use filters::filtered_bounds;
#[cfg(feature = "viewer")]
pub(crate) use live::LivePicture;
#[cfg(feature = "viewer")]
pub(crate) use store::{DefinitionStore, Unsent};
