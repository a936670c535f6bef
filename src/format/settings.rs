//! The small tags that set one property of a movie, a symbol or a frame.

use super::cursor::{ParseResult, Span};
use super::tag::Tag;
use super::{Movie, rect};
use crate::geom::Bounds;

/// The bit of FileAttributes that selects ActionScript 3.
const ACTIONSCRIPT_3: u8 = 0x08;

/// Returns the red, green and blue of a SetBackgroundColor.
pub(crate) fn background_color(movie: &Movie, tag: Tag) -> ParseResult<[u8; 3]> {
    movie.cursor(tag.body).array()
}

/// Returns whether a FileAttributes tag says that the scripts are ActionScript 3.
pub(crate) fn is_actionscript3(movie: &Movie, tag: Tag) -> bool {
    movie.cursor(tag.body).u8().is_ok_and(|flags| flags & ACTIONSCRIPT_3 != 0)
}

/// Returns the character id and the centre cell of a DefineScalingGrid.
pub(crate) fn scaling_grid(movie: &Movie, tag: Tag) -> ParseResult<(u16, Bounds)> {
    let mut cursor = movie.cursor(tag.body);
    Ok((cursor.u16()?, rect::read(&mut cursor)?))
}

/// Returns the name in a FrameLabel.
pub(crate) fn frame_label(movie: &Movie, tag: Tag) -> ParseResult<Span> {
    movie.cursor(tag.body).string()
}
