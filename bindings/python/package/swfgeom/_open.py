"""Opening a movie."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping

from . import _native
from ._arguments import check_apart
from ._document import Document
from ._types import Bytes, FilePath

LIMITS = (
    "max_baked",
    "max_body",
    "max_frames",
    "max_imports",
    "max_nesting",
    "max_objects",
    "max_pixels",
    "max_svg",
)


def open(
    source: FilePath | Bytes,
    *,
    imports: FilePath | None = None,
    images: FilePath | None = None,
    files: Mapping[str, Bytes] | None = None,
    fonts: FilePath | Iterable[FilePath] = (),
    system_fonts: bool = True,
    encoding: str | None = None,
    strict: bool = False,
    force: bool = False,
    jobs: int | None = None,
    **limits: int,
) -> Document:
    """Open a SWF or GFX file, or the bytes of one. The file is not kept open.

    A damaged movie opens as far as it can be read, with a warning.

    Args:
        source: The path of the movie, or its bytes.
        imports: The folder of the movies that it imports symbols from.
        images: The folder of Scaleform's external images. The default is the movie's own.
        files: Imported movies and images by name, instead of those two folders.
        fonts: TrueType or OpenType fonts, or movies of fonts, for text whose own font is missing.
        system_fonts: Whether missing characters are taken from the installed fonts.
        encoding: The code page of old names, such as "shift_jis". The default is to guess.
        strict: Whether damage is an error.
        force: Whether a damaged movie may be saved.
        jobs: How many threads an export uses. The default is one for each core.
        limits: The command's `--max-` flags, such as `max_objects=5_000_000`.
    """
    check_apart("files", files, imports=imports, images=images)
    flags = []
    if imports is not None:
        flags.append(f"--imports={os.fsdecode(imports)}")
    if images is not None:
        # Images are read later, when the working directory may be another.
        flags.append(f"--images={os.path.abspath(images)}")
    for font in [fonts] if isinstance(fonts, (str, os.PathLike)) else fonts:
        flags.append(f"--font={os.fsdecode(font)}")
    if encoding is not None:
        flags.append(f"--encoding={encoding}")
    if jobs is not None:
        flags.append(f"--jobs={jobs}")
    if not system_fonts:
        flags.append("--no-system-fonts")
    if strict:
        flags.append("--strict")
    if force:
        flags.append("--force")
    for name, limit in limits.items():
        if name not in LIMITS:
            raise TypeError(f"open() got an unexpected keyword argument {name!r}")
        flags.append(f"--{name.replace('_', '-')}={limit}")

    named_files = [(name, bytes(contents)) for name, contents in (files or {}).items()]
    if isinstance(source, (bytes, bytearray, memoryview)):
        return Document(_native.Document(bytes(source), flags, named_files), None)
    file = os.fsdecode(source)
    return Document(_native.Document(file, flags, named_files), file)
