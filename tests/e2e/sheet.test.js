// Loads sprite sheets with the loaders of PixiJS, Phaser and Godot, and compares them with `swfgeom draw`.
// Also decodes animated pictures in the browser.

import assert from "node:assert/strict";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { PNG } from "pngjs";
import { openPage, serve } from "./support/browser.js";
import { bytes, label, movie, place, polygon, shape, show, sprite, tag, u16, u32 } from "./support/movies.js";
import { assertAlike } from "./support/pictures.js";
import { ROOT, swfgeom, tempFolder } from "./support/project.js";
import { ENGINES } from "./support/sheet-engines.js";

const CORPUS = process.env.SWFGEOM_CORPUS ?? join(ROOT, "../shared/corpus");
const SCREEN = { width: 960, height: 540 };

const TAG = { doAction: 12, exportAssets: 56, placeObject3: 70 };
const ACTION_STOP = 0x07;
const BLEND = { multiply: 3, difference: 7 };
const HAS_CHARACTER_AND_FILTERS = 0x102;
const FILTER = { blur: 1, glow: 2 };
const fixed = (value) => u32(value << 16);
const GLOW = bytes([FILTER.glow, 0, 160, 0, 255], fixed(16), fixed(16), u16(3 << 8), [0x21]);
const BLUR = bytes([FILTER.blur], fixed(10), fixed(4), [1 << 3]);
const placeFiltered = (depth, id, filter) =>
  tag(TAG.placeObject3, u16(HAS_CHARACTER_AND_FILTERS, depth, id), [1], filter);
const exportAs = (id, name) => tag(TAG.exportAssets, u16(1, id), `${name}\0`);

const ODD_NAME = 'jump "high"\\ é';
const ID = { red: 1, blue: 2, triangle: 3, glowing: 4, blurred: 5, rig: 6, hero: 7 };
const LABELS = { 0: "idle", 4: "walk", 9: ODD_NAME };

/** A character of one frame, whose rig has a glow, a blur, a mask and two blend modes. */
const HERO = movie(
  shape(ID.red, [220, 40, 40], 60),
  shape(ID.blue, [80, 140, 255], 30),
  polygon(
    ID.triangle,
    [250, 200, 0],
    [
      [0, 0],
      [50, 10],
      [10, 50],
    ],
  ),
  sprite(ID.glowing, placeFiltered(1, ID.triangle, GLOW), show()),
  sprite(ID.blurred, placeFiltered(1, ID.blue, BLUR), show()),
  sprite(
    ID.rig,
    place(1, { id: ID.red, x: -30, y: -60 }),
    place(2, { id: ID.blue, x: -28, y: -58, blend: BLEND.multiply }),
    place(3, { id: ID.blue, x: 0, y: -30, blend: BLEND.difference }),
    place(4, { id: ID.triangle, clip: 5 }),
    place(5, { id: ID.blue, x: -20, y: 10 }),
    place(6, { id: ID.glowing, name: "hand" }),
    place(7, { id: ID.blurred, x: -70, y: -20 }),
    ...Array.from({ length: 12 }, (_, step) => [
      ...(LABELS[step] ? [label(LABELS[step])] : []),
      place(4, { x: -30 + step, y: 5 }),
      place(6, { x: 3 * step, y: -90 - 2 * step }),
      ...(step === 11 ? [tag(TAG.doAction, [ACTION_STOP, 0])] : []),
      show(),
    ]).flat(),
  ),
  sprite(ID.hero, place(1, { id: ID.rig, name: "rig", x: 5, y: 7 }), show()),
  exportAs(ID.hero, "Hero"),
  exportAs(ID.glowing, "Spark"),
  show(),
);

const HERO_FRAMES = [
  { animation: "idle", index: 0, frame: 1 },
  { animation: "walk", index: 3, frame: 8 },
  { animation: ODD_NAME, index: 2, frame: 12 },
];
const heroAnimations = (lastLoops) => ({
  idle: { length: 4, rate: 24, loops: true },
  walk: { length: 5, rate: 24, loops: true },
  [ODD_NAME]: { length: 3, rate: 24, loops: lastLoops },
});

/** Real characters, and some frames of their labelled timelines. */
const CHARACTERS = [
  {
    name: "unity-flash-tools/npc_chicken.swf",
    root: "Chicken:",
    scale: 1,
    frames: [
      { animation: "FT_ANCHOR:walk", index: 4, frame: 5 },
      { animation: "FT_ANCHOR:flying", index: 20, frame: 45 },
      { animation: "FT_ANCHOR:land", index: 11, frame: 120 },
    ],
  },
  {
    name: "unity-flash-tools/npc_bureaucrat.swf",
    root: "bureaucrat:",
    scale: 1.5,
    frames: [
      { animation: "walk1", index: 3, frame: 5 },
      { animation: "talk", index: 10, frame: 48 },
      { animation: "idle2", index: 78, frame: 200 },
    ],
  },
  {
    name: "flump/male_player_base.swf",
    root: "state_walk_auton_1_class:",
    scale: 2,
    frames: [1, 20, 60].map((frame) => ({ animation: "state_walk_auton_1_class", index: frame - 1, frame })),
  },
];

/**
 * Puts what `draw` renders of some frames side by side on a white screen. Returns that picture,
 * and the frames with the position of the symbol's origin in it.
 */
function drawScreen(file, root, scale, frames) {
  const screen = new PNG(SCREEN);
  screen.data.fill(255);
  const cellWidth = SCREEN.width / frames.length;
  const shown = frames.map(({ animation, index, frame }, cell) => {
    const flags = [root, "--frame", frame, "--zoom", scale, "--margin", 4, "--background", "white", "-o", "-"];
    const drawn = PNG.sync.read(swfgeom("draw", file, ...flags, "--type", "png"));
    const [, left, top] = /viewBox="(\S+) (\S+)/.exec(swfgeom("draw", file, ...flags, "--type", "svg"));
    assert.ok(drawn.width <= cellWidth && drawn.height <= SCREEN.height, `${drawn.width} x ${drawn.height}`);
    PNG.bitblt(drawn, screen, 0, 0, drawn.width, drawn.height, cell * cellWidth, 0);
    return { animation, index, x: cell * cellWidth - Math.round(left * scale), y: -Math.round(top * scale) };
  });
  return { expected: PNG.sync.write(screen), shown };
}

function exportSheet(t, file, ...flags) {
  const folder = tempFolder(t);
  swfgeom("export", file, ...flags, "--to", "sheet", "-o", folder);
  return { folder, data: JSON.parse(readFileSync(join(folder, "sheet.json"))) };
}

function writeHero(t) {
  const file = join(tempFolder(t), "hero.swf");
  writeFileSync(file, HERO);
  return file;
}

/** Shows the frames in each engine, compares them with `draw`, and passes what the engine knows to `check`. */
async function compareEngines(t, page, { folder, data }, { expected, shown }, maxDifferent, check) {
  for (const [engine, showFrames] of Object.entries(ENGINES)) {
    await t.test(engine, async (t) => {
      const known = await showFrames(t, page, folder, shown, data.meta.name);
      assertAlike(await page.screenshot(), expected, maxDifferent, engine);
      check(known);
    });
  }
}

test("the engines show what draw shows", async (t) => {
  const page = await openPage(t, { viewport: SCREEN });
  const file = writeHero(t);

  await t.test("filters, masks and blends on one page", async (t) => {
    const sheet = exportSheet(t, file, "Hero:", "--point", "rig/hand");
    assert.equal(sheet.data.meta.related_multi_packs, undefined);
    await compareEngines(t, page, sheet, drawScreen(file, "Hero:", 1, HERO_FRAMES), 0, ({ animations, points }) => {
      assert.deepEqual(animations, heroAnimations(true));
      const hand = ({ frame }) => ({ "rig/hand": [1, 0, 0, 1, 5 + 3 * (frame - 1), 7 - 90 - 2 * (frame - 1)] });
      assert.deepEqual(points, HERO_FRAMES.map(hand));
    });
  });

  await t.test("a scale, a stop and several pages", async (t) => {
    const sheet = exportSheet(t, file, "Hero:", "--scale", 2, "--page-size", 600, "--stops");
    assert.ok(sheet.data.meta.related_multi_packs.length >= 2);
    await compareEngines(t, page, sheet, drawScreen(file, "Hero:", 2, HERO_FRAMES.slice(1)), 0, ({ animations }) => {
      assert.deepEqual(animations, heroAnimations(false));
    });
  });

  await t.test("all symbols at once", async (t) => {
    const sheet = exportSheet(t, file, "--all-symbols");
    const frames = HERO_FRAMES.map((frame) => ({ ...frame, animation: `Hero/${frame.animation}` }));
    await compareEngines(t, page, sheet, drawScreen(file, "Hero:", 1, frames), 0, ({ animations }) => {
      const names = ["Spark", ...Object.values(LABELS).map((name) => `Hero/${name}`)];
      assert.deepEqual(Object.keys(animations).sort(), names.sort());
    });
  });

  await t.test("flip_h in Godot mirrors a frame about the origin", async (t) => {
    const { expected, shown } = drawScreen(file, "Hero:", 1, HERO_FRAMES);
    const mirrored = PNG.sync.read(expected);
    const pixels = new Uint32Array(Uint8Array.from(mirrored.data).buffer);
    for (let y = 0; y < SCREEN.height; y++) pixels.subarray(y * SCREEN.width, (y + 1) * SCREEN.width).reverse();
    mirrored.data = Buffer.from(pixels.buffer);
    const flipped = shown.map((frame) => ({ ...frame, x: SCREEN.width - frame.x, flip: true }));
    await ENGINES.Godot(t, page, exportSheet(t, file, "Hero:").folder, flipped);
    assertAlike(await page.screenshot(), PNG.sync.write(mirrored), 0, "flipped");
  });

  for (const { name, root, scale, frames } of CHARACTERS) {
    await t.test(name, { skip: !existsSync(CORPUS) && !process.env.CI && "there is no corpus" }, async (t) => {
      const character = join(CORPUS, name);
      const sheet = exportSheet(t, character, root, "--scale", scale, "--page-size", 1024);
      // `draw` is not on the sheet's pixel grid, which changes the smallest details.
      await compareEngines(t, page, sheet, drawScreen(character, root, scale, frames), 100, ({ animations }) => {
        assert.deepEqual(Object.keys(animations).sort(), Object.keys(sheet.data.animations).sort());
      });
    });
  }
});

/** Decodes an animated picture in the page. Returns each frame as a PNG on white, and the duration. */
async function decodeAnimation({ name, type }) {
  const decoder = new ImageDecoder({ data: await (await fetch(name)).arrayBuffer(), type });
  await decoder.tracks.ready;
  await decoder.completed;
  const { frameCount, repetitionCount } = decoder.tracks.selectedTrack;
  const frames = [];
  let milliseconds = 0;
  for (let frameIndex = 0; frameIndex < frameCount; frameIndex++) {
    const { image } = await decoder.decode({ frameIndex });
    const canvas = Object.assign(document.createElement("canvas"), {
      width: image.displayWidth,
      height: image.displayHeight,
    });
    const context = canvas.getContext("2d");
    context.fillStyle = "white";
    context.fillRect(0, 0, canvas.width, canvas.height);
    context.drawImage(image, 0, 0);
    frames.push(canvas.toDataURL().split(",")[1]);
    milliseconds += image.duration / 1000;
  }
  return { frames, milliseconds, loops: repetitionCount === Infinity };
}

test("a browser plays the animated pictures", async (t) => {
  const page = await openPage(t);
  const file = writeHero(t);
  const folder = tempFolder(t);
  const draw = (name, ...flags) =>
    swfgeom("draw", file, "Hero:", "--frames", "all", "-o", join(folder, name), ...flags);
  draw("frame-{}.png", "--background", "white");
  draw("hero.gif", "--background", "white");
  draw("hero.apng", "--transparent");
  await page.goto(await serve(t, { "index.html": "<!doctype html>" }, folder));
  for (const [name, type] of [
    ["hero.gif", "image/gif"],
    ["hero.apng", "image/png"],
  ]) {
    const { frames, milliseconds, loops } = await page.evaluate(decodeAnimation, { name, type });
    assert.deepEqual([frames.length, loops], [12, true], name);
    // The browser reports each delay in whole milliseconds.
    assert.ok(Math.abs(milliseconds - 500) <= frames.length, `${name} lasts ${milliseconds} ms`);
    frames.forEach((frame, index) => {
      const drawn = readFileSync(join(folder, `frame-${String(index + 1).padStart(4, "0")}.png`));
      assertAlike(Buffer.from(frame, "base64"), drawn, 0, `${name}, frame ${index + 1}`);
    });
  }
});
