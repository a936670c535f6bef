//! Parses the functions of a transform list.

use std::ops::Range;

use super::Error;
use super::scanner::{Number, Scanner};
use crate::format::MatrixRecord;
use crate::geom::space::{Matrix3D, Vec3};
use crate::geom::{Angle, Matrix, Vec2};

/// How deeply `inverse(...)` may be nested.
const MAX_DEPTH: usize = 64;

/// The indices of the translation among the 16 terms of `matrix3d()`.
const TRANSLATION_TERMS: Range<usize> = 12..15;

/// The name of each function, and how many numbers it may take.
const FUNCTIONS: [(&str, &[usize]); 23] = [
    ("translate", &[1, 2]),
    ("translateX", &[1]),
    ("translateY", &[1]),
    ("translateZ", &[1]),
    ("translate3d", &[3]),
    ("scale", &[1, 2]),
    ("scaleX", &[1]),
    ("scaleY", &[1]),
    ("scaleZ", &[1]),
    ("scale3d", &[3]),
    ("rotate", &[1, 3]),
    ("rotateX", &[1]),
    ("rotateY", &[1]),
    ("rotateZ", &[1]),
    ("rotate3d", &[4]),
    ("skew", &[1, 2]),
    ("skewX", &[1]),
    ("skewY", &[1]),
    ("matrix", &[6]),
    ("matrix3d", &[16]),
    ("perspective", &[1]),
    ("record", &[]),
    ("inverse", &[]),
];

/// Parses functions up to a closing bracket or the end, and returns their product. `depth` is the
/// number of `inverse(...)` around them.
pub(super) fn list(scanner: &mut Scanner<'_>, depth: usize) -> Result<Matrix3D, Error> {
    let mut product = Matrix3D::IDENTITY;
    loop {
        scanner.peek();
        let start = scanner.offset;
        product = product * function(scanner, depth)?;
        if !product.is_finite() {
            return Err(scanner.error(start..scanner.offset, "this makes the matrix infinite"));
        }
        if !scanner.eat(',') && matches!(scanner.peek(), None | Some(')')) {
            return Ok(product);
        }
    }
}

/// Parses one function, or one matrix in square brackets.
fn function(scanner: &mut Scanner<'_>, depth: usize) -> Result<Matrix3D, Error> {
    if scanner.eat('[') {
        return array(scanner);
    }
    if !scanner.peek().is_some_and(char::is_alphabetic) {
        return Err(scanner.expected("a function, such as translate(10, 0)"));
    }
    let start = scanner.offset;
    let word = scanner.take_while(char::is_alphanumeric);
    if word.eq_ignore_ascii_case("none") {
        return Ok(Matrix3D::IDENTITY);
    }
    let Some(&(name, counts)) = FUNCTIONS.iter().find(|(name, _)| name.eq_ignore_ascii_case(word))
    else {
        let nearest = FUNCTIONS
            .map(|(name, _)| name)
            .into_iter()
            .min_by_key(|name| strsim::levenshtein(name, word));
        let cause = format!(
            "there is no function `{word}`; the nearest is `{}`",
            nearest.unwrap_or_default()
        );
        return Err(scanner.error(start..scanner.offset, cause));
    };
    scanner.expect('(')?;
    let matrix = match name {
        "record" => record(scanner)?.matrix().to_matrix().into(),
        "inverse" if depth == MAX_DEPTH => {
            return Err(scanner.error(
                start..scanner.offset,
                format!("`inverse` is nested more deeply than the limit of {MAX_DEPTH} levels"),
            ));
        }
        "inverse" => {
            let inner = scanner.offset;
            let inverse = list(scanner, depth + 1)?.inverse();
            inverse.ok_or_else(|| {
                scanner
                    .error(inner..scanner.offset, "this matrix is singular, so it has no inverse")
            })?
        }
        _ => {
            let numbers = scanner.numbers()?;
            let span = numbers[0].span.start..scanner.offset;
            scanner.check_count(span.clone(), name, numbers.len(), counts)?;
            build(scanner, name, &numbers, span)?
        }
    };
    scanner.expect(')')?;
    Ok(matrix)
}

/// Parses the rest of `[a, b, c, d, tx, ty]`, or of 16 numbers, as JSON output prints a matrix.
fn array(scanner: &mut Scanner<'_>) -> Result<Matrix3D, Error> {
    let numbers = scanner.numbers()?;
    let span = numbers[0].span.start..scanner.offset;
    scanner.check_count(span.clone(), "a matrix in brackets", numbers.len(), &[6, 16])?;
    scanner.expect(']')?;
    build(scanner, if numbers.len() == 6 { "matrix" } else { "matrix3d" }, &numbers, span)
}

/// Parses the hex digits of a MATRIX record.
pub(super) fn record(scanner: &mut Scanner<'_>) -> Result<MatrixRecord, Error> {
    let start = scanner.offset;
    let mut digits = Vec::new();
    while let Some(digit) = scanner.peek().and_then(|character| character.to_digit(16)) {
        digits.push(digit as u8);
        scanner.offset += 1;
    }
    if !matches!(scanner.peek(), None | Some(')')) {
        return Err(scanner.expected("a hex digit"));
    }
    let (pairs, odd) = digits.as_chunks();
    let bytes: Vec<u8> = pairs.iter().map(|[high, low]| high << 4 | low).collect();
    let cause = match MatrixRecord::from_bytes(&bytes) {
        _ if !odd.is_empty() => "the number of hex digits is odd, but each byte takes two".into(),
        Some(record) if record.size() == bytes.len() => return Ok(record),
        Some(record) => {
            format!("the record ends after {} of these {} bytes", record.size(), bytes.len())
        }
        None => "the record is incomplete and needs more bytes".into(),
    };
    Err(scanner.error(start..scanner.offset, cause))
}

/// Returns the matrix of a function whose arguments have been counted already.
fn build<'a>(
    scanner: &Scanner<'a>,
    name: &str,
    numbers: &[Number<'a>],
    span: Range<usize>,
) -> Result<Matrix3D, Error> {
    let length = |index: usize| numbers.get(index).map_or(Ok(0.0), |number| scanner.length(number));
    let angle = |index: usize| {
        numbers.get(index).map_or(Ok(Angle::ZERO), |number| scanner.plane_angle(number))
    };
    // A missing factor repeats the first, as in `scale(2)`.
    let factor = |index: usize| scanner.factor(numbers.get(index).unwrap_or(&numbers[0]));
    let translate = |x, y, z| Matrix3D::translate(Vec3::new(x, y, z));
    let scale = |x, y, z| Matrix3D::scale(Vec3::new(x, y, z));
    Ok(match name {
        "translate" | "translateX" | "translate3d" => translate(length(0)?, length(1)?, length(2)?),
        "translateY" => translate(0.0, length(0)?, 0.0),
        "translateZ" => translate(0.0, 0.0, length(0)?),
        "scale" => scale(factor(0)?, factor(1)?, 1.0),
        "scaleX" => scale(factor(0)?, 1.0, 1.0),
        "scaleY" => scale(1.0, factor(0)?, 1.0),
        "scaleZ" => scale(1.0, 1.0, factor(0)?),
        "scale3d" => scale(factor(0)?, factor(1)?, factor(2)?),
        "rotate" | "rotateZ" => {
            Matrix::rotate(angle(0)?).about(Vec2::new(length(1)?, length(2)?)).into()
        }
        "rotateX" => Matrix3D::rotate_x(scanner.angle(&numbers[0])?),
        "rotateY" => Matrix3D::rotate_y(scanner.angle(&numbers[0])?),
        "rotate3d" => {
            let axis = Vec3::new(factor(0)?, factor(1)?, factor(2)?);
            let is_in_plane = axis.x == 0.0 && axis.y == 0.0;
            Matrix3D::rotate_about(
                axis,
                if is_in_plane { angle(3)? } else { scanner.angle(&numbers[3])? },
            )
        }
        "skew" | "skewX" => Matrix::shear(angle(0)?, angle(1)?).into(),
        "skewY" => Matrix::shear(Angle::ZERO, angle(0)?).into(),
        "matrix" => {
            Matrix::new([factor(0)?, factor(1)?, factor(2)?, factor(3)?, length(4)?, length(5)?])
                .into()
        }
        "matrix3d" => {
            let mut terms = [0.0; 16];
            for (index, term) in terms.iter_mut().enumerate() {
                *term =
                    if TRANSLATION_TERMS.contains(&index) { length(index) } else { factor(index) }?;
            }
            Matrix3D::new(terms)
        }
        // The only function that is left is `perspective`.
        _ if length(0)? < 0.0 => {
            return Err(scanner.error(span, "the perspective distance cannot be negative"));
        }
        _ => {
            let mut perspective = Matrix3D::IDENTITY;
            // CSS treats a distance below one pixel as one pixel.
            perspective.columns[2][3] = -1.0 / length(0)?.max(1.0);
            perspective
        }
    })
}
