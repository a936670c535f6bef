"""The geometry of Flash (SWF) and Scaleform (GFX) files: see where everything is, and move it.

    import swfgeom

    doc = swfgeom.open("hud.swf")
    print(doc.scene(frame=40)["hud/health"].bounds)
    doc.edit("hud/health", move=(40, 0))
    doc.save("modded.swf")

Lengths are pixels, angles are degrees clockwise, and frames count from 1.
"""

from . import batch
from ._diff import Diff, diff
from ._document import Document
from ._errors import (
    DrawError,
    EditError,
    Error,
    ExportError,
    FormatError,
    LimitError,
    MatrixError,
    PatchError,
    PathError,
    SwfgeomWarning,
)
from ._native import DisplayObject, Matrix, Matrix3D, Scene, __version__
from ._open import open
from ._picture import Picture
from ._types import (
    AppliedChange,
    Attachment,
    Box,
    EditReport,
    Found,
    Info,
    LibrarySymbol,
    Moment,
    Point,
    Properties,
    Properties3D,
    RecoveredAngle,
    RecoveredScale,
    Scripts,
    ScriptWrite,
    Unresolved,
)

__all__ = [
    "AppliedChange",
    "Attachment",
    "Box",
    "Diff",
    "DisplayObject",
    "Document",
    "DrawError",
    "EditError",
    "EditReport",
    "Error",
    "ExportError",
    "FormatError",
    "Found",
    "Info",
    "LibrarySymbol",
    "LimitError",
    "Matrix",
    "Matrix3D",
    "MatrixError",
    "Moment",
    "PatchError",
    "PathError",
    "Picture",
    "Point",
    "Properties",
    "Properties3D",
    "RecoveredAngle",
    "RecoveredScale",
    "Scene",
    "ScriptWrite",
    "Scripts",
    "SwfgeomWarning",
    "Unresolved",
    "__version__",
    "batch",
    "diff",
    "open",
]
