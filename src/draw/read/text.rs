//! The art of static text.

use super::font::Fonts;
use super::substitute::{Substitute, WantedFont};
use crate::draw::art::{Art, MAX_GLYPHS, glyph_matrix, too_many_glyphs};
use crate::format::art::paint::BLACK;
use crate::format::static_text::StaticText;
use crate::scene::Symbol;

/// Returns the art of a static text, or `None` if its tag is damaged.
pub(in crate::draw) fn art(symbol: Symbol<'_>, fonts: &Fonts<'_>) -> Option<Art> {
    let mut text = StaticText::read(symbol.movie(), symbol.data.definition)?;
    let matrix = kurbo::Affine::from(text.matrix);
    let mut art = Art::default();
    let mut glyph_count = 0;
    let file = symbol.data.file as usize;
    let mut font_id = None;
    let mut font = None;
    let mut substitute = None;
    let mut color = BLACK;
    let mut font_size = 0.0;
    let mut x = 0.0;
    let mut y = 0.0;
    while let Some(record) = text.next_record().ok()? {
        glyph_count += record.glyphs.len();
        if glyph_count > MAX_GLYPHS {
            art.omissions.insert(too_many_glyphs(symbol));
            break;
        }
        if let Some(id) = record.font_id {
            font_id = Some(id);
            font = fonts.by_id(file, id);
            substitute = None;
        }
        color = record.color.unwrap_or(color);
        font_size = record.font_size.unwrap_or(font_size);
        x = record.x.unwrap_or(x);
        y = record.y.unwrap_or(y);
        for entry in &record.glyphs {
            let glyph = match font.as_deref() {
                Some(font) if font.has_outlines => font.glyph(entry.index),
                font => {
                    let character = font.and_then(|font| font.definition.character(entry.index));
                    let substitute = substitute.get_or_insert_with(|| {
                        let wanted = font_id.map(|id| WantedFont::by_id(fonts, file, id));
                        Substitute::new(fonts, wanted.unwrap_or_default())
                    });
                    Some(substitute.glyph(character, &mut art.omissions))
                }
            };
            art.add_glyph(glyph, matrix * glyph_matrix(font_size, x, y), color);
            x += entry.advance;
        }
    }
    Some(art)
}
