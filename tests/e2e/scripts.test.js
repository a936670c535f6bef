// Runs scripted movies in Ruffle, to see that the edits which swfgeom warns of are undone, and
// that its remedy holds.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { assignScript, bindClass, compileClass, usesActionScript3 } from "./support/actionscript.js";
import { openPage } from "./support/browser.js";
import { movie, place, shape, show, sprite } from "./support/movies.js";
import { BINARY, tempFolder } from "./support/project.js";
import { VIEWPORT, assertCovers, play } from "./support/ruffle.js";

const GREEN = [0, 160, 0];
const MAGENTA = [255, 0, 255];
const HUD_ID = 5;
const PARTS = [
  shape(1, GREEN),
  shape(2, MAGENTA),
  sprite(3, place(1, { id: 1 }), show()),
  sprite(4, place(1, { id: 2 }), show()),
];
// The file has the bar at 20, 20, and both scripts put it at 400, 300. No script moves the badge.
const CHILDREN = [place(1, { id: 3, name: "bar", x: 20, y: 20 }), place(2, { id: 4, name: "badge", x: 700, y: 20 })];
const STAGE = [place(1, { id: HUD_ID, name: "hud" }), show()];

const MOVIES = {
  "ActionScript 2": () =>
    movie(...PARTS, sprite(HUD_ID, ...CHILDREN, assignScript("bar", { _x: 400, _y: 300 }), show()), ...STAGE),
  "ActionScript 3": (folder) =>
    movie(
      usesActionScript3(),
      ...PARTS,
      sprite(HUD_ID, ...CHILDREN, show()),
      compileClass("Hud", folder),
      bindClass(HUD_ID, "Hud"),
      ...STAGE,
    ),
};

const CASES = [
  {
    name: "a move of a clip that the script places is undone, with a warning",
    flags: ["hud/bar", "--move", "50,30"],
    isWarned: true,
    color: GREEN,
    expected: [400, 300, 500, 400],
  },
  {
    name: "a move of its contents holds",
    flags: ["hud/bar", "--contents", "--move", "50,30"],
    color: GREEN,
    expected: [450, 330, 550, 430],
  },
  {
    name: "a scale that the script does not set holds",
    flags: ["hud/bar", "--scale", "0.5"],
    color: GREEN,
    expected: [400, 300, 450, 350],
  },
  {
    name: "a move of another clip holds",
    flags: ["hud/badge", "--move", "50,30"],
    color: MAGENTA,
    expected: [750, 50, 850, 150],
  },
];

for (const [generation, build] of Object.entries(MOVIES)) {
  test(generation, async (t) => {
    const folder = tempFolder(t);
    const original = join(folder, "original.swf");
    const edited = join(folder, "edited.swf");
    writeFileSync(original, build(folder));
    const page = await openPage(t, { viewport: VIEWPORT });

    for (const { name, flags, isWarned = false, color, expected } of CASES) {
      await t.test(name, async (t) => {
        const { status, stderr } = spawnSync(BINARY, ["edit", original, ...flags, "-o", edited], { encoding: "utf8" });
        assert.equal(status, 0, stderr);
        await play(t, page, readFileSync(edited));
        await assertCovers(page, color, expected);
        assert.equal(/script.*--contents/.test(stderr), isWarned, stderr);
      });
    }
  });
}
