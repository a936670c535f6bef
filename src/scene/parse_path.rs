//! Parsing a path from text.

use std::num::NonZeroU32;
use std::str::FromStr;

use super::Error;
use super::path::{Path, Root, Step, is_number};

/// The error is the cause, in words for the user.
type Parsed<T> = Result<T, &'static str>;

/// Splits the text at the first `separator` that is not escaped by a backslash.
pub(super) fn split(text: &str, separator: char) -> Option<(&str, &str)> {
    let mut is_escaped = false;
    text.split_once(|character| {
        let is_separator = character == separator && !is_escaped;
        is_escaped = character == '\\' && !is_escaped;
        is_separator
    })
}

/// Splits off what follows the first unescaped `separator`, if there is one.
fn split_suffix(text: &str, separator: char) -> (&str, Option<&str>) {
    match split(text, separator) {
        Some((before, after)) => (before, Some(after)),
        None => (text, None),
    }
}

fn unescape(mut text: &str) -> Parsed<String> {
    let mut name = String::new();
    while let Some((plain, escape)) = text.split_once('\\') {
        let (character, rest) = parse_escape(escape)?;
        name.push_str(plain);
        name.push(character);
        text = rest;
    }
    Ok(name + text)
}

/// Parses what follows a backslash. Returns the character and the rest of the text.
fn parse_escape(text: &str) -> Parsed<(char, &str)> {
    const BAD_CODE_POINT: &str = r"`\u{` must be followed by a character's number in hex, and `}`";
    let Some(code_point) = text.strip_prefix("u{") else {
        let mut characters = text.chars();
        let character = characters.next().ok_or("it ends in a backslash")?;
        return Ok((character, characters.as_str()));
    };
    let (hex, rest) = code_point.split_once('}').ok_or(BAD_CODE_POINT)?;
    let character = u32::from_str_radix(hex, 16).ok().and_then(char::from_u32);
    Ok((character.ok_or(BAD_CODE_POINT)?, rest))
}

fn parse_step(text: &str) -> Parsed<Step> {
    const BAD_DEPTH: &str = r"`@` must be followed by a depth (in a name, write `\@`)";
    const BAD_FRAME: &str = r"`~` must be followed by a frame from 1 (in a name, write `\~`)";
    let (text, frame) = split_suffix(text, '~');
    let (name, depth) = split_suffix(text, '@');
    let mut step = Step::default();
    if !name.is_empty() {
        step.name = Some(unescape(name)?);
    }
    if let Some(depth) = depth {
        step.depth = Some(depth.parse().map_err(|_| BAD_DEPTH)?);
    }
    if let Some(frame) = frame {
        step.frame = Some(frame.parse::<NonZeroU32>().map_err(|_| BAD_FRAME)?.get());
    }
    if step.name.is_none() && step.depth.is_none() {
        return Err("each step needs a name or a depth");
    }
    Ok(step)
}

fn parse_root(text: &str) -> Parsed<Root> {
    if text.is_empty() {
        Ok(Root::Main)
    } else if is_number(text) {
        text.parse().map(Root::Id).map_err(|_| "ids go up to 65535")
    } else {
        unescape(text).map(Root::Name)
    }
}

fn parse_path(text: &str) -> Parsed<Path> {
    // A colon only ends the root's name if it comes before the first slash.
    let (root, steps) = match split(text, ':') {
        Some((root, steps)) if split(root, '/').is_none() => (parse_root(root)?, steps),
        _ => (Root::Main, text),
    };
    let mut path = Path::from(root);
    let mut rest = steps.strip_prefix('/').unwrap_or(steps);
    while !rest.is_empty() {
        let (step, later_steps) = split_suffix(rest, '/');
        path.steps.push(parse_step(step)?);
        rest = later_steps.unwrap_or_default();
    }
    Ok(path)
}

impl FromStr for Path {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        parse_path(text).map_err(|cause| Error::Syntax { text: text.into(), cause })
    }
}
