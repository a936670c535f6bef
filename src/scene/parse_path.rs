//! Parsing a path from text.

use std::str::FromStr;

use super::Error;
use super::path::{Path, Root, Step, is_number};

/// Splits at the first `mark` that no backslash escapes.
pub(super) fn split(text: &str, mark: char) -> Option<(&str, &str)> {
    let mut escaped = false;
    let is_mark = |character| {
        let found = character == mark && !escaped;
        escaped = character == '\\' && !escaped;
        found
    };
    text.split_once(is_mark)
}

type Parsed<T> = Result<T, &'static str>;

fn unescape(mut text: &str) -> Parsed<String> {
    let mut name = String::new();
    while let Some((plain, rest)) = text.split_once('\\') {
        name.push_str(plain);
        let (character, rest) = match rest.strip_prefix("u{") {
            Some(code) => code
                .split_once('}')
                .and_then(|(hex, rest)| {
                    Some((char::from_u32(u32::from_str_radix(hex, 16).ok()?)?, rest))
                })
                .ok_or(r"`\u{` must be followed by a character's number in hex, and `}`")?,
            None => {
                let mut characters = rest.chars();
                (characters.next().ok_or("it ends in a backslash")?, characters.as_str())
            }
        };
        name.push(character);
        text = rest;
    }
    Ok(name + text)
}

fn parse_step(text: &str) -> Parsed<Step> {
    let (text, frame) = split(text, '~').map_or((text, None), |(text, frame)| (text, Some(frame)));
    let (name, depth) = split(text, '@').map_or((text, None), |(name, depth)| (name, Some(depth)));
    let depth = depth.map(str::parse).transpose();
    let frame = frame.map(str::parse::<std::num::NonZeroU32>).transpose();
    let step = Step {
        name: Some(unescape(name)?).filter(|name| !name.is_empty()),
        depth: depth.or(Err(r"`@` must be followed by a depth (in a name, write `\@`)"))?,
        frame: frame
            .or(Err(r"`~` must be followed by a frame from 1 (in a name, write `\~`)"))?
            .map(u32::from),
    };
    if step.name.is_none() && step.depth.is_none() {
        Err("each step needs a name or a depth")
    } else {
        Ok(step)
    }
}

fn parse_path(text: &str) -> Parsed<Path> {
    let symbol = split(text, ':').filter(|(symbol, _)| split(symbol, '/').is_none());
    let root = match symbol {
        None | Some(("", _)) => Root::Main,
        Some((id, _)) if is_number(id) => Root::Id(id.parse().or(Err("ids go up to 65535"))?),
        Some((name, _)) => Root::Name(unescape(name)?),
    };
    let steps = symbol.map_or(text, |(_, steps)| steps);
    let (mut path, mut rest) = (Path::from(root), steps.strip_prefix('/').unwrap_or(steps));
    while !rest.is_empty() {
        let step;
        (step, rest) = split(rest, '/').unwrap_or((rest, ""));
        path.steps.push(parse_step(step)?);
    }
    Ok(path)
}

impl FromStr for Path {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        parse_path(text).map_err(|cause| Error::Syntax { text: text.into(), cause })
    }
}
