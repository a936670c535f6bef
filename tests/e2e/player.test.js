// Plays edited movies in Ruffle, a Flash player that shares no code with swfgeom.

import { readFileSync } from "node:fs";
import { test } from "node:test";
import { openPage } from "./support/browser.js";
import { HUD, swfgeom } from "./support/project.js";
import { VIEWPORT, assertCovers, play } from "./support/ruffle.js";

const CROSSHAIR_COLOR = [0x43, 0xd9, 0xe8];
/** The middle of the stage, where nothing else has the crosshair's colour. */
const AREA = { x: 300, y: 200, width: 400, height: 220 };

const CASES = [
  { name: "the example as it is", movie: () => readFileSync(HUD), expected: [446, 250, 514, 290] },
  {
    name: "a move",
    movie: () => swfgeom("edit", HUD, "hud/crosshair", "--move", "120,70", "-o", "-"),
    expected: [566, 320, 634, 360],
  },
  {
    name: "a scale and a rotation",
    movie: () => swfgeom("edit", HUD, "hud/crosshair", "--scale", "1.5", "--rotate", "90", "-o", "-"),
    expected: [450, 219, 510, 321],
  },
  {
    name: "a nested, unnamed and shared part",
    movie: () => swfgeom("edit", HUD, "hud/crosshair/left/@1", "--move", "-50,0", "-o", "-"),
    expected: [396, 250, 564, 290],
  },
  {
    name: "a hidden part",
    movie: () => swfgeom("edit", HUD, "hud/crosshair/left", "--hide", "-o", "-"),
    expected: [496, 250, 514, 290],
  },
];

test("Ruffle shows each edit at its new place", async (t) => {
  const page = await openPage(t, { viewport: VIEWPORT });
  for (const { name, movie, expected } of CASES) {
    await t.test(name, async (t) => {
      await play(t, page, movie());
      await assertCovers(page, CROSSHAIR_COLOR, expected, AREA);
    });
  }
});
