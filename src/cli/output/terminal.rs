//! Prints messages on standard error, and makes untrusted text safe to show.

use std::borrow::Cow;
use std::fmt::Display;
use std::io::{self, Write};
use std::ops::Range;

use anstyle::{AnsiColor, Style};
use unicode_width::UnicodeWidthStr;

pub use super::shell::{literals as shell_words, word as shell_word};

pub const BOLD: Style = Style::new().bold();
pub const DIM: Style = Style::new().dimmed();

/// Returns whether standard output shows styles. If not, they are stripped from what is printed.
pub fn shows_styles() -> bool {
    anstream::AutoStream::choice(&io::stdout()) != anstream::ColorChoice::Never
}

/// Escapes control characters, so that a name from a file cannot send commands to the terminal.
pub fn printable(text: &str) -> Cow<'_, str> {
    if !text.contains(needs_escape) {
        return text.into();
    }
    let mut escaped = String::new();
    for character in text.chars() {
        if needs_escape(character) {
            escaped.extend(character.escape_unicode());
        } else {
            escaped.push(character);
        }
    }
    escaped.into()
}

fn needs_escape(character: char) -> bool {
    let changes_text_direction =
        matches!(character, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    character.is_control() || changes_text_direction
}

fn print_message(label: &str, color: AnsiColor, message: impl Display) {
    if crate::host::take_message(label, &message) {
        return;
    }
    let style = color.on_default().bold();
    aside(format!("{style}{label}:{style:#} {}\n", printable(&message.to_string())).as_bytes());
}

/// Writes formatted text to standard error. A failure is ignored, as it cannot be reported.
pub fn aside(text: &[u8]) {
    let _ = anstream::stderr().write_all(text);
}

pub fn error(message: impl Display) {
    print_message("error", AnsiColor::Red, message);
}

pub fn warning(message: impl Display) {
    print_message("warning", AnsiColor::Yellow, message);
}

pub fn note(message: impl Display) {
    print_message("note", AnsiColor::Cyan, message);
}

/// Prints a text on standard error, with `^` marks under the byte range `part`.
pub fn point_at(text: &str, part: Range<usize>) {
    let width = |range: Range<usize>| printable(&text[range]).width();
    let indent = " ".repeat(width(0..part.start));
    let marks = "^".repeat(width(part).max(1));
    aside(format!("  {}\n  {indent}{marks}\n", printable(text)).as_bytes());
}

/// Appends a line of text in a style.
pub fn line(bytes: &mut Vec<u8>, style: Style, text: impl Display) {
    bytes.extend_from_slice(
        format!("{style}{}{style:#}\n", printable(&text.to_string())).as_bytes(),
    );
}

/// Writes formatted text to standard output.
pub fn print(text: &[u8]) -> io::Result<()> {
    let mut stdout = anstream::stdout().lock();
    stdout.write_all(text).and_then(|()| stdout.flush())
}

/// Formats a number with its noun, such as `1 frame` or `2 frames`.
pub fn count(number: impl TryInto<u64> + Display + Copy, noun: &str) -> String {
    let is_one = number.try_into().is_ok_and(|number| number == 1);
    format!("{number} {noun}{}", if is_one { "" } else { "s" })
}
