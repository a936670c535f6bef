"""Tries what needs a Windows console, which Wine provides when it runs in a terminal.

Usage: python3 tests/windows/console.py SWFGEOM.EXE
"""

import json
import os
import pty
import re
import select
import shutil
import signal
import sys
import tempfile
import unittest
import urllib.request
from pathlib import Path

HERE = Path(__file__).resolve().parent
PROGRAM = Path(sys.argv.pop(1)).resolve()
# This only keeps a failing test from waiting for ever.
TIMEOUT_SECONDS = 120
CTRL_C = b"\x03"
ENTER = b"\r"


def without_layout(text):
    """Wine redraws its console with escape sequences, which also replace spaces and line ends."""
    return re.sub(r"\x1b\[[0-9;?]*[A-Za-z]|\s", "", text)


class ConsoleTest(unittest.TestCase):
    def setUp(self):
        self.folder = Path(tempfile.mkdtemp())
        self.addCleanup(shutil.rmtree, self.folder)
        shutil.copy(HERE / "../../examples/hud.swf", self.folder)
        (self.folder / "swfgeom.exe").symlink_to(PROGRAM)

    def start(self, *command):
        """Starts a program in a new console, as Explorer does."""
        self.output = b""
        self.process, self.terminal = pty.fork()
        if self.process == 0:
            os.chdir(self.folder)
            os.execv(HERE / "wine", ["wine", *command])
        self.addCleanup(self.stop)

    def stop(self):
        os.kill(self.process, signal.SIGKILL)
        os.waitpid(self.process, 0)
        os.close(self.terminal)

    def screen(self):
        return without_layout(self.output.decode(errors="replace"))

    def read(self):
        """Waits for more output. Returns False if the console has closed."""
        is_ready = select.select([self.terminal], [], [], TIMEOUT_SECONDS)[0]
        self.assertTrue(is_ready, f"it hangs after: {self.screen()}")
        try:
            more = os.read(self.terminal, 4096)
        except OSError:
            return False
        self.output += more
        return bool(more)

    def expect(self, text):
        while without_layout(text) not in self.screen():
            self.assertTrue(self.read(), f"no `{text}` in: {self.screen()}")

    def stays_open(self):
        """Returns whether the console is still open once it has been quiet for a second."""
        while select.select([self.terminal], [], [], 1)[0]:
            if not self.read():
                return False
        return True

    def expect_end(self):
        while self.read():
            pass

    def test_an_error_in_a_dropped_file_waits_for_enter(self):
        (self.folder / "bad.swf").write_text("not a movie")
        self.start("swfgeom.exe", "bad.swf")
        self.expect("error: bad.swf")
        self.expect("Press Enter")
        self.assertTrue(self.stays_open())
        # Wine misses a key that comes before it has switched the terminal to raw input.
        for _ in range(TIMEOUT_SECONDS):
            os.write(self.terminal, ENTER)
            if not self.stays_open():
                return
        self.fail(f"it hangs after: {self.screen()}")

    def test_a_command_never_waits(self):
        self.start("swfgeom.exe", "tree", "missing.swf")
        self.expect("error: missing.swf")
        self.expect_end()
        self.assertNotIn("PressEnter", self.screen())

    def test_a_double_click_asks_for_a_movie(self):
        self.start("swfgeom.exe")
        self.expect("choose a movie")

    def test_the_program_alone_in_a_shell_prints_its_help(self):
        self.start("cmd", "/c", "echo prompt& swfgeom.exe")
        self.expect("Usage:")
        self.expect_end()
        self.assertNotIn("chooseamovie", self.screen())

    def test_ctrl_c_keeps_unsaved_edits(self):
        self.start("swfgeom.exe", "hud.swf", "--no-open")
        self.expect("Ctrl+C ends it")
        address = re.search(r"http://127\.0\.0\.1:\d+/\w+/", self.screen())[0]
        edit = {"type": "edit", "path": "hud/health", "edit": {"move": [40, 0]}}
        without_proxy = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        without_proxy.open(address + "api/request", json.dumps(edit).encode()).close()
        os.write(self.terminal, CTRL_C)
        self.expect_end()
        self.assertIn("hud/health", (self.folder / "hud-recovered.toml").read_text())


unittest.main()
