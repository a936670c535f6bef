//! Builds art and images from the definitions that `format::art` parses.

mod dds;
pub(super) mod edit_text;
mod fallback_font;
pub(super) mod font;
mod html;
pub(super) mod image;
pub(super) mod shape;
pub(super) mod text;
pub(super) mod words;
