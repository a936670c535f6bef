//! Describes a text field, so that another engine can show its text.

use super::edit_text::wanted_font;
use super::html::{self, TextFormat};
use crate::draw::Artist;
use crate::format::Kind;
use crate::format::art::edit_text::{Align, TextField};
use crate::format::art::font::FontStyle;
use crate::format::art::paint::Rgba;
use crate::scene::Symbol;

/// A text field, with the format of its first character. HTML can make that differ from the
/// format in `field`.
pub(crate) struct FieldDescription {
    pub field: TextField,
    /// The initial text, without any HTML.
    pub text: String,
    /// The font's family name or export name. It is empty if the movie does not say.
    pub font: String,
    pub style: FontStyle,
    /// The font size in pixels.
    pub size: f64,
    pub color: Rgba,
    pub align: Align,
}

impl Artist<'_> {
    /// Describes a symbol, or returns `None` if it is not a text field or its tag is damaged.
    pub(crate) fn describe_field(&self, symbol: Symbol<'_>) -> Option<FieldDescription> {
        if symbol.kind() != Kind::EditText {
            return None;
        }
        let field = TextField::read(symbol.movie(), symbol.data.definition)?;
        let mut format = TextFormat::of_field(&field);
        if field.is_html {
            let runs = html::parse(&field.text, &format);
            if let Some(run) = runs.into_iter().find(|run| !run.text.is_empty()) {
                format = run.format;
            }
        }
        let font = wanted_font(&format, &field, symbol.data.file as usize, &self.fonts);
        Some(FieldDescription {
            text: self.text(symbol)?,
            font: font.name,
            style: font.style,
            size: format.size,
            color: format.color,
            align: format.align,
            field,
        })
    }
}
