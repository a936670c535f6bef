"""Comparing two movies."""

from __future__ import annotations

from typing import NamedTuple

from . import _native
from ._document import Document
from ._open import open
from ._types import Bytes, FilePath


class Diff(NamedTuple):
    """The differences between two movies. It is false if there are none.

    patch: The text of the patch that turns the old movie into the new one.
    changes: The changes of that patch, in words.
    held_back: The changes that would leave an object further from its place, as its art differs.
    other: The differences that a patch cannot express.
    """

    patch: str
    changes: list[str]
    held_back: list[str]
    other: list[str]

    def __bool__(self) -> bool:
        return bool(self.changes or self.held_back or self.other)

    def save(self, file: FilePath) -> None:
        """Write the patch atomically."""
        _native.write_patch(file, self.patch)


def diff(old: Document | FilePath | Bytes, new: Document | FilePath | Bytes) -> Diff:
    """Say what has moved between two movies, as `swfgeom diff` does."""
    old = old if isinstance(old, Document) else open(old)
    new = new if isinstance(new, Document) else open(new)
    return Diff(*_native.diff(old._native, new._native))
