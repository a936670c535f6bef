//! Reads words, numbers and units from a text.

use std::ops::Range;

use super::typography::{is_invisible, is_minus, is_space};
use super::{Error, Notation};
use crate::geom::{Angle, Twips};

const DEGREES_PER_GRAD: f64 = 0.9;

/// A number as it was typed. Its unit is empty if it has none.
pub(super) struct Number<'a> {
    value: f64,
    unit: &'a str,
    pub span: Range<usize>,
}

/// A cursor in the text that is being parsed.
pub(super) struct Scanner<'a> {
    text: &'a str,
    /// The byte offset of the next character.
    pub offset: usize,
    notation: Notation,
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a str, notation: Notation) -> Self {
        Self { text, offset: 0, notation }
    }

    pub fn error(&self, span: Range<usize>, cause: impl Into<String>) -> Error {
        Error { text: self.text.into(), span, cause: cause.into() }
    }

    /// Returns an error that points at the next character.
    pub fn expected(&mut self, what: &str) -> Error {
        let width = self.peek().map_or(0, char::len_utf8);
        self.error(self.offset..self.offset + width, format!("expected {what}"))
    }

    /// Consumes and returns the characters that match.
    pub fn take_while(&mut self, matches: impl Fn(char) -> bool) -> &'a str {
        let rest = &self.text[self.offset..];
        let taken = &rest[..rest.find(|character| !matches(character)).unwrap_or(rest.len())];
        self.offset += taken.len();
        taken
    }

    /// Skips white space, and returns the next character without consuming it.
    pub fn peek(&mut self) -> Option<char> {
        self.take_while(is_space);
        self.text[self.offset..].chars().next()
    }

    /// Consumes the next character if it is `expected`, and returns whether it was.
    pub fn eat(&mut self, expected: char) -> bool {
        let found = self.peek() == Some(expected);
        if found {
            self.offset += expected.len_utf8();
        }
        found
    }

    pub fn expect(&mut self, expected: char) -> Result<(), Error> {
        if self.eat(expected) { Ok(()) } else { Err(self.expected(&format!("`{expected}`"))) }
    }

    /// Checks that the whole text has been read.
    pub fn finish(&mut self) -> Result<(), Error> {
        if self.peek().is_none() { Ok(()) } else { Err(self.expected("the end of the text")) }
    }

    /// Reads one or more numbers separated by commas or spaces, up to a closing bracket or the end.
    pub fn numbers(&mut self) -> Result<Vec<Number<'a>>, Error> {
        let mut numbers = vec![self.number()?];
        while self.eat(',') || !matches!(self.peek(), None | Some(')' | ']')) {
            numbers.push(self.number()?);
        }
        Ok(numbers)
    }

    fn number(&mut self) -> Result<Number<'a>, Error> {
        self.peek();
        let start = self.offset;
        // No unit starts with `e`, so an `e` always starts an exponent.
        let typed = self.take_while(|next| {
            next.is_ascii_digit() || "+.eE".contains(next) || is_minus(next) || is_invisible(next)
        });
        let digits = typed.replace(is_minus, "-").replace(is_invisible, "");
        if digits.is_empty() {
            return Err(self.expected("a number"));
        }
        let unit =
            self.take_while(|character| character.is_alphabetic() || "%°".contains(character));
        let span = start..self.offset;
        match digits.parse::<f64>() {
            Ok(value) if value.is_finite() => Ok(Number { value, unit, span }),
            Ok(_) => Err(self.error(span, "this number is too large")),
            Err(_) => Err(self.error(span, "this is not a number")),
        }
    }

    /// Checks that `what` was given one of the allowed numbers of arguments.
    pub fn check_count(
        &self,
        span: Range<usize>,
        what: &str,
        given: usize,
        allowed: &[usize],
    ) -> Result<(), Error> {
        if allowed.contains(&given) {
            return Ok(());
        }
        let counts = allowed.iter().map(usize::to_string).collect::<Vec<_>>().join(" or ");
        let noun = if allowed == [1] { "number" } else { "numbers" };
        let hint = if allowed.iter().all(|&count| given > count) {
            " (decimals take a point, not a comma)"
        } else {
            ""
        };
        Err(self.error(span, format!("{what} takes {counts} {noun}, not {given}{hint}")))
    }

    fn wrong_unit(&self, number: &Number<'_>, quantity: &str) -> Error {
        self.error(number.span.clone(), format!("`{}` is not a unit for {quantity}", number.unit))
    }

    /// Converts a number to a length in pixels.
    pub fn length(&self, number: &Number<'a>) -> Result<f64, Error> {
        match number.unit.to_ascii_lowercase().as_str() {
            "" if !self.notation.twips => Ok(number.value),
            "px" => Ok(number.value),
            "" | "tw" => Ok(number.value / Twips::PER_PIXEL),
            _ => Err(self.wrong_unit(number, "a length, which takes px or tw")),
        }
    }

    /// Converts a number to a scale factor.
    pub fn factor(&self, number: &Number<'a>) -> Result<f64, Error> {
        match number.unit {
            "" => Ok(number.value),
            "%" => Ok(number.value / 100.0),
            _ => Err(self.wrong_unit(number, "a factor, which is a plain number or a percentage")),
        }
    }

    /// Converts a number to an angle, whatever direction the notation counts in.
    pub fn angle(&self, number: &Number<'a>) -> Result<Angle, Error> {
        match number.unit.to_ascii_lowercase().as_str() {
            "" | "deg" | "°" => Ok(Angle::from_degrees(number.value)),
            "rad" => Ok(Angle::from_radians(number.value)),
            "grad" => Ok(Angle::from_degrees(number.value * DEGREES_PER_GRAD)),
            "turn" => Ok(Angle::from_degrees(number.value * 360.0)),
            _ => Err(self.wrong_unit(number, "an angle, which takes deg, rad, grad or turn")),
        }
    }

    /// Converts a number to a clockwise angle in the plane, negating it if the notation counts
    /// counter-clockwise.
    pub fn plane_angle(&self, number: &Number<'a>) -> Result<Angle, Error> {
        let angle = self.angle(number)?;
        Ok(if self.notation.counter_clockwise { -angle } else { angle })
    }
}
