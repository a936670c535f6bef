//! Writes a patch as TOML.

use std::fmt::{self, Display};

use super::{Action, Change, FORMAT, OPAQUE, Patch, Was, required_version, round_to_decimals};
use crate::geom::{Bounds, Matrix, StoredMatrix, Vec2};

/// Five decimals are enough to read any 16.16 fixed-point number back exactly.
const MATRIX_DECIMALS: i32 = 5;
/// Three decimals are enough to read any multiple of 1/256 back exactly.
const OPACITY_DECIMALS: i32 = 3;
/// Larger numbers get an exponent, because TOML would read them as integers, which end at 2^63.
const MAX_PLAIN_NUMBER: f64 = 1e15;

/// One `key = value` line of a change.
#[derive(PartialEq)]
pub(super) struct KeyValue {
    pub key: &'static str,
    value: String,
}

impl Display for KeyValue {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} = {}", self.key, self.value)
    }
}

fn number(value: f64) -> String {
    if value.abs() < MAX_PLAIN_NUMBER {
        // Adding zero makes a negative zero positive.
        (value + 0.0).to_string()
    } else {
        format!("{value:e}").replace("NaN", "nan")
    }
}

fn list(values: impl IntoIterator<Item = f64>) -> String {
    let numbers: Vec<String> = values.into_iter().map(number).collect();
    format!("[{}]", numbers.join(", "))
}

fn stored_matrix(matrix: StoredMatrix) -> String {
    list(matrix.to_matrix().to_array().map(|term| round_to_decimals(term, MATRIX_DECIMALS)))
}

fn edges(bounds: Bounds) -> String {
    list(bounds.to_pixels().unwrap_or_default())
}

/// Quotes a text. With `ascii_only`, all other characters are written as TOML escapes.
fn string(text: String, ascii_only: bool) -> String {
    if !ascii_only || text.is_ascii() {
        return toml::Value::from(text).to_string();
    }
    let mut quoted = String::from('"');
    for character in text.chars() {
        match character {
            '"' | '\\' => quoted += &format!("\\{character}"),
            ' '..='~' => quoted.push(character),
            ..='\u{ffff}' => quoted += &format!("\\u{:04X}", u32::from(character)),
            _ => quoted += &format!("\\U{:08X}", u32::from(character)),
        }
    }
    quoted + "\""
}

impl Change {
    /// Returns the change as a blank line and a `[[change]]` table, ready to append to a patch.
    pub fn to_toml(&self) -> String {
        self.to_table(false)
    }

    /// Does the same as [`Self::to_toml`], and can escape the characters outside ASCII.
    pub(super) fn to_table(&self, ascii_only: bool) -> String {
        let mut text = String::from("\n[[change]]\n");
        for line in self.key_values(ascii_only) {
            text += &format!("{line}\n");
        }
        text
    }

    /// Returns the lines of the change's table, in the order in which they are written.
    pub(super) fn key_values(&self, ascii_only: bool) -> Vec<KeyValue> {
        let mut lines = Vec::new();
        let mut push = |key, value| lines.push(KeyValue { key, value });
        if !matches!(self.action, Action::Stage(_)) {
            push("path", string(self.path.to_string(), ascii_only));
        }
        if self.contents {
            push("contents", true.to_string());
        }
        if let Some(frames) = &self.frames {
            push("frames", format!("[{}, {}]", frames.start(), frames.end()));
        }
        match self.action {
            Action::Transform(by) if by.with_translation(Vec2::ZERO) == Matrix::IDENTITY => {
                push("move", list([by.tx, by.ty]));
            }
            Action::Transform(by) => push("transform", list(by.to_array())),
            Action::Set(matrix) => push("set", stored_matrix(matrix)),
            Action::Alpha(0.0) => push("hide", true.to_string()),
            Action::Alpha(alpha) => push("alpha", number(alpha)),
            Action::Color(color) => {
                push("color", list(color.multiply.into_iter().chain(color.add).map(f64::from)));
            }
            Action::Stage(stage) => push("stage", edges(stage)),
            Action::TextBox(bounds) => push("box", edges(bounds)),
        }
        match self.was {
            Some(Was::Matrix(matrix)) => push("was", stored_matrix(matrix)),
            Some(Was::Alpha(opacity)) => {
                push(
                    "was",
                    number(round_to_decimals(f64::from(opacity) / OPAQUE, OPACITY_DECIMALS)),
                );
            }
            Some(Was::Stage(bounds) | Was::TextBox(bounds)) => push("was", edges(bounds)),
            None => {}
        }
        if let Some(frame) = self.at {
            push("at", frame.to_string());
        }
        if self.contents
            && let Some(count) = self.children
        {
            push("children", count.to_string());
        }
        lines
    }
}

impl Display for Patch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "format = \"{FORMAT}\"\nversion = {}", required_version(&self.changes))?;
        for change in &self.changes {
            f.write_str(&change.to_toml())?;
        }
        Ok(())
    }
}
