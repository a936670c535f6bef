//! Comparing what two movies store, apart from what an edit can change and how values are encoded.

use std::collections::{BTreeMap, HashMap};

use super::writer::{ID_SIZE, matrix_span};
use crate::format::character::Character;
use crate::format::cursor::{ParseResult, Span};
use crate::format::place::{Place, flag};
use crate::format::tag::{Position, Tag, code};
use crate::format::{FoundMatrix, Movie, button, rect, settings};
use crate::geom::Bounds;

/// The size in bytes of a morph's offset to its end edges, which depends on its matrices' sizes.
const MORPH_OFFSET_SIZE: usize = 4;
/// The size in bytes of a placement's background colour.
const BACKGROUND_SIZE: usize = 4;
/// The flag of a placement that has clip actions.
const HAS_CLIP_ACTIONS: u16 = 0x80;
/// The flag of a DefineButton2 that behaves as a menu item.
const TRACK_AS_MENU: u8 = 0x01;

/// The tag that defines a shape, text or other character without a timeline.
pub(crate) struct Definition<'a> {
    pub movie: &'a Movie,
    pub tag: Tag,
    /// The matrices in it, in file order.
    pub matrices: Vec<FoundMatrix>,
}

/// A definition without its id, its matrices, and a text's box.
#[derive(PartialEq, Eq, Hash)]
pub(crate) struct Art<'a> {
    boxes: Vec<Bounds>,
    /// The runs of bytes between the fields that are left out.
    bytes: Vec<&'a [u8]>,
}

impl<'a> Definition<'a> {
    /// Returns the part of the definition that no edit changes.
    pub fn art(&self) -> Art<'a> {
        let start = self.tag.body.start as usize;
        let id_only = || (Vec::new(), vec![Span::new(start, start + ID_SIZE)]);
        let (boxes, mut skipped) = self.read_head().unwrap_or_else(|_| id_only());
        skipped.extend(self.matrices.iter().map(matrix_span));

        let mut bytes = Vec::new();
        for (index, field) in skipped.iter().enumerate() {
            let end = skipped.get(index + 1).map_or(self.tag.body.end, |next| next.start);
            let run = Span::new(field.end.min(end) as usize, end as usize);
            bytes.push(self.movie.cursor(run).rest());
        }
        Art { boxes, bytes }
    }

    /// Returns a shape's boxes, and the fields at the start of the tag whose bytes do not matter.
    fn read_head(&self) -> ParseResult<(Vec<Bounds>, Vec<Span>)> {
        let is_text = matches!(self.tag.code, code::TEXT | code::TEXT2 | code::EDIT_TEXT);
        let box_count = match self.tag.code {
            code::SHAPE | code::SHAPE2 | code::SHAPE3 => 1,
            code::SHAPE4 | code::MORPH => 2,
            code::MORPH2 => 4,
            _ => usize::from(is_text),
        };
        let mut cursor = self.movie.cursor(self.tag.body);
        cursor.skip(ID_SIZE)?;
        let mut boxes = Vec::new();
        for _ in 0..box_count {
            boxes.push(rect::read(&mut cursor)?);
        }
        if is_text {
            boxes.clear();
        }
        let mut skipped = vec![cursor.since(self.tag.body.start as usize)];
        if matches!(self.tag.code, code::MORPH | code::MORPH2) {
            let _flags = cursor.when(self.tag.code == code::MORPH2, |cursor| cursor.u8())?;
            let start = cursor.offset();
            cursor.skip(MORPH_OFFSET_SIZE)?;
            skipped.push(cursor.since(start));
        }
        Ok((boxes, skipped))
    }
}

/// The fields of a placement that do not affect geometry or colour.
#[derive(Default)]
pub(crate) struct PlacementExtras<'a> {
    /// The clip actions, or a PlaceObject4's metadata. They are empty if the tag has none.
    pub actions: &'a [u8],
    pub cache_as_bitmap: Option<bool>,
    pub background: Option<[u8; 4]>,
}

/// Reads the extras of the PlaceObject tag at an offset.
pub(crate) fn placement_extras(movie: &Movie, offset: u32) -> Option<PlacementExtras<'_>> {
    let tag = movie.tag_at(offset)?;
    let place = Place::read(movie, tag).ok()?;
    let has = |flag| place.head.flags & flag != 0;
    let mut rest = movie.cursor(place.rest);
    if has(flag::BACKGROUND) {
        rest.skip(BACKGROUND_SIZE).ok()?;
    }
    // The cache byte comes last before the rest, apart from the visibility byte.
    let cache_offset = place.rest.start as usize - 1 - usize::from(has(flag::VISIBLE));
    Some(PlacementExtras {
        actions: if has(HAS_CLIP_ACTIONS) || tag.code == code::PLACE4 { rest.rest() } else { &[] },
        cache_as_bitmap: has(flag::CACHE).then(|| movie.uncompressed()[cache_offset] != 0),
        background: place.opaque_background(movie),
    })
}

/// Returns whether a button behaves as a menu item, and the bytes of its actions.
pub(crate) fn button_behavior(movie: &Movie, tag: Tag) -> Option<(bool, &[u8])> {
    let actions = button::records(movie, tag, |_| {}).ok()?;
    let [_, _, flags] = movie.cursor(tag.body).array().ok()?;
    Some((tag.code == code::BUTTON2 && flags & TRACK_AS_MENU != 0, movie.cursor(actions).rest()))
}

/// Returns whether two movies have the same bytes after their last tag.
pub(crate) fn same_trailing_bytes(old: &Movie, new: &Movie) -> bool {
    fn trailing_bytes(movie: &Movie) -> &[u8] {
        let bytes = movie.uncompressed();
        let mut tags = movie.tags(Span::new(movie.first_tag, bytes.len()));
        tags.find(|tag| tag.code == code::END).map_or(&[], |end| &bytes[end.body.end as usize..])
    }
    trailing_bytes(old) == trailing_bytes(new)
}

/// What a tag holds. A scaling grid is compared by value, as its box has many encodings.
#[derive(PartialEq, Eq, Hash)]
enum Content<'a> {
    Bytes(&'a [u8]),
    ScalingGrid(u16, Bounds),
}

/// A tag that neither defines a symbol nor builds a display list, such as a script or a font.
#[derive(PartialEq, Eq, Hash)]
struct OtherTag<'a> {
    code: u16,
    frame: u32,
    content: Content<'a>,
}

/// Returns the other tags in file order, each with the id of the sprite that holds it.
fn list_other_tags(movie: &Movie) -> Vec<(Option<u16>, OtherTag<'_>)> {
    let mut tags = Vec::new();
    movie.walk(&mut |tag: Tag, position: Position| {
        let is_symbol =
            Character::read(movie, tag)?.is_some_and(|character| character.kind.is_some());
        let builds_display_list = tag.is_placement()
            || matches!(tag.code, code::END | code::SHOW_FRAME | code::REMOVE | code::REMOVE2)
            || tag.code == code::BUTTON_COLOR;
        if is_symbol || builds_display_list {
            return Ok(());
        }
        let mut content = Content::Bytes(movie.cursor(tag.body).rest());
        if tag.code == code::SCALING_GRID
            && let Ok((id, grid)) = settings::scaling_grid(movie, tag)
        {
            content = Content::ScalingGrid(id, grid);
        }
        tags.push((position.sprite, OtherTag { code: tag.code, frame: position.frame, content }));
        Ok(())
    });
    tags
}

/// Returns whether two movies have their other tags in the same order and in the same sprites.
pub(crate) fn same_tag_order(old: &Movie, new: &Movie) -> bool {
    list_other_tags(old) == list_other_tags(new)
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
    // How many more times the new movie has each tag than the old.
    let mut surplus: HashMap<OtherTag<'_>, i64> = HashMap::new();
    for (movie, sign) in [(old, -1), (new, 1)] {
        for (_, tag) in list_other_tags(movie) {
            *surplus.entry(tag).or_default() += sign;
        }
    }
    surplus.retain(|_, count| *count != 0);

    let mut by_code: BTreeMap<u16, TagDifference> = BTreeMap::new();
    for (OtherTag { code: tag_code, .. }, count) in surplus {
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
