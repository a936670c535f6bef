//! Checks that a converted value means the same in the other crate, and converts back unchanged.

use swfgeom::geom::space::{Matrix3D, Quaternion, Vec3};
use swfgeom::geom::{Angle, Bounds, Matrix, Point, StoredMatrix, Vec2};

const MATRIX: Matrix = Matrix::new([1.0, 2.0, 3.0, 4.0, 5.0, 6.0]);
const POINT: Vec2 = Vec2::new(10.0, 100.0);

#[test]
fn glam() {
    let theirs = glam::DAffine2::from(MATRIX);
    assert_eq!(
        (theirs.transform_point2(POINT.into()).into(), theirs.into()),
        (MATRIX * POINT, MATRIX)
    );
    let turn = Quaternion::from_axis_angle(Vec3::new(1.0, 2.0, 3.0), Angle::from_degrees(50.0));
    assert!(glam::DMat4::from_quat(turn.into()).abs_diff_eq(turn.to_matrix().into(), 1e-12));
}

#[test]
fn kurbo() {
    let theirs = kurbo::Affine::from(MATRIX);
    assert_eq!(
        ((theirs * kurbo::Point::from(POINT)).into(), theirs.into()),
        (MATRIX * POINT, MATRIX)
    );
}

#[test]
fn mint() {
    let (flat, deep) =
        (mint::ColumnMatrix2x3::from(MATRIX), mint::ColumnMatrix4::from(Matrix3D::from(MATRIX)));
    assert_eq!((flat.x.y, flat.z.x, deep.x.y, deep.w.x), (2.0, 5.0, 2.0, 5.0));
    assert_eq!((flat.into(), Matrix3D::from(deep).to_2d()), (MATRIX, Some(MATRIX)));
}

#[test]
fn swf() {
    let stored = MATRIX.to_stored().unwrap();
    let theirs = swf::Matrix::from(stored);
    assert_eq!(
        Point::from(theirs * swf::Point::from(Point::new(7, 9))),
        stored.to_player() * Point::new(7, 9)
    );
    assert_eq!(StoredMatrix::from(theirs), stored);
    for bounds in [Bounds::EMPTY, Bounds::new(1, 2, 3, 4)] {
        assert_eq!(Bounds::from(swf::Rectangle::from(bounds)), bounds);
    }
}

#[test]
fn serde() {
    let values = (Bounds::EMPTY, Bounds::new(1, 2, 3, 4), Point::new(5, 6), Angle::HALF_TURN);
    let json = serde_json::to_string(&values).unwrap();
    assert_eq!(json, r#"[null,[1,2,3,4],{"x":5,"y":6},180.0]"#);
    assert_eq!(values, serde_json::from_str(&json).unwrap());
}
