//! Finds embedded and fallback fonts, and builds each of their glyphs once.

use std::collections::HashMap;
use std::sync::{Arc, OnceLock};

use kurbo::BezPath;
use skrifa::FontRef;

use super::embedded_font::Font;
use super::fallback_font;
use super::font_file::{Face, FontFile};
use super::imports::{ImportIndex, ImportedName};
use crate::draw::art::{Glyph, glyph_matrix};
use crate::draw::once_map::OnceMap;
use crate::format::art::font::{FontStyle, FontTags};
use crate::format::tag::Tag;
use crate::scene::Library;

/// The fonts of one file that have outlines, by their name in lower case.
type Families = HashMap<String, Vec<Arc<Font>>>;

type FindFont<'a> = Box<dyn Fn(char) -> Option<FontFile> + Send + Sync + 'a>;

/// The fonts and glyphs that have been read so far. Files are identified by their index.
#[derive(Default)]
pub(in crate::draw) struct FontCache {
    pub imports: ImportIndex,
    tags: OnceMap<usize, Arc<FontTags>>,
    by_tag_offset: OnceMap<(usize, u32), Option<Arc<Font>>>,
    by_id: OnceMap<(usize, u16), Option<Arc<Font>>>,
    families: OnceMap<usize, Arc<Families>>,
    fallback_glyphs: OnceMap<char, Option<Arc<Glyph>>>,
    label_glyphs: OnceMap<char, Option<Arc<Glyph>>>,
    missing_glyph: OnceLock<Arc<Glyph>>,
}

/// All the fonts that are available for a library's text.
pub(in crate::draw) struct Fonts<'a> {
    library: &'a Library,
    /// The fonts that are matched by name. They are also the first to be tried for any character.
    pub provided: Vec<FontFile>,
    /// The fallback fonts, in the order in which they are tried.
    fallbacks: Vec<FontRef<'a>>,
    /// Finds a font for a character that none of the others has.
    pub find_font: FindFont<'a>,
    pub cache: Arc<FontCache>,
}

impl<'a> Fonts<'a> {
    pub fn new(library: &'a Library, cache: Arc<FontCache>) -> Self {
        let fallbacks = FontRef::new(notosans::REGULAR_TTF).into_iter().collect();
        Self { library, provided: Vec::new(), fallbacks, find_font: Box::new(|_| None), cache }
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

    /// Returns the entry by which a file imports an id, if there is one.
    pub(super) fn import_of(&self, file: usize, id: u16) -> Option<ImportedName> {
        self.cache.imports.find(self.library, file, id)
    }

    fn imported(&self, file: usize, id: u16) -> Option<Arc<Font>> {
        let import = self.import_of(file, id)?;
        if let Some(source) = import.file
            && let Some(source_id) = self.library.files[source].id_of(&import.name)
        {
            return self.defined(source, source_id);
        }
        self.provided_by_export_name(&import.name)
    }

    fn provided_by_export_name(&self, name: &str) -> Option<Arc<Font>> {
        self.provided.iter().find_map(|file| file.exported(name)?.embedded())
    }

    pub(super) fn provided_faces(&self) -> impl Iterator<Item = &Face> {
        self.provided.iter().flat_map(FontFile::faces)
    }

    /// Returns whether an id of a file refers to a font that is available.
    pub fn has(&self, file: usize, id: u16) -> bool {
        self.by_id(file, id).is_some()
    }

    /// Finds the font that a file defines or imports under an id.
    pub(super) fn by_id(&self, file: usize, id: u16) -> Option<Arc<Font>> {
        let find = || self.defined(file, id).or_else(|| self.imported(file, id));
        self.cache.by_id.get((file, id), find)
    }

    /// Finds the font that any of the files exports under a name.
    pub(super) fn by_export_name(&self, name: &str) -> Option<Arc<Font>> {
        let mut files = self.library.files.iter().enumerate();
        let own = files.find_map(|(index, file)| self.by_id(index, file.id_of(name)?));
        own.or_else(|| self.provided_by_export_name(name))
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

    /// Returns a character's glyph from the first font outside the library that has it.
    pub(super) fn fallback(&self, character: char) -> Option<Arc<Glyph>> {
        self.cache.fallback_glyphs.get(character, || {
            if let Some(glyph) = self.provided_faces().find_map(|face| face.glyph(character)) {
                return Some(glyph);
            }
            for font in &self.fallbacks {
                if let Some(glyph) = fallback_font::read_glyph(font, character) {
                    return Some(Arc::new(glyph));
                }
            }
            (self.find_font)(character)?.faces().find_map(|face| face.glyph(character))
        })
    }

    /// Returns the box that is drawn for a character that no font has.
    pub(super) fn missing_glyph(&self) -> Arc<Glyph> {
        let build = || Arc::new(fallback_font::missing_glyph());
        Arc::clone(self.cache.missing_glyph.get_or_init(build))
    }

    /// Returns the glyph for a label. A game's fonts can be hard to read, so Noto Sans comes first.
    fn label_glyph(&self, character: char) -> Option<Arc<Glyph>> {
        self.cache.label_glyphs.get(character, || {
            match fallback_font::read_glyph(self.fallbacks.last()?, character) {
                Some(glyph) => Some(Arc::new(glyph)),
                None => self.fallback(character),
            }
        })
    }

    /// Lays out one line in the fallback font, starting at the origin on its baseline. Returns its
    /// outlines and its width.
    pub fn label(&self, text: &str, font_size: f64) -> (BezPath, f64) {
        let mut path = BezPath::new();
        let mut x = 0.0;
        for character in text.chars() {
            if let Some(glyph) = self.label_glyph(character).or_else(|| self.label_glyph('?')) {
                path.extend(glyph_matrix(font_size, x, 0.0) * &glyph.path);
                x += glyph.advance * font_size;
            }
        }
        (path, x)
    }
}
