"""The plain values that the package takes and returns."""

from __future__ import annotations

import os
from collections.abc import Mapping
from typing import Literal, NamedTuple, TypedDict, Union

from ._native import DisplayObject

FilePath = Union[str, "os.PathLike[str]"]
Bytes = Union[bytes, bytearray, memoryview]
ObjectPath = Union[str, DisplayObject]
Point = tuple[float, float]
Box = tuple[float, float, float, float]


class Moment(TypedDict, total=False):
    """The keywords that say which frame each timeline is on.

    frame: A frame or a label of the root. The default is the first frame that has the object.
    goto: The frame or label to hold a clip on, by the clip's path.
    stops: Whether each timeline obeys the plain `stop()` and jumps of its frames.
    reveal: Whether each other clip is held on the frame where it shows best.
    """

    frame: int | str | None
    goto: Mapping[str, int | str] | None
    stops: bool
    reveal: bool


class Properties(NamedTuple):
    """A matrix as `swfgeom tree` prints it. `scale_y` is negative for a mirror."""

    x: float
    y: float
    scale_x: float
    scale_y: float
    rotation: float
    skew: float


class Properties3D(NamedTuple):
    """The parts of a 4x4 matrix. `rotation` is in degrees about x, then y, then z."""

    translation: tuple[float, float, float]
    rotation: tuple[float, float, float]
    scale: tuple[float, float, float]


class RecoveredAngle(NamedTuple):
    """An angle in degrees, and the largest error that it leaves in a, b, c and d."""

    angle: float
    residual: float


class RecoveredScale(NamedTuple):
    """Two scale factors, and the largest error that they leave in a, b, c and d."""

    scale: Point
    residual: float


class Info(NamedTuple):
    """A movie as a whole. `is_wrapped` says that it was inside a file such as a projector."""

    stage: Box | None
    frame_rate: float
    frames: int
    signature: str
    version: int
    is_wrapped: bool
    damage: list[str]


class LibrarySymbol(NamedTuple):
    """A symbol or the main timeline, with the path that starts from it."""

    path: str
    name: str
    kind: str
    frames: int


class Found(NamedTuple):
    """A result of `Document.find`. `doc.object(found.path, **found.moment)` is the object."""

    path: str
    moment: Moment
    kind: str
    matched: Literal["name", "symbol", "text"]
    text: str
    showing: str


class ScriptWrite(NamedTuple):
    """A place where a script writes a display property. An edit survives "adjusts", not "sets"."""

    path: str
    property: str
    effect: Literal["sets", "adjusts"]
    location: str


class Attachment(NamedTuple):
    """A place where a script creates an instance of a symbol."""

    symbol: str
    location: str


class Unresolved(NamedTuple):
    """A place in a script that could not be followed."""

    location: str
    description: str


class Scripts(NamedTuple):
    """What a movie's scripts do to its objects."""

    writes: list[ScriptWrite]
    attachments: list[Attachment]
    unresolved: list[Unresolved]


class EditReport(NamedTuple):
    """The result of an edit. `changes` is empty if the object already stood as asked.

    `before` and `after` are None if the path is the address of a fill or a text.
    """

    path: str
    changes: list[str]
    before: DisplayObject | None
    after: DisplayObject | None


class AppliedChange(NamedTuple):
    """One change of a patch.

    Its status is "adapted" if its target had changed since the patch was made, and "already" if
    the movie had the change.
    """

    patch: str
    text: str
    status: Literal["made", "adapted", "already"]
