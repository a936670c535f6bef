import json
import pickle

import numpy as np
import pytest
from pytest import approx  # noqa: PT013

from swfgeom import Matrix, Matrix3D, MatrixError, batch

SAMPLE = Matrix.translate(100, 50) @ Matrix.rotate(30) @ Matrix.scale(2, 3)
SAMPLE_TEXT = "translate(100,50) rotate(30) scale(2,3)"


def test_a_matrix_agrees_with_calc(command):
    answer = json.loads(command(f"calc {SAMPLE_TEXT} --point 3,4 --for godot --format json"))
    assert list(Matrix.parse(SAMPLE_TEXT)) == list(SAMPLE) == answer["matrix"]
    assert list(SAMPLE.inverse()) == answer["inverse"]
    assert list(SAMPLE @ (3, 4)) == answer["points"][0]
    assert list(SAMPLE.to_raw()) == answer["raw"]
    assert list(Matrix3D(SAMPLE)) == answer["matrix3d"]
    assert SAMPLE.to_record().hex() == answer["record"]
    assert SAMPLE.determinant == answer["determinant"]
    assert SAMPLE.for_engine("godot") == answer["godot"]
    assert Matrix.from_record(SAMPLE.to_record()) == Matrix.from_raw(answer["raw"])


def test_a_matrix_is_a_value():
    matrix = Matrix(1, 2, 3, 4, 5, 6)
    assert (matrix.a, matrix.b, matrix.c, matrix.d, matrix.tx, matrix.ty) == tuple(matrix)
    assert matrix[-2:] == (5, 6)
    assert np.array([matrix, matrix]).shape == (2, 6)
    for value in [SAMPLE, Matrix3D(SAMPLE)]:
        assert eval(repr(value)) == pickle.loads(pickle.dumps(value)) == value
    assert len({Matrix(), Matrix(1, -0.0), Matrix.scale(1)}) == 1
    with pytest.raises(AttributeError):
        matrix.a = 2
    with pytest.raises(TypeError):
        matrix @ 2


def test_building_and_decomposing():
    assert Matrix.rotate(90) @ (1, 0) == (0, 1)
    assert Matrix.rotate(90, ccw=True) @ (1, 0) == (0, -1)
    assert Matrix.scale(2).about((10, 10)) @ (11, 10) == (12, 10)
    assert Matrix.skew(y_axis=90) @ (0, 1) == (-1, 0)
    assert Matrix.shear(45) @ (0, 1) == approx((1, 1))
    assert Matrix.translate(5, 5).transform_vector((1, 2)) == (1, 2)
    assert Matrix().interpolate(Matrix.rotate(90), 0.5).decompose().rotation == approx(45)
    parts = (1, 2, 3, -4, 50, 6)
    assert Matrix.compose(*parts).decompose() == approx(parts)


@pytest.mark.parametrize("ccw", [False, True])
def test_recovering_scale_and_angle(ccw):
    matrix = Matrix.rotate(30, ccw=ccw) @ Matrix.scale(2, 3)
    assert matrix.recover_angle((2, 3), ccw=ccw) == approx((30, 0))
    assert matrix.recover_scale(30, ccw=ccw).scale == approx((2, 3))
    assert matrix.recover_angle((3, 2), ccw=ccw).residual > 0.5


def test_three_dimensions():
    parts = ((1, 2, 3), (10, 20, 30), (2, 3, 4))
    matrix = Matrix3D.compose(*parts)
    assert np.array(matrix.decompose()) == approx(np.array(parts))
    assert matrix.inverse() @ (matrix @ (5, 6, 7)) == approx((5, 6, 7))
    assert matrix.determinant == approx(24)
    assert matrix.to_2d() is None
    assert matrix.transpose()[3] == matrix[12] == 1
    assert (SAMPLE @ Matrix3D()).to_2d() == (Matrix3D() @ SAMPLE).flatten() == SAMPLE
    assert list(Matrix3D.rotate(30, (0, 1, 0))) == approx(list(Matrix3D.parse("rotateY(30)")))
    assert Matrix3D.translate(1, 2, 3) @ Matrix3D.scale(2, 2, 2) @ (1, 1, 1) == (3, 4, 5)
    assert (Matrix3D.projection(500, 90) @ (100, 0, 500))[:2] == approx((50, 0))


@pytest.mark.parametrize(
    "call",
    [
        lambda: Matrix.scale(0).inverse(),
        lambda: Matrix.scale(1e9).to_record(),
        lambda: Matrix.from_record(b"\xff"),
        lambda: Matrix.parse("rotateY(30)"),
        lambda: Matrix().recover_angle((0, 0)),
        lambda: Matrix3D.scale(0, 1, 1).inverse(),
        lambda: batch.transform_points(Matrix(tx=float("inf")), [[0, 0]]),
    ],
)
def test_impossible_results_raise(call):
    with pytest.raises(MatrixError):
        call()


def test_the_kernels_compute_as_a_scene_does(doc):
    scene = doc.scene(frame=17)
    assert scene.world_matrices().tolist() == [list(each.world) for each in scene]
    assert scene.local_matrices().tolist() == [list(each.local) for each in scene]
    assert scene.boxes().tolist() == [list(each.bounds) for each in scene]
    for each in scene:
        worlds = batch.concatenate(each.world, [child.local for child in each.children])
        assert worlds.tolist() == [list(child.world) for child in each.children]
        if each.kind == "shape":
            assert tuple(batch.transform_bounds(each.world, each.own_bounds)) == each.bounds


def test_arrays_of_any_shape_and_layout():
    points = np.arange(12_000, dtype=np.int16).reshape(2, 3, 2000).T[::2]
    moved = batch.transform_points(Matrix(0, 1, -2, 0, 0.5, 0), points)
    assert np.array_equal(moved, points @ np.array([[0, 1], [-2, 0]]) + [0.5, 0])
    assert moved.flags.writeable
    assert np.isnan(batch.transform_bounds(SAMPLE, [[np.nan] * 4])).all()


def test_wrong_arrays():
    with pytest.raises(ValueError, match="shape"):
        batch.transform_points(SAMPLE, np.zeros((4, 3)))
    points = np.zeros((3000, 2))
    points[2500, 1] = np.inf
    with pytest.raises(MatrixError, match="row 2500"):
        batch.transform_points(SAMPLE, points)
