"""The package's exceptions, and how its warnings and notes reach the caller."""

import sys
import warnings


class Error(Exception):
    """The base of this package's exceptions. A call that fails leaves its document unchanged."""

    __module__ = "swfgeom"


class FormatError(Error):
    """The bytes are not a movie, or the movie is too damaged for what was asked."""

    __module__ = "swfgeom"


class PathError(Error, KeyError):
    """A path or a frame is malformed, unknown or ambiguous."""

    __module__ = "swfgeom"

    def __str__(self) -> str:
        # KeyError would put the message in quotes.
        return Exception.__str__(self)


class LimitError(Error):
    """A file asks for more than the limits allow. The `max_` keywords of `open` raise them."""

    __module__ = "swfgeom"


class EditError(Error):
    """An edit does not suit its object, or its result does not fit the file format."""

    __module__ = "swfgeom"


class PatchError(Error):
    """A patch cannot be read, or one of its changes cannot be made."""

    __module__ = "swfgeom"


class DrawError(Error):
    """A picture cannot be made."""

    __module__ = "swfgeom"


class ExportError(Error):
    """An export cannot be made."""

    __module__ = "swfgeom"


class MatrixError(Error, ValueError):
    """A matrix cannot be read, inverted or stored."""

    __module__ = "swfgeom"


class SwfgeomWarning(UserWarning):
    """The call has succeeded, but its result may not be what was meant."""

    __module__ = "swfgeom"


def warn(message: str) -> None:
    """Issue a warning that points at the nearest caller outside this package."""
    frame = sys._getframe()
    level = 1
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("swfgeom._"):
        frame = frame.f_back
        level += 1
    warnings.warn(message, SwfgeomWarning, stacklevel=level)


def note(message: str) -> None:
    """Log what the command would print as a note."""
    # Importing this late keeps it out of the command's start-up time.
    import logging

    logging.getLogger("swfgeom").info("%s", message)
