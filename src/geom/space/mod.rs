//! 3D transforms as 4x4 matrices. A SWF file can store only those that stay in the plane z = 0.
//!
//! ```
//! use swfgeom::geom::space::{Matrix3D, Vec3};
//! use swfgeom::geom::Angle;
//!
//! let flat = Matrix3D::translate(Vec3::new(5.0, 6.0, 0.0)) * Matrix3D::rotate_z(Angle::from_degrees(90.0));
//! assert_eq!(flat.to_2d().unwrap().to_array(), [0.0, 1.0, -1.0, 0.0, 5.0, 6.0]);
//!
//! let tilted = Matrix3D::rotate_x(Angle::from_degrees(60.0));
//! assert_eq!(tilted.to_2d(), None);
//! assert!((tilted.flatten().d - 0.5).abs() < 1e-12);
//! ```

mod decomposed;
mod matrix;
mod perspective;
mod quaternion;
mod vec3;

pub use decomposed::Decomposed3D;
pub use matrix::Matrix3D;
pub use perspective::Perspective;
pub use quaternion::Quaternion;
pub use vec3::Vec3;
