//! Builds art and images from the definitions that `format::art` parses.

mod dds;
pub(super) mod edit_text;
mod embedded_font;
mod fallback_font;
#[cfg(feature = "export")]
pub(super) mod field;
pub(super) mod font;
pub(super) mod font_file;
mod html;
pub(super) mod image;
mod imports;
pub(super) mod pixels;
pub(super) mod premultiplied;
pub(super) mod shape;
mod substitute;
pub(super) mod text;
pub(super) mod words;
