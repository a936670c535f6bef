//! Flash's perspective projection.

use super::{Matrix3D, Vec3};
use crate::geom::{Angle, Vec2};

/// Flash's `PerspectiveProjection`: a camera that is one focal length in front of the stage.
///
/// ```
/// use swfgeom::geom::space::{Perspective, Vec3};
/// use swfgeom::geom::Vec2;
///
/// let camera = Perspective { width: 500.0, focal_length: 250.0 };
/// assert_eq!(camera.field_of_view().degrees(), 90.0);
/// assert_eq!(camera.project(Vec3::new(100.0, 0.0, 250.0), Vec2::ZERO), Some(Vec2::new(50.0, 0.0)));
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[doc(alias = "PerspectiveProjection", alias = "camera")]
pub struct Perspective {
    /// The width of the stage, in pixels.
    pub width: f64,
    /// The distance from the camera to the stage, in pixels.
    pub focal_length: f64,
}

impl Perspective {
    /// Creates the projection in which a stage of this width, in pixels, fills this angle of view.
    pub fn from_field_of_view(width: f64, angle: Angle) -> Self {
        let (sin, cos) = (angle * 0.5).sin_cos();
        Self { width, focal_length: width / 2.0 * cos / sin }
    }

    /// Returns the angle of view that the width of the stage fills.
    #[doc(alias = "fov")]
    pub fn field_of_view(self) -> Angle {
        Angle::of_vector(self.focal_length, self.width / 2.0) * 2.0
    }

    /// `toMatrix3D`: returns the projection matrix, which takes points relative to the camera.
    pub fn to_matrix(self) -> Matrix3D {
        let focal = self.focal_length;
        Matrix3D {
            columns: [
                [focal, 0.0, 0.0, 0.0],
                [0.0, focal, 0.0, 0.0],
                [0.0, 0.0, 1.0, 1.0],
                [0.0; 4],
            ],
        }
    }

    /// Returns where a point appears on the stage when the camera looks at `center`, all in pixels.
    /// Returns `None` if the point is not in front of the camera.
    pub fn project(self, point: Vec3, center: Vec2) -> Option<Vec2> {
        let from_camera = point - Vec3::new(center.x, center.y, -self.focal_length);
        let projected = self.to_matrix().project(from_camera);
        (from_camera.z > 0.0).then(|| center + Vec2::new(projected.x, projected.y))
    }
}
