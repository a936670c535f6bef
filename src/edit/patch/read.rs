//! A patch from TOML, as editors and people really write it.

use std::ops::RangeInclusive;
use std::str::FromStr;

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::encoding::EncodedText;
use super::source::Source;
use super::{Action, Change, FIRST_VERSION, FORMAT, NEWEST_VERSION, Patch, Was};
use crate::format::{ColorTransform, Signature};
use crate::geom::{Bounds, Matrix, StoredMatrix};
use crate::notation::Notation;

pub(super) const ACTIONS: [&str; 7] =
    ["move", "transform", "set", "alpha", "hide", "color", "stage"];
const DECIMAL_COMMA: &str = "decimals take a point, not a comma";

/// What is wrong with the text of a patch, and where.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("line {line}: {cause}")]
#[non_exhaustive]
pub struct PatchError {
    /// The line, from 1.
    pub line: usize,
    /// What is wrong there.
    pub cause: String,
}

impl Patch {
    /// Parses a patch file in UTF-8 or UTF-16, with or without a byte-order mark. A file in an
    /// ANSI code page is read too, if only its comments have characters outside ASCII.
    ///
    /// To change the file and keep its comments, use [`PatchFile`](crate::edit::PatchFile).
    ///
    /// # Errors
    ///
    /// Fails if the file is not a valid patch, or is of a newer version than this release reads.
    pub fn from_bytes(file: &[u8]) -> Result<Self, PatchError> {
        parse_file(file).map(|(patch, _)| patch)
    }
}

/// Decodes and parses a patch file.
pub(super) fn parse_file(bytes: &[u8]) -> Result<(Patch, EncodedText), PatchError> {
    if Signature::of(bytes).is_some() {
        return Err(PatchError { line: 1, cause: "this is a movie, not a patch".into() });
    }
    let file = EncodedText::decode(bytes.to_vec());
    let source = Source::new(file.text());
    // A comment in an old code page does no harm, but a name would be misread.
    if let Some(index) = source.lines.iter().position(|line| file.has_undecoded(line.code.clone()))
    {
        let cause = "this is not UTF-8; save the file as UTF-8".into();
        return Err(PatchError { line: index + 1, cause });
    }
    if file.is_truncated() {
        let cause = "the file ends in the middle of a UTF-16 character".into();
        return Err(PatchError { line: source.lines.len(), cause });
    }
    Ok((Reader { source }.parse()?, file))
}

impl FromStr for Patch {
    type Err = PatchError;

    fn from_str(text: &str) -> Result<Self, PatchError> {
        Reader { source: Source::new(text) }.parse()
    }
}

/// Suggests what may be wrong with a line that is not valid TOML.
fn syntax_hint(line: &str) -> Option<String> {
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

/// Replaces each backslash that separates steps, as in `hud\health`, with a slash.
///
/// Letters never need an escape, so a backslash before one can only be a separator.
fn with_forward_slashes(path: &str) -> String {
    let mut result = String::new();
    let mut characters = path.chars();
    while let Some(character) = characters.next() {
        let rest = characters.as_str();
        let starts_name = rest.starts_with(|next: char| next.is_alphabetic() || next == '_');
        if character != '\\' {
            result.push(character);
        } else if starts_name && !rest.starts_with("u{") {
            result.push('/');
        } else {
            result.push(character);
            result.extend(characters.next());
        }
    }
    result
}

type Value<'a> = Spanned<DeValue<'a>>;

struct Reader {
    source: Source,
}

impl Reader {
    fn parse(&self) -> Result<Patch, PatchError> {
        let toml = &self.source.toml;
        let document = DeTable::parse(toml).map_err(|error| {
            let offset = error.span().map_or(0, |span| span.start);
            let line = toml.lines().nth(self.source.line_index(offset)).unwrap_or_default();
            match syntax_hint(line) {
                Some(hint) => self.error(offset, format!("{} ({hint})", error.message())),
                None => self.error(offset, error.message()),
            }
        })?;
        self.patch(document.get_ref())
    }

    fn line(&self, offset: usize) -> usize {
        self.source.line_index(offset) + 1
    }

    /// Checks that this release reads the version, which may be written in quotes.
    fn check_version(&self, value: &Value<'_>) -> Result<(), PatchError> {
        let version = match value.get_ref().as_str() {
            Some(text) => text.trim().parse().ok(),
            None => self.number(value).ok(),
        };
        if (FIRST_VERSION..=NEWEST_VERSION).any(|known| version == Some(known as f64)) {
            return Ok(());
        }
        Err(self
            .wrong(value, format!("this release reads patches of version {NEWEST_VERSION} only")))
    }

    /// Reads an opacity, which is a fraction or a percentage.
    fn opacity(&self, value: &Value<'_>) -> Result<f64, PatchError> {
        let percentage = value.get_ref().as_str().and_then(|text| text.strip_suffix('%'));
        match percentage.and_then(|number| number.trim().parse::<f64>().ok()) {
            Some(percentage) if percentage.is_finite() => Ok(percentage / 100.0),
            _ => self.number(value),
        }
    }

    fn error(&self, at: usize, cause: impl ToString) -> PatchError {
        PatchError { line: self.line(at), cause: cause.to_string() }
    }

    fn wrong(&self, value: &Value<'_>, cause: impl ToString) -> PatchError {
        self.error(value.span().start, cause)
    }

    fn check_keys(&self, table: &DeTable<'_>, known: &[&str]) -> Result<(), PatchError> {
        let Some(key) = table.keys().find(|key| !known.contains(&key.get_ref().as_ref())) else {
            return Ok(());
        };
        let is_function = matches!(key.get_ref().as_ref(), "scale" | "rotate" | "skew");
        if is_function && known.contains(&"transform") {
            return Err(self.error(
                key.span().start,
                format!("there is no key `{key}`; write `transform = \"{key}(...)\"`"),
            ));
        }
        let nearest = known
            .iter()
            .min_by_key(|known| strsim::damerau_levenshtein(known, &key.get_ref().to_lowercase()));
        Err(self.error(
            key.span().start,
            format!("there is no key `{key}` here; the nearest is `{}`", nearest.unwrap_or(&"")),
        ))
    }

    fn patch(&self, table: &DeTable<'_>) -> Result<Patch, PatchError> {
        if let Some(format) =
            table.get("format").filter(|format| format.get_ref().as_str() != Some(FORMAT))
        {
            return Err(self.wrong(format, format!("the format must be \"{FORMAT}\"")));
        }
        // A newer patch may have keys that we do not know, so its version is the better complaint.
        let version = table.get("version");
        if let Some(version) = version {
            self.check_version(version)?;
        }
        self.check_keys(table, &["format", "version", "change"])?;
        version.ok_or_else(|| {
            self.error(0, format!("a patch starts with `version = {FIRST_VERSION}`"))
        })?;
        let Some(changes) = table.get("change") else { return Ok(Patch::default()) };
        let list = changes
            .get_ref()
            .as_array()
            .ok_or_else(|| self.wrong(changes, "each change starts with `[[change]]`"))?;
        list.iter()
            .map(|change| self.change(change))
            .collect::<Result<Vec<_>, _>>()
            .map(Patch::from)
    }

    fn change(&self, change: &Value<'_>) -> Result<Change, PatchError> {
        let table = change
            .get_ref()
            .as_table()
            .ok_or_else(|| self.wrong(change, "each change starts with `[[change]]`"))?;
        self.check_keys(table, &[&["path", "frames", "was", "at"][..], &ACTIONS].concat())?;
        let given: Vec<_> =
            ACTIONS.into_iter().flat_map(|key| Some((key, table.get(key)?))).collect();
        let action = match given[..] {
            [(key, value)] => self.action(key, value)?,
            [] => {
                return Err(
                    self.wrong(change, format!("a change needs one of {}", ACTIONS.join(", ")))
                );
            }
            [(one, _), (other, value), ..] => {
                return Err(
                    self.wrong(value, format!("`{one}` and `{other}` need a [[change]] each"))
                );
            }
        };
        let path = match (table.get("path"), action) {
            (Some(path), Action::Stage(_)) => {
                return Err(self.wrong(path, "a change of the stage takes no path"));
            }
            (None, Action::Stage(_)) => Default::default(),
            (None, _) => return Err(self.wrong(change, "this change needs a `path`")),
            (Some(path), _) => {
                let text = path
                    .get_ref()
                    .as_str()
                    .ok_or_else(|| self.wrong(path, "a path goes in quotes"))?;
                with_forward_slashes(text).parse().map_err(|error| self.wrong(path, error))?
            }
        };
        Ok(Change {
            path,
            frames: table.get("frames").map(|frames| self.frames(frames)).transpose()?,
            action,
            was: table.get("was").map(|was| self.was(was, action)).transpose()?,
            at: table.get("at").map(|at| self.frame(at, self.number(at)?)).transpose()?,
            line: Some(self.line(change.span().start)),
        })
    }

    fn action(&self, key: &str, value: &Value<'_>) -> Result<Action, PatchError> {
        Ok(match key {
            "move" => {
                self.numbers(value).map(|[dx, dy]| Action::Transform(Matrix::translate(dx, dy)))?
            }
            "transform" => Action::Transform(self.matrix(value)?),
            "set" => Action::Set(self.stored(value)?),
            "hide" if value.get_ref().as_bool() == Some(true) => Action::Alpha(0.0),
            "hide" => {
                return Err(self.wrong(
                    value,
                    "`hide` can only be true; to show something, write `alpha = 1`",
                ));
            }
            "alpha" => match self.opacity(value)? {
                alpha @ 0.0..=1.0 => Action::Alpha(alpha),
                _ => return Err(self.wrong(value, "alpha runs from 0 to 1")),
            },
            "color" => {
                let terms: [f64; 8] = self.numbers(value)?;
                if terms
                    .iter()
                    .any(|term| term.fract() != 0.0 || !(-16384.0..16384.0).contains(term))
                {
                    return Err(
                        self.wrong(value, "a colour's terms are whole numbers below ±16384")
                    );
                }
                let group = |start: usize| std::array::from_fn(|at| terms[start + at] as i16);
                Action::Color(ColorTransform { multiply: group(0), add: group(4) })
            }
            _ => Action::Stage(self.bounds(value)?),
        })
    }

    fn was(&self, value: &Value<'_>, action: Action) -> Result<Was, PatchError> {
        match action {
            Action::Transform(_) | Action::Set(_) => self.stored(value).map(Was::Matrix),
            Action::Alpha(_) | Action::Color(_) => {
                self.opacity(value).map(|alpha| Was::Alpha((alpha * 256.0).round() as i32))
            }
            Action::Stage(_) => self.bounds(value).map(Was::Stage),
        }
    }

    fn number(&self, value: &Value<'_>) -> Result<f64, PatchError> {
        let number = match value.get_ref() {
            DeValue::Integer(whole) => {
                i64::from_str_radix(whole.as_str(), whole.radix()).ok().map(|whole| whole as f64)
            }
            DeValue::Float(real) => real.as_str().parse().ok(),
            DeValue::String(text) if text.ends_with('%') => {
                let cause = "expected a plain number; only `alpha` takes a percentage, such as 50%";
                return Err(self.wrong(value, cause));
            }
            DeValue::String(_) => {
                return Err(
                    self.wrong(value, format!("a number takes no quotes, and {DECIMAL_COMMA}"))
                );
            }
            _ => None,
        };
        number
            .filter(|number| number.is_finite())
            .ok_or_else(|| self.wrong(value, "expected a number"))
    }

    fn numbers<const N: usize>(&self, value: &Value<'_>) -> Result<[f64; N], PatchError> {
        let list = value
            .get_ref()
            .as_array()
            .ok_or_else(|| self.wrong(value, format!("expected {N} numbers in brackets")))?;
        let numbers =
            list.iter().map(|number| self.number(number)).collect::<Result<Vec<_>, _>>()?;
        let hint = if numbers.len() > N { format!(" ({DECIMAL_COMMA})") } else { String::new() };
        numbers.try_into().map_err(|_| {
            self.wrong(value, format!("expected {N} numbers, not {}{hint}", list.len()))
        })
    }

    fn matrix(&self, value: &Value<'_>) -> Result<Matrix, PatchError> {
        match value.get_ref().as_str() {
            Some(expression) => {
                Notation::default().matrix(expression).map_err(|error| self.wrong(value, error))
            }
            None => self.numbers(value).map(Matrix::new),
        }
    }

    fn stored(&self, value: &Value<'_>) -> Result<StoredMatrix, PatchError> {
        self.matrix(value)?.to_stored().map_err(|error| self.wrong(value, error))
    }

    fn bounds(&self, value: &Value<'_>) -> Result<Bounds, PatchError> {
        Bounds::from_pixels(self.numbers(value)?)
            .ok_or_else(|| self.wrong(value, "this box is too large"))
    }

    fn frame(&self, value: &Value<'_>, number: f64) -> Result<u32, PatchError> {
        let is_frame = number >= 1.0 && f64::from(number as u32) == number;
        is_frame
            .then_some(number as u32)
            .ok_or_else(|| self.wrong(value, "frames are whole numbers from 1"))
    }

    fn frames(&self, value: &Value<'_>) -> Result<RangeInclusive<u32>, PatchError> {
        let [first, last] = self.numbers(value)?;
        let frames = self.frame(value, first)?..=self.frame(value, last)?;
        if frames.is_empty() {
            Err(self.wrong(value, "the first frame comes after the last"))
        } else {
            Ok(frames)
        }
    }
}
