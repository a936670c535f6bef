//! The DefineEditText tag, which holds a text field.

use super::paint::{BLACK, Rgba};
use super::reader::{TWIPS_PER_PIXEL, decode, reader, rgba};
use crate::format::Movie;
use crate::format::tag::Tag;

const DEFAULT_FONT_SIZE: f64 = 12.0;

/// The horizontal alignment of a paragraph. Justified text is treated as left-aligned.
#[derive(Clone, Copy)]
pub(crate) enum Align {
    Left,
    Center,
    Right,
}

/// The properties of a text field. Lengths are in pixels.
#[cfg_attr(not(feature = "export"), allow(dead_code))]
pub(crate) struct TextField {
    /// The initial text, with `\n` for every kind of line break.
    pub text: String,
    /// The ActionScript variable that the field shows. It is empty if there is none.
    pub variable: String,
    /// The number of characters that the user may type.
    pub max_length: Option<u16>,
    pub is_editable: bool,
    pub font_id: Option<u16>,
    /// The name under which the font is exported, if it is not given by id.
    pub font_class: Option<String>,
    pub font_size: f64,
    pub color: Rgba,
    pub align: Align,
    pub left_margin: f64,
    pub right_margin: f64,
    pub indent: f64,
    /// The extra space between lines.
    pub leading: f64,
    pub is_html: bool,
    pub is_password: bool,
    pub is_multiline: bool,
    pub word_wrap: bool,
    pub auto_size: bool,
    pub has_border: bool,
    /// False if the field asks for a device font.
    pub uses_embedded_font: bool,
}

impl TextField {
    /// Parses the tag. Returns `None` if it is damaged.
    pub fn read(movie: &Movie, tag: Tag) -> Option<Self> {
        let field = reader(movie, tag).read_define_edit_text().ok()?;
        let layout = field.layout().cloned().unwrap_or_default();
        let text = field.initial_text().map(|text| decode(movie, text)).unwrap_or_default();
        Some(Self {
            text: text.replace("\r\n", "\n").replace('\r', "\n"),
            variable: decode(movie, field.variable_name()),
            max_length: field.max_length(),
            is_editable: !field.is_read_only(),
            font_id: field.font_id(),
            font_class: field.font_class().map(|name| decode(movie, name)),
            font_size: field.height().map_or(DEFAULT_FONT_SIZE, swf::Twips::to_pixels),
            color: field.color().map_or(BLACK, rgba),
            align: match layout.align {
                swf::TextAlign::Center => Align::Center,
                swf::TextAlign::Right => Align::Right,
                swf::TextAlign::Left | swf::TextAlign::Justify => Align::Left,
            },
            left_margin: signed_pixels(layout.left_margin),
            right_margin: signed_pixels(layout.right_margin),
            indent: signed_pixels(layout.indent),
            leading: signed_pixels(layout.leading),
            is_html: field.is_html(),
            is_password: field.is_password(),
            is_multiline: field.is_multiline(),
            word_wrap: field.is_word_wrap(),
            auto_size: field.is_auto_size(),
            has_border: field.has_border(),
            uses_embedded_font: field.use_outlines(),
        })
    }
}

/// Converts a 16-bit length that can be negative, even if the `swf` crate read it as unsigned.
fn signed_pixels(length: swf::Twips) -> f64 {
    f64::from(length.get() as i16) / TWIPS_PER_PIXEL
}
