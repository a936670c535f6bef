//! The words of a text field or a static text, without their formatting.

use super::font::Fonts;
use super::html::{self, TextFormat};
use crate::draw::art::MAX_GLYPHS;
use crate::format::Kind;
use crate::format::art::edit_text::TextField;
use crate::format::static_text::StaticText;
use crate::scene::Symbol;

/// Returns the text of a symbol, or `None` if it is not a text or its tag is damaged.
pub(in crate::draw) fn of(symbol: Symbol<'_>, fonts: &Fonts<'_>) -> Option<String> {
    match symbol.kind() {
        Kind::EditText => of_field(symbol),
        Kind::Text => of_static_text(symbol, fonts),
        _ => None,
    }
}

fn of_field(symbol: Symbol<'_>) -> Option<String> {
    let field = TextField::read(symbol.movie(), symbol.data.definition)?;
    if !field.is_html {
        return Some(field.text);
    }
    let runs = html::parse(&field.text, &TextFormat::of_field(&field));
    let text: String = runs.into_iter().map(|run| run.text).collect();
    Some(text.trim_end_matches('\n').into())
}

/// A static text stores glyphs, and only its font knows which characters they are.
fn of_static_text(symbol: Symbol<'_>, fonts: &Fonts<'_>) -> Option<String> {
    let mut records = StaticText::read(symbol.movie(), symbol.data.definition)?;
    let mut text = String::new();
    let mut font = None;
    let mut baseline = None;
    while let Some(record) = records.next_record().ok()?
        && text.len() < MAX_GLYPHS
    {
        if let Some(id) = record.font_id {
            font = fonts.by_id(symbol.data.file as usize, id);
        }
        if record.y.is_some() && record.y != baseline {
            baseline = record.y;
            if !text.is_empty() {
                text.push('\n');
            }
        }
        for glyph in &record.glyphs {
            let character = font.as_ref().and_then(|font| font.definition.character(glyph.index));
            text.push(character.unwrap_or(char::REPLACEMENT_CHARACTER));
        }
    }
    Some(text)
}
