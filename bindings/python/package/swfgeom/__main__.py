"""The `swfgeom` command. It is the same Rust code as the standalone program."""

import signal
import sys

from ._native import run_command


def main() -> int:
    """Run the command line of this process, and return its exit status."""
    # Python's handler only sets a flag, which nothing would read until the command has finished.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    return run_command(["swfgeom", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
