// Compares Godot's pictures with those of `swfgeom draw`, for each feature that is hard to export.

import { existsSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { compareWithDraw } from "./support/gallery.js";
import * as looks from "./support/looks.js";
import { ROOT } from "./support/project.js";

const CORPUS = process.env.SWFGEOM_CORPUS ?? join(ROOT, "../shared/corpus");

const GENERATED = [
  { name: "magnified and reduced art", movie: looks.MAGNIFIED, frames: [1] },
  { name: "art as SVG", movie: looks.MAGNIFIED, frames: [1], exportFlags: ["--art", "svg"] },
  { name: "a stretched hairline", movie: looks.STRETCHED_HAIRLINE, frames: [1] },
  { name: "shape tweens", movie: looks.TWEENS, frames: [1, 14, 37, 61] },
  { name: "tints", movie: looks.TINTS, frames: [1] },
  { name: "filters", movie: looks.FILTERS, frames: [1, 2, 3, 14] },
  { name: "a baked clip that a script moves", movie: looks.FILTERS, frames: [1], goto: { hero: 4 } },
  { name: "colour matrices", movie: looks.COLOR_MATRICES, frames: [1], exportFlags: ["--no-bake"] },
  { name: "blend modes", movie: looks.BLEND_MODES, frames: [1] },
  { name: "masks", movie: looks.MASKS, frames: [1, 4], exportFlags: [] },
  { name: "nine-slice scaling", movie: looks.NINE_SLICE, frames: [1, 2] },
];

const REAL = [
  { name: "glitch-overlays/rook_fly_up.swf", frames: [10, 30] },
  { name: "glitch-overlays/hi_overlay.swf", frames: [10, 30] },
  { name: "glitch-client/rook_attack_FX.swf", frames: [10, 30] },
  { name: "jpexs-decompiler/graphics.swf", frames: [10, 30] },
];

test("Godot shows what draw shows", async (t) => {
  await compareWithDraw(
    t,
    GENERATED.map((entry) => ({ maxDifferent: 20, ...entry })),
  );
});

test("Godot shows real movies", { skip: !existsSync(CORPUS) && !process.env.CI && "there is no corpus" }, async (t) => {
  await compareWithDraw(
    t,
    REAL.map((entry) => ({ file: join(CORPUS, entry.name), ...entry })),
  );
});
