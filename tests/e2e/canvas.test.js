// Compares the example player, which reads only an export, with what `swfgeom draw` renders.

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { openPage, serve } from "./support/browser.js";
import { movie, place, shape, show, sprite } from "./support/movies.js";
import { assertAlike } from "./support/pictures.js";
import { HUD, ROOT, tempFolder, swfgeom } from "./support/project.js";

const CASES = [
  { exportFlags: ["--art", "svg"], drawFlags: [], frames: [1, 38, 55, 200] },
  { exportFlags: ["--art", "png", "--scale", "2", "--stops"], drawFlags: ["--stops"], frames: [45, 70] },
];

test("the example player shows what draw shows", async (t) => {
  const page = await openPage(t, { viewport: { width: 960, height: 540 } });
  for (const { exportFlags, drawFlags, frames } of CASES) {
    const folder = tempFolder(t);
    swfgeom("export", HUD, "--to", "json", "-o", folder, ...exportFlags);
    const address = await serve(t, {}, folder, join(ROOT, "examples/player"));
    for (const frame of frames) {
      await page.goto(`${address}?frame=${frame}`);
      const shown = await page.locator(`canvas[data-frame="${frame}"]`).screenshot();
      const drawn = swfgeom("draw", HUD, "--frame", frame, "--type", "png", "-o", "-", ...drawFlags);
      assertAlike(shown, drawn, 100, `${exportFlags.join(" ")}, frame ${frame}`);
    }
  }
});

/** Returns a PlaceObject2 tag that places the character `id` as a mask. */
function placeMask(depth, id, clipDepth) {
  const header = [0x87, 0x06];
  const hasCharacterAndClipDepth = 0x42;
  return Buffer.from([...header, hasCharacterAndClipDepth, depth, 0, id, 0, clipDepth, 0]);
}

test("a clip masks nothing while it is empty", async (t) => {
  const page = await openPage(t, { viewport: { width: 960, height: 540 } });
  const folder = tempFolder(t);
  const file = join(folder, "movie.swf");
  const mask = sprite(3, show(), place(1, { id: 2 }), show());
  const placements = [placeMask(1, 3, 2), place(2, { id: 1 })];
  writeFileSync(file, movie(shape(1, [200, 30, 30], 300), shape(2, [0, 0, 0]), mask, ...placements, show()));
  swfgeom("export", file, "--to", "json", "-o", folder);
  const address = await serve(t, {}, folder, join(ROOT, "examples/player"));
  for (const frame of [1, 2]) {
    await page.goto(`${address}?frame=${frame}`);
    const shown = await page.locator(`canvas[data-frame="${frame}"]`).screenshot();
    assertAlike(shown, swfgeom("draw", file, "--frame", frame, "--type", "png", "-o", "-"), 100, `frame ${frame}`);
  }
});
