import json

import pytest

import swfgeom


@pytest.mark.parametrize(
    ("flags", "keywords"),
    [
        ("", {}),
        ("--frame 40", {"frame": 40}),
        ("--frame alert --stops", {"frame": "alert", "stops": True}),
        ("--goto hud/health=low --reveal", {"goto": {"hud/health": "low"}, "reveal": True}),
        ("Radar: --frame 7", {"path": "Radar:", "frame": 7}),
    ],
)
def test_a_scene_has_the_rows_of_tree(doc, command, flags, keywords):
    rows = json.loads(command(f"tree hud.swf --format json {flags}"))
    scene = doc.scene(**keywords)
    assert len(scene) == len(rows) > 0
    for each, row in zip(scene, rows):
        for name in ["path", "depths", "id", "name", "kind", "alpha"]:
            assert getattr(each, name) == row[name]
        assert list(each.local) == row["local"]
        assert list(each.world) == row["world"]
        assert list(each.bounds) == row["bounds"]
        assert each.world_properties.rotation == pytest.approx(row["world_rotation"])
        assert scene[each.path] == each


def test_a_scene_is_a_container(doc):
    scene = doc.scene()
    assert "hud/health" in scene
    assert "hud/helth" not in scene
    assert scene.get("hud/helth") is None
    assert scene[0] in scene
    assert scene[0] not in doc.scene()
    assert (scene[0].path, scene[-1].path) == ("backdrop", "warning/@2")
    assert list(reversed(scene)) == list(scene)[::-1]
    assert len({*scene, *scene}) == len(scene)
    with pytest.raises(IndexError):
        scene[len(scene)]
    with pytest.raises(KeyError, match=r"^there is no object `hud/helth`.*hud/health"):
        scene["hud/helth"]


def test_paths_in_the_scene_of_a_symbol(doc):
    radar = doc.scene("Radar:")
    assert radar["sweep"] == radar["Radar:sweep"]
    assert "hud" not in radar


def test_an_object_outlives_its_document():
    health = swfgeom.open("hud.swf").object("hud/health")
    assert (health.symbol_name, health.frame, health.frames) == ("HealthBar", 1, 60)
    assert health.labels == {"full": 1, "low": 51}
    assert health.parent.parent.parent is None
    assert [child.step for child in health.children] == ["@1", "@2", "@3", "@4", "bar"]
    assert len(health.descendants) == 6
    assert health.world.transform_bounds(health.own_bounds) == health.bounds


def test_hidden_objects_and_masks(doc):
    meter = doc.object("hud/stamina/meter")
    assert (meter.is_drawn, meter.visible_bounds) == (False, None)
    assert doc.object("hud/stamina/meter", reveal=True).visible_bounds == meter.bounds
    assert doc.object("hud/radar/@3").is_mask
    assert doc.scene(goto={"hud/health": 3}).holds == {"hud/health": 3}


def test_wrong_frames_and_keywords(doc):
    with pytest.raises(swfgeom.PathError, match="calm"):
        doc.scene(frame="clam")
    with pytest.raises(ValueError, match="frame number"):
        doc.scene(frame=-1)
    with pytest.raises(TypeError, match="farme"):
        doc.scene(farme=1)


def test_playing(doc):
    assert [scene.frame for scene in doc.play()] == list(range(1, 61))
    assert [scene.frame for scene in doc.play("Radar:", frames=(3, 4))] == [3, 4]
    assert [scene.frame for scene in doc.play(label="alert")] == list(range(45, 61))


def test_info_and_symbols(doc):
    assert doc.info() == ((0, 0, 960, 540), 30, 60, "CWS", 8, False, [])
    assert doc.scene().stage == doc.info().stage
    assert doc.scene("Radar:").stage is None
    assert ("Radar:", "Radar", "sprite", 60) in doc.symbols()


@pytest.mark.parametrize("hidden", [False, True])
def test_hit_tests_match_the_command(doc, command, hidden):
    rows = json.loads(command("at hud.swf 100,115 --format json" + " --hidden" * hidden))
    assert rows
    assert [hit.path for hit in doc.at((100, 115), hidden=hidden)] == [row["path"] for row in rows]


def test_what_is_found_can_be_shown(doc):
    [found] = doc.find("meter")
    assert (found.matched, found.showing) == ("name", "shown")
    assert doc.object(found.path, **found.moment).is_drawn


def test_scripts(doc):
    assert ("hud/stamina", "x", "sets", "frame 1 of sprite 80") in doc.scripts().writes
