//! The tags that give names: exports, classes, imports, scenes and frame labels.

use super::Movie;
use super::cursor::{Cursor, ParseResult, Span};
use super::tag::{Tag, code};

/// Visits the ids and names of an ExportAssets or SymbolClass.
pub(crate) fn exports(movie: &Movie, tag: Tag, visit: impl FnMut(u16, Span)) -> ParseResult<()> {
    named_ids(&mut movie.cursor(tag.body), visit)
}

/// Visits the ids and names of an ImportAssets or ImportAssets2, and returns its URL.
pub(crate) fn imports(movie: &Movie, tag: Tag, visit: impl FnMut(u16, Span)) -> ParseResult<Span> {
    const DIGEST: usize = 20;
    let mut cursor = movie.cursor(tag.body);
    let url = cursor.string()?;
    if tag.code == code::IMPORT2 {
        let [_, has_digest] = cursor.array()?;
        cursor.skip(if has_digest == 1 { DIGEST } else { 0 })?;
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

/// Names with the frame, from 1, where each starts.
pub(crate) type FrameNames = Vec<(u32, Span)>;

/// The scenes, then the labels, of a DefineSceneAndFrameLabelData.
pub(crate) fn scenes_and_labels(movie: &Movie, tag: Tag) -> ParseResult<[FrameNames; 2]> {
    let mut cursor = movie.cursor(tag.body);
    let mut lists = [Vec::new(), Vec::new()];
    for list in &mut lists {
        for _ in 0..cursor.varint()? {
            list.push((cursor.varint()?.saturating_add(1), cursor.string()?));
        }
    }
    Ok(lists)
}
