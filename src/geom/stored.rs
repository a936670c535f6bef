//! Matrices as a file stores them.

use core::fmt;
use core::ops::Range;

use super::{Fixed, Matrix, PlayerMatrix, Twips};

/// A 2D transform as a file stores it: 16.16 fixed-point factors, and a translation in whole twips.
///
/// It has no arithmetic of its own. Convert it with [`to_player`](Self::to_player) to get the
/// results of Flash Player, or with [`to_matrix`](Self::to_matrix) to calculate in `f64`.
///
/// ```
/// use swfgeom::geom::StoredMatrix;
///
/// let stored = StoredMatrix::from_raw([0x8000, 0, 0, 0x8000, 800, 0]);
/// assert_eq!(stored.to_matrix().to_array(), [0.5, 0.0, 0.0, 0.5, 40.0, 0.0]);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[doc(alias = "MATRIX record", alias = "transform")]
pub struct StoredMatrix {
    /// The field ScaleX: the factor of x in the new x.
    pub a: Fixed,
    /// The field RotateSkew0: the factor of x in the new y.
    pub b: Fixed,
    /// The field RotateSkew1: the factor of y in the new x.
    pub c: Fixed,
    /// The field ScaleY: the factor of y in the new y.
    pub d: Fixed,
    /// The field TranslateX, in twips.
    pub tx: Twips,
    /// The field TranslateY, in twips.
    pub ty: Twips,
}

const TERM_NAMES: [&str; 6] = ["a", "b", "c", "d", "tx", "ty"];
/// The first four terms are factors, and the rest are the translation.
const FACTOR_COUNT: usize = 4;
/// The values that a signed MATRIX field of 31 bits can hold.
const FIELD_RANGE: Range<i32> = -(1 << 30)..1 << 30;

impl StoredMatrix {
    /// The matrix that changes nothing.
    pub const IDENTITY: Self = Self::from_raw([Fixed::ONE.0, 0, 0, Fixed::ONE.0, 0, 0]);

    /// Creates a matrix from the stored integers `[a, b, c, d, tx, ty]`. The factors are in units
    /// of 1/65536, and the translation is in twips.
    pub const fn from_raw([a, b, c, d, tx, ty]: [i32; 6]) -> Self {
        Self { a: Fixed(a), b: Fixed(b), c: Fixed(c), d: Fixed(d), tx: Twips(tx), ty: Twips(ty) }
    }

    /// Returns the stored integers `[a, b, c, d, tx, ty]`. The factors are in units of 1/65536, and
    /// the translation is in twips.
    pub const fn to_raw(self) -> [i32; 6] {
        [self.a.0, self.b.0, self.c.0, self.d.0, self.tx.0, self.ty.0]
    }

    /// Converts to the matrix that Flash Player loads, with the translation still in twips.
    #[inline]
    pub const fn to_player(self) -> PlayerMatrix {
        let factors = [self.a.to_f32(), self.b.to_f32(), self.c.to_f32(), self.d.to_f32()];
        PlayerMatrix::new(factors, self.tx, self.ty)
    }

    /// Converts to a matrix of `f64`, with the translation in pixels. [`Matrix::to_stored`]
    /// converts it back without loss.
    pub const fn to_matrix(self) -> Matrix {
        let Self { a, b, c, d, tx, ty } = self;
        Matrix::new([
            a.to_f64(),
            b.to_f64(),
            c.to_f64(),
            d.to_f64(),
            tx.to_pixels(),
            ty.to_pixels(),
        ])
    }

    /// Fails if a term needs more than the 31 bits that a MATRIX record has.
    pub(crate) fn check_range(self) -> Result<(), OutOfRange> {
        self.to_matrix().to_stored().map(drop)
    }

    pub(super) fn nearest(matrix: Matrix) -> Result<Self, OutOfRange> {
        let mut raw = [0; 6];
        for (index, value) in matrix.to_array().into_iter().enumerate() {
            let unit =
                if index < FACTOR_COUNT { f64::from(Fixed::ONE.0) } else { Twips::PER_PIXEL };
            raw[index] = super::nearest_i32(value * unit)
                .filter(|raw| FIELD_RANGE.contains(raw))
                .ok_or(OutOfRange { term: TERM_NAMES[index], value })?;
        }
        Ok(Self::from_raw(raw))
    }
}

impl Default for StoredMatrix {
    fn default() -> Self {
        Self::IDENTITY
    }
}

/// The error for a term of a matrix that does not fit the 31 bits of a MATRIX field.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct OutOfRange {
    /// The name of the term: `a`, `b`, `c`, `d`, `tx` or `ty`.
    pub term: &'static str,
    /// The value of the term. For `tx` and `ty` it is in pixels.
    pub value: f64,
}

impl fmt::Display for OutOfRange {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { term, value } = self;
        let range = if term.starts_with('t') { "53687091.2 pixels" } else { "16384" };
        write!(f, "{term} = {value} does not fit the 31 bits of a MATRIX field (below ±{range})")
    }
}

impl core::error::Error for OutOfRange {}
