//! Slips in the command line that are common, and whose meaning is certain.

use std::ffi::OsString;

use swfgeom::notation::Notation;
use swfgeom::scene;

/// The flags whose value is a list of numbers, with the most numbers that each takes.
const NUMBER_LISTS: [(&str, usize); 8] = [
    ("--move", 2),
    ("--to", 2),
    ("--pivot", 2),
    ("--scale", 2),
    ("--skew", 2),
    ("--known-scale", 2),
    ("--point", 3),
    ("--rect", 4),
];

/// Joins numbers that were typed as separate words, so that `--move -40 -10` and `--move -40, -10`
/// both mean `--move -40,-10`.
///
/// A file or an object can be called `10` too. So a second number is only taken where the first
/// is incomplete without it: after a comma, or for a flag that needs several.
pub fn join_pairs(arguments: impl Iterator<Item = OsString>) -> Vec<OsString> {
    let mut arguments = arguments.peekable();
    let mut joined = Vec::new();
    while let Some(argument) = arguments.next() {
        let list = NUMBER_LISTS.iter().find(|(flag, _)| argument == *flag);
        joined.push(argument);
        let Some(&(flag, max_count)) = list else { continue };
        let min_count = match flag {
            "--scale" | "--skew" => 1,
            "--point" => 2,
            _ => max_count,
        };
        let mut numbers: Vec<String> = Vec::new();
        while let Some(word) = arguments.peek().and_then(|word| word.to_str()) {
            let is_complete = numbers.len() >= min_count && !ends_with_comma(&numbers);
            let is_negative = word.starts_with('-');
            if numbers.len() == max_count || !is_one_number(word) || is_complete && !is_negative {
                break;
            }
            numbers.push(word.into());
            arguments.next();
        }
        if !numbers.is_empty() {
            let numbers: Vec<&str> =
                numbers.iter().map(|word| word.trim_end_matches(',')).collect();
            joined.push(numbers.join(",").into());
        }
    }
    joined
}

fn ends_with_comma(words: &[String]) -> bool {
    words.last().is_some_and(|word| word.ends_with(','))
}

fn is_one_number(word: &str) -> bool {
    let word = word.strip_suffix(',').unwrap_or(word);
    let notation = Notation::default();
    notation.lengths(word, &[1]).is_ok()
        || notation.factors(word, &[1]).is_ok()
        || notation.angles(word, &[1]).is_ok()
}

/// Removes the comment from a pasted row of `find`. Unlike other shells, cmd.exe passes it on.
pub fn remove_remark(arguments: &mut Vec<OsString>) {
    let Some(start) = arguments.iter().rposition(|word| word == "#") else { return };
    let words: Vec<_> = arguments[start + 1..].iter().map(|word| word.to_string_lossy()).collect();
    let text = words.join(" ");
    if super::find::REMARKS.iter().any(|(_, remark)| *remark == text) {
        arguments.truncate(start);
    }
}

/// Treats `/?`, the usual help flag on Windows, as `--help`.
pub fn translate_help(arguments: &mut [OsString]) {
    // Further on, it could be a pattern for `find`.
    if let [_, word] | [_, _, word] = arguments
        && word == "/?"
    {
        *word = "--help".into();
    }
}

/// A hint for a folder such as `"my mods\"`, whose closing quote Windows takes as a part of the name.
pub fn quote_hint(mut arguments: impl Iterator<Item = OsString>) -> Option<&'static str> {
    let has_lone_quote = |word: OsString| word.to_string_lossy().matches('"').count() == 1;
    (cfg!(windows) && arguments.any(has_lone_quote)).then_some(
        "Windows reads \\\" as a quote inside the name; leave out the backslash at the end of a folder",
    )
}

/// A hint for an object that was not found because its path was typed with backslashes.
pub fn backslash_hint(
    error: &anyhow::Error,
    arguments: impl Iterator<Item = OsString>,
) -> Option<String> {
    let scene::Error::UnknownObject { path: unknown, .. } = super::scene_error(error)? else {
        return None;
    };
    let is_the_path = |text: &String| {
        let path = text.parse::<scene::Path>();
        text.contains('\\') && path.is_ok_and(|path| path.steps.starts_with(&unknown.steps))
    };
    let typed = arguments.filter_map(|word| word.into_string().ok()).find(is_the_path)?;
    let meant = typed.replace('\\', "/");
    Some(format!("the steps of a path are separated by `/`, not by a backslash; try {meant}"))
}
