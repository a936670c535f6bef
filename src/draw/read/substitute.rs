//! Chooses the glyphs for text whose own font has no outlines or is missing.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::font::Fonts;
use super::font_file::Face;
use crate::draw::art::Glyph;
use crate::draw::omission::{Omission, OmissionKind};
use crate::format::art::font::{FontStyle, LineMetrics};

/// The metrics of Noto Sans, in ems.
const FALLBACK_METRICS: LineMetrics = LineMetrics { ascent: 1.069, descent: 0.293 };

/// What a movie says about the font that a text should have.
#[derive(Clone, Default)]
pub(super) struct WantedFont {
    /// Its family name or its export name. It is empty if the movie does not say.
    pub name: String,
    pub style: FontStyle,
    /// The movie that it is imported from, if that was not loaded.
    pub import: Option<String>,
}

/// The replacement for one wanted font.
pub(super) struct Substitute<'a> {
    fonts: &'a Fonts<'a>,
    /// The font of the same name among those that were provided.
    matching: Option<&'a Face>,
    missing_font: Omission,
    missing_characters: Omission,
}

impl WantedFont {
    /// Describes the font that a file defines or imports under an id.
    pub fn by_id(fonts: &Fonts<'_>, file: usize, id: u16) -> Self {
        if let Some(font) = fonts.by_id(file, id) {
            let definition = &font.definition;
            return Self { name: definition.name.clone(), style: definition.style, import: None };
        }
        let Some(imported) = fonts.import_of(file, id) else { return Self::default() };
        let import = imported.file.is_none().then_some(imported.url);
        Self { name: imported.name, style: FontStyle::default(), import }
    }
}

impl<'a> Substitute<'a> {
    pub fn new(fonts: &'a Fonts<'a>, wanted: WantedFont) -> Self {
        let matching = find_provided(fonts, &wanted);
        let name = (!wanted.name.is_empty()).then_some(wanted.name);
        let description = match &name {
            Some(name) => format!("the font {name} (a fallback font is used instead)"),
            None => "a missing font (a fallback font is used instead)".into(),
        };
        let missing_font = Omission::new(OmissionKind::MissingFont, description)
            .with_name(name)
            .with_import(wanted.import);
        let missing_characters = Omission::new(
            OmissionKind::MissingCharacters,
            "characters that no available font has (boxes are drawn instead)",
        );
        Self { fonts, matching, missing_font, missing_characters }
    }

    /// Returns the line metrics of the font that is tried first, in ems.
    pub fn metrics(&self) -> LineMetrics {
        let first = self.matching.or_else(|| self.fonts.provided_faces().next());
        first.and_then(|face| face.metrics).unwrap_or(FALLBACK_METRICS)
    }

    /// Returns the glyph for a character, which is `None` if the movie does not say what it is.
    /// Unless the glyph is from the wanted font, this is recorded in `omissions`.
    pub fn glyph(&self, character: Option<char>, omissions: &mut BTreeSet<Omission>) -> Arc<Glyph> {
        let Some(character) = character else {
            record(&self.missing_font, omissions);
            return self.fonts.missing_glyph();
        };
        if let Some(glyph) = self.matching.and_then(|face| face.glyph(character)) {
            return glyph;
        }
        record(&self.missing_font, omissions);
        self.fonts.fallback(character).unwrap_or_else(|| {
            record(&self.missing_characters, omissions);
            self.fonts.missing_glyph()
        })
    }
}

/// Finds a provided font by its export name, or else by its family name and preferably its style.
fn find_provided<'a>(fonts: &'a Fonts<'a>, wanted: &WantedFont) -> Option<&'a Face> {
    let mut exported = fonts.provided.iter().filter_map(|file| file.exported(&wanted.name));
    if let Some(face) = exported.find(|face| face.metrics.is_some()) {
        return Some(face);
    }
    let family = fonts.provided.iter().flat_map(|file| file.named(&wanted.name));
    family.min_by_key(|face| face.style != wanted.style)
}

fn record(omission: &Omission, omissions: &mut BTreeSet<Omission>) {
    if !omissions.contains(omission) {
        omissions.insert(omission.clone());
    }
}
