//! Words, numbers and their units.

use std::ops::Range;

use super::typography::{is_invisible, is_minus, is_space};
use super::{Error, Notation};
use crate::geom::{Angle, Twips};

pub(super) struct Number<'a> {
    value: f64,
    unit: &'a str,
    pub span: Range<usize>,
}

pub(super) struct Scanner<'a> {
    text: &'a str,
    pub at: usize,
    notation: Notation,
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a str, notation: Notation) -> Self {
        Self { text, at: 0, notation }
    }

    pub fn error(&self, span: Range<usize>, cause: impl Into<String>) -> Error {
        Error { text: self.text.into(), span, cause: cause.into() }
    }

    /// An error about the next character.
    pub fn expected(&mut self, what: &str) -> Error {
        let width = self.peek().map_or(0, char::len_utf8);
        self.error(self.at..self.at + width, format!("expected {what}"))
    }

    pub fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let rest = &self.text[self.at..];
        let taken = &rest[..rest.find(|character| !wanted(character)).unwrap_or(rest.len())];
        self.at += taken.len();
        taken
    }

    /// The next character that is not white space.
    pub fn peek(&mut self) -> Option<char> {
        self.take_while(is_space);
        self.text[self.at..].chars().next()
    }

    pub fn eat(&mut self, mark: char) -> bool {
        let found = self.peek() == Some(mark);
        self.at += if found { mark.len_utf8() } else { 0 };
        found
    }

    pub fn expect(&mut self, mark: char) -> Result<(), Error> {
        if self.eat(mark) { Ok(()) } else { Err(self.expected(&format!("`{mark}`"))) }
    }

    pub fn finish(&mut self) -> Result<(), Error> {
        if self.peek().is_none() { Ok(()) } else { Err(self.expected("nothing more")) }
    }

    /// Numbers between commas or spaces, up to a closing bracket or the end.
    pub fn numbers(&mut self) -> Result<Vec<Number<'a>>, Error> {
        let mut numbers = vec![self.number()?];
        while self.eat(',') || !matches!(self.peek(), None | Some(')' | ']')) {
            numbers.push(self.number()?);
        }
        Ok(numbers)
    }

    fn number(&mut self) -> Result<Number<'a>, Error> {
        self.peek();
        let start = self.at;
        // No unit starts with an e, so that is always an exponent.
        let typed = self.take_while(|next| {
            next.is_ascii_digit() || "+.eE".contains(next) || is_minus(next) || is_invisible(next)
        });
        let digits = typed.replace(is_minus, "-").replace(is_invisible, "");
        if digits.is_empty() {
            return Err(self.expected("a number"));
        }
        let unit =
            self.take_while(|character| character.is_alphabetic() || "%°".contains(character));
        let span = start..self.at;
        match digits.parse::<f64>() {
            Ok(value) if value.is_finite() => Ok(Number { value, unit, span }),
            Ok(_) => Err(self.error(span, "this number is too large")),
            Err(_) => Err(self.error(span, "this is not a number")),
        }
    }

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
        let hint = if allowed.iter().all(|&most| given > most) {
            " (decimals take a point, not a comma)"
        } else {
            ""
        };
        Err(self.error(span, format!("{what} takes {counts} {noun}, not {given}{hint}")))
    }

    fn wrong_unit(&self, number: &Number<'_>, right: &str) -> Error {
        self.error(number.span.clone(), format!("`{}` is no unit for {right}", number.unit))
    }

    pub fn length(&self, number: &Number<'a>) -> Result<f64, Error> {
        match number.unit.to_ascii_lowercase().as_str() {
            "" if !self.notation.twips => Ok(number.value),
            "px" => Ok(number.value),
            "" | "tw" => Ok(number.value / Twips::PER_PIXEL),
            _ => Err(self.wrong_unit(number, "a length, which takes px or tw")),
        }
    }

    pub fn factor(&self, number: &Number<'a>) -> Result<f64, Error> {
        match number.unit {
            "" => Ok(number.value),
            "%" => Ok(number.value / 100.0),
            _ => Err(self.wrong_unit(number, "a factor, which takes none or %")),
        }
    }

    pub fn angle(&self, number: &Number<'a>) -> Result<Angle, Error> {
        match number.unit.to_ascii_lowercase().as_str() {
            "" | "deg" | "°" => Ok(Angle::from_degrees(number.value)),
            "rad" => Ok(Angle::from_radians(number.value)),
            "grad" => Ok(Angle::from_degrees(number.value * 0.9)),
            "turn" => Ok(Angle::from_degrees(number.value * 360.0)),
            _ => Err(self.wrong_unit(number, "an angle, which takes deg, rad, grad or turn")),
        }
    }

    /// An angle that the notation may count the other way round.
    pub fn plane_angle(&self, number: &Number<'a>) -> Result<Angle, Error> {
        self.angle(number).map(|angle| if self.notation.counter_clockwise { -angle } else { angle })
    }
}
