//! Matrices and numbers as people type them.
//!
//! A matrix is a CSS transform list, whose rightmost function acts first. It has the 2D and 3D
//! functions of CSS, and also `record(HEX)` and `inverse(LIST)`. A number may carry a unit: `px`
//! or `tw`; `deg`, `rad`, `grad` or `turn`; `%`.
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

/// What numbers without a unit mean. By default they are pixels, and degrees clockwise.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Notation {
    /// Lengths are twips.
    pub twips: bool,
    /// Angles in the plane count counter-clockwise.
    pub counter_clockwise: bool,
}

/// What is wrong with a text, and where.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{cause}, at column {} of `{text}`", self.column())]
#[non_exhaustive]
pub struct Error {
    /// The whole text.
    pub text: String,
    /// The bytes of it that are at fault.
    pub span: Range<usize>,
    /// What is wrong with them.
    pub cause: String,
}

impl Error {
    /// The first character at fault, from 1.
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

    /// A transform list.
    pub fn matrix3d(self, text: &str) -> Result<Matrix3D, Error> {
        let mut scanner = Scanner::new(text, self);
        let matrix = functions::list(&mut scanner, 0)?;
        scanner.finish().map(|()| matrix)
    }

    /// A transform list that stays in the plane.
    pub fn matrix(self, text: &str) -> Result<Matrix, Error> {
        let cause = "this leaves the plane, and a movie can only hold a flat matrix";
        self.matrix3d(text)?
            .to_2d()
            .ok_or_else(|| Scanner::new(text, self).error(0..text.len(), cause))
    }

    /// The record, in its own encoding, if the text is one `record(HEX)` and nothing else.
    pub fn record(text: &str) -> Option<MatrixRecord> {
        let mut scanner = Scanner::new(
            text.trim_matches(typography::is_space).strip_prefix("record(")?.strip_suffix(')')?,
            Self::default(),
        );
        functions::record(&mut scanner).ok().filter(|_| scanner.peek().is_none())
    }

    /// Lengths between commas, in pixels. There must be as many as `count` allows.
    pub fn lengths(self, text: &str, count: &[usize]) -> Result<Vec<f64>, Error> {
        self.values(text, count, Scanner::length)
    }

    /// Scale factors between commas. There must be as many as `count` allows.
    pub fn factors(self, text: &str, count: &[usize]) -> Result<Vec<f64>, Error> {
        self.values(text, count, Scanner::factor)
    }

    /// Angles in the plane between commas. There must be as many as `count` allows.
    pub fn angles(self, text: &str, count: &[usize]) -> Result<Vec<Angle>, Error> {
        self.values(text, count, Scanner::plane_angle)
    }

    fn values<'a, T>(
        self,
        text: &'a str,
        count: &[usize],
        read: fn(&Scanner<'a>, &Number<'a>) -> Result<T, Error>,
    ) -> Result<Vec<T>, Error> {
        let mut scanner = Scanner::new(text, self);
        let has_brackets = scanner.eat('[');
        let numbers = scanner.numbers()?;
        if has_brackets {
            scanner.expect(']')?;
        }
        scanner.finish()?;
        scanner.check_count(0..text.len(), "this", numbers.len(), count)?;
        numbers.iter().map(|number| read(&scanner, number)).collect()
    }
}
