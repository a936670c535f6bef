"""Fixtures. Each test runs in an empty folder that has a copy of examples/hud.swf."""

import shutil
import subprocess
import sysconfig
from pathlib import Path

import pytest

import swfgeom


@pytest.fixture(scope="session")
def repository():
    return Path(__file__).parents[3]


@pytest.fixture(autouse=True)
def folder(repository, tmp_path, monkeypatch):
    shutil.copyfile(repository / "examples/hud.swf", tmp_path / "hud.swf")
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.fixture
def doc(folder):
    return swfgeom.open("hud.swf")


@pytest.fixture(scope="session")
def program():
    """The command that pip has installed."""
    return shutil.which("swfgeom", path=sysconfig.get_path("scripts"))


@pytest.fixture
def command(program):
    """Run the command with words that are separated by spaces, and return its output."""

    def run(line):
        return subprocess.run([program, *line.split()], check=True, stdout=subprocess.PIPE).stdout

    return run
