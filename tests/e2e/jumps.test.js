// Steps through a movie with gotos in Ruffle, which runs its scripts, and compares it with `draw --stops`.

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { openPage, serve } from "./support/browser.js";
import { assertAlike } from "./support/pictures.js";
import { PACKAGES, tempFolder, swfgeom } from "./support/project.js";
import { JUMPS } from "./support/scripted.js";

const PAGE = `<!doctype html><body style="margin: 0"><script src="ruffle.js"></script>`;
const FRAME_MILLISECONDS = 1000 / 24;
const FRAME_COUNT = 12;

/** Freezes the page's time, and defines `window.advanceTime`, which moves it and waits for a repaint. */
function freezeTime() {
  const REPAINTS = 6;
  const onRepaint = window.requestAnimationFrame.bind(window);
  let now = 1000;
  window.performance.now = () => now;
  window.requestAnimationFrame = (callback) => onRepaint(() => callback(now));
  window.advanceTime = async (milliseconds) => {
    now += milliseconds;
    for (let count = 0; count < REPAINTS; count++) await new Promise(onRepaint);
  };
}

async function load(url) {
  const player = window.RufflePlayer.newest().createPlayer();
  player.style = "display: block; width: 960px; height: 540px";
  document.body.append(player);
  player.shadowRoot.append(
    Object.assign(document.createElement("style"), { textContent: ".modal { display: none !important }" }),
  );
  const hasLoaded = new Promise((resolve) => player.addEventListener("loadedmetadata", resolve));
  await player
    .ruffle()
    .load({ url, autoplay: "on", splashScreen: false, unmuteOverlay: "hidden", preferredRenderer: "canvas" });
  await hasLoaded;
}

test("Ruffle follows gotos as --stops does", async (t) => {
  const file = join(tempFolder(t), "movie.swf");
  writeFileSync(file, JUMPS);
  const page = await openPage(t, { viewport: { width: 960, height: 540 } });
  const advance = (frames) => page.evaluate((time) => window.advanceTime(time), frames * FRAME_MILLISECONDS);
  await page.addInitScript(freezeTime);
  await page.goto(await serve(t, { "index.html": PAGE, "movie.swf": JUMPS }, join(PACKAGES, "@ruffle-rs/ruffle")));
  await page.evaluate(load, "movie.swf");
  // The player first reads the time. Half a frame then keeps rounding from skipping or repeating one.
  await advance(0);
  await advance(0.5);
  for (let frame = 1; frame <= FRAME_COUNT; frame++) {
    await advance(1);
    const drawn = swfgeom("draw", file, "--stops", "--frame", frame, "--type", "png", "-o", "-");
    assertAlike(await page.screenshot(), drawn, 100, `frame ${frame}`);
  }
});
