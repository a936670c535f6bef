//! Finds embedded and fallback fonts, and builds each of their glyphs once.

use std::collections::{BTreeSet, HashMap};
use std::sync::{Arc, OnceLock};

use kurbo::BezPath;
use skrifa::FontRef;

use super::fallback_font;
use crate::draw::art::{Glyph, glyph_matrix};
use crate::draw::once_map::OnceMap;
use crate::format::art::font::{FontDefinition, FontStyle, FontTags, LineMetrics};
use crate::format::tag::Tag;
use crate::scene::Library;

/// The metrics of Noto Sans, in ems.
pub(super) const FALLBACK_METRICS: LineMetrics = LineMetrics { ascent: 1.069, descent: 0.293 };

/// An embedded font, with the glyphs that have been built from it so far.
pub(super) struct Font {
    pub definition: FontDefinition,
    pub has_outlines: bool,
    glyphs: Vec<OnceLock<Arc<Glyph>>>,
    index_by_character: HashMap<char, usize>,
}

impl Font {
    fn new(definition: FontDefinition) -> Self {
        let mut index_by_character = HashMap::new();
        for index in 0..definition.glyph_count() {
            if let Some(character) = definition.character(index) {
                index_by_character.insert(character, index);
            }
        }
        Self {
            has_outlines: definition.has_outlines(),
            glyphs: vec![OnceLock::new(); definition.glyph_count()],
            index_by_character,
            definition,
        }
    }

    pub fn index_of(&self, character: char) -> Option<usize> {
        self.index_by_character.get(&character).copied()
    }

    /// Returns a glyph, or `None` if the index is out of range.
    pub fn glyph(&self, index: usize) -> Option<Arc<Glyph>> {
        let glyph = self.glyphs.get(index)?.get_or_init(|| {
            Arc::new(Glyph::new(self.definition.outline(index), self.definition.advance(index)))
        });
        Some(Arc::clone(glyph))
    }
}

/// The fonts of one file that have outlines, by their name in lower case.
type Families = HashMap<String, Vec<Arc<Font>>>;

/// The fonts and glyphs that have been read so far. Files are identified by their index.
#[derive(Default)]
pub(in crate::draw) struct FontCache {
    tags: OnceMap<usize, Arc<FontTags>>,
    by_tag_offset: OnceMap<(usize, u32), Option<Arc<Font>>>,
    by_id: OnceMap<(usize, u16), Option<Arc<Font>>>,
    families: OnceMap<usize, Arc<Families>>,
    fallback_glyphs: OnceMap<char, Option<Arc<Glyph>>>,
    missing_glyph: OnceLock<Arc<Glyph>>,
}

/// All the fonts that are available for a library's text.
pub(in crate::draw) struct Fonts<'a> {
    library: &'a Library,
    /// The fallback fonts, in the order in which they are tried.
    fallbacks: Vec<FontRef<'a>>,
    pub cache: Arc<FontCache>,
}

impl<'a> Fonts<'a> {
    pub fn new(library: &'a Library, cache: Arc<FontCache>) -> Self {
        let fallbacks = FontRef::new(notosans::REGULAR_TTF).into_iter().collect();
        Self { library, fallbacks, cache }
    }

    /// Adds a fallback font that is tried before the others. Returns `None` if it cannot be parsed.
    pub fn add_fallback(&mut self, font: &'a [u8]) -> Option<()> {
        self.fallbacks.insert(0, FontRef::from_index(font, 0).ok()?);
        Some(())
    }

    fn tags(&self, file: usize) -> Arc<FontTags> {
        let source = &self.library.files[file];
        self.cache.tags.get(file, || Arc::new(FontTags::new(&source.movie, &source.catalog.extras)))
    }

    fn load(&self, file: usize, tag: Tag) -> Option<Arc<Font>> {
        self.cache.by_tag_offset.get((file, tag.offset), || {
            let definition = self.tags(file).read(&self.library.files[file].movie, tag)?;
            Some(Arc::new(Font::new(definition)))
        })
    }

    fn defined(&self, file: usize, id: u16) -> Option<Arc<Font>> {
        self.load(file, *self.tags(file).by_id.get(&id)?)
    }

    fn imported(&self, file: usize, id: u16) -> Option<Arc<Font>> {
        let importer = &self.library.files[file];
        for import in &importer.catalog.imports {
            let Some(source) = import.file else { continue };
            if let Some(&(_, name)) = import.symbols.iter().find(|&&(other, _)| other == id) {
                let source = source as usize;
                let name = importer.movie.text(name).decode();
                return self.defined(source, self.library.files[source].id_of(&name)?);
            }
        }
        None
    }

    /// Finds the font that a file defines or imports under an id.
    pub(super) fn by_id(&self, file: usize, id: u16) -> Option<Arc<Font>> {
        let find = || self.defined(file, id).or_else(|| self.imported(file, id));
        self.cache.by_id.get((file, id), find)
    }

    /// Finds the font that any of the files exports under a name.
    pub(super) fn by_export_name(&self, name: &str) -> Option<Arc<Font>> {
        let mut files = self.library.files.iter().enumerate();
        files.find_map(|(index, file)| self.by_id(index, file.id_of(name)?))
    }

    /// Finds a font by its family name, preferring the given style, or else by its export name.
    pub(super) fn by_name(&self, file: usize, name: &str, style: FontStyle) -> Option<Arc<Font>> {
        let families = self.cache.families.get(file, || Arc::new(self.read_families(file)));
        let Some(family) = families.get(&name.to_ascii_lowercase()) else {
            return self.by_export_name(name);
        };
        family.iter().find(|font| font.definition.style == style).or(family.first()).cloned()
    }

    fn read_families(&self, file: usize) -> Families {
        let mut families = Families::new();
        for &tag in &self.tags(file).definitions {
            let Some(font) = self.load(file, tag).filter(|font| font.has_outlines) else {
                continue;
            };
            let family = families.entry(font.definition.name.to_ascii_lowercase()).or_default();
            if family.iter().all(|other| other.definition.style != font.definition.style) {
                family.push(font);
            }
        }
        families
    }

    /// Returns a character's glyph from the first fallback font that has it.
    fn fallback(&self, character: char) -> Option<Arc<Glyph>> {
        self.cache.fallback_glyphs.get(character, || {
            let mut fonts = self.fallbacks.iter();
            fonts.find_map(|font| fallback_font::read_glyph(font, character)).map(Arc::new)
        })
    }

    /// Returns the glyph to draw when `font` cannot draw a character, and records the substitution
    /// in `omissions`.
    pub(super) fn substitute(
        &self,
        font: Option<&Font>,
        character: Option<char>,
        omissions: &mut BTreeSet<String>,
    ) -> Arc<Glyph> {
        let Some(glyph) = character.and_then(|character| self.fallback(character)) else {
            omissions
                .insert("characters that no available font has (boxes are drawn instead)".into());
            let missing = || Arc::new(fallback_font::missing_glyph());
            return Arc::clone(self.cache.missing_glyph.get_or_init(missing));
        };
        omissions.insert(match font.map(|font| font.definition.name.as_str()) {
            None | Some("") => "a missing font (a fallback font is used instead)".into(),
            Some(name) => format!("the font {name} (a fallback font is used instead)"),
        });
        glyph
    }

    /// Lays out one line in the fallback font, starting at the origin on its baseline. Returns its
    /// outlines and its width.
    pub fn label(&self, text: &str, font_size: f64) -> (BezPath, f64) {
        let mut path = BezPath::new();
        let mut x = 0.0;
        for character in text.chars() {
            if let Some(glyph) = self.fallback(character).or_else(|| self.fallback('?')) {
                path.extend(glyph_matrix(font_size, x, 0.0) * &glyph.path);
                x += glyph.advance * font_size;
            }
        }
        (path, x)
    }
}
