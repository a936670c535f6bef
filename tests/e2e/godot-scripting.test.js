// Uses an export in Godot as a game's scripts and the editor do. The Godot side is support/scripting.gd.

import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { openPage } from "./support/browser.js";
import { BLEND, glow, put, sound, startSound, textField } from "./support/features.js";
import { runWithExports } from "./support/godot.js";
import { label, movie, shape, show, sprite } from "./support/movies.js";
import { swfgeom, tempFolder } from "./support/project.js";

const MOVIE = movie(
  shape(1, [200, 40, 40]),
  sound(2, "Music"),
  sound(3, "Step"),
  sprite(4, put(1, { id: 1, name: "hand" }), show(), put(1, { at: { x: 30 } }), startSound(3), show()),
  textField(5, 6, "Score 0", "score"),
  put(1, { id: 4, name: "hero", filters: [glow([0, 0, 0], 8)] }),
  put(2, { id: 5, name: "total", blend: BLEND.screen }),
  put(3, { id: 1, clip: 4 }),
  put(4, { id: 1, name: "clipped" }),
  startSound(2),
  show(),
  label("second"),
  put(1, { at: { x: 100 } }),
  put(4, { at: { x: 10 } }),
  show(),
  label("third"),
  show(),
);

test("scripts can use an export", async (t) => {
  const file = join(tempFolder(t), "movie.swf");
  writeFileSync(file, MOVIE);
  const folders = { plain: tempFolder(t), labels: tempFolder(t) };
  swfgeom("export", file, "--to", "godot", "-o", folders.plain);
  swfgeom("export", file, "--to", "godot", "--text", "label", "-o", folders.labels);
  const page = await openPage(t, { viewport: { width: 64, height: 64 } });
  const result = await runWithExports(t, page, folders, "scripting.gd");

  await t.test("a label may be a StringName", () => assert.deepEqual(result.labels, [3, 2, 1]));
  await t.test("children may be freed", () => assert.deepEqual(result.freed, [2, 3, 1, 2, 3]));
  await t.test("the outermost clip signals every sound", () => {
    const expected = [1, "Music", 2, "Step", 1, "Music", 1, "Step"];
    assert.deepEqual(
      result.sounds.flatMap(([frame, name]) => [frame, name]),
      expected,
    );
  });
  await t.test("a text field is a Label", () => {
    assert.deepEqual(result.field, {
      initial: "Score 0",
      text: "Score 120",
      variable: "score",
      size: 20,
      color: "ff0000",
      is_right_aligned: true,
      box: [0, 0, 200, 40],
    });
  });
  await t.test("a node inside a baked clip keeps moving", () => assert.deepEqual(result.baked, [130, true, true]));
  await t.test("the editor previews a scene, and saves none of the preview", () => {
    assert.deepEqual(result.editor, {
      is_tool: true,
      previews: true,
      saves_no_change: true,
      x_after_save: 100,
      frame_without_preview: 1,
      frame_after_seek: 3,
    });
  });
});
