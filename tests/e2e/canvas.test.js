// Compares the example player, which reads only an export, with what `swfgeom draw` renders.

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { openPage, serve } from "./support/browser.js";
import { MAGNIFIED, TINTS, TWEENS } from "./support/looks.js";
import { EMPTY_MASK, JUMPS } from "./support/scripted.js";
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

const GENERATED_CASES = [
  { name: "a clip masks nothing while it is empty", movie: EMPTY_MASK, flags: [], frames: [1, 2] },
  { name: "clips follow their jumps", movie: JUMPS, flags: ["--stops"], frames: [1, 2, 3, 4, 5, 6, 7, 11, 1000] },
  { name: "tints", movie: TINTS, flags: [], frames: [1] },
  { name: "magnified art and hard bitmaps", movie: MAGNIFIED, flags: [], art: "png", frames: [1] },
  { name: "magnified art as SVG", movie: MAGNIFIED, flags: [], frames: [1] },
  { name: "the steps of a tween share images", movie: TWEENS, flags: [], art: "png", frames: [1, 14, 37, 61] },
  { name: "jumps are ignored without --stops", movie: JUMPS, flags: [], frames: [5, 11] },
];

for (const { name, movie, flags, art = "svg", frames } of GENERATED_CASES) {
  test(name, async (t) => {
    const page = await openPage(t, { viewport: { width: 960, height: 540 } });
    const folder = tempFolder(t);
    const file = join(folder, "movie.swf");
    writeFileSync(file, movie);
    swfgeom("export", file, "--to", "json", "--art", art, "-o", folder, ...flags);
    const address = await serve(t, {}, folder, join(ROOT, "examples/player"));
    for (const frame of frames) {
      await page.goto(`${address}?frame=${frame}`);
      const shown = await page.locator(`canvas[data-frame="${frame}"]`).screenshot();
      const drawn = swfgeom("draw", file, "--frame", frame, "--type", "png", "-o", "-", ...flags);
      assertAlike(shown, drawn, 100, `frame ${frame}`);
    }
  });
}
