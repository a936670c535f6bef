//! 4x4 matrices, and recovering the scale or the angle of a matrix.

use proptest::prelude::*;
use swfgeom::geom::script::Orientation;
use swfgeom::geom::space::{Decomposed3D, Matrix3D, Quaternion, Vec3};
use swfgeom::geom::{Angle, Matrix, Vec2, script};

use crate::support::{assert_near, seeded};

const SCALE: Vec2 = Vec2::new(2.0, 3.0);
const THIRTY: Angle = Angle::from_degrees(30.0);
const COS: f64 = 0.8660254037844386;

#[test]
fn the_three_rotations_are_those_of_css() {
    let rows = |matrix: Matrix3D| {
        matrix.transpose().columns[..3].iter().flat_map(|row| row[..3].to_vec()).collect::<Vec<_>>()
    };
    assert_near(
        &rows(Matrix3D::rotate_x(THIRTY)),
        &[1.0, 0.0, 0.0, 0.0, COS, -0.5, 0.0, 0.5, COS],
        1e-15,
    );
    assert_near(
        &rows(Matrix3D::rotate_y(THIRTY)),
        &[COS, 0.0, 0.5, 0.0, 1.0, 0.0, -0.5, 0.0, COS],
        1e-15,
    );
    assert_near(
        &rows(Matrix3D::rotate_z(THIRTY)),
        &[COS, -0.5, 0.0, 0.5, COS, 0.0, 0.0, 0.0, 1.0],
        1e-15,
    );
}

#[test]
fn the_sswf_angle_is_counter_clockwise() {
    let matrix = Matrix::from_scale_and_ccw_angle(SCALE, THIRTY);
    assert_near(&matrix.to_array(), &[2.0 * COS, -1.0, 1.5, 3.0 * COS, 0.0, 0.0], 1e-15);
    assert_near(&[matrix.decompose().rotation.degrees()], &[-30.0], 1e-12);
}

#[test]
fn the_sswf_product_is_transposed() {
    let product = Matrix3D::scale(Vec3::new(2.0, 3.0, 1.0)) * Matrix3D::rotate_z(THIRTY);
    let stored = Matrix::from_scale_and_ccw_angle(SCALE, THIRTY);
    assert_eq!(product.transpose().to_2d(), Some(stored));
    assert!(product.flatten().factor_distance(stored) > 1.0);
}

#[test]
fn swapping_the_sswf_skew_terms_gives_create_box() {
    let stored = Matrix::from_scale_and_ccw_angle(SCALE, THIRTY);
    let swapped = Matrix { b: stored.c, c: stored.b, ..stored };
    assert_eq!(swapped, script::create_box(SCALE, THIRTY, Vec2::ZERO));
    assert!(swapped.factor_distance(Matrix::from_scale_and_angle(SCALE, THIRTY)) > 0.4);
}

#[test]
fn a_wrong_known_value_shows_in_the_residual() {
    let matrix = Matrix::from_scale_and_angle(SCALE, THIRTY);
    assert!(matrix.recover_scale(-THIRTY).residual > 1.0);
    assert!(matrix.recover_angle(Vec2::new(2.0, 2.0)).unwrap().residual > 0.5);
    assert_eq!(matrix.recover_angle(Vec2::ZERO), None);
}

#[test]
fn only_a_matrix_that_stays_in_the_plane_converts_to_2d() {
    assert_eq!(Matrix3D::translate(Vec3::Z).to_2d(), None);
    assert_eq!(Matrix3D::rotate_y(THIRTY).to_2d(), None);
    assert_eq!(Matrix3D::rotate_y(Angle::HALF_TURN).to_2d(), Some(Matrix::scale(-1.0, 1.0)));
    assert!((Matrix3D::rotate_x(THIRTY) * Matrix3D::rotate_x(-THIRTY)).to_2d().is_some());
    assert_eq!(Matrix3D::scale(Vec3::X).inverse(), None);
}

/// Compares a matrix with `rawData` as Flash Player printed it in the traces of Ruffle's tests.
#[track_caller]
fn assert_raw_data(matrix: Matrix3D, trace: &str) {
    let terms = matrix.to_array().map(|term| (term + 0.0).to_string().replace("inf", "Infinity"));
    assert_eq!(terms.join(","), trace);
}

const NO_AXIS: Vec3 = Vec3::new(0.0, 0.0, 0.0);
const ALL_NAN: &str = "NaN,NaN,NaN,NaN,NaN,NaN,NaN,NaN,NaN,NaN,NaN,NaN,NaN,NaN,NaN,NaN";

#[test]
fn a_degenerate_rotation_gives_what_flash_gives() {
    let rotated = |degrees, axis, pivot| {
        script::append_rotation(Matrix3D::IDENTITY, Angle::from_degrees(degrees), axis, pivot)
    };
    assert_eq!(rotated(0.0, NO_AXIS, None), Matrix3D::IDENTITY);
    assert_raw_data(rotated(180.0, NO_AXIS, None), "-1,0,0,0,0,-1,0,0,0,0,-1,0,0,0,0,1");
    for (degrees, axis) in [
        (0.0, Vec3::new(f64::NAN, 0.0, 0.0)),
        (0.0, Vec3::new(f64::INFINITY, 0.0, 0.0)),
        (f64::NAN, Vec3::X),
        (f64::NAN, NO_AXIS),
        (f64::INFINITY, Vec3::X),
        (f64::INFINITY, NO_AXIS),
    ] {
        let trace = "NaN,NaN,NaN,0,NaN,NaN,NaN,0,NaN,NaN,NaN,0,NaN,NaN,NaN,1";
        assert_raw_data(rotated(degrees, axis, None), trace);
    }
    assert_raw_data(rotated(90.0, NO_AXIS, Some([f64::NAN; 3].into())), ALL_NAN);
}

#[test]
fn a_rotation_leaves_its_pivot_in_place() {
    let pivot = Vec3::new(10.0, 20.0, 30.0);
    let shift = Matrix3D::translate(Vec3::X);
    for axis in [NO_AXIS, Vec3::new(1.0, 2.0, 3.0)] {
        let appended = script::append_rotation(shift, THIRTY, axis, Some(pivot));
        assert_near(&appended.project(pivot - Vec3::X).to_array(), &pivot.to_array(), 1e-12);
        let prepended = script::prepend_rotation(shift, THIRTY, axis, Some(pivot));
        assert_near(&prepended.project(pivot).to_array(), &(pivot + Vec3::X).to_array(), 1e-12);
    }
}

#[test]
fn degenerate_scales_and_translations_give_what_flash_gives() {
    let counting = Matrix3D::new(std::array::from_fn(|index| index as f64 + 1.0));
    assert_eq!(script::append_scale(counting, Vec3::new(1.0, 0.0, 1.0)), None);
    assert_eq!(script::prepend_scale(counting, Vec3::new(1.0, 1.0, 0.0)), None);

    let infinite = Vec3::new(f64::INFINITY, 1.0, 1.0);
    let scaled = script::append_scale(counting, infinite).unwrap();
    assert_raw_data(
        script::prepend_scale(scaled, infinite).unwrap(),
        "NaN,Infinity,Infinity,Infinity,NaN,6,7,8,NaN,10,11,12,NaN,14,15,16",
    );
    let moved = script::append_translation(counting, infinite);
    assert_raw_data(moved, "1,2,3,4,5,6,7,8,9,10,11,12,Infinity,15,16,16");
    assert_raw_data(
        script::prepend_translation(moved, infinite),
        "NaN,2,3,4,NaN,6,7,8,NaN,10,11,12,Infinity,Infinity,Infinity,Infinity",
    );
}

#[test]
fn recomposing_degenerate_parts_gives_what_flash_gives() {
    let position = Vec3::new(1.0, 2.0, 3.0);
    let unscaled = Vec3::new(1.0, 1.0, 1.0);
    let unrotated = Orientation::EulerAngles([Angle::ZERO; 3]);
    for bad in [f64::NAN, f64::INFINITY] {
        assert_raw_data(
            script::recompose(position, unrotated, Vec3::new(bad, 1.0, 1.0)).unwrap(),
            "NaN,NaN,NaN,NaN,0,1,0,0,0,0,1,0,1,2,3,1",
        );
        for orientation in [
            Orientation::EulerAngles([bad, 0.0, 0.0].map(Angle::from_radians)),
            Orientation::AxisAngle(NO_AXIS, Angle::from_radians(bad)),
        ] {
            assert_raw_data(script::recompose(position, orientation, unscaled).unwrap(), ALL_NAN);
        }
    }
    let nowhere = Vec3::new(f64::INFINITY, f64::NEG_INFINITY, f64::NAN);
    assert_raw_data(
        script::recompose(nowhere, unrotated, unscaled).unwrap(),
        "NaN,NaN,NaN,0,NaN,NaN,NaN,0,NaN,NaN,NaN,0,Infinity,-Infinity,NaN,1",
    );

    let with_quaternion = |x| {
        let quaternion = Quaternion { vector: Vec3::new(x, 0.0, 0.0), w: 0.0 };
        script::recompose(position, Orientation::Quaternion(quaternion), unscaled)
    };
    assert_raw_data(with_quaternion(1.0).unwrap(), "1,0,0,0,0,-1,0,0,0,0,-1,0,1,2,3,1");
    assert_eq!([0.0, 0.5, 2.0, f64::NAN, f64::INFINITY].map(with_quaternion), [None; 5]);
}

#[test]
fn an_infinite_term_reaches_the_determinant_as_in_flash() {
    let determinants = std::array::from_fn(|index| {
        let mut terms = Matrix3D::IDENTITY.to_array();
        terms[index] = f64::INFINITY;
        script::determinant(Matrix3D::new(terms))
    });
    let trace = "Infinity,NaN,NaN,NaN,NaN,NaN,NaN,NaN,NaN,NaN,NaN,NaN,1,1,1,NaN";
    assert_raw_data(Matrix3D::new(determinants), trace);
}

fn angles() -> impl Strategy<Value = Angle> {
    prop_oneof![-179.0..180.0, (-1..3).prop_map(|quarters| f64::from(quarters) * 90.0)]
        .prop_map(Angle::from_degrees)
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn scale_and_angle_can_each_be_recovered_from_the_other(x in -4.0..4.0, y in prop_oneof![Just(0.0), -4.0..4.0], angle in angles()) {
        let matrix = Matrix::from_scale_and_angle(Vec2::new(x, y), angle);
        let (rotation, scale) = (matrix.recover_angle(Vec2::new(x, y)).unwrap(), matrix.recover_scale(angle));
        assert_near(&[rotation.value.degrees(), rotation.residual], &[angle.degrees(), 0.0], 1e-9);
        assert_near(&[scale.value.x, scale.value.y, scale.residual], &[x, y, 0.0], 1e-9);
    }

    #[test]
    fn every_form_of_a_rotation_recomposes(euler in prop::array::uniform3(angles()), scale in prop::array::uniform3(prop_oneof![-3.0..-0.1, 0.1..3.0])) {
        let matrix = Decomposed3D { translation: Vec3::new(1.0, 2.0, 3.0), rotation: Quaternion::from_euler(euler), scale: scale.into() }.to_matrix();
        let parts = matrix.decompose().unwrap();
        let (axis, angle) = parts.rotation.to_axis_angle();
        for rotation in [parts.rotation, Quaternion::from_euler(parts.rotation.to_euler()), Quaternion::from_axis_angle(axis, angle)] {
            assert_near(&Decomposed3D { rotation, ..parts }.to_matrix().to_array(), &matrix.to_array(), 1e-7);
        }
    }

    #[test]
    fn the_inverse_undoes_the_matrix(matrix in prop::array::uniform16(-3.0..3.0).prop_map(Matrix3D::new).prop_filter("regular", |matrix| matrix.determinant().abs() > 0.1)) {
        assert_near(&(matrix * matrix.inverse().unwrap()).to_array(), &Matrix3D::IDENTITY.to_array(), 1e-9);
    }
}
