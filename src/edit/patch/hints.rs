//! Explanations for common mistakes in a patch.

pub(super) const DECIMAL_COMMA: &str = "decimals take a point, not a comma";

/// Suggests what may be wrong with a line that is not valid TOML.
pub(super) fn syntax_hint(line: &str) -> Option<String> {
    let is_decimal_comma = |bytes: &[u8]| matches!(bytes, [b'0'..=b'9', b',', b'0'..=b'9']);
    let value = line.split_once('=').map(|(_, value)| value.trim());
    let is_unquoted = value.is_some_and(|value| !value.starts_with(['"', '\'', '[']));
    let has_key = |key: &str| line.trim_start().starts_with(key);
    if line.contains("&quot;") || line.contains("&nbsp;") {
        Some("this line has HTML codes; copy the patch as the browser shows it".into())
    } else if line.contains('`') {
        Some("remove the Markdown backticks".into())
    } else if has_key("path") && is_unquoted {
        Some("a path goes in quotes".into())
    } else if has_key("path") && line.contains('\\') {
        Some("the steps of a path are separated by `/`".into())
    } else if is_unquoted && line.contains('(') {
        Some("an expression goes in quotes".into())
    } else if line.as_bytes().windows(3).any(is_decimal_comma) && !line.contains('[') {
        Some(format!("{DECIMAL_COMMA}; a list goes in brackets"))
    } else if value.is_none() && line.trim_start().starts_with(char::is_alphabetic) {
        Some("a line of ordinary text must start with `#`".into())
    } else {
        let character = line.chars().find(|character| !character.is_ascii())?;
        let code = u32::from(character);
        (!line.contains('"')).then(|| format!("`{character}`, U+{code:04X}, is not ASCII"))
    }
}

/// Explains that a key is unknown, and suggests what to write instead.
pub(super) fn unknown_key(key: &str, known: &[&str]) -> String {
    let is_function = matches!(key, "scale" | "rotate" | "skew");
    if is_function && known.contains(&"transform") {
        return format!("there is no key `{key}`; write `transform = \"{key}(...)\"`");
    }
    let lowercase = key.to_lowercase();
    let nearest = known.iter().min_by_key(|known| strsim::damerau_levenshtein(known, &lowercase));
    format!("there is no key `{key}` here; the nearest is `{}`", nearest.unwrap_or(&""))
}
