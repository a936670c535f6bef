//! Parses matrices and numbers as people type them.
//!
//! A matrix is a CSS transform list, whose rightmost function applies first. The list may contain
//! the 2D and 3D functions of CSS, `record(HEX)`, `inverse(LIST)`, and 6 or 16 numbers in square
//! brackets. A number may have a unit: `px` or `tw` for a length, `deg`, `rad`, `grad` or `turn`
//! for an angle, and `%` for a factor. Typographic minus signs and spaces are read as plain ones.
//!
//! ```
//! use swfgeom::notation::Notation;
//!
//! let matrix = Notation::default().matrix("translate(200tw, 5) rotate(0.25turn) scale(50%)")?;
//! assert_eq!(matrix.to_array(), [0.0, 0.5, -0.5, 0.0, 10.0, 5.0]);
//!
//! let error = Notation::default().matrix("scale(2) rotat(30)").unwrap_err();
//! assert_eq!(error.span, 9..14);
//! # Ok::<(), swfgeom::notation::Error>(())
//! ```

mod functions;
mod scanner;
pub(crate) mod typography;

use std::ops::Range;

use crate::format::MatrixRecord;
use crate::geom::space::Matrix3D;
use crate::geom::{Angle, Matrix};
use scanner::{Number, Scanner};

/// A parser for matrices and numbers, with the settings that say what a number without a unit
/// means. By default, lengths are pixels and angles are degrees clockwise.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
#[doc(alias = "parse", alias = "parser", alias = "CSS transform")]
pub struct Notation {
    /// Whether lengths without a unit are twips instead of pixels.
    pub twips: bool,
    /// Whether angles in the plane count counter-clockwise instead of clockwise.
    pub counter_clockwise: bool,
}

/// A mistake in a typed matrix or number, and where it is.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{cause}, at column {} of `{text}`", self.column())]
#[non_exhaustive]
#[doc(alias = "ParseError")]
pub struct Error {
    /// The whole text that was being parsed.
    pub text: String,
    /// The byte range of the mistake in `text`.
    pub span: Range<usize>,
    /// What is wrong, as a message for the user.
    pub cause: String,
}

impl Error {
    /// Returns the position of the mistake in characters, counting from 1.
    pub fn column(&self) -> usize {
        self.text.char_indices().take_while(|&(at, _)| at < self.span.start).count() + 1
    }
}

impl Notation {
    /// Sets whether lengths without a unit are twips instead of pixels.
    #[must_use]
    pub fn with_twips(self, twips: bool) -> Self {
        Self { twips, ..self }
    }

    /// Sets whether angles in the plane count counter-clockwise instead of clockwise.
    #[must_use]
    pub fn with_counter_clockwise(self, counter_clockwise: bool) -> Self {
        Self { counter_clockwise, ..self }
    }

    /// Parses a transform list as a 4x4 matrix, with its translation in pixels.
    ///
    /// # Errors
    ///
    /// Fails if the text is not a valid transform list, inverts a singular matrix, or gives a term
    /// that is not finite.
    pub fn matrix3d(self, text: &str) -> Result<Matrix3D, Error> {
        let mut scanner = Scanner::new(text, self);
        let matrix = functions::list(&mut scanner, 0)?;
        scanner.finish()?;
        Ok(matrix)
    }

    /// Parses a transform list as a 2D matrix, with its translation in pixels.
    ///
    /// # Errors
    ///
    /// Fails as [`matrix3d`](Self::matrix3d) does, and also if the result moves points out of the
    /// plane.
    pub fn matrix(self, text: &str) -> Result<Matrix, Error> {
        let cause = "this transform leaves the plane, but a movie can only store a 2D matrix";
        self.matrix3d(text)?
            .to_2d()
            .ok_or_else(|| Scanner::new(text, self).error(0..text.len(), cause))
    }

    /// Parses a text that is a single `record(HEX)`, and keeps the record's own bit widths. Returns
    /// `None` for any other text.
    pub fn record(text: &str) -> Option<MatrixRecord> {
        let hex =
            text.trim_matches(typography::is_space).strip_prefix("record(")?.strip_suffix(')')?;
        let mut scanner = Scanner::new(hex, Self::default());
        let record = functions::record(&mut scanner).ok()?;
        scanner.finish().ok()?;
        Some(record)
    }

    /// Parses a list of lengths, such as `10, 200tw`, and returns them in pixels.
    ///
    /// # Errors
    ///
    /// Fails if an item is not a length, or if the number of items is not one of those in `count`.
    pub fn lengths(self, text: &str, count: &[usize]) -> Result<Vec<f64>, Error> {
        self.values(text, count, Scanner::length)
    }

    /// Parses a list of scale factors, such as `2, 50%`. A factor of 1 is the original size.
    ///
    /// # Errors
    ///
    /// Fails if an item is not a factor, or if the number of items is not one of those in `count`.
    pub fn factors(self, text: &str, count: &[usize]) -> Result<Vec<f64>, Error> {
        self.values(text, count, Scanner::factor)
    }

    /// Parses a list of angles in the plane, such as `30, 0.5rad`, and returns them as clockwise
    /// angles.
    ///
    /// # Errors
    ///
    /// Fails if an item is not an angle, or if the number of items is not one of those in `count`.
    pub fn angles(self, text: &str, count: &[usize]) -> Result<Vec<Angle>, Error> {
        self.values(text, count, Scanner::plane_angle)
    }

    /// Parses a list of numbers, which may be in square brackets, and applies `convert` to each.
    fn values<'a, T>(
        self,
        text: &'a str,
        count: &[usize],
        convert: fn(&Scanner<'a>, &Number<'a>) -> Result<T, Error>,
    ) -> Result<Vec<T>, Error> {
        let mut scanner = Scanner::new(text, self);
        let has_brackets = scanner.eat('[');
        let numbers = scanner.numbers()?;
        if has_brackets {
            scanner.expect(']')?;
        }
        scanner.finish()?;
        scanner.check_count(0..text.len(), "this", numbers.len(), count)?;
        numbers.iter().map(|number| convert(&scanner, number)).collect()
    }
}
