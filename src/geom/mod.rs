//! Twips, points, bounding boxes and transform matrices. This module does no I/O, does not
//! allocate, and does not need `std`.
//!
//! Everything in a movie is placed by a matrix, which maps a point (x, y) to (x', y'). The y axis
//! points down, and a twip is 1/20 pixel.
//!
//! ```text
//! x' = a x + c y + tx        a = ScaleX        c = RotateSkew1
//! y' = b x + d y + ty        b = RotateSkew0   d = ScaleY
//! ```
//!
//! There are three matrix types, which differ in their precision and their unit:
//!
//! | Type | Factors | Translation | Use |
//! |---|---|---|---|
//! | [`StoredMatrix`] | 16.16 | twips | what a file holds |
//! | [`PlayerMatrix`] | `f32` | twips | what Flash Player computes, to the twip |
//! | [`Matrix`] | `f64` | pixels | general calculations |
//!
//! [`Decomposed`] and [`Engine`] split a matrix into position, scale and rotation. [`script`] gives
//! the results that ActionScript would, [`space`] has 4x4 matrices, and `batch` (feature `simd`)
//! transforms many values at once.
//!
//! ```
//! use swfgeom::geom::{Angle, Matrix, Point};
//!
//! let matrix = Matrix::rotate(Angle::from_degrees(90.0)).then_translate(10.0, 0.0);
//! let in_player = matrix.to_stored()?.to_player();
//! assert_eq!(in_player * Point::new(100, 0), Point::new(200, 100));
//! # Ok::<(), swfgeom::geom::OutOfRange>(())
//! ```

mod angle;
#[cfg(feature = "simd")]
pub mod batch;
mod bounds;
mod decomposed;
mod engine;
mod fixed;
mod interop;
mod matrix;
mod player;
mod point;
mod recover;
pub mod script;
pub mod space;
mod stored;
mod twips;
mod unskewed;

pub use angle::Angle;
pub use bounds::Bounds;
pub use decomposed::Decomposed;
pub use engine::{Engine, Pose, Property, Quantity};
pub use fixed::Fixed;
pub use matrix::Matrix;
pub use player::PlayerMatrix;
pub use point::{Point, Vec2};
pub use recover::Recovered;
pub use stored::{OutOfRange, StoredMatrix};
pub use twips::Twips;
pub use unskewed::RotateScaleRotate;

/// Rounds to the nearest `i32`, or returns `None` if that does not fit. Halves round away from
/// zero, so that a value and its negative round alike.
fn nearest_i32(value: f64) -> Option<i32> {
    let rounded = libm::round(value);
    (f64::from(i32::MIN)..=f64::from(i32::MAX)).contains(&rounded).then_some(rounded as i32)
}
