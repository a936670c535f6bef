// Plays movies in Ruffle, a Flash player that shares no code with swfgeom.

import assert from "node:assert/strict";
import { join } from "node:path";
import { PNG } from "pngjs";
import { serve } from "./browser.js";
import { PACKAGES } from "./project.js";

/** The size of the stage, and of the page that shows it. */
export const VIEWPORT = { width: 960, height: 540 };
const PAGE = `<!doctype html><body style="margin: 0"><script src="ruffle.js"></script>`;
const COLOR_TOLERANCE = 50;
const MAX_ATTEMPTS = 100;

async function startPlayer(url) {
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

/** Opens the bytes of a movie in the page. */
export async function play(test, page, movie) {
  const files = { "index.html": PAGE, "movie.swf": movie };
  await page.goto(await serve(test, files, join(PACKAGES, "@ruffle-rs/ruffle")));
  await page.evaluate(startPlayer, "movie.swf");
}

/** Waits until an area of the page has pixels of this colour, and checks the box around them. */
export async function assertCovers(page, color, expected, area = { x: 0, y: 0, ...VIEWPORT }) {
  for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
    const { data } = PNG.sync.read(await page.screenshot({ clip: area }));
    const matching = [...Array(data.length / 4).keys()].filter((pixel) =>
      color.every((channel, index) => Math.abs(data[4 * pixel + index] - channel) < COLOR_TOLERANCE),
    );
    if (matching.length > 0) {
      const xs = matching.map((pixel) => area.x + (pixel % area.width));
      const ys = matching.map((pixel) => area.y + Math.floor(pixel / area.width));
      const box = [Math.min(...xs), Math.min(...ys), Math.max(...xs) + 1, Math.max(...ys) + 1];
      const isNear = box.every((edge, index) => Math.abs(edge - expected[index]) <= 1);
      return assert.ok(isNear, `the colour ${color} covers ${box}, not ${expected}`);
    }
    await page.waitForTimeout(200);
  }
  assert.fail(`the player never showed the colour ${color}`);
}
