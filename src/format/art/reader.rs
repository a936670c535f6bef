//! Helpers for reading tags with the `swf` crate.

use swf::read::Reader;

use super::paint::Rgba;
use crate::format::tag::Tag;
use crate::format::{Movie, Text};

pub(super) const TWIPS_PER_PIXEL: f64 = 20.0;

/// Returns a reader for the body of a tag.
pub(super) fn reader(movie: &Movie, tag: Tag) -> Reader<'_> {
    Reader::new(movie.cursor(tag.body).rest(), movie.version())
}

pub(super) fn rgba(color: swf::Color) -> Rgba {
    [color.r, color.g, color.b, color.a]
}

/// Decodes a string in the movie's text encoding.
pub(super) fn decode(movie: &Movie, text: &swf::SwfStr) -> String {
    Text::new(text.as_bytes(), movie).decode().into_owned()
}
