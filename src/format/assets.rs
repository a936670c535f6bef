//! The tags that name things: exports, classes, imports, scenes and frame labels.

use super::Movie;
use super::cursor::{Cursor, ParseResult, Span};
use super::tag::{Tag, code};

/// Calls `visit` with each id and name in an ExportAssets or SymbolClass.
pub(crate) fn exports(movie: &Movie, tag: Tag, visit: impl FnMut(u16, Span)) -> ParseResult<()> {
    named_ids(&mut movie.cursor(tag.body), visit)
}

/// Calls `visit` with each id and name in an ImportAssets or ImportAssets2, and returns its URL.
pub(crate) fn imports(movie: &Movie, tag: Tag, visit: impl FnMut(u16, Span)) -> ParseResult<Span> {
    const SHA1_SIZE: usize = 20;
    let mut cursor = movie.cursor(tag.body);
    let url = cursor.string()?;
    if tag.code == code::IMPORT2 {
        let [_download_now, has_digest] = cursor.array()?;
        if has_digest == 1 {
            cursor.skip(SHA1_SIZE)?;
        }
    }
    named_ids(&mut cursor, visit)?;
    Ok(url)
}

fn named_ids(cursor: &mut Cursor<'_>, mut visit: impl FnMut(u16, Span)) -> ParseResult<()> {
    for _ in 0..cursor.u16()? {
        visit(cursor.u16()?, cursor.string()?);
    }
    Ok(())
}

/// A list of names, each with the frame that it starts on. Frames count from 1.
pub(crate) type FrameNames = Vec<(u32, Span)>;

/// The contents of a DefineSceneAndFrameLabelData.
#[derive(Default)]
pub(crate) struct ScenesAndLabels {
    pub scenes: FrameNames,
    pub labels: FrameNames,
}

pub(crate) fn scenes_and_labels(movie: &Movie, tag: Tag) -> ParseResult<ScenesAndLabels> {
    let mut cursor = movie.cursor(tag.body);
    Ok(ScenesAndLabels { scenes: frame_names(&mut cursor)?, labels: frame_names(&mut cursor)? })
}

fn frame_names(cursor: &mut Cursor<'_>) -> ParseResult<FrameNames> {
    let mut names = Vec::new();
    for _ in 0..cursor.varint()? {
        // This tag counts frames from 0.
        let frame = cursor.varint()?.saturating_add(1);
        names.push((frame, cursor.string()?));
    }
    Ok(names)
}
