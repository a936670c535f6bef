// Plays edited movies in Ruffle, a Flash player that shares no code with swfgeom.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { PNG } from "pngjs";
import { openPage, serve } from "./support/browser.js";
import { HUD, PACKAGES, swfgeom } from "./support/project.js";

const PAGE = `<!doctype html><body style="margin: 0"><script src="ruffle.js"></script>`;
const CROSSHAIR_COLOR = [0x43, 0xd9, 0xe8];
const COLOR_TOLERANCE = 50;
/** The middle of the stage, where nothing else has the crosshair's colour. */
const AREA = { x: 300, y: 200, width: 400, height: 220 };

async function play(url) {
  const player = window.RufflePlayer.newest().createPlayer();
  player.style = "width: 960px; height: 540px";
  document.body.append(player);
  player.shadowRoot.append(
    Object.assign(document.createElement("style"), { textContent: ".modal { display: none !important }" }),
  );
  await player
    .ruffle()
    .load({ url, autoplay: "on", splashScreen: false, unmuteOverlay: "hidden", preferredRenderer: "canvas" });
}

/** Waits until the player shows the crosshair, and returns the box around its pixels. */
async function findCrosshair(page) {
  for (let attempt = 0; attempt < 100; attempt++) {
    const { data } = PNG.sync.read(await page.screenshot({ clip: AREA }));
    const matching = [...Array(data.length / 4).keys()].filter((pixel) =>
      CROSSHAIR_COLOR.every((channel, index) => Math.abs(data[4 * pixel + index] - channel) < COLOR_TOLERANCE),
    );
    const xs = matching.map((pixel) => AREA.x + (pixel % AREA.width));
    const ys = matching.map((pixel) => AREA.y + Math.floor(pixel / AREA.width));
    if (matching.length > 0) return [Math.min(...xs), Math.min(...ys), Math.max(...xs) + 1, Math.max(...ys) + 1];
    await page.waitForTimeout(200);
  }
  assert.fail("the player never showed the crosshair");
}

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
  const page = await openPage(t, { viewport: { width: 960, height: 540 } });
  for (const { name, movie, expected } of CASES) {
    await t.test(name, async (t) => {
      await page.goto(
        await serve(t, { "index.html": PAGE, "movie.swf": movie() }, join(PACKAGES, "@ruffle-rs/ruffle")),
      );
      await page.evaluate(play, "movie.swf");
      const box = await findCrosshair(page);
      assert.ok(
        box.every((edge, index) => Math.abs(edge - expected[index]) <= 1),
        `the crosshair covers ${box}, not ${expected}`,
      );
    });
  }
});
