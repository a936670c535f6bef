"""Checks keywords, and converts them to the JSON that the native module reads."""

from __future__ import annotations

import json
import numbers
import os
from collections.abc import Iterable, Mapping
from typing import Any, Union

from ._types import Bytes, FilePath, Moment

Frames = Union[int, str, tuple[int, int]]
Patch = Union[FilePath, Bytes]


def to_json(value: object) -> str:
    return json.dumps(value, allow_nan=False, default=_plain_value)


def _plain_value(value: object) -> object:
    """Convert what `json` does not know, such as a Matrix, or a NumPy array or number."""
    if isinstance(value, numbers.Integral):
        return int(value)
    if isinstance(value, numbers.Real):
        return float(value)
    if isinstance(value, Mapping):
        return dict(value)
    if isinstance(value, Iterable):
        return list(value)
    raise TypeError(f"an argument cannot be of type {type(value).__name__}")


def moment_fields(moment: Moment) -> dict[str, Any]:
    """Return the library's form of the keywords of a Moment."""
    for name in moment:
        if name not in Moment.__annotations__:
            raise TypeError(f"unexpected keyword argument {name!r}")
    holds = moment.get("goto") or {}
    return {
        "frame": moment.get("frame"),
        "holds": [{"path": path, "frame": frame} for path, frame in holds.items()],
        "stops": bool(moment.get("stops")),
        "reveal": bool(moment.get("reveal")),
    }


def moment_keywords(fields: dict[str, Any]) -> Moment:
    """Return the keywords for a moment in the library's form."""
    return Moment(
        frame=fields["frame"],
        goto={hold["path"]: hold["frame"] for hold in fields["holds"]},
        stops=fields["stops"],
        reveal=fields["reveal"],
    )


def frame_range(frames: Frames | None, label: str | None) -> dict[str, str] | None:
    check_apart("label", label, frames=frames)
    if label is not None:
        return {"label": label}
    if isinstance(frames, tuple):
        first, last = frames
        return {"frames": f"{first}-{last}"}
    return None if frames is None else {"frames": str(frames)}


def check_apart(name: str, value: object, /, **others: object) -> None:
    """Raise TypeError if a keyword is given together with one of the others."""
    if not is_given(value):
        return
    for other_name, other in others.items():
        if is_given(other):
            raise TypeError(f"{name} cannot be used with {other_name}")


def is_given(value: object) -> bool:
    return value is not None and value is not False


def check_positive(**values: float | None) -> None:
    for name, value in values.items():
        if value is not None and not value > 0:
            raise ValueError(f"{name} must be greater than 0")


def patch_source(patch: Patch, number: int) -> tuple[str, bytes | None]:
    """Return the name of a patch, with its contents unless the name is that of its file."""
    if isinstance(patch, (bytes, bytearray, memoryview)):
        return f"patch {number}", bytes(patch)
    if isinstance(patch, str) and ("\n" in patch or not patch):
        return f"patch {number}", patch.encode()
    return os.fsdecode(patch), None
