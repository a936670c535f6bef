//! Writes commands that can be pasted into a Unix shell, cmd.exe, PowerShell or a batch file.
//!
//! Double quotes are the only quotes that all of them know, and each still interprets a few
//! characters inside. In a name from a movie, those are written as escapes such as `\u{24}`, which
//! the shells leave alone and swfgeom reads back.

use std::borrow::Cow;
use std::path::Path;

/// The characters that PowerShell or cmd.exe interprets inside double quotes. PowerShell takes
/// curly quotes for straight ones.
const SPECIAL_ON_WINDOWS: [char; 7] = ['"', '“', '”', '„', '$', '`', '%'];

/// Returns whether some shell interprets a character inside double quotes.
fn is_special(character: char) -> bool {
    SPECIAL_ON_WINDOWS.contains(&character) || character == '!' || character.is_control()
}

/// Returns whether every shell passes a word on unchanged without quotes.
fn is_plain(word: &str) -> bool {
    let is_plain =
        |character: char| character.is_ascii_alphanumeric() || "_-+.:/=".contains(character);
    !word.is_empty() && word.chars().all(is_plain)
}

/// Quotes a flag, a number, an object's path, or a label that has been through [`escape_label`].
pub fn word(word: &str) -> Cow<'_, str> {
    if is_plain(word) {
        return word.into();
    }
    let mut quoted = String::from('"');
    // A Unix shell would halve a doubled backslash, which is how a path writes one in a name.
    for character in word.replace(r"\\", r"\u{5c}").chars() {
        if is_special(character) {
            quoted.extend(character.escape_unicode());
        } else {
            quoted.push(character);
        }
    }
    quoted.push('"');
    quoted.into()
}

/// Quotes each as [`word`] does, and separates them with spaces.
pub fn words(words: &[String]) -> String {
    words.iter().map(|text| word(text)).collect::<Vec<_>>().join(" ")
}

/// Quotes a file name or other text that has no escapes, for the shells of this system.
///
/// Returns `None` on Windows if cmd.exe and PowerShell would need it written differently.
pub fn literal(text: &str) -> Option<String> {
    if is_plain(text) {
        Some(text.into())
    } else if cfg!(windows) {
        quote_for_windows(text)
    } else {
        Some(quote_for_unix(text))
    }
}

fn quote_for_windows(text: &str) -> Option<String> {
    if text.contains(SPECIAL_ON_WINDOWS) || text.contains(char::is_control) {
        return None;
    }
    // A backslash would escape the closing quote. With a dot after it, it names the same folder.
    let dot = if text.ends_with('\\') { "." } else { "" };
    Some(format!("\"{text}{dot}\""))
}

fn quote_for_unix(text: &str) -> String {
    if text.contains(is_special) || text.contains(r"\\") || text.ends_with('\\') {
        format!("'{}'", text.replace('\'', r"'\''"))
    } else {
        format!("\"{text}\"")
    }
}

/// Quotes a file name for a hint. If it cannot be quoted, the hint says `FILE`.
pub fn file(file: &Path) -> String {
    literal(&file.to_string_lossy()).unwrap_or_else(|| "FILE".into())
}

/// Quotes the words of a hint that has only flags and a file name, and separates them with spaces.
pub fn literals(words: &[String]) -> String {
    words.iter().map(|word| file(word.as_ref())).collect::<Vec<_>>().join(" ")
}

/// Escapes the backslashes of a frame label, so that each backslash in it starts an escape.
pub fn escape_label(label: &str) -> String {
    label.replace('\\', r"\u{5c}")
}

/// Replaces each escape such as `\u{24}` with its character, and leaves all other text as it is.
pub fn unescape_label(mut text: &str) -> String {
    const START: &str = r"\u{";
    let mut label = String::new();
    while let Some((before, after)) = text.split_once(START) {
        label.push_str(before);
        if let Some((hex, rest)) = after.split_once('}')
            && let Some(character) = u32::from_str_radix(hex, 16).ok().and_then(char::from_u32)
        {
            label.push(character);
            text = rest;
        } else {
            label.push_str(START);
            text = after;
        }
    }
    label + text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_get_double_quotes_where_any_shell_needs_them() {
        assert_eq!(word("hud/health=low"), "hud/health=low");
        assert_eq!(word("40,0"), r#""40,0""#);
        assert_eq!(word("@3"), r#""@3""#);
        assert_eq!(word("a&b^c"), r#""a&b^c""#);
        assert_eq!(word("$a%”\n"), r#""\u{24}a\u{25}\u{201d}\u{a}""#);
        assert_eq!(word(r"a\\\/b\\"), r#""a\u{5c}\/b\u{5c}""#);
    }

    #[test]
    fn file_names_are_quoted_for_their_system() {
        assert_eq!(quote_for_windows(r"\\pc\R&D!").unwrap(), r#""\\pc\R&D!""#);
        assert_eq!(quote_for_windows(r"my mods\").unwrap(), r#""my mods\.""#);
        assert_eq!(quote_for_windows("$(a).swf"), None);
        assert_eq!(quote_for_windows("100%.swf"), None);
        assert_eq!(quote_for_unix("it's $a"), r"'it'\''s $a'");
    }

    #[test]
    fn labels_survive_escaping() {
        for label in [r"a\b", r"\u{24}", r"end\", r"\u{", "plain"] {
            assert_eq!(unescape_label(&escape_label(label)), label);
        }
        assert_eq!(unescape_label(r"\u{zz}\u{24}\n"), r"\u{zz}$\n");
    }
}
