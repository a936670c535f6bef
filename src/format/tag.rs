//! Tag headers, and walking through all the tags of a movie.

use super::cursor::{Cursor, ParseError, Span};
use super::{Irregularity, IrregularityKind, Movie, container};

macro_rules! codes {
    ($($constant:ident = $code:literal $name:literal,)*) => {
        /// The codes of the tags that we look into.
        pub(crate) mod code {
            $(pub const $constant: u16 = $code;)*
        }

        pub(crate) fn name(code: u16) -> Option<&'static str> {
            match code {
                $(code::$constant => Some($name),)*
                _ => None,
            }
        }
    };
}

codes! {
    END = 0 "End",
    SHOW_FRAME = 1 "ShowFrame",
    SHAPE = 2 "DefineShape",
    PLACE = 4 "PlaceObject",
    REMOVE = 5 "RemoveObject",
    JPEG = 6 "DefineBits",
    BUTTON = 7 "DefineButton",
    JPEG_TABLES = 8 "JPEGTables",
    BACKGROUND = 9 "SetBackgroundColor",
    FONT = 10 "DefineFont",
    TEXT = 11 "DefineText",
    ACTION = 12 "DoAction",
    FONT_INFO = 13 "DefineFontInfo",
    SOUND = 14 "DefineSound",
    LOSSLESS = 20 "DefineBitsLossless",
    JPEG2 = 21 "DefineBitsJPEG2",
    SHAPE2 = 22 "DefineShape2",
    BUTTON_COLOR = 23 "DefineButtonCxform",
    PLACE2 = 26 "PlaceObject2",
    REMOVE2 = 28 "RemoveObject2",
    SHAPE3 = 32 "DefineShape3",
    TEXT2 = 33 "DefineText2",
    BUTTON2 = 34 "DefineButton2",
    JPEG3 = 35 "DefineBitsJPEG3",
    LOSSLESS2 = 36 "DefineBitsLossless2",
    EDIT_TEXT = 37 "DefineEditText",
    SPRITE = 39 "DefineSprite",
    FRAME_LABEL = 43 "FrameLabel",
    MORPH = 46 "DefineMorphShape",
    FONT2 = 48 "DefineFont2",
    EXPORT = 56 "ExportAssets",
    IMPORT = 57 "ImportAssets",
    INIT_ACTION = 59 "DoInitAction",
    VIDEO = 60 "DefineVideoStream",
    FONT_INFO2 = 62 "DefineFontInfo2",
    FILE_ATTRIBUTES = 69 "FileAttributes",
    PLACE3 = 70 "PlaceObject3",
    IMPORT2 = 71 "ImportAssets2",
    ABC = 72 "DoABC",
    FONT3 = 75 "DefineFont3",
    SYMBOL_CLASS = 76 "SymbolClass",
    SCALING_GRID = 78 "DefineScalingGrid",
    ABC2 = 82 "DoABC2",
    SHAPE4 = 83 "DefineShape4",
    MORPH2 = 84 "DefineMorphShape2",
    SCENES = 86 "DefineSceneAndFrameLabelData",
    BINARY_DATA = 87 "DefineBinaryData",
    JPEG4 = 90 "DefineBitsJPEG4",
    FONT4 = 91 "DefineFont4",
    PLACE4 = 94 "PlaceObject4",
    EXTERNAL_IMAGE = 1001 "DefineExternalImage",
    COMPACTED_FONT = 1005 "DefineCompactedFont",
    SUB_IMAGE = 1008 "DefineSubImage",
    EXTERNAL_IMAGE2 = 1009 "DefineExternalImage2",
}

/// The length in a short header which says that a 32-bit length follows.
pub(crate) const LONG: u16 = 63;

/// Definitions inside definitions are an oddity; this only bounds the recursion.
const DEEPEST_DEFINITION: usize = 32;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Tag {
    pub code: u16,
    /// The header claims more bytes than there are; `body` holds what there is.
    pub cut_short: bool,
    /// Of the header.
    pub offset: u32,
    pub body: Span,
}

impl Tag {
    #[inline(always)]
    pub fn read(cursor: &mut Cursor<'_>) -> Option<Self> {
        let offset = cursor.offset() as u32;
        let header = cursor.u16().ok()?;
        let length = match header & LONG {
            LONG => cursor.u32().ok()? as usize,
            short => usize::from(short),
        };
        let start = cursor.offset();
        let cut_short = cursor.skip(length).is_err();
        if cut_short {
            cursor.skip(cursor.remaining()).ok()?;
        }
        Some(Self { code: header >> 6, cut_short, offset, body: cursor.since(start) })
    }

    #[inline]
    pub fn is_placement(self) -> bool {
        matches!(self.code, code::PLACE | code::PLACE2 | code::PLACE3 | code::PLACE4)
    }

    pub fn describe(self) -> String {
        name(self.code).map_or_else(|| format!("tag {}", self.code), str::to_owned)
    }
}

/// Where a tag stands.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Position {
    /// `None` on the main timeline.
    pub sprite: Option<u16>,
    /// From 1.
    pub frame: u32,
}

/// The tags of the main timeline or of a sprite, summed up.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct TagList {
    /// The tags that run: up to the last ShowFrame, or all if there is none.
    pub running: Span,
    pub shown_frames: u32,
    pub placements: u32,
    pub has_end: bool,
}

pub(crate) trait Visitor {
    /// Called for every tag in file order; those of a sprite follow its DefineSprite.
    fn tag(&mut self, tag: Tag, position: Position) -> Result<(), ParseError>;

    /// Called after the last tag of a sprite.
    fn sprite_ends(&mut self, _id: u16, _definition: Tag, _list: TagList) {}
}

impl<F: FnMut(Tag, Position) -> Result<(), ParseError>> Visitor for F {
    #[inline]
    fn tag(&mut self, tag: Tag, position: Position) -> Result<(), ParseError> {
        self(tag, position)
    }
}

impl Movie {
    /// The tags in a span, without going into sprites.
    pub(crate) fn tags(&self, span: Span) -> impl Iterator<Item = Tag> {
        let mut cursor = self.cursor(span);
        std::iter::from_fn(move || Tag::read(&mut cursor))
    }

    /// The tag whose header starts at an offset.
    pub(crate) fn tag_at(&self, offset: u32) -> Option<Tag> {
        self.tags(Span::new(offset as usize, self.uncompressed().len())).next()
    }

    /// Visits every tag. Returns the main timeline, and all that was irregular on the way.
    pub(crate) fn walk(&self, visitor: &mut impl Visitor) -> (TagList, Vec<Irregularity>) {
        let mut walk = Walk { movie: self, notes: self.container_notes.clone() };
        let cursor = self.cursor(Span::new(self.first_tag, self.uncompressed().len()));
        let main = walk.list(cursor, None, self.declared_frames, 0, visitor);
        walk.notes.sort();
        (main, walk.notes)
    }
}

#[cold]
fn unreadable(tag: Tag, cause: ParseError) -> Irregularity {
    let detail = format!("{} cannot be read: {cause}", tag.describe());
    Irregularity::new(IrregularityKind::UnreadableTag, tag.offset as usize, detail)
}

struct Walk<'a> {
    movie: &'a Movie,
    notes: Vec<Irregularity>,
}

impl Walk<'_> {
    fn list(
        &mut self,
        mut cursor: Cursor<'_>,
        sprite: Option<u16>,
        declared_frames: u16,
        level: usize,
        visitor: &mut impl Visitor,
    ) -> TagList {
        let start = cursor.offset();
        let mut list = TagList::default();
        let mut last = Tag { body: Span::new(start, start), ..Tag::default() };
        while let Some(tag) = Tag::read(&mut cursor) {
            last = tag;
            let mut read = visitor.tag(tag, Position { sprite, frame: list.shown_frames + 1 });
            list.placements += u32::from(tag.is_placement());
            if tag.code == code::SHOW_FRAME {
                list.shown_frames += 1;
                list.running = cursor.since(start);
            } else if tag.code == code::SPRITE {
                read = read.and_then(|()| self.sprite(tag, level + 1, visitor));
            } else if tag.code == code::END {
                list.has_end = true;
                break;
            }
            if let (Err(cause), false) = (read, tag.cut_short) {
                self.notes.push(unreadable(tag, cause));
            }
        }
        if list.shown_frames == 0 {
            list.running = Span::new(start, last.body.end as usize);
        }
        let end = cursor.offset() + cursor.remaining();
        let tidy = list.has_end && last.body.end as usize == end && !last.cut_short;
        if !tidy || list.shown_frames != u32::from(declared_frames) {
            self.note_ending(list, last, end, sprite, declared_frames);
        }
        list
    }

    fn sprite(
        &mut self,
        tag: Tag,
        level: usize,
        visitor: &mut impl Visitor,
    ) -> Result<(), ParseError> {
        if level > DEEPEST_DEFINITION {
            return Err(ParseError::NestedTooDeeply);
        }
        let mut cursor = self.movie.cursor(tag.body);
        let (id, declared_frames) = (cursor.u16()?, cursor.u16()?);
        let list = self.list(cursor, Some(id), declared_frames, level, visitor);
        visitor.sprite_ends(id, tag, list);
        Ok(())
    }

    #[cold]
    fn note_ending(
        &mut self,
        list: TagList,
        last: Tag,
        end: usize,
        sprite: Option<u16>,
        declared: u16,
    ) {
        use IrregularityKind::*;
        let timeline = sprite.map_or("the main timeline".into(), |id| format!("sprite {id}"));
        let at = last.body.end as usize;
        let declared_length = container::declared_length(self.movie.uncompressed());
        let frames_missing = list.shown_frames < u32::from(declared);
        // Without an End tag, whatever pads the file looks like one more tag.
        let is_padding =
            sprite.is_none() && !frames_missing && last.offset as usize >= declared_length;
        let mut note = |kind, at, detail| self.notes.push(Irregularity::new(kind, at, detail));
        if list.has_end {
            if at < end {
                note(TrailingBytes, at, format!("{} bytes follow the End of {timeline}", end - at));
            }
        } else if last.cut_short && !is_padding {
            let detail = format!("{} in {timeline} is cut short at byte {end}", last.describe());
            return note(CutShort, last.offset as usize, detail);
        } else if frames_missing && (at < end || sprite.is_none() && declared_length > end) {
            let frame = list.shown_frames + 1;
            return note(CutShort, at, format!("{timeline} breaks off in frame {frame}"));
        } else {
            note(MissingEnd, at, format!("{timeline} has no End tag"));
        }
        if list.shown_frames != u32::from(declared) {
            let shown = list.shown_frames;
            note(
                FrameCount,
                at,
                format!("{timeline} declares {declared} frames and shows {shown}"),
            );
        }
    }
}
