"""Transforms whole NumPy arrays with the vector kernels, without the GIL.

These compute as Flash Player does, with 32-bit factors and positions in whole twips (1/20 pixel),
so their results equal those of a scene. Arrays hold pixels, and may have any leading dimensions.
A number that is not finite, or too large for twips, raises MatrixError.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Callable

from . import _native
from ._native import Matrix

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import ArrayLike, NDArray

__all__ = ["concatenate", "transform_bounds", "transform_points"]


def transform_points(matrix: Matrix, points: ArrayLike) -> NDArray[np.float64]:
    """Transform each point of an array of shape (..., 2)."""
    return _run(_native.transform_points, matrix, points, columns=2)


def transform_bounds(matrix: Matrix, boxes: ArrayLike) -> NDArray[np.float64]:
    """Transform each box of an array of shape (..., 4). An empty box is all NaN."""
    return _run(_native.transform_bounds, matrix, boxes, columns=4)


def concatenate(parent: Matrix, children: ArrayLike) -> NDArray[np.float64]:
    """Return `parent @ child` for each matrix of an array of shape (..., 6)."""
    return _run(_native.concatenate, parent, children, columns=6)


def _run(
    kernel: Callable[[Matrix, bytes], bytearray], matrix: Matrix, rows: ArrayLike, columns: int
) -> NDArray[np.float64]:
    import numpy as np

    array = np.asarray(rows, dtype=np.float64)
    if array.shape == (0,):
        array = array.reshape(0, columns)
    if array.shape[-1:] != (columns,):
        raise ValueError(f"the array has the shape {array.shape}, and (..., {columns}) is needed")
    return np.frombuffer(kernel(matrix, array.tobytes()), np.float64).reshape(array.shape)
