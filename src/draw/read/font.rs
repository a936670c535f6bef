//! Embedded fonts, and the one that stands in for them.

use std::collections::HashMap;
use std::sync::{Arc, OnceLock};

use kurbo::{Affine, BezPath};
use skrifa::instance::{LocationRef, Size};
use skrifa::outline::pen::PathElement;
use skrifa::{FontRef, MetadataProvider};

use super::{edges, reader};
use crate::draw::once_map::OnceMap;
use crate::format::cursor::ParseResult;
use crate::format::tag::{Tag, code};
use crate::format::{Movie, Text};
use crate::scene::Library;
use crate::scene::catalog::File;

/// The ascent and descent of Noto Sans, in ems.
const FALLBACK_METRICS: [f64; 2] = [1.069, 0.293];

/// An outline and an advance, for a font size of 1.
#[derive(Clone, Default)]
pub(in crate::draw) struct Glyph {
    pub path: BezPath,
    pub advance: f64,
}

#[derive(Default)]
pub(in crate::draw) struct Font {
    pub name: String,
    pub bold_and_italic: [bool; 2],
    /// In ems, if the font has a layout.
    metrics: Option<[f64; 2]>,
    /// The edges, the advance and the letter of each glyph.
    glyphs: Vec<(Vec<swf::ShapeRecord>, f64, Option<char>)>,
    by_letter: OnceLock<HashMap<char, usize>>,
    kerning: HashMap<[u32; 2], f64>,
    /// Its units in an em.
    em: f64,
    /// False if it only names a device font, or its shapes were stripped or compacted.
    pub has_outlines: bool,
}

impl Font {
    pub fn ascent_and_descent(font: Option<&Self>) -> [f64; 2] {
        font.and_then(|font| font.metrics).unwrap_or(FALLBACK_METRICS)
    }

    pub fn has_layout(&self) -> bool {
        self.metrics.is_some()
    }

    pub fn letter(&self, index: usize) -> Option<char> {
        self.glyphs.get(index)?.2
    }

    pub fn index_of(&self, letter: char) -> Option<usize> {
        let all = || {
            self.glyphs
                .iter()
                .enumerate()
                .filter_map(|(index, glyph)| Some((glyph.2?, index)))
                .collect()
        };
        self.by_letter.get_or_init(all).get(&letter).copied()
    }

    /// In ems.
    pub fn kerning(&self, left: char, right: char) -> f64 {
        self.kerning.get(&[left, right].map(u32::from)).map_or(0.0, |units| units / self.em)
    }

    pub fn glyph(&self, index: usize) -> Glyph {
        let Some((records, advance, _)) = self.glyphs.get(index) else { return Glyph::default() };
        let facing = |edge: edges::Edge| {
            if edge.fills[0] != 0 && edge.fills[1] == 0 { edge.reversed() } else { edge }
        };
        let outline =
            edges::closed(&edges::edges(records).into_iter().map(facing).collect::<Vec<_>>());
        Glyph { path: Affine::scale(20.0 / self.em) * outline, advance: advance / self.em }
    }
}

pub(in crate::draw) struct Fonts<'a> {
    library: &'a Library,
    fallbacks: Vec<FontRef<'a>>,
    pub cache: Arc<FontCache>,
}

#[derive(Default)]
pub(in crate::draw) struct FontCache {
    /// By file and by the offset of the tag.
    embedded: OnceMap<(usize, u32), Option<Arc<Font>>>,
    letters: OnceMap<char, Option<Arc<Glyph>>>,
}

impl<'a> Fonts<'a> {
    pub fn new(library: &'a Library, cache: Arc<FontCache>) -> Self {
        Self {
            library,
            fallbacks: FontRef::new(notosans::REGULAR_TTF).into_iter().collect(),
            cache,
        }
    }

    pub fn prefer(&mut self, font: &'a [u8]) -> Option<()> {
        FontRef::from_index(font, 0).ok().map(|font| self.fallbacks.insert(0, font))
    }

    fn tags(&self, file: usize) -> impl Iterator<Item = Tag> {
        let is_font = |tag: &Tag| {
            matches!(tag.code, code::FONT | code::FONT2 | code::FONT3 | code::COMPACTED_FONT)
        };
        self.library.files[file].catalog.extras.iter().copied().filter(is_font)
    }

    fn load(&self, file: usize, tag: Tag) -> Option<Arc<Font>> {
        self.cache
            .embedded
            .get((file, tag.offset), || read(&self.library.files[file], tag).map(Arc::new))
    }

    fn defined(&self, file: usize, id: u16) -> Option<Arc<Font>> {
        self.load(
            file,
            self.tags(file)
                .find(|tag| self.library.files[file].movie.cursor(tag.body).u16() == Ok(id))?,
        )
    }

    /// A font that a file defines or imports.
    pub fn by_id(&self, file: usize, id: u16) -> Option<Arc<Font>> {
        let own = &self.library.files[file];
        self.defined(file, id).or_else(|| {
            let (source, name) = own.catalog.imports.iter().find_map(|import| {
                Some((import.file?, import.symbols.iter().find(|symbol| symbol.0 == id)?.1))
            })?;
            self.defined(
                source as usize,
                self.library.files[source as usize].id_of(&own.movie.text(name).decode())?,
            )
        })
    }

    /// A font by the name that it is exported under, in any file.
    pub fn by_export(&self, name: &str) -> Option<Arc<Font>> {
        self.library
            .files
            .iter()
            .enumerate()
            .find_map(|(index, file)| self.by_id(index, file.id_of(name)?))
    }

    /// The font of a family that has outlines, in this style if there is one.
    pub fn by_name(
        &self,
        file: usize,
        name: &str,
        bold_and_italic: [bool; 2],
    ) -> Option<Arc<Font>> {
        let family = self
            .tags(file)
            .filter_map(|tag| self.load(file, tag))
            .filter(|font| font.has_outlines && font.name.eq_ignore_ascii_case(name));
        family
            .min_by_key(|font| font.bold_and_italic != bold_and_italic)
            .or_else(|| self.by_export(name))
    }

    /// A letter in the first fallback font that has it.
    pub fn fallback(&self, letter: char) -> Option<Arc<Glyph>> {
        self.cache.letters.get(letter, || {
            self.fallbacks.iter().find_map(|font| outline(font, letter)).map(Arc::new)
        })
    }

    /// A line in the fallback font, from the origin along its baseline, and its width.
    pub fn line(&self, text: &str, size: f64) -> (BezPath, f64) {
        let (mut path, mut x) = (BezPath::new(), 0.0);
        for glyph in
            text.chars().filter_map(|letter| self.fallback(letter).or_else(|| self.fallback('?')))
        {
            path.extend(Affine::new([size, 0.0, 0.0, size, x, 0.0]) * &glyph.path);
            x += glyph.advance * size;
        }
        (path, x)
    }
}

fn outline(font: &FontRef<'_>, letter: char) -> Option<Glyph> {
    let (id, mut elements, mut path) =
        (font.charmap().map(letter)?, Vec::<PathElement>::new(), BezPath::new());
    font.outline_glyphs().get(id)?.draw(Size::unscaled(), &mut elements).ok()?;
    let em = f64::from(font.metrics(Size::unscaled(), LocationRef::default()).units_per_em.max(1));
    let at = |x: f32, y: f32| (f64::from(x) / em, -f64::from(y) / em);
    for element in elements {
        match element {
            PathElement::MoveTo { x, y } => path.move_to(at(x, y)),
            PathElement::LineTo { x, y } => path.line_to(at(x, y)),
            PathElement::QuadTo { cx0, cy0, x, y } => path.quad_to(at(cx0, cy0), at(x, y)),
            PathElement::CurveTo { cx0, cy0, cx1, cy1, x, y } => {
                path.curve_to(at(cx0, cy0), at(cx1, cy1), at(x, y))
            }
            PathElement::Close => path.close_path(),
        }
    }
    let advance = font.glyph_metrics(Size::unscaled(), LocationRef::default()).advance_width(id)?;
    Some(Glyph { path, advance: f64::from(advance) / em })
}

fn read(file: &File, tag: Tag) -> Option<Font> {
    let (movie, mut reader) = (&file.movie, reader(&file.movie, tag.body));
    let name = |name: &swf::SwfStr| {
        Text::new(name.as_bytes(), movie).decode().trim_end_matches('\0').into()
    };
    let mut font = match tag.code {
        code::COMPACTED_FONT => compacted(movie, tag).ok()?,
        code::FONT => {
            let font = reader.read_define_font_1().ok()?;
            let infos = [(code::FONT_INFO, 1), (code::FONT_INFO2, 2)].into_iter().flat_map(
                |(info, generation)| {
                    file.tags_with_code(info).filter_map(move |tag| {
                        super::reader(movie, tag.body).read_define_font_info(generation).ok()
                    })
                },
            );
            let info = infos.into_iter().find(|info| info.id == font.id);
            let codes = |index: usize| letter(movie, *info.as_ref()?.code_table.get(index)?);
            let glyphs = font
                .glyphs
                .into_iter()
                .enumerate()
                .map(|(index, records)| (records, 0.0, codes(index)))
                .collect();
            Font {
                name: info.as_ref().map(|info| name(info.name)).unwrap_or_default(),
                glyphs,
                em: 1024.0,
                ..Font::default()
            }
        }
        _ => {
            let (generation, em) = if tag.code == code::FONT2 { (2, 1024.0) } else { (3, 20480.0) };
            let font = reader.read_define_font_2(generation).ok()?;
            Font {
                name: name(font.name),
                bold_and_italic: [swf::FontFlag::IS_BOLD, swf::FontFlag::IS_ITALIC]
                    .map(|flag| font.flags.contains(flag)),
                kerning: font
                    .layout
                    .iter()
                    .flat_map(|layout| &layout.kerning)
                    .map(|pair| {
                        (
                            [pair.left_code, pair.right_code].map(u32::from),
                            pair.adjustment.get().into(),
                        )
                    })
                    .collect(),
                metrics: font.layout.map(|layout| {
                    [layout.ascent, layout.descent].map(|length| f64::from(length) / em)
                }),
                glyphs: font
                    .glyphs
                    .into_iter()
                    .map(|glyph| {
                        (glyph.shape_records, glyph.advance.into(), letter(movie, glyph.code))
                    })
                    .collect(),
                em,
                ..Font::default()
            }
        }
    };
    font.has_outlines = font.glyphs.iter().any(|glyph| glyph.0.len() > 1);
    Some(font)
}

/// Before version 6, a code is one or two bytes of the movie's code page.
fn letter(movie: &Movie, code: u16) -> Option<char> {
    if movie.version() >= 6 || code < 0x80 {
        return char::from_u32(code.into());
    }
    Text::new(&code.to_be_bytes()[usize::from(code < 0x100)..], movie).decode().chars().next()
}

/// Only the name and the letters of a Scaleform font, so that a fallback can spell its text.
fn compacted(movie: &Movie, tag: Tag) -> ParseResult<Font> {
    let mut cursor = movie.cursor(tag.body);
    cursor.u16()?;
    let name = movie.text(cursor.string()?).to_string();
    // Flags, size, ascent, descent and leading; then the outlines; then a table of the glyphs.
    cursor.skip(10)?;
    let (count, outline_bytes) = (cursor.u32()?, cursor.u32()?);
    cursor.skip(outline_bytes as usize)?;
    let entry = |_| {
        cursor.array::<8>().map(|entry| {
            (Vec::new(), 0.0, char::from_u32(u16::from_le_bytes([entry[0], entry[1]]).into()))
        })
    };
    Ok(Font {
        name,
        glyphs: (0..count).map(entry).collect::<ParseResult<_>>()?,
        em: 1.0,
        ..Font::default()
    })
}
