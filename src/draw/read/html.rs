//! Parses the subset of HTML that a text field may hold.
//!
//! This HTML is seldom well-formed, so nothing here is an error.

use std::rc::Rc;

use crate::format::art::edit_text::{Align, TextField};
use crate::format::art::font::FontStyle;
use crate::format::art::paint::{ALPHA, Rgba};

/// A number of this size or more in an attribute is ignored.
const MAX_NUMBER: f64 = 1e4;
/// A font name of more bytes than this is ignored, because it is looked up again for every run.
const MAX_FACE_LENGTH: usize = 1024;

/// The formatting of a run of text. Lengths are in pixels.
#[derive(Clone)]
pub(super) struct TextFormat {
    /// The name of the font, or `None` for the field's own font.
    pub face: Option<Rc<str>>,
    pub style: FontStyle,
    pub size: f64,
    pub color: Rgba,
    pub letter_spacing: f64,
    pub kerning: bool,
    pub align: Align,
}

/// Text with one format. A `\n` in it ends a paragraph.
pub(super) struct TextRun {
    pub text: String,
    pub format: TextFormat,
}

struct OpenElement {
    name: String,
    format: TextFormat,
}

/// Splits HTML into runs of text. Text outside any element gets the `default` format.
pub(super) fn parse(mut html: &str, default: &TextFormat) -> Vec<TextRun> {
    let mut runs = Vec::new();
    let mut open: Vec<OpenElement> = Vec::new();
    while !html.is_empty() {
        let (text, rest) = html.split_once('<').unwrap_or((html, ""));
        let (tag, rest) = rest.split_once('>').unwrap_or(("", ""));
        html = rest;
        let (name, attributes) = tag.split_once(' ').unwrap_or((tag, ""));
        let name = name.trim_end_matches('/').to_ascii_lowercase();

        let mut format = open.last().map_or(default, |element| &element.format).clone();
        let mut text = unescape(text);
        if matches!(name.as_str(), "br" | "sbr" | "/p" | "/li") {
            text.push('\n');
        }
        runs.push(TextRun { text, format: format.clone() });

        if let Some(closed) = name.strip_prefix('/') {
            open.pop_if(|element| element.name == closed);
        } else if matches!(name.as_str(), "p" | "font" | "b" | "i") {
            format.apply_tag(&name, attributes);
            open.push(OpenElement { name, format });
        }
    }
    runs
}

impl TextFormat {
    /// Returns the format that a field's text has where no HTML changes it.
    pub fn of_field(field: &TextField) -> Self {
        Self {
            face: None,
            style: FontStyle::default(),
            size: field.font_size,
            color: field.color,
            letter_spacing: 0.0,
            kerning: false,
            align: field.align,
        }
    }

    fn apply_tag(&mut self, tag: &str, mut attributes: &str) {
        self.style.bold |= tag == "b";
        self.style.italic |= tag == "i";
        while let Some((name, rest)) = attributes.split_once('=') {
            let (value, rest) = split_value(rest.trim_start());
            self.apply_attribute(&name.trim().to_ascii_lowercase(), value);
            attributes = rest;
        }
    }

    fn apply_attribute(&mut self, name: &str, value: &str) {
        let number = value.parse::<f64>().ok().filter(|number| number.abs() < MAX_NUMBER);
        match (name, number) {
            ("face", _) if value.len() <= MAX_FACE_LENGTH => self.face = Some(value.into()),
            ("size", Some(size)) => {
                let is_relative = value.starts_with(['+', '-']);
                let size = if is_relative { self.size + size } else { size };
                self.size = size.max(0.0);
            }
            ("letterspacing", Some(spacing)) => self.letter_spacing = spacing,
            ("kerning", Some(flag)) => self.kerning = flag != 0.0,
            ("color", _) => {
                if let Ok(rgb) = u32::from_str_radix(value.trim_start_matches('#'), 16) {
                    let [_, red, green, blue] = rgb.to_be_bytes();
                    self.color = [red, green, blue, self.color[ALPHA]];
                }
            }
            ("align", _) => {
                self.align = match value.to_ascii_lowercase().as_str() {
                    "center" => Align::Center,
                    "right" => Align::Right,
                    _ => Align::Left,
                };
            }
            _ => {}
        }
    }
}

/// Splits an attribute's value, which may be quoted, from the text that follows it.
fn split_value(text: &str) -> (&str, &str) {
    let (text, terminator) = match text.chars().next() {
        Some(quote @ ('"' | '\'')) => (&text[1..], quote),
        _ => (text, ' '),
    };
    text.split_once(terminator).unwrap_or((text, ""))
}

/// Replaces character references such as `&amp;`. Those that are not known are kept as they are.
fn unescape(text: &str) -> String {
    let mut parts = text.split('&');
    let mut unescaped = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        if let Some((name, rest)) = part.split_once(';')
            && let Some(character) = decode_entity(name)
        {
            unescaped.push(character);
            unescaped.push_str(rest);
        } else {
            unescaped.push('&');
            unescaped.push_str(part);
        }
    }
    unescaped
}

fn decode_entity(name: &str) -> Option<char> {
    match name {
        "amp" => Some('&'),
        "lt" => Some('<'),
        "gt" => Some('>'),
        "quot" => Some('"'),
        "apos" => Some('\''),
        "nbsp" => Some('\u{a0}'),
        _ => {
            let number = name.strip_prefix('#')?;
            let code = match number.strip_prefix('x') {
                Some(hex) => u32::from_str_radix(hex, 16),
                None => number.parse(),
            };
            char::from_u32(code.ok()?)
        }
    }
}
