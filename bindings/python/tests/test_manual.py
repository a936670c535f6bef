"""Runs the examples of docs/python.md."""

import doctest
import re
import shutil
from pathlib import Path

import pytest


@pytest.fixture
def blocks(repository):
    page = (repository / "docs/python.md").read_text(encoding="utf-8")
    Path("mods").mkdir()
    return lambda language: re.findall(rf"^```{language}\n(.*?)^```", page, re.M | re.S)


def test_the_installer(blocks, doc, capsys):
    [installer] = blocks("python")
    Path("interface").mkdir()
    installed = Path(shutil.copy("hud.swf", "interface"))
    exec(installer, {})
    assert capsys.readouterr().out == "No patches found\n"

    doc.edit("hud/health", move=(40, 0))
    doc.save_patch("mods/health.toml")

    Path("mods/wrong.toml").write_text(doc.patch().replace("health", "mana"))
    with pytest.raises(SystemExit, match=r"Nothing was installed: .*wrong\.toml"):
        exec(installer, {})
    assert installed.read_bytes() == Path("hud.swf").read_bytes()

    Path("mods/wrong.toml").unlink()
    for status in ["made", "already"]:
        exec(installer, {})
        assert capsys.readouterr().out == f"{status}: hud/health moved 40, 0\n"
        assert installed.read_bytes() == bytes(doc)
    assert Path("interface/hud.swf.bak").read_bytes() == Path("hud.swf").read_bytes()


def test_the_interactive_examples(blocks):
    examples = doctest.DocTestParser().get_doctest("".join(blocks("pycon")), {}, "python.md", "", 0)
    result = doctest.DocTestRunner().run(examples)
    assert result.attempted > 0
    assert result.failed == 0
