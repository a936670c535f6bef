//! A font that a movie defines.

use std::collections::HashMap;
use std::sync::{Arc, OnceLock};

use crate::draw::art::Glyph;
use crate::format::art::font::FontDefinition;

/// An embedded font, with the glyphs that have been built from it so far.
pub(super) struct Font {
    pub definition: FontDefinition,
    pub has_outlines: bool,
    glyphs: Vec<OnceLock<Arc<Glyph>>>,
    index_by_character: HashMap<char, usize>,
}

impl Font {
    pub fn new(definition: FontDefinition) -> Self {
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
