import os
from pathlib import Path

import numpy as np
import pytest

import swfgeom
from swfgeom import Matrix

EDITS = [
    ("hud/health --move 40.05,-0.1", {"move": (40.05, -0.1)}),
    ("hud/health --move 4,2", {"move": np.array([4, 2])}),
    ("hud/health --to 300,200 --pivot centre", {"to": (300, 200), "pivot": "centre"}),
    ("hud/health --scale 1.5 --pivot 10,20", {"scale": 1.5, "pivot": (10, 20)}),
    ("hud/health --scale 2,3 --rotate 33.3", {"scale": (2, 3), "rotate": 33.3}),
    ("hud/health --skew 10 --flip x --local", {"skew": 10, "flip": "x", "local": True}),
    ("hud/health --set rotate(30)", {"set": Matrix.rotate(30)}),
    ("hud/health --set rotate(30)", {"set": "rotate(30)"}),
    ("hud/health --to 50,32", {"properties": {"x": 50}}),
    ("hud/health --hide", {"hide": True}),
    ("hud/health --alpha 0.5", {"alpha": 0.5}),
    ("hud/stamina --move 5,0 --contents", {"move": (5, 0), "contents": True}),
    ("hud/ammo/count --box 80,40", {"box": (80, 40)}),
    ("warning --move 5,0 --frames 10-20", {"move": (5, 0), "frames": (10, 20)}),
    ("warning --move 5,0 --label alert", {"move": (5, 0), "label": "alert"}),
    ("warning --to 5,0 --frame 50", {"to": (5, 0), "frame": 50}),
]


@pytest.mark.parametrize(("flags", "keywords"), EDITS)
def test_an_edit_saves_the_bytes_of_the_command(doc, command, flags, keywords):
    command(f"edit hud.swf {flags} -o expected.swf --patch expected.toml")
    assert doc.edit(flags.split()[0], **keywords).changes
    assert doc.save("actual.swf") is None
    assert Path("actual.swf").read_bytes() == Path("expected.swf").read_bytes()
    assert doc.patch() == Path("expected.toml").read_text()


@pytest.mark.parametrize(
    ("keywords", "exception"),
    [
        ({}, TypeError),
        ({"mvoe": (1, 0)}, TypeError),
        ({"move": (1, 0), "to": (1, 0)}, TypeError),
        ({"move": (1, 2, 3)}, ValueError),
        ({"move": (float("nan"), 0)}, ValueError),
        ({"alpha": 2}, ValueError),
        ({"flip": "z"}, ValueError),
        ({"set": "rotate("}, swfgeom.MatrixError),
        ({"scale": 1e9}, swfgeom.EditError),
        ({"box": (10, 10)}, swfgeom.EditError),
        ({"move": (1, 0), "frame": "never"}, swfgeom.PathError),
    ],
)
def test_a_wrong_edit_changes_nothing(doc, keywords, exception):
    with pytest.raises(exception):
        doc.edit("hud/health", **keywords)
    assert not doc.undo()


def test_history_and_snapshots(doc):
    scene = doc.scene()
    report = doc.edit("hud/health", move=(40, 0))
    assert (report.before.world.tx, report.after.world.tx) == (32, 72)
    assert scene["hud/health"].world.tx == 32
    assert doc.undo()
    assert bytes(doc) == Path("hud.swf").read_bytes()
    assert doc.redo()
    assert doc.changes() == report.changes


def test_a_warning_points_at_the_caller(doc):
    with pytest.warns(swfgeom.SwfgeomWarning, match="frame 1 of sprite 80") as caught:
        doc.edit("hud/stamina", move=(5, 0))
    assert caught[0].filename == __file__


def test_saving_in_place_keeps_backups(doc, folder, monkeypatch):
    original = bytes(doc)
    doc.edit("hud/health", move=(40, 0))
    edited = bytes(doc)
    monkeypatch.chdir(folder.parent)
    assert doc.save(folder / "hud.swf").read_bytes() == original
    assert doc.save(folder / "hud.swf") is None
    doc.undo()
    assert doc.save(folder / "hud.swf").read_bytes() == edited
    assert (folder / "hud.swf").read_bytes() == original
    assert sorted(os.listdir(folder)) == ["hud.swf", "hud.swf.bak", "hud.swf.bak2"]


def test_saving_in_place_keeps_what_another_program_wrote(doc):
    Path("hud.swf").write_bytes(b"an update")
    doc.edit("hud/health", move=(40, 0))
    assert doc.save("hud.swf").read_bytes() == b"an update"


def test_saving_replaces_a_file_instead_of_writing_into_it(doc):
    Path("out.swf").write_bytes(b"old")
    os.link("out.swf", "link.swf")
    with pytest.warns(swfgeom.SwfgeomWarning, match="hard link"):
        swfgeom.open(bytes(doc)).save("out.swf")
    assert Path("link.swf").read_bytes() == b"old"
    assert Path("out.swf").read_bytes() == bytes(doc)


def test_a_patch_never_replaces_a_movie(doc):
    with pytest.raises(swfgeom.Error, match="it is a movie"):
        doc.save_patch("hud.swf")
    assert Path("hud.swf").read_bytes() == bytes(doc)


def test_patches_in_every_form(doc):
    assert doc.apply(doc.patch()) == []
    doc.edit("hud/health", move=(40, 0))
    doc.save_patch("mod.toml")
    for patch in ["mod.toml", Path("mod.toml"), doc.patch(), doc.patch().encode()]:
        other = swfgeom.open("hud.swf")
        assert [change.status for change in other.apply(patch)] == ["made"]
        assert [change.status for change in other.apply(patch)] == ["already"]
        assert bytes(other) == bytes(doc)


def test_a_patch_adapts_unless_it_is_strict(doc):
    doc.edit("hud/health", move=(40, 0))
    other = swfgeom.open("hud.swf")
    other.edit("hud/health", move=(0, 8))
    with pytest.raises(swfgeom.PatchError, match="has changed"):
        other.apply(doc.patch(), strict=True)
    with pytest.raises(swfgeom.PatchError, match="patch 2"):
        other.apply(doc.patch(), "[[change\n")
    assert other.apply(doc.patch()) == [("patch 1", "hud/health moved 40, 0", "adapted")]


def test_diff_writes_the_patch_of_the_command(doc, command):
    assert not swfgeom.diff(doc, doc)
    doc.edit("hud/radar", move=(-20, 0))
    doc.save("new.swf")
    command("diff hud.swf new.swf -o expected.toml")
    differences = swfgeom.diff("hud.swf", doc)
    assert differences
    differences.save("actual.toml")
    assert Path("actual.toml").read_bytes() == Path("expected.toml").read_bytes()
