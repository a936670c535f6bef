//! Builds a matrix from a scale and an angle, and solves for either when the other is known.

use super::{Angle, Matrix, Vec2};

/// A value that was solved for, and how well it explains the matrix.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Recovered<T> {
    /// The value that was found.
    pub value: T,
    /// The largest error in a, b, c and d when the matrix is rebuilt from the value. If it is well
    /// above 1/65536, the "known" value is wrong or the matrix has a skew.
    pub residual: f64,
}

impl Matrix {
    /// Creates a matrix that scales and then rotates clockwise, which is the direction of Flash's
    /// `rotation`, CSS and Godot.
    pub fn from_scale_and_angle(scale: Vec2, angle: Angle) -> Self {
        Self::scale(scale.x, scale.y).then_rotate(angle)
    }

    /// Creates a matrix that scales and then rotates **counter-clockwise**, as in the SSWF
    /// reference.
    ///
    /// ```text
    /// ScaleX      =  Sx cos(angle)        RotateSkew1 = Sy sin(angle)
    /// RotateSkew0 = -Sx sin(angle)        ScaleY      = Sy cos(angle)
    /// ```
    pub fn from_scale_and_ccw_angle(scale: Vec2, angle: Angle) -> Self {
        Self::from_scale_and_angle(scale, -angle)
    }

    /// Solves for the clockwise rotation, given the scale. Negate the result for the
    /// counter-clockwise angle. Returns `None` if both scale factors are zero.
    ///
    /// ```
    /// use swfgeom::geom::{Angle, Matrix, Vec2};
    ///
    /// let matrix = Matrix::from_scale_and_angle(Vec2::new(2.0, 3.0), Angle::from_degrees(30.0));
    /// let right = matrix.recover_angle(Vec2::new(2.0, 3.0)).unwrap();
    /// assert!((right.value.degrees() - 30.0).abs() < 1e-9 && right.residual < 1e-9);
    /// assert!(matrix.recover_angle(Vec2::new(3.0, 2.0)).unwrap().residual > 0.5);
    /// ```
    pub fn recover_angle(self, scale: Vec2) -> Option<Recovered<Angle>> {
        if scale == Vec2::ZERO {
            return None;
        }
        // Undoing the scale leaves the rotation. An axis that is scaled to zero has no direction,
        // but the other axis is enough.
        let inverse = |factor: f64| if factor == 0.0 { 0.0 } else { 1.0 / factor };
        let Self { a, b, c, d, .. } = self.pre_scale(inverse(scale.x), inverse(scale.y));
        let value = Angle::of_vector(a + d, b - c);
        let residual = self.factor_distance(Self::from_scale_and_angle(scale, value));
        Some(Recovered { value, residual })
    }

    /// Solves for the scale factors, given the clockwise rotation.
    pub fn recover_scale(self, angle: Angle) -> Recovered<Vec2> {
        let Self { a, d, .. } = self.then_rotate(-angle);
        let value = Vec2::new(a, d);
        Recovered {
            value,
            residual: self.factor_distance(Self::from_scale_and_angle(value, angle)),
        }
    }
}
