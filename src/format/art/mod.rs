//! Parsers for the tags that define what is drawn: shapes, text, fonts and bitmaps.
//!
//! These tags are never written back, so the `swf` crate parses most of them. The results are plain
//! values that no longer depend on a tag's layout or version.

pub(crate) mod bitmap;
mod edges;
pub(crate) mod edit_text;
pub(crate) mod font;
pub(crate) mod paint;
mod reader;
pub(crate) mod shape;
mod styles;
