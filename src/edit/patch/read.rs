//! Parses a patch from TOML.

use std::ops::{Range, RangeInclusive};
use std::str::FromStr;

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::encoding::EncodedText;
use super::hints::{DECIMAL_COMMA, syntax_hint, unknown_key};
use super::source::Source;
use super::{
    Action, Change, FIRST_VERSION, FORMAT, NEWEST_VERSION, OPAQUE, Patch, SECOND_VERSION, Was,
};
use crate::format::{ColorTransform, Signature};
use crate::geom::{Bounds, Matrix, StoredMatrix};
use crate::notation::Notation;
use crate::scene::Path;

/// The keys that say what a change does. Each change has exactly one of them.
pub(super) const ACTIONS: [&str; 8] =
    ["move", "transform", "set", "alpha", "hide", "color", "stage", "box"];
/// The keys of a change that say what it applies to.
const TARGET_KEYS: [&str; 6] = ["path", "contents", "frames", "was", "at", "children"];
/// The keys that a patch of version 1 cannot have.
const SECOND_VERSION_KEYS: [&str; 3] = ["contents", "box", "children"];
const HEADER_KEYS: [&str; 3] = ["format", "version", "change"];
/// The values that the 15 bits of a colour transform's field can hold.
const COLOR_TERM_RANGE: Range<f64> = -16384.0..16384.0;
const NOT_A_CHANGE: &str = "each change starts with `[[change]]`";

/// A mistake in the text of a patch, and the line that it is on.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("line {line}: {cause}")]
#[non_exhaustive]
#[doc(alias = "ParseError")]
pub struct PatchError {
    /// The line number, counting from 1.
    pub line: usize,
    /// What is wrong, as a message for the user.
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

/// Converts TOML values to a patch, and gives each error its line.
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

    /// Reads the version, which may be written in quotes, and checks that this release knows it.
    fn version(&self, value: &Value<'_>) -> Result<i64, PatchError> {
        let version = match value.get_ref().as_str() {
            Some(text) => text.trim().parse().ok(),
            None => self.number(value).ok(),
        };
        if let Some(known) =
            (FIRST_VERSION..=NEWEST_VERSION).find(|&known| version == Some(known as f64))
        {
            return Ok(known);
        }
        let mut cause = format!(
            "this release reads patches of version {FIRST_VERSION} to version {NEWEST_VERSION}"
        );
        if version.is_some_and(|version| version > NEWEST_VERSION as f64) {
            cause += "; this patch needs a newer swfgeom";
        }
        Err(self.error_at(value, cause))
    }

    /// Reads an opacity, which is a fraction or a percentage.
    fn opacity(&self, value: &Value<'_>) -> Result<f64, PatchError> {
        let percentage = value.get_ref().as_str().and_then(|text| text.strip_suffix('%'));
        match percentage.and_then(|number| number.trim().parse::<f64>().ok()) {
            Some(percentage) if percentage.is_finite() => Ok(percentage / 100.0),
            _ => self.number(value),
        }
    }

    fn error(&self, offset: usize, cause: impl ToString) -> PatchError {
        PatchError { line: self.line(offset), cause: cause.to_string() }
    }

    /// Returns an error on the line of a value.
    fn error_at(&self, value: &Value<'_>, cause: impl ToString) -> PatchError {
        self.error(value.span().start, cause)
    }

    /// Checks that a table has only known keys, and suggests a correction if it does not.
    fn check_keys(&self, table: &DeTable<'_>, known: &[&str]) -> Result<(), PatchError> {
        match table.keys().find(|key| !known.contains(&key.get_ref().as_ref())) {
            Some(key) => Err(self.error(key.span().start, unknown_key(key.get_ref(), known))),
            None => Ok(()),
        }
    }

    fn patch(&self, table: &DeTable<'_>) -> Result<Patch, PatchError> {
        if let Some(format) = table.get("format")
            && format.get_ref().as_str() != Some(FORMAT)
        {
            return Err(self.error_at(format, format!("the format must be \"{FORMAT}\"")));
        }
        // The version is checked before the keys, because it explains why a newer patch has
        // unknown ones.
        let version = table.get("version").map(|version| self.version(version)).transpose()?;
        self.check_keys(table, &HEADER_KEYS)?;
        let Some(version) = version else {
            return Err(self.error(0, format!("a patch starts with `version = {FIRST_VERSION}`")));
        };
        let Some(changes) = table.get("change") else { return Ok(Patch::default()) };
        let list =
            changes.get_ref().as_array().ok_or_else(|| self.error_at(changes, NOT_A_CHANGE))?;
        let changes = list.iter().map(|change| self.change(change, version));
        Ok(Patch::from(changes.collect::<Result<Vec<_>, _>>()?))
    }

    fn change(&self, change: &Value<'_>, version: i64) -> Result<Change, PatchError> {
        let table =
            change.get_ref().as_table().ok_or_else(|| self.error_at(change, NOT_A_CHANGE))?;
        self.check_keys(table, &[&TARGET_KEYS[..], &ACTIONS].concat())?;
        for key in SECOND_VERSION_KEYS {
            if version < SECOND_VERSION
                && let Some(value) = table.get(key)
            {
                let cause = format!(
                    "`{key}` is new in version {SECOND_VERSION}; write `version = {SECOND_VERSION}` at the top of the patch"
                );
                return Err(self.error_at(value, cause));
            }
        }
        let actions: Vec<_> =
            ACTIONS.into_iter().filter_map(|key| Some((key, table.get(key)?))).collect();
        let action = match actions[..] {
            [(key, value)] => self.action(key, value)?,
            [] => {
                let cause = format!("a change needs one of these keys: {}", ACTIONS.join(", "));
                return Err(self.error_at(change, cause));
            }
            [(first, _), (second, value), ..] => {
                let cause = format!("`{first}` and `{second}` each need their own [[change]]");
                return Err(self.error_at(value, cause));
            }
        };
        let path = match (table.get("path"), action) {
            (Some(path), Action::Stage(_)) => {
                return Err(self.error_at(path, "a change of the stage takes no path"));
            }
            (None, Action::Stage(_)) => Path::default(),
            (None, _) => return Err(self.error_at(change, "this change needs a `path`")),
            (Some(path), _) => self.path(path)?,
        };
        if let (Some(frames), Action::TextBox(_)) = (table.get("frames"), action) {
            let cause = "a text field has one box on all frames, so `box` takes no `frames`";
            return Err(self.error_at(frames, cause));
        }
        let contents = match table.get("contents") {
            Some(value) => self.contents(value, action)?,
            None => false,
        };
        Ok(Change {
            path,
            contents,
            children: table
                .get("children")
                .map(|count| self.children(count, contents))
                .transpose()?,
            frames: table.get("frames").map(|frames| self.frames(frames)).transpose()?,
            action,
            was: table.get("was").map(|was| self.was(was, action)).transpose()?,
            at: table.get("at").map(|at| self.frame(at, self.number(at)?)).transpose()?,
            line: Some(self.line(change.span().start)),
        })
    }

    fn contents(&self, value: &Value<'_>, action: Action) -> Result<bool, PatchError> {
        match value.get_ref().as_bool() {
            Some(true) if !action.suits_contents() => {
                let cause = "`contents` goes only with `move`, `transform`, `alpha` or `hide`";
                Err(self.error_at(value, cause))
            }
            Some(contents) => Ok(contents),
            None => Err(self.error_at(value, "`contents` is true or false, without quotes")),
        }
    }

    fn children(&self, value: &Value<'_>, contents: bool) -> Result<u32, PatchError> {
        let count = self.number(value)?;
        if !contents {
            Err(self.error_at(value, "`children` goes only with `contents = true`"))
        } else if f64::from(count as u32) != count {
            Err(self.error_at(value, "the number of children must be a whole number"))
        } else {
            Ok(count as u32)
        }
    }

    /// Reads the left, top, right and bottom edges of a text field's new box.
    fn text_box(&self, value: &Value<'_>) -> Result<Bounds, PatchError> {
        match self.numbers(value) {
            Ok([left, top, right, bottom]) if left <= right && top <= bottom => self.bounds(value),
            Err(error) if value.get_ref().as_array().is_none_or(|list| list.len() != 2) => {
                Err(error)
            }
            _ => {
                Err(self
                    .error_at(value, "a box is written as its edges: [left, top, right, bottom]"))
            }
        }
    }

    fn path(&self, value: &Value<'_>) -> Result<Path, PatchError> {
        let Some(text) = value.get_ref().as_str() else {
            return Err(self.error_at(value, "a path goes in quotes"));
        };
        with_forward_slashes(text).parse().map_err(|error| self.error_at(value, error))
    }

    /// Reads four multipliers and then four offsets.
    fn color(&self, value: &Value<'_>) -> Result<ColorTransform, PatchError> {
        let terms: [f64; 8] = self.numbers(value)?;
        if !terms.iter().all(|term| term.fract() == 0.0 && COLOR_TERM_RANGE.contains(term)) {
            let cause = "the numbers of a colour must be whole numbers from -16384 to 16383";
            return Err(self.error_at(value, cause));
        }
        let [red, green, blue, alpha, add @ ..] = terms.map(|term| term as i16);
        Ok(ColorTransform { multiply: [red, green, blue, alpha], add })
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
                return Err(self.error_at(
                    value,
                    "`hide` can only be true; to show something, write `alpha = 1`",
                ));
            }
            "alpha" => match self.opacity(value)? {
                alpha @ 0.0..=1.0 => Action::Alpha(alpha),
                _ => return Err(self.error_at(value, "alpha runs from 0 to 1")),
            },
            "color" => Action::Color(self.color(value)?),
            "box" => Action::TextBox(self.text_box(value)?),
            _ => Action::Stage(self.bounds(value)?),
        })
    }

    fn was(&self, value: &Value<'_>, action: Action) -> Result<Was, PatchError> {
        match action {
            Action::Transform(_) | Action::Set(_) => self.stored(value).map(Was::Matrix),
            Action::Alpha(_) | Action::Color(_) => {
                self.opacity(value).map(|alpha| Was::Alpha((alpha * OPAQUE).round() as i32))
            }
            Action::Stage(_) => self.bounds(value).map(Was::Stage),
            Action::TextBox(_) => self.bounds(value).map(Was::TextBox),
        }
    }

    fn number(&self, value: &Value<'_>) -> Result<f64, PatchError> {
        let number = match value.get_ref() {
            DeValue::Integer(integer) => i64::from_str_radix(integer.as_str(), integer.radix())
                .ok()
                .map(|integer| integer as f64),
            DeValue::Float(float) => float.as_str().parse().ok(),
            DeValue::String(text) if text.ends_with('%') => {
                let cause = "expected a plain number; only `alpha` takes a percentage, such as 50%";
                return Err(self.error_at(value, cause));
            }
            DeValue::String(text) if text.contains(|next: char| next.is_ascii_digit()) => {
                return Err(self.error_at(
                    value,
                    format!("write the number without quotes ({DECIMAL_COMMA})"),
                ));
            }
            _ => None,
        };
        number
            .filter(|number| number.is_finite())
            .ok_or_else(|| self.error_at(value, "expected a number"))
    }

    fn numbers<const N: usize>(&self, value: &Value<'_>) -> Result<[f64; N], PatchError> {
        let list = value
            .get_ref()
            .as_array()
            .ok_or_else(|| self.error_at(value, format!("expected {N} numbers in brackets")))?;
        let numbers =
            list.iter().map(|number| self.number(number)).collect::<Result<Vec<_>, _>>()?;
        let hint = if numbers.len() > N { format!(" ({DECIMAL_COMMA})") } else { String::new() };
        numbers.try_into().map_err(|_| {
            self.error_at(value, format!("expected {N} numbers, not {}{hint}", list.len()))
        })
    }

    fn matrix(&self, value: &Value<'_>) -> Result<Matrix, PatchError> {
        match value.get_ref().as_str() {
            Some(expression) => {
                Notation::default().matrix(expression).map_err(|error| self.error_at(value, error))
            }
            None => self.numbers(value).map(Matrix::new),
        }
    }

    fn stored(&self, value: &Value<'_>) -> Result<StoredMatrix, PatchError> {
        self.matrix(value)?.to_stored().map_err(|error| self.error_at(value, error))
    }

    fn bounds(&self, value: &Value<'_>) -> Result<Bounds, PatchError> {
        Bounds::from_pixels(self.numbers(value)?)
            .ok_or_else(|| self.error_at(value, "this box is too large"))
    }

    fn frame(&self, value: &Value<'_>, number: f64) -> Result<u32, PatchError> {
        let is_frame = number >= 1.0 && f64::from(number as u32) == number;
        if is_frame {
            Ok(number as u32)
        } else {
            Err(self.error_at(value, "a frame must be a whole number, counting from 1"))
        }
    }

    fn frames(&self, value: &Value<'_>) -> Result<RangeInclusive<u32>, PatchError> {
        let [first, last] = self.numbers(value)?;
        let frames = self.frame(value, first)?..=self.frame(value, last)?;
        if frames.is_empty() {
            Err(self.error_at(value, "the first frame comes after the last"))
        } else {
            Ok(frames)
        }
    }
}
