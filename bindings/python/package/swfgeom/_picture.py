"""Pictures."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from . import _native
from ._types import FilePath

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import DTypeLike, NDArray

RGBA_CHANNELS = 4


class Picture:
    """A frame that `Document.picture` has rendered. A notebook shows it."""

    def __init__(self, native: _native.Picture) -> None:
        self._native = native

    @property
    def size(self) -> tuple[int, int]:
        """The width and the height, in pixels."""
        return self._native.size()

    def svg(self) -> str:
        """Return the text of an SVG file."""
        return self._native.svg()

    def png(self) -> bytes:
        """Return the bytes of a PNG file."""
        return self._native.png()

    def rgba(self) -> bytes:
        """Return four bytes for each pixel, row by row from the top."""
        return self._native.rgba()

    def to_numpy(self) -> NDArray[np.uint8]:
        """Return the pixels as an array of shape (height, width, 4)."""
        import numpy as np

        width, height = self.size
        return np.frombuffer(bytearray(self.rgba()), np.uint8).reshape(height, width, RGBA_CHANNELS)

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        """Let `numpy.asarray` and `matplotlib.pyplot.imshow` take a picture."""
        pixels = self.to_numpy()
        return pixels if dtype is None else pixels.astype(dtype)

    def save(self, file: FilePath) -> None:
        """Write a file atomically. Its name must end in .svg or .png."""
        self._native.save(file)

    def _repr_png_(self) -> bytes:
        return self.png()

    def _repr_svg_(self) -> str:
        return self.svg()

    def __repr__(self) -> str:
        width, height = self.size
        return f"<Picture of {width} x {height}>"
