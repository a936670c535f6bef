//! What ActionScript sees, to the last twip.
//!
//! `flash.geom.Matrix` is plain `f64`, so [`Matrix`] is it:
//!
//! | ActionScript | Here |
//! |---|---|
//! | `m.concat(n)` | [`m.then(n)`](Matrix::then) |
//! | `rotate`, `scale`, `translate` | [`then_rotate`](Matrix::then_rotate), [`then_scale`](Matrix::then_scale), [`then_translate`](Matrix::then_translate) |
//! | `transformPoint`, `deltaTransformPoint` | [`transform_point`](Matrix::transform_point), [`transform_vector`](Matrix::transform_vector) |
//! | `invert`, `createBox`, `createGradientBox` | [`invert`], [`create_box`], [`create_gradient_box`] |
//!
//! A *chain* is an object's own matrix followed by those above it, innermost first.

mod matrix3d;

use super::{Angle, Bounds, Fixed, Matrix, PlayerMatrix, Point, Twips, Vec2};

pub use matrix3d::{
    Orientation, append_rotation, append_scale, append_translation, determinant, prepend_rotation,
    prepend_scale, prepend_translation, recompose,
};

/// The side, in pixels, of the square in which every gradient is defined.
const GRADIENT_SQUARE: f64 = 1638.4;

/// `Matrix.invert`, which gives the identity for a singular matrix.
pub fn invert(matrix: Matrix) -> Matrix {
    matrix.inverse().unwrap_or_default()
}

/// `Matrix.createBox`. Unlike a display object, it rotates first and scales after.
pub fn create_box(scale: Vec2, rotation: Angle, translation: Vec2) -> Matrix {
    Matrix::rotate(rotation).then_scale(scale.x, scale.y).with_translation(translation)
}

/// `Matrix.createGradientBox`: fits the gradient square to a box of this size and top left.
pub fn create_gradient_box(size: Vec2, rotation: Angle, corner: Vec2) -> Matrix {
    let scale = Vec2::new(size.x / GRADIENT_SQUARE, size.y / GRADIENT_SQUARE);
    create_box(scale, rotation, corner + size * 0.5)
}

/// A chain as one matrix, multiplied from the innermost up. It can differ by a few twips from
/// the matrix that is drawn, which is multiplied from the root down.
pub fn concatenated(chain: impl IntoIterator<Item = PlayerMatrix>) -> PlayerMatrix {
    chain.into_iter().reduce(|inner, outer| outer * inner).unwrap_or_default()
}

/// `localToGlobal` of a point in pixels.
pub fn local_to_global(chain: impl IntoIterator<Item = PlayerMatrix>, local: Vec2) -> Point {
    concatenated(chain) * Point { x: twips(local.x), y: twips(local.y) }
}

/// `globalToLocal` of a point in pixels. A singular chain leaves the point where it is.
pub fn global_to_local(chain: impl IntoIterator<Item = PlayerMatrix>, global: Vec2) -> Point {
    local_to_global(concatenated(chain).inverse(), global)
}

/// `getBounds`: each corner of the box in an object's own space goes to the stage and from there
/// to the target, rounded both times. Both matrices are [`concatenated`] chains.
///
/// In the object's own space the answer is that box itself.
pub fn get_bounds(own: Bounds, object: PlayerMatrix, target: PlayerMatrix) -> Bounds {
    let to_target = target.inverse().unwrap_or_default();
    Bounds::around(own.corners().into_iter().flatten().map(|corner| to_target * (object * corner)))
}

/// The player's cast: towards zero, 0 for NaN, and -2^31 for what does not fit.
fn truncated(value: f64) -> i32 {
    if value >= 2_147_483_648.0 { i32::MIN } else { value as i32 }
}

fn twips(pixels: f64) -> Twips {
    Twips(truncated(pixels * Twips::PER_PIXEL))
}

/// A display object's `_x`, `_y`, `_xscale`, `_yscale` and `_rotation`, and the matrix that setting
/// them leaves. What was set reads back as it was set, and a hidden skew survives the setters.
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
pub struct Properties {
    matrix: PlayerMatrix,
    percent: Vec2,
    rotation: Angle,
    /// From the x axis to the y axis, less a quarter turn. A mirror hides in it.
    skew: Angle,
}

impl Properties {
    /// The properties of an object that has been placed with this matrix.
    pub fn new(matrix: PlayerMatrix) -> Self {
        let [a, b, c, d] = matrix.factors().map(f64::from);
        let rotation = Angle::of_vector(a, b);
        let percent = Vec2::new(libm::hypot(a, b), libm::hypot(c, d)) * 100.0;
        Self { matrix, percent, rotation, skew: Angle::of_vector(d, -c) - rotation }
    }

    /// The object's matrix.
    pub fn matrix(&self) -> PlayerMatrix {
        self.matrix
    }

    /// `_x`, in pixels.
    pub fn x(&self) -> f64 {
        self.matrix.tx.to_pixels()
    }

    /// `_y`, in pixels.
    pub fn y(&self) -> f64 {
        self.matrix.ty.to_pixels()
    }

    /// `_xscale`, in percent.
    pub fn x_scale(&self) -> f64 {
        self.percent.x
    }

    /// `_yscale`, in percent. It is negative only if it was set so.
    pub fn y_scale(&self) -> f64 {
        self.percent.y
    }

    /// `_rotation`, in degrees from -180 to 180, clockwise.
    pub fn rotation(&self) -> f64 {
        self.rotation.degrees()
    }

    /// Sets `_x`, cutting it to whole twips.
    pub fn set_x(&mut self, pixels: f64) {
        self.matrix.tx = twips(pixels);
    }

    /// Sets `_y`, cutting it to whole twips.
    pub fn set_y(&mut self, pixels: f64) {
        self.matrix.ty = twips(pixels);
    }

    /// Sets `_xscale`.
    pub fn set_x_scale(&mut self, percent: f64) {
        self.percent.x = percent;
        self.rebuild();
    }

    /// Sets `_yscale`.
    pub fn set_y_scale(&mut self, percent: f64) {
        self.percent.y = percent;
        self.rebuild();
    }

    /// Sets `_rotation`. NaN and infinities read back as NaN, and act as 0.
    pub fn set_rotation(&mut self, degrees: f64) {
        let turn = libm::fmod(degrees, 360.0);
        self.rotation = Angle::from_degrees(if turn.abs() > 180.0 {
            turn - libm::copysign(360.0, turn)
        } else {
            turn
        });
        self.rebuild();
    }

    /// The setters work in 16.16: the scale is cut to it, and each product rounded half up.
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
