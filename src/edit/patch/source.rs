//! Turns the text of a patch, as people type and paste it, into strict TOML.
//!
//! Every line keeps its number. Characters inside quotes are never replaced, because an instance
//! name may really contain a dash, a curly quote or a no-break space.

use std::ops::Range;

use super::encoding::PADDING;
use crate::notation::typography::{is_invisible, is_minus, is_space};

const DOUBLE_QUOTES: [char; 8] = ['"', '“', '”', '„', '‟', '«', '»', '″'];
const SINGLE_QUOTES: [char; 6] = ['\'', '‘', '’', '‚', '‛', '′'];
const MULTILINE_QUOTES: [&str; 2] = ["\"\"\"", "'''"];
const CODE_FENCES: [&str; 2] = ["```", "~~~"];

/// The text of a patch as strict TOML, and where its lines are in the original text.
#[derive(Clone, Debug)]
pub(super) struct Source {
    /// The TOML, without comments, and with `\n` after each line.
    pub toml: String,
    /// The lines of the original text. There is at least one, and the last has no line ending.
    pub lines: Vec<Line>,
    /// The offset in `toml` of the end of each line.
    line_ends: Vec<usize>,
}

/// The parts of one line, as byte ranges of the original text.
#[derive(Clone, Debug)]
pub(super) struct Line {
    /// The whole line, with its line ending.
    pub whole: Range<usize>,
    /// What is left without indentation, comment and trailing spaces.
    pub code: Range<usize>,
    /// The comment, from its `#`. Without a comment, this is empty and at the end of the line.
    pub comment: Range<usize>,
    /// Whether the line opens or closes a Markdown code block.
    pub is_fence: bool,
}

impl Line {
    pub fn is_blank(&self) -> bool {
        self.code.is_empty() && self.comment.is_empty()
    }
}

impl Source {
    pub fn new(text: &str) -> Self {
        let text = text.trim_end_matches(PADDING);
        let mut converter = Converter::default();
        let mut lines = Vec::new();
        let mut line_ends = Vec::new();
        let mut start = 0;
        loop {
            let end = text[start..].find(['\r', '\n']).map_or(text.len(), |length| start + length);
            let ending_size = if text[end..].starts_with("\r\n") { 2 } else { 1 };
            let next = text.len().min(end + ending_size);

            let content = &text[start..end];
            let unindented = content.trim_start_matches(is_space);
            let is_fence = converter.open_quotes.is_none()
                && CODE_FENCES.iter().any(|fence| unindented.starts_with(fence));
            let comment = if is_fence { "" } else { converter.convert_line(content) };
            let code_start = end - unindented.len();
            let code = text[code_start..end - comment.len()].trim_end_matches(is_space);
            lines.push(Line {
                whole: start..next,
                code: code_start..code_start + code.len(),
                comment: end - comment.len()..end,
                is_fence,
            });
            line_ends.push(converter.toml.len());
            converter.toml.push('\n');
            if end == text.len() {
                return Self { toml: converter.toml, lines, line_ends };
            }
            start = next;
        }
    }

    /// Returns the index, from 0, of the line that has this offset of [`Self::toml`].
    pub fn line_index(&self, offset: usize) -> usize {
        self.line_ends.partition_point(|&end| end < offset).min(self.lines.len() - 1)
    }
}

#[derive(Default)]
struct Converter {
    toml: String,
    /// The quotes that will close the multi-line string that is being read.
    open_quotes: Option<&'static str>,
}

/// Each `convert_` method reads from the start of `rest`, and returns what is left of the line.
impl Converter {
    /// Converts a line up to its comment.
    fn convert_line<'a>(&mut self, mut rest: &'a str) -> &'a str {
        while let Some(character) = rest.chars().next() {
            let after = &rest[character.len_utf8()..];
            rest = if let Some(quotes) = self.open_quotes {
                self.convert_multiline_string(rest, quotes)
            } else if character == '#' {
                break;
            } else if let Some(quotes) = MULTILINE_QUOTES.into_iter().find(|q| rest.starts_with(q))
            {
                self.open_quotes = Some(quotes);
                self.copy(rest, quotes.len())
            } else if DOUBLE_QUOTES.contains(&character) || SINGLE_QUOTES.contains(&character) {
                self.convert_string(character, after)
            } else if self.is_at_number(rest) {
                self.convert_number(rest)
            } else {
                match character {
                    _ if is_invisible(character) => {}
                    _ if is_minus(character) => self.toml.push('-'),
                    _ if character.is_whitespace() => self.toml.push(' '),
                    _ => self.toml.push(character),
                }
                after
            };
        }
        rest
    }

    fn copy<'a>(&mut self, rest: &'a str, length: usize) -> &'a str {
        self.toml.push_str(&rest[..length]);
        &rest[length..]
    }

    fn convert_multiline_string<'a>(&mut self, rest: &'a str, quotes: &str) -> &'a str {
        let Some(end) = find_closing(rest, quotes) else { return self.copy(rest, rest.len()) };
        self.open_quotes = None;
        // The string itself may end in quotes, just before those that close it.
        let after = rest[end..].trim_start_matches(&quotes[..1]);
        self.copy(rest, rest.len() - after.len())
    }

    /// Converts a one-line string. `rest` starts after its opening quote.
    fn convert_string<'a>(&mut self, opening: char, rest: &'a str) -> &'a str {
        let is_double = DOUBLE_QUOTES.contains(&opening);
        let end = match opening {
            '"' => find_closing(rest, "\""),
            '\'' => find_closing(rest, "'"),
            _ => None,
        };
        let quotes: &[char] = if is_double { &DOUBLE_QUOTES } else { &SINGLE_QUOTES };
        let Some(end) = end.or_else(|| find_curly_closing(rest, quotes)) else {
            // The TOML parser reports the missing quote.
            self.toml.push(quotes[0]);
            return self.copy(rest, rest.len());
        };
        let content = &rest[..end];
        let key = self.toml.trim_end_matches(' ').strip_suffix('=').unwrap_or_default();
        let is_path = key.trim_end_matches([' ', '"']).ends_with("path");
        self.toml.push('"');
        if !is_double {
            self.toml.push_str(&content.replace('\\', r"\\").replace('"', "\\\""));
        } else if is_path {
            self.push_path(content);
        } else {
            self.toml.push_str(content);
        }
        self.toml.push('"');
        let mut after = rest[end..].chars();
        after.next();
        after.as_str()
    }

    /// Writes a path so that TOML does not take the `\b` of `"hud\bar"` for a backspace.
    fn push_path(&mut self, mut rest: &str) {
        while let Some((before, after)) = rest.split_once('\\') {
            self.toml.push_str(before);
            self.toml.push('\\');
            rest = if after.starts_with(['\\', '"']) || is_character_code(after) {
                self.copy(after, 1)
            } else {
                self.toml.push('\\');
                after
            };
        }
        self.toml.push_str(rest);
    }

    fn is_at_number(&self, rest: &str) -> bool {
        let is_inside_word =
            self.toml.ends_with(|last: char| last.is_alphanumeric() || last == '_');
        let digits = rest.strip_prefix('.').unwrap_or(rest);
        !is_inside_word && digits.starts_with(|first: char| first.is_ascii_digit())
    }

    /// Completes `.5` and `5.`, and puts quotes around `50%`.
    fn convert_number<'a>(&mut self, rest: &'a str) -> &'a str {
        let after = rest.trim_start_matches(|next: char| next.is_ascii_digit() || next == '.');
        let number = &rest[..rest.len() - after.len()];
        if let Some(after) = after.trim_start_matches(is_space).strip_prefix('%') {
            let sign = if self.toml.ends_with(['-', '+']) { self.toml.pop() } else { None };
            self.toml.push('"');
            self.toml.extend(sign);
            self.toml.push_str(number);
            self.toml.push_str("%\"");
            return after;
        }
        if number.starts_with('.') {
            self.toml.push('0');
        }
        self.toml.push_str(number);
        if number.ends_with('.') {
            self.toml.push('0');
        }
        after
    }
}

/// Finds the straight quotes that close a string. A backslash escapes only double quotes.
fn find_closing(text: &str, quotes: &str) -> Option<usize> {
    let mut is_escaped = false;
    for (offset, character) in text.char_indices() {
        if !is_escaped && text[offset..].starts_with(quotes) {
            return Some(offset);
        }
        is_escaped = !is_escaped && character == '\\' && quotes.starts_with('"');
    }
    None
}

/// Finds the first quote after which a value or key can end, and so skips an apostrophe in a name.
fn find_curly_closing(text: &str, quotes: &[char]) -> Option<usize> {
    for (offset, quote) in text.match_indices(quotes) {
        let after = text[offset + quote.len()..].trim_start_matches(is_space);
        let can_end_here = after.is_empty() || after.starts_with(['#', ',', '}', ']', '=']);
        let is_escaped = quote == "\"" && text[..offset].ends_with('\\');
        if can_end_here && !is_escaped {
            return Some(offset);
        }
    }
    None
}

/// Returns whether the text after a backslash is one of TOML's escapes for a character's number.
fn is_character_code(escape: &str) -> bool {
    let digit_count = match escape.chars().next() {
        Some('x') => 2,
        Some('u') => 4,
        Some('U') => 8,
        _ => return false,
    };
    let digits = escape.get(1..=digit_count);
    digits.is_some_and(|digits| digits.bytes().all(|digit| digit.is_ascii_hexdigit()))
}
