//! Comparing the bytes of two movies, leaving out those that an edit can change.

use std::collections::{BTreeMap, HashMap};

use super::writer::{ID_SIZE, matrix_span, text_bounds_span};
use crate::format::character::Character;
use crate::format::container::HEADER;
use crate::format::cursor::Span;
use crate::format::tag::{Position, Tag, code};
use crate::format::{FoundMatrix, Movie, shape};

/// The size in bytes of a morph's offset to its end edges, which depends on its matrices' sizes.
const MORPH_OFFSET_SIZE: usize = 4;

/// The tag that defines a shape, text or other character without a timeline.
pub(crate) struct Definition<'a> {
    pub movie: &'a Movie,
    pub tag: Tag,
    /// The matrices in it, in file order.
    pub matrices: Vec<FoundMatrix>,
}

impl Definition<'_> {
    /// Returns whether two definitions differ only in their ids, their matrices, and the fields
    /// that depend on those matrices.
    pub fn same_except_matrices(&self, other: &Self) -> bool {
        let mut pairs = self.matrices.iter().zip(&other.matrices);
        let matrices_differ = pairs.any(|(a, b)| a.record.matrix() != b.record.matrix());
        self.fixed_parts(matrices_differ) == other.fixed_parts(matrices_differ)
    }

    /// Returns the runs of bytes between the fields that may differ.
    fn fixed_parts(&self, skip_text_bounds: bool) -> Vec<&[u8]> {
        let start = self.tag.body.start as usize;
        let mut skipped = vec![Span::new(start, start + ID_SIZE)];
        let mut cursor = self.movie.cursor(self.tag.body);
        if matches!(self.tag.code, code::MORPH | code::MORPH2)
            && shape::skip_boxes(&mut cursor, self.tag.code).is_ok()
        {
            skipped.push(Span::new(cursor.offset(), cursor.offset() + MORPH_OFFSET_SIZE));
        }
        for found in &self.matrices {
            if skip_text_bounds && let Some(bounds) = text_bounds_span(self.tag, found) {
                skipped.push(bounds);
            }
            skipped.push(matrix_span(found));
        }

        let mut parts = Vec::new();
        for (index, field) in skipped.iter().enumerate() {
            let end = skipped.get(index + 1).map_or(self.tag.body.end, |next| next.start);
            parts.push(self.movie.cursor(Span::new(field.end as usize, end as usize)).rest());
        }
        parts
    }
}

/// Returns whether two movies have the same bytes after their signature, version and length.
pub(crate) fn same_body(old: &Movie, new: &Movie) -> bool {
    old.uncompressed()[HEADER..] == new.uncompressed()[HEADER..]
}

/// How many tags of one kind are in only one of two movies.
#[derive(Default)]
pub(crate) struct TagDifference {
    pub tag_name: String,
    pub only_in_old: u64,
    pub only_in_new: u64,
}

/// Compares the tags that neither define a symbol nor build a display list, such as scripts,
/// labels, fonts and sounds. Two tags match if they have the same bytes on the same frame.
pub(crate) fn other_tags(old: &Movie, new: &Movie) -> Vec<TagDifference> {
    // For each code, frame and body: how many more such tags the new movie has than the old.
    let mut surplus: HashMap<(u16, u32, &[u8]), i64> = HashMap::new();
    for (movie, sign) in [(old, -1), (new, 1)] {
        movie.walk(&mut |tag: Tag, position: Position| {
            let is_symbol =
                Character::read(movie, tag)?.is_some_and(|character| character.kind.is_some());
            let builds_display_list = tag.is_placement()
                || matches!(tag.code, code::END | code::SHOW_FRAME | code::REMOVE | code::REMOVE2);
            if !is_symbol && !builds_display_list {
                let body = movie.cursor(tag.body).rest();
                *surplus.entry((tag.code, position.frame, body)).or_default() += sign;
            }
            Ok(())
        });
    }
    surplus.retain(|_, count| *count != 0);

    let mut by_code: BTreeMap<u16, TagDifference> = BTreeMap::new();
    for ((tag_code, ..), count) in surplus {
        let difference = by_code.entry(tag_code).or_insert_with(|| TagDifference {
            tag_name: Tag { code: tag_code, ..Tag::default() }.describe().to_string(),
            ..TagDifference::default()
        });
        if count > 0 {
            difference.only_in_new += count.unsigned_abs();
        } else {
            difference.only_in_old += count.unsigned_abs();
        }
    }
    by_code.into_values().collect()
}
