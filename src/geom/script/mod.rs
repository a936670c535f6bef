//! The geometry functions of ActionScript, with Flash Player's results to the twip.
//!
//! `flash.geom.Matrix` calculates in plain `f64`, so [`Matrix`] serves for it:
//!
//! | ActionScript | Here |
//! |---|---|
//! | `m.concat(n)` | [`m.then(n)`](Matrix::then) |
//! | `rotate`, `scale`, `translate` | [`then_rotate`](Matrix::then_rotate), [`then_scale`](Matrix::then_scale), [`then_translate`](Matrix::then_translate) |
//! | `transformPoint`, `deltaTransformPoint` | [`transform_point`](Matrix::transform_point), [`transform_vector`](Matrix::transform_vector) |
//! | `invert`, `createBox`, `createGradientBox` | [`invert`], [`create_box`], [`create_gradient_box`] |
//!
//! For `flash.geom.Matrix3D`, use [`Matrix3D`](super::space::Matrix3D) with [`append_rotation`] and
//! the related functions here, which also give Flash's results for degenerate input.
//!
//! A *chain* is an object's own matrix followed by those of its ancestors, innermost first.

mod matrix3d;

use super::player::I32_LIMIT;
use super::{Angle, Bounds, Fixed, Matrix, PlayerMatrix, Point, Twips, Vec2};

pub use matrix3d::{
    Orientation, append_rotation, append_scale, append_translation, determinant, prepend_rotation,
    prepend_scale, prepend_translation, recompose,
};

/// The side length, in pixels, of the square in which every gradient is defined.
const GRADIENT_SQUARE: f64 = 1638.4;

/// `Matrix.invert`: returns the inverse, or the identity if the matrix is singular.
pub fn invert(matrix: Matrix) -> Matrix {
    matrix.inverse().unwrap_or_default()
}

/// `Matrix.createBox`: creates a matrix that rotates, then scales, then translates by pixels. A
/// display object has the other order: it scales first.
#[doc(alias = "createBox")]
pub fn create_box(scale: Vec2, rotation: Angle, translation: Vec2) -> Matrix {
    Matrix::rotate(rotation).then_scale(scale.x, scale.y).with_translation(translation)
}

/// `Matrix.createGradientBox`: creates the matrix that fits a gradient to a box with this size and
/// top left corner, both in pixels.
#[doc(alias = "createGradientBox")]
pub fn create_gradient_box(size: Vec2, rotation: Angle, corner: Vec2) -> Matrix {
    let scale = Vec2::new(size.x / GRADIENT_SQUARE, size.y / GRADIENT_SQUARE);
    create_box(scale, rotation, corner + size * 0.5)
}

/// Multiplies a chain into one matrix, starting from the innermost. The result can differ by a few
/// twips from the matrix that is rendered, which is multiplied from the root down.
#[doc(alias = "concatenatedMatrix")]
pub fn concatenated(chain: impl IntoIterator<Item = PlayerMatrix>) -> PlayerMatrix {
    chain.into_iter().reduce(|inner, outer| outer * inner).unwrap_or_default()
}

/// `localToGlobal`: converts a point in the object's own pixels to twips on the stage.
#[doc(alias = "localToGlobal")]
pub fn local_to_global(chain: impl IntoIterator<Item = PlayerMatrix>, local: Vec2) -> Point {
    concatenated(chain) * Point { x: truncated_twips(local.x), y: truncated_twips(local.y) }
}

/// `globalToLocal`: converts a point in stage pixels to the object's own twips. If the chain is
/// singular, the point is not transformed.
#[doc(alias = "globalToLocal")]
pub fn global_to_local(chain: impl IntoIterator<Item = PlayerMatrix>, global: Vec2) -> Point {
    local_to_global(concatenated(chain).inverse(), global)
}

/// `getBounds`: converts a box from an object's own coordinates to those of a target, in twips.
/// Each corner is transformed to the stage and then to the target, and is rounded both times. Both
/// matrices are [`concatenated`] chains.
///
/// If the target is the object itself, Flash returns `own` unchanged, so this is not needed.
#[doc(alias = "getBounds")]
pub fn get_bounds(own: Bounds, object: PlayerMatrix, target: PlayerMatrix) -> Bounds {
    let to_target = target.inverse().unwrap_or_default();
    let Some(corners) = own.corners() else { return Bounds::EMPTY };
    Bounds::around(corners.map(|corner| to_target * (object * corner)))
}

/// Converts to an integer as Flash Player does: it rounds towards zero, and gives 0 for NaN and
/// -2^31 for a value that does not fit.
fn truncated(value: f64) -> i32 {
    if value >= f64::from(I32_LIMIT) { i32::MIN } else { value as i32 }
}

fn truncated_twips(pixels: f64) -> Twips {
    Twips(truncated(pixels * Twips::PER_PIXEL))
}

/// A display object's `_x`, `_y`, `_xscale`, `_yscale` and `_rotation`, and the matrix that results
/// from setting them.
///
/// As in Flash, a scale or rotation reads back as it was set, and the setters preserve a skew,
/// although no property shows it.
///
/// ```
/// use swfgeom::geom::{PlayerMatrix, Twips, script::Properties};
///
/// let mut mirrored = Properties::new(PlayerMatrix::new([1.0, 0.0, 0.0, -2.0], Twips(0), Twips(0)));
/// assert_eq!(mirrored.y_scale(), 200.0);
/// mirrored.set_y_scale(100.0);
/// mirrored.set_x(20.09);
/// assert_eq!((mirrored.matrix().d, mirrored.x()), (-1.0, 20.05));
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[doc(alias = "DisplayObject")]
pub struct Properties {
    matrix: PlayerMatrix,
    percent: Vec2,
    rotation: Angle,
    /// The angle from the x axis to the y axis, minus 90 degrees. It is 180 degrees for a mirror.
    skew: Angle,
}

impl Properties {
    /// Creates the properties of an object that has been placed with this matrix.
    pub fn new(matrix: PlayerMatrix) -> Self {
        let [a, b, c, d] = matrix.factors().map(f64::from);
        let rotation = Angle::of_vector(a, b);
        let percent = Vec2::new(libm::hypot(a, b), libm::hypot(c, d)) * 100.0;
        Self { matrix, percent, rotation, skew: Angle::of_vector(d, -c) - rotation }
    }

    /// Returns the object's matrix.
    pub fn matrix(&self) -> PlayerMatrix {
        self.matrix
    }

    /// Returns `_x`, in pixels.
    pub fn x(&self) -> f64 {
        self.matrix.tx.to_pixels()
    }

    /// Returns `_y`, in pixels.
    pub fn y(&self) -> f64 {
        self.matrix.ty.to_pixels()
    }

    /// Returns `_xscale`, in percent.
    #[doc(alias = "scaleX")]
    pub fn x_scale(&self) -> f64 {
        self.percent.x
    }

    /// Returns `_yscale`, in percent. It is negative only if it was set to a negative value.
    #[doc(alias = "scaleY")]
    pub fn y_scale(&self) -> f64 {
        self.percent.y
    }

    /// Returns `_rotation`, in degrees clockwise from -180 to 180.
    pub fn rotation(&self) -> f64 {
        self.rotation.degrees()
    }

    /// Sets `_x`, in pixels. The value is truncated to whole twips.
    pub fn set_x(&mut self, pixels: f64) {
        self.matrix.tx = truncated_twips(pixels);
    }

    /// Sets `_y`, in pixels. The value is truncated to whole twips.
    pub fn set_y(&mut self, pixels: f64) {
        self.matrix.ty = truncated_twips(pixels);
    }

    /// Sets `_xscale`, in percent.
    pub fn set_x_scale(&mut self, percent: f64) {
        self.percent.x = percent;
        self.rebuild();
    }

    /// Sets `_yscale`, in percent.
    pub fn set_y_scale(&mut self, percent: f64) {
        self.percent.y = percent;
        self.rebuild();
    }

    /// Sets `_rotation`, in degrees clockwise. NaN and infinities read back as NaN, and act as 0.
    pub fn set_rotation(&mut self, degrees: f64) {
        let mut degrees = libm::fmod(degrees, 360.0);
        if degrees.abs() > 180.0 {
            degrees -= libm::copysign(360.0, degrees);
        }
        self.rotation = Angle::from_degrees(degrees);
        self.rebuild();
    }

    /// Recomputes the matrix in 16.16 fixed point, as Flash's setters do: the scale is truncated,
    /// and each product is rounded half up.
    fn rebuild(&mut self) {
        let rotation = if self.rotation().is_nan() { Angle::ZERO } else { self.rotation };
        let Matrix { a, b, c, d, .. } = Matrix::skew(rotation, rotation + self.skew);
        let one = f64::from(Fixed::ONE.0);
        let [x, y] = [self.percent.x, self.percent.y]
            .map(|percent| f64::from(truncated(percent / 100.0 * one)));
        let factors = [a * x, b * x, c * y, d * y].map(|raw| (libm::floor(raw + 0.5) / one) as f32);
        self.matrix = PlayerMatrix::new(factors, self.matrix.tx, self.matrix.ty);
    }
}
