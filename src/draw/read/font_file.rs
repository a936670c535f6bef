//! Fonts that come from outside a movie and its imports.

use std::collections::HashMap;
use std::fmt;
use std::sync::Arc;

use skrifa::attribute::{Style, Weight};
use skrifa::instance::{LocationRef, Size};
use skrifa::string::StringId;
use skrifa::{FontRef, MetadataProvider};

use super::embedded_font::Font;
use super::fallback_font;
use crate::draw::art::Glyph;
use crate::draw::once_map::OnceMap;
use crate::format::Movie;
use crate::format::art::font::{FontStyle, FontTags, LineMetrics};
use crate::scene::Library;

/// A TrueType or OpenType font, or the fonts of a movie, for text whose own font is missing.
///
/// Give it to [`Artist::with_font`](crate::draw::Artist::with_font). Clones share their data.
#[derive(Clone)]
#[doc(alias("font library", "fontlib", "ttf"))]
pub struct FontFile(Arc<Contents>);

struct Contents {
    faces: Vec<Face>,
    /// The movie that the fonts are from, which knows their export names.
    library: Option<Library>,
}

/// One font of a [`FontFile`].
pub(super) struct Face {
    /// Its names, each as [`comparable`] returns it.
    names: Vec<String>,
    pub style: FontStyle,
    /// This is `None` for a movie's font that has no layout, and so can only draw static text.
    pub metrics: Option<LineMetrics>,
    outlines: Outlines,
}

enum Outlines {
    OpenType { bytes: Vec<u8>, index: u32, glyphs: OnceMap<char, Option<Arc<Glyph>>> },
    Subset(HashMap<char, Arc<Glyph>>),
    Embedded { id: u16, font: Arc<Font> },
}

impl FontFile {
    /// Reads a TrueType or OpenType font. `index` chooses a font of a collection (`.ttc`), and is 0
    /// for any other file. Returns `None` if the bytes are not such a font.
    pub fn from_opentype(bytes: impl Into<Vec<u8>>, index: u32) -> Option<Self> {
        let bytes = bytes.into();
        let mut face = Face::without_glyphs(&FontRef::from_index(&bytes, index).ok()?);
        face.outlines = Outlines::OpenType { bytes, index, glyphs: OnceMap::default() };
        Some(Self(Arc::new(Contents { faces: vec![face], library: None })))
    }

    /// Does the same as [`from_opentype`](Self::from_opentype), but keeps only the glyphs of some
    /// characters. It does not copy the file, which for a Chinese or Japanese font takes far longer
    /// than reading a few glyphs.
    pub fn from_opentype_subset(bytes: &[u8], index: u32, characters: &[char]) -> Option<Self> {
        let font = FontRef::from_index(bytes, index).ok()?;
        let mut glyphs = HashMap::new();
        for &character in characters {
            if let Some(glyph) = fallback_font::read_glyph(&font, character) {
                glyphs.insert(character, Arc::new(glyph));
            }
        }
        let face = Face { outlines: Outlines::Subset(glyphs), ..Face::without_glyphs(&font) };
        Some(Self(Arc::new(Contents { faces: vec![face], library: None })))
    }

    /// Reads the fonts that a movie defines, such as a game's font library. Returns `None` if none
    /// of them has outlines that can be read.
    pub fn from_movie(movie: Movie) -> Option<Self> {
        let library = Library::new(movie);
        let tags = FontTags::new(library.movie(), &library.files[0].catalog.extras);
        let mut in_file_order: Vec<_> = tags.by_id.iter().collect();
        in_file_order.sort_by_key(|(_, tag)| tag.offset);
        let mut faces = Vec::new();
        for (&id, &tag) in in_file_order {
            if let Some(definition) = tags.read(library.movie(), tag)
                && definition.has_outlines()
            {
                faces.push(Face {
                    names: vec![comparable(&definition.name)],
                    style: definition.style,
                    metrics: definition.metrics,
                    outlines: Outlines::Embedded { id, font: Arc::new(Font::new(definition)) },
                });
            }
        }
        if faces.is_empty() {
            return None;
        }
        Some(Self(Arc::new(Contents { faces, library: Some(library) })))
    }

    /// Returns the fonts that can lay out text, in file order.
    pub(super) fn faces(&self) -> impl Iterator<Item = &Face> {
        self.0.faces.iter().filter(|face| face.metrics.is_some())
    }

    /// Returns the font that a movie exports under a name.
    pub(super) fn exported(&self, name: &str) -> Option<&Face> {
        let wanted = self.0.library.as_ref()?.files[0].id_of(name)?;
        let has_id =
            |face: &&Face| matches!(face.outlines, Outlines::Embedded { id, .. } if id == wanted);
        self.0.faces.iter().find(has_id)
    }

    /// Returns the fonts of a family that can lay out text.
    pub(super) fn named(&self, name: &str) -> impl Iterator<Item = &Face> {
        let name = comparable(name);
        self.faces().filter(move |face| !name.is_empty() && face.names.contains(&name))
    }
}

impl Face {
    /// Reads the names, the style and the metrics of a TrueType or OpenType font.
    fn without_glyphs(font: &FontRef<'_>) -> Self {
        const NAME_IDS: [StringId; 3] =
            [StringId::FAMILY_NAME, StringId::FULL_NAME, StringId::POSTSCRIPT_NAME];
        let mut names = Vec::new();
        for id in NAME_IDS {
            names.extend(font.localized_strings(id).map(|name| comparable(&name.to_string())));
        }
        let attributes = font.attributes();
        let style = FontStyle {
            bold: attributes.weight >= Weight::SEMI_BOLD,
            italic: attributes.style != Style::Normal,
        };
        let in_ems = font.metrics(Size::new(1.0), LocationRef::default());
        let metrics =
            Some(LineMetrics { ascent: in_ems.ascent.into(), descent: (-in_ems.descent).into() });
        Self { names, style, metrics, outlines: Outlines::Subset(HashMap::new()) }
    }

    /// Returns a character's glyph, if the font has one.
    pub fn glyph(&self, character: char) -> Option<Arc<Glyph>> {
        match &self.outlines {
            Outlines::OpenType { bytes, index, glyphs } => glyphs.get(character, || {
                let font = FontRef::from_index(bytes, *index).ok()?;
                fallback_font::read_glyph(&font, character).map(Arc::new)
            }),
            Outlines::Subset(glyphs) => glyphs.get(&character).cloned(),
            Outlines::Embedded { font, .. } => font.glyph(font.index_of(character)?),
        }
    }

    /// Returns the font as its movie defines it, or `None` if it is not from a movie.
    pub fn embedded(&self) -> Option<Arc<Font>> {
        match &self.outlines {
            Outlines::OpenType { .. } | Outlines::Subset(_) => None,
            Outlines::Embedded { font, .. } => Some(Arc::clone(font)),
        }
    }
}

/// Returns a font's name without case, spaces and punctuation, which differ from tool to tool.
fn comparable(name: &str) -> String {
    name.chars().filter(|letter| letter.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

impl fmt::Debug for FontFile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("FontFile").field("fonts", &self.0.faces.len()).finish_non_exhaustive()
    }
}
