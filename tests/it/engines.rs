//! Converting matrices to the transform properties of other engines.

use proptest::prelude::*;
use swfgeom::geom::{Angle, Engine, Matrix, Pose, Quantity, RotateScaleRotate};

use crate::geometry::matrices;
use crate::support::{assert_near, seeded};

/// Builds a matrix from a pose's properties with the engine's own formula, with y pointing down.
fn engine_matrix(pose: Pose) -> Matrix {
    let get = |name| pose.get(name).unwrap();
    let scale = |percent: f64| [get("scale_x"), get("scale_y")].map(|scale| scale / percent);
    let axes = |[sx, sy]: [f64; 2], x: f64, y: f64| {
        Matrix::new([sx * x.cos(), sx * x.sin(), -sy * y.sin(), sy * y.cos(), get("x"), get("y")])
    };
    let rotation = |radians| Matrix::rotate(Angle::from_radians(radians));
    let degrees = |name| get(name).to_radians();
    match pose.engine() {
        Engine::Flash => axes(
            [get("xscale") / 100.0, get("yscale") / 100.0],
            degrees("rotation"),
            degrees("rotation"),
        ),
        Engine::Animate => axes(scale(100.0), degrees("skew_y"), degrees("skew_x")),
        Engine::Godot => axes(scale(1.0), get("rotation"), get("rotation") + get("skew")),
        Engine::Pixi => axes(scale(1.0), get("rotation"), get("rotation") - get("skew_x")),
        Engine::Phaser => {
            axes(scale(1.0), get("rotation"), get("rotation")) * rotation(get("child_rotation"))
        }
        Engine::Css => {
            let shear = Matrix::new([1.0, 0.0, degrees("skew_x").tan(), 1.0, 0.0, 0.0]);
            axes([1.0; 2], degrees("rotate"), degrees("rotate"))
                * shear.pre_scale(get("scale_x"), get("scale_y"))
        }
        _ => {
            let y_up = axes(scale(1.0), degrees("rotation"), degrees("rotation"))
                * rotation(degrees("child_rotation"));
            y_up.pre_scale(1.0, -1.0).then_scale(1.0, -1.0)
        }
    }
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn each_engine_rebuilds_the_matrix_or_reports_the_residual(frames in prop::collection::vec(matrices(), 1..4)) {
        for &engine in Engine::ALL {
            for (pose, &matrix) in engine.poses(frames.clone()).zip(&frames) {
                assert_near(&engine_matrix(pose).to_array(), &pose.to_matrix().to_array(), 1e-6);
                assert_eq!((pose.residual(), pose.to_matrix().translation()), (pose.to_matrix().factor_distance(matrix), matrix.translation()));
                let is_inexpressible = engine == Engine::Flash || engine == Engine::Css && matrix.determinant() == 0.0;
                assert!(is_inexpressible || pose.residual() < 1e-4, "{pose:?}");
            }
        }
    }
}

#[test]
fn an_engine_without_skew_gets_two_nodes() {
    let sheared = Matrix::new([1.0, 0.0, 0.5, 1.0, 0.0, 0.0]);
    let RotateScaleRotate { outer, scale, inner, .. } = RotateScaleRotate::from_matrix(sheared);
    assert_near(
        &[outer.degrees(), scale.x, scale.y, inner.degrees()],
        &[37.9819, 1.28078, 0.78078, -52.0181],
        1e-4,
    );
    assert_near(&[Engine::Flash.pose(sheared).residual()], &[0.5], 1e-12);
}

#[test]
fn a_spinning_mirror_keeps_its_axis_and_never_jumps() {
    for start in [
        Matrix::scale(-1.0, 1.0),
        Matrix::scale(1.0, -2.0),
        Matrix::new([-1.0, 0.3, 0.5, 1.0, 0.0, 0.0]),
    ] {
        let frames =
            (0..100).map(|frame| start.then_rotate(Angle::from_degrees(f64::from(frame) * 10.0)));
        for &engine in Engine::ALL {
            let poses: Vec<Pose> = engine.poses(frames.clone()).collect();
            for (before, after) in
                poses.windows(2).flat_map(|pair| pair[0].properties().zip(pair[1].properties()))
            {
                let max_step = match before.quantity {
                    Quantity::Degrees => 10.001,
                    Quantity::Radians => 10.001f64.to_radians(),
                    _ => 1e-9,
                };
                assert!(
                    (after.value - before.value).abs() <= max_step,
                    "{engine:?}: {before:?} to {after:?}"
                );
            }
        }
    }
}

#[test]
fn flipping_a_card_changes_its_scale_and_not_its_rotation() {
    let widths = [1.0, 0.5, 0.0, -0.5, -1.0, -0.5, 0.5];
    for engine in [Engine::Godot, Engine::Phaser] {
        let poses = engine.poses(widths.map(|width| Matrix::scale(width, 1.0)));
        let got: Vec<f64> = poses
            .flat_map(|pose| ["scale_x", "scale_y", "rotation"].map(|name| pose.get(name).unwrap()))
            .collect();
        assert_near(&got, &widths.map(|width| [width, 1.0, 0.0]).concat(), 1e-12);
    }
}

#[test]
fn interpolation_rotates_in_the_shorter_direction() {
    let rotated = |degrees| Matrix::rotate(Angle::from_degrees(degrees));
    assert_near(
        &rotated(175.0).interpolate(rotated(-165.0), 0.5).to_array(),
        &rotated(185.0).to_array(),
        1e-12,
    );
}
