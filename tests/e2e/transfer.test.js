// Tests that the viewer sends art once, and that the differences which follow give the right scene.

import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import test from "node:test";
import { pathToFileURL } from "node:url";
import { movie, place, polygon, shape, show, sprite } from "./support/movies.js";
import { assertAlike } from "./support/pictures.js";
import { HUD, swfgeom, tempFolder } from "./support/project.js";
import { recordTraffic, scenesOf, takeTraffic, totalBytes, waitUntilQuiet } from "./support/traffic.js";
import { openViewer } from "./support/viewer.js";

const MAX_SHARE = 0.05;
const RANDOM_STEPS = 150;
const BLEND = { normal: 1, layer: 2, multiply: 3, subtract: 9, erase: 12 };

/** Returns a function that gives the same whole numbers below its argument on each run. */
function seededRandom(seed) {
  return (limit) => {
    seed = (seed * 48271) % 0x7fffffff;
    return seed % limit;
  };
}

/** Builds a movie of figures with detailed outlines. Their parts move, fade, blend, and swap their shapes. */
function cartoon() {
  const [SHAPES, FIGURES, PARTS, FRAMES, CORNERS] = [40, 4, 10, 12, 150];
  const random = seededRandom(7);
  const tags = [shape(100, [0, 90, 200], 30)];
  for (let id = 1; id <= SHAPES; id++) {
    const corners = Array.from({ length: CORNERS }, (_, index) => {
      const [angle, radius] = [(2 * Math.PI * index) / CORNERS, 20 + random(10)];
      return [Math.cos(angle), Math.sin(angle)].map((value) => 30 + Math.round(radius * value));
    });
    tags.push(polygon(id, [random(256), random(256), random(256)], corners));
  }
  const figures = [];
  for (let figure = 0; figure < FIGURES; figure++) {
    const timeline = [];
    for (let part = 1; part <= PARTS; part++) timeline.push(place(part, { id: figure * PARTS + part, y: 30 * part }));
    for (let frame = 2; frame <= FRAMES; frame++) {
      const blends = Object.values(BLEND);
      timeline.push(show(), place(1, { x: 3 * frame }), place(2, { id: 1 + random(SHAPES), swap: true }));
      timeline.push(place(3, { color: { multiply: [256, 256, 256, 256 - 21 * frame], add: [0, 0, 0, 0] } }));
      timeline.push(place(4, { blend: blends[random(blends.length)] }));
      if (frame === 5 + figure) timeline.push(place(PARTS + 1, { id: 100, name: `<late & "odd">` }));
    }
    tags.push(sprite(200 + figure, ...timeline, show()));
    figures.push(
      place(figure + 1, { id: 200 + figure, x: 100 + 150 * figure, name: `figure${figure}`, blend: BLEND.layer }),
    );
  }
  return movie(...tags, sprite(300, ...figures, show()), place(1, { id: 300, name: "cast" }), show());
}

function writeCartoon(t) {
  const file = join(tempFolder(t), "cartoon.swf");
  writeFileSync(file, cartoon());
  return file;
}

/** In the page: sends a change, if there is one, and loads a scene. Returns all that the page then shows, as JSON. */
async function loadAndDescribe({ change, view, isFresh }) {
  const { request } = await import("./api.js");
  const picture = await import("./picture.js");
  if (change) await request(change).catch(() => {});
  // A scene that the page does not get makes the server start again.
  if (isFresh) await request({ type: "scene", ...view });
  const scene = await picture.load(view);

  const definitions = {};
  const describe = (element) => {
    const attributes = [...element.attributes].map(({ name, value }) => `${name}=${value}`).sort();
    for (const [, id] of attributes.join(" ").matchAll(/(?:href=|url\()#(_[\w-]+)/g)) {
      definitions[id] ??= describe(document.getElementById(id));
    }
    return `<${element.localName} ${attributes.join(" ")}>${[...element.children].map(describe).join("")}</>`;
  };
  const elements = [...document.getElementById("picture").children].map(describe);
  const found = scene.objects.map(({ path }) => [
    picture.objectsByPath().get(path),
    picture.elementOf(path)?.getAttribute("data-path"),
  ]);
  return JSON.stringify({ scene, elements, definitions, found });
}

const showScene = async (page, step) => JSON.parse(await page.evaluate(loadAndDescribe, step));

/** Changes the view at random, or returns a random request that changes the movie. */
function randomStep(random, view, objects) {
  const { path } = objects[1 + random(objects.length - 1)];
  const edit = (fields) => ({ type: "edit", path, edit: fields });
  const steps = [
    () => edit({ move: [random(41) - 20, random(41) / 4] }),
    () => edit({ rotate: random(90), scale: [1.25, 0.75] }),
    () => edit({ alpha: random(3) / 2 }),
    () => ({ type: random(3) ? "undo" : "redo" }),
    () => void (view.moment.frame += 1),
    () => void (view.moment.frame = 1 + random(60)),
    () => void (view.hidden = random(3) ? [...view.hidden, path] : []),
    () => void (view.solo = view.solo ? null : path),
    () => void (view.original = random(3) === 0),
    () => void (view.reveal = random(3) === 0),
    () => void (view.zoom = 2 ** (random(7) - 3)),
    () => void (view.watched = view.watched ? undefined : [path]),
  ];
  return steps[random(steps.length)]();
}

test("a nudge, a played frame and a change of zoom transfer at most 5% of the first scene", async (t) => {
  const page = await openViewer(t, [writeCartoon(t), "cast"]);
  await recordTraffic(page);
  const [first] = scenesOf(await takeTraffic(page));
  const assertSmall = (bytes, what) =>
    assert.ok(0 < bytes && bytes <= MAX_SHARE * first.bytes, `${what}: ${bytes} of ${first.bytes} bytes`);

  await page.press("#stage", "ArrowRight");
  await page.locator("#change-list > li").waitFor({ state: "attached" });
  await waitUntilQuiet(page);
  assertSmall(totalBytes(await takeTraffic(page)), "a nudge");

  await page.click("#root-timeline [aria-label=Play]");
  await page.waitForFunction(() => window.traffic.length > 30);
  for (const frame of await takeTraffic(page)) assertSmall(frame.bytes, "a frame");
  await page.click("#root-timeline [aria-label=Pause]");
  await waitUntilQuiet(page);
  await takeTraffic(page);

  await page.evaluate(async () => (await import("./camera.js")).zoomBy(0.1));
  await page.waitForFunction(() => window.traffic.length > 0);
  assertSmall(totalBytes(await takeTraffic(page)), "a change of zoom");
});

for (const [name, fileFor] of Object.entries({ "the example": () => HUD, "a cartoon": writeCartoon })) {
  test(`in ${name}, a scene that is reached by differences is the same as one that is loaded afresh`, async (t) => {
    const file = fileFor(t);
    const pages = [await openViewer(t, [file]), await openViewer(t, [file])];
    await Promise.all(pages.map(recordTraffic));
    const random = seededRandom(1);
    const view = { root: "/", moment: { frame: 1, holds: [], stops: false }, zoom: 1, hidden: [] };
    let change;
    for (let step = 0; step < RANDOM_STEPS; step++) {
      const [reached, fresh] = await Promise.all(
        pages.map((page, index) => showScene(page, { change, view, isFresh: index === 1 })),
      );
      const description = `step ${step}: ${JSON.stringify({ change, view })}`;
      assert.deepEqual(reached.elements, fresh.elements, description);
      assert.deepEqual(reached.definitions, fresh.definitions, description);
      if (view.watched) assert.deepEqual(reached.scene.objects[0], fresh.scene.objects[0], description);
      else assert.deepEqual(reached, fresh, description);
      change = randomStep(random, view, fresh.scene.objects);
    }
  });

  test(`in ${name}, the picture that is reached by differences looks as \`draw\` renders it`, async (t) => {
    const MAX_DIFFERENT_PIXELS = 100;
    const file = fileFor(t);
    const page = await openViewer(t, [file], { viewport: { width: 1800, height: 1100 } });
    await recordTraffic(page);
    // The viewer shows SVG, which only approximates the subtract blend mode that a PNG paints exactly.
    const output = join(tempFolder(t), "drawn.svg");
    const reference = await page.context().browser().newPage();
    for (const frame of [1, 4, 9, 35]) {
      const view = { root: "/", moment: { frame, holds: [], stops: false }, zoom: 1 };
      const { scene } = await showScene(page, { view });
      const corner = await page.evaluate(() => {
        const camera = document.getElementById("camera");
        const { x, y } = camera.ownerSVGElement.getBoundingClientRect();
        const [left, top] = [Math.ceil(x) + 100, Math.ceil(y) + 100];
        camera.setAttribute("transform", `translate(${left - x} ${top - y})`);
        for (const id of ["frames", "boxes", "top-layer"]) document.getElementById(id).style.display = "none";
        return { x: left, y: top };
      });
      const [, , width, height] = scene.stage;
      swfgeom("draw", file, "--frame", frame, "-o", output);
      const shown = await page.screenshot({ clip: { ...corner, width, height } });
      await reference.goto(pathToFileURL(output).href);
      const drawn = await reference.screenshot({ clip: { x: 0, y: 0, width, height } });
      assertAlike(shown, drawn, MAX_DIFFERENT_PIXELS, `frame ${frame}`);
    }
  });
}
