//! The DefineFont tags, and Scaleform's compacted fonts.

use std::collections::HashMap;

use kurbo::{Affine, BezPath};
use swf::ShapeRecord;

use super::edges::{self, NO_STYLE};
use super::reader::{TWIPS_PER_PIXEL, decode, reader};
use crate::format::cursor::ParseResult;
use crate::format::tag::{Tag, code};
use crate::format::{Movie, Text};

/// The size of the em square in DefineFont and DefineFont2.
const UNITS_PER_EM: f64 = 1024.0;
/// DefineFont3 has 20 times the resolution.
const FONT3_UNITS_PER_EM: f64 = 20480.0;
/// Character codes are Unicode from this SWF version on.
const FIRST_UNICODE_VERSION: u8 = 6;

#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) struct FontStyle {
    pub bold: bool,
    pub italic: bool,
}

/// How far text extends above and below its baseline.
#[derive(Clone, Copy)]
pub(crate) struct LineMetrics {
    pub ascent: f64,
    pub descent: f64,
}

/// A font that is embedded in a movie. Its methods return lengths in ems.
#[derive(Default)]
pub(crate) struct FontDefinition {
    pub name: String,
    pub style: FontStyle,
    /// The metrics in ems, or `None` if the font has no layout information.
    pub metrics: Option<LineMetrics>,
    glyphs: Vec<GlyphDefinition>,
    /// The adjustment in font units for each pair of character codes.
    kerning: HashMap<(u32, u32), f64>,
    units_per_em: f64,
}

struct GlyphDefinition {
    records: Vec<ShapeRecord>,
    /// The advance in font units.
    advance: f64,
    character: Option<char>,
}

/// The font tags of one movie.
#[derive(Default)]
pub(crate) struct FontTags {
    /// The tags that define fonts, in file order.
    pub definitions: Vec<Tag>,
    /// The first definition of each font id.
    pub by_id: HashMap<u16, Tag>,
    /// The DefineFontInfo tag for each font id.
    infos: HashMap<u16, Tag>,
}

impl FontTags {
    /// Picks the font tags out of `tags`.
    pub fn new(movie: &Movie, tags: &[Tag]) -> Self {
        let mut fonts = Self::default();
        for &tag in tags {
            let Ok(id) = movie.cursor(tag.body).u16() else { continue };
            match tag.code {
                code::FONT | code::FONT2 | code::FONT3 | code::COMPACTED_FONT => {
                    fonts.definitions.push(tag);
                    fonts.by_id.entry(id).or_insert(tag);
                }
                code::FONT_INFO | code::FONT_INFO2 => {
                    fonts.infos.entry(id).or_insert(tag);
                }
                _ => {}
            }
        }
        fonts
    }

    /// Parses one of the definitions. Returns `None` if it is damaged.
    pub fn read(&self, movie: &Movie, tag: Tag) -> Option<FontDefinition> {
        match tag.code {
            code::FONT => self.read_version_1(movie, tag),
            code::FONT2 => read_with_layout(movie, tag, 2, UNITS_PER_EM),
            code::FONT3 => read_with_layout(movie, tag, 3, FONT3_UNITS_PER_EM),
            _ => read_compacted(movie, tag).ok(),
        }
    }

    /// Parses a DefineFont tag, whose name and character codes are in a separate tag.
    fn read_version_1(&self, movie: &Movie, tag: Tag) -> Option<FontDefinition> {
        let font = reader(movie, tag).read_define_font_1().ok()?;
        let info = self.infos.get(&font.id).and_then(|&info| {
            let version = if info.code == code::FONT_INFO { 1 } else { 2 };
            reader(movie, info).read_define_font_info(version).ok()
        });
        let (name, codes) = match info {
            Some(info) => (font_name(movie, info.name), info.code_table),
            None => Default::default(),
        };
        let mut glyphs = Vec::new();
        for (index, records) in font.glyphs.into_iter().enumerate() {
            let character = codes.get(index).and_then(|&code| decode_character(movie, code));
            glyphs.push(GlyphDefinition { records, advance: 0.0, character });
        }
        Some(FontDefinition { name, glyphs, units_per_em: UNITS_PER_EM, ..Default::default() })
    }
}

impl FontDefinition {
    /// Returns false if the font only names a device font, or if its shapes were stripped or
    /// compacted.
    pub fn has_outlines(&self) -> bool {
        self.glyphs.iter().any(|glyph| glyph.records.len() > 1)
    }

    pub fn glyph_count(&self) -> usize {
        self.glyphs.len()
    }

    /// Returns the character that a glyph shows, if the font says.
    pub fn character(&self, index: usize) -> Option<char> {
        self.glyphs.get(index)?.character
    }

    /// Returns how far a glyph moves the pen. The index must be below the glyph count.
    pub fn advance(&self, index: usize) -> f64 {
        self.glyphs[index].advance / self.units_per_em
    }

    /// Builds the outline of a glyph. The index must be below the glyph count.
    pub fn outline(&self, index: usize) -> BezPath {
        let mut edges = edges::from_records(&self.glyphs[index].records);
        for edge in &mut edges {
            if edge.styles.left_fill != NO_STYLE && edge.styles.right_fill == NO_STYLE {
                *edge = edge.reversed();
            }
        }
        Affine::scale(TWIPS_PER_PIXEL / self.units_per_em) * edges::fill_path(&edges)
    }

    /// Returns what is added to the advance of `left` when `right` follows it.
    pub fn kerning(&self, left: char, right: char) -> f64 {
        let units = self.kerning.get(&(left.into(), right.into()));
        units.map_or(0.0, |units| units / self.units_per_em)
    }
}

/// Parses a DefineFont2 or DefineFont3 tag.
fn read_with_layout(
    movie: &Movie,
    tag: Tag,
    version: u8,
    units_per_em: f64,
) -> Option<FontDefinition> {
    let font = reader(movie, tag).read_define_font_2(version).ok()?;
    let mut kerning = HashMap::new();
    let mut metrics = None;
    if let Some(layout) = &font.layout {
        metrics = Some(LineMetrics {
            ascent: f64::from(layout.ascent) / units_per_em,
            descent: f64::from(layout.descent) / units_per_em,
        });
        for pair in &layout.kerning {
            let codes = (pair.left_code.into(), pair.right_code.into());
            kerning.insert(codes, pair.adjustment.get().into());
        }
    }
    let glyphs = font.glyphs.into_iter().map(|glyph| GlyphDefinition {
        records: glyph.shape_records,
        advance: glyph.advance.into(),
        character: decode_character(movie, glyph.code),
    });
    Some(FontDefinition {
        name: font_name(movie, font.name),
        style: FontStyle {
            bold: font.flags.contains(swf::FontFlag::IS_BOLD),
            italic: font.flags.contains(swf::FontFlag::IS_ITALIC),
        },
        metrics,
        glyphs: glyphs.collect(),
        kerning,
        units_per_em,
    })
}

/// Parses only the name and the character codes of a compacted font, which is enough to draw its
/// text in a fallback font.
fn read_compacted(movie: &Movie, tag: Tag) -> ParseResult<FontDefinition> {
    /// The flags, nominal size, ascent, descent and leading take two bytes each.
    const METRICS_SIZE: usize = 10;
    /// A glyph's code is followed by its advance and the offset of its outline.
    const ADVANCE_AND_OFFSET_SIZE: usize = 6;

    let mut cursor = movie.cursor(tag.body);
    let _id = cursor.u16()?;
    let name = movie.text(cursor.string()?).to_string();
    cursor.skip(METRICS_SIZE)?;
    let glyph_count = cursor.u32()?;
    let outlines_size = cursor.u32()?;
    cursor.skip(outlines_size as usize)?;
    let mut glyphs = Vec::new();
    for _ in 0..glyph_count {
        let character = char::from_u32(cursor.u16()?.into());
        cursor.skip(ADVANCE_AND_OFFSET_SIZE)?;
        glyphs.push(GlyphDefinition { records: Vec::new(), advance: 0.0, character });
    }
    Ok(FontDefinition { name, glyphs, units_per_em: 1.0, ..Default::default() })
}

fn font_name(movie: &Movie, name: &swf::SwfStr) -> String {
    decode(movie, name).trim_end_matches('\0').into()
}

/// Decodes a character code. In old movies it is one or two bytes in the movie's code page.
fn decode_character(movie: &Movie, code: u16) -> Option<char> {
    let [high, low] = code.to_be_bytes();
    if movie.version() >= FIRST_UNICODE_VERSION || (high == 0 && low.is_ascii()) {
        return char::from_u32(code.into());
    }
    let bytes: &[u8] = if high == 0 { &[low] } else { &[high, low] };
    Text::new(bytes, movie).decode().chars().next()
}
