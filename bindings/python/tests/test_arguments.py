"""The forms of arguments that a Python programmer expects, and the errors for wrong ones."""

import copy
from pathlib import Path

import numpy as np
import pytest

import swfgeom


def test_an_object_stands_for_its_path(doc):
    health = doc.object("hud/health")
    assert doc.picture(health).png() == doc.picture("hud/health").png()
    doc.edit(health, move=(40, 0))
    assert doc.object(health).world.tx == 72


def test_a_range_leaves_out_its_end(doc):
    assert [scene.frame for scene in doc.play(frames=range(2, 5))] == [2, 3, 4]
    with pytest.raises(ValueError, match="step of 1"):
        doc.play(frames=range(1, 9, 2))


def test_one_label_needs_no_list(doc):
    doc.export("one", "HealthBar:", to="sheet", labels="low")
    doc.export("list", "HealthBar:", to="sheet", labels=["low"])
    assert Path("one/sheet.json").read_bytes() == Path("list/sheet.json").read_bytes()


def test_decomposed_properties_go_back_in(doc):
    doc.edit("hud/health", properties=doc.object("hud/health").local.decompose()._replace(x=3))
    assert doc.object("hud/health").local == swfgeom.Matrix.translate(3, 32)


def test_a_picture_is_an_array(doc):
    assert np.asarray(doc.picture(zoom=0.1)).shape == (54, 96, 4)


@pytest.mark.parametrize(
    ("keywords", "error", "message"),
    [
        ({"move": (float("nan"), 0)}, ValueError, "move must be finite"),
        ({"move": 5}, TypeError, "move takes two numbers"),
        ({"box": (0, 0, 400, 70)}, ValueError, "box takes two numbers, not 4"),
        ({"rotate": "90"}, TypeError, "rotate takes numbers"),
        ({"move": (1, 0), "frame": 1.0}, TypeError, "whole number or a label"),
        ({"move": (1, 0), "frame": -1}, ValueError, "count from 1"),
    ],
)
def test_an_error_names_the_keyword(doc, keywords, error, message):
    with pytest.raises(error, match=message):
        doc.edit("hud/health", **keywords)


def test_each_limit_is_a_keyword():
    for name in swfgeom._open.LIMITS:
        assert swfgeom.open("hud.swf", **{name: 1_000_000}).info().signature == "CWS"
    with pytest.raises(TypeError, match="max_object'"):
        swfgeom.open("hud.swf", max_object=3)


def test_a_document_is_not_copied_by_halves(doc):
    with pytest.raises(TypeError, match="cannot be copied"):
        copy.copy(doc)


def test_a_missing_folder_is_an_error_of_the_file_system(doc):
    with pytest.raises(FileNotFoundError, match="create it first"):
        doc.save("nowhere/hud.swf")


def test_a_patch_with_other_work_is_backed_up(doc):
    Path("mod.toml").write_text("version = 1\n# Keep this.\n")
    doc.edit("hud/health", move=(40, 0))
    doc.save_patch("mod.toml")
    assert Path("mod.toml").read_text() == doc.patch()
    assert "Keep this" in Path("mod.toml.bak").read_text()
