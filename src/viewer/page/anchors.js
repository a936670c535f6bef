// Gives the stage another aspect ratio. The anchors are shown first, and can be changed.

import { request } from "./api.js";
import { stageBox } from "./boxes.js";
import { camera, fit } from "./camera.js";
import { byId, html, inputById, rounded, svg } from "./dom.js";
import { symbolNote } from "./labels.js";
import { transformBox } from "./matrix.js";
import { fitAll, rectAttributes } from "./screens.js";
import { change, currentMoment, emit, enqueue, hover, on, state } from "./store.js";

/** @import {Anchor, AnchorPreview, NewAspect, ObjectAnchors} from "./api.js" */
/** @import {Box} from "./matrix.js" */

/** @type {Record<Anchor, string>[]} The names of the horizontal anchors, and of the vertical ones. */
const NAMES = [
  { start: "Left", center: "Centre", end: "Right", stretch: "Stretch" },
  { start: "Top", center: "Middle", end: "Bottom", stretch: "Stretch" },
];
/** The length in screen pixels of the pin that shows an anchor. */
const PIN_LENGTH = 12;
const PIN_HEAD = 4;

/** @type {Map<string, (Anchor | null)[]>} The anchors that the user has chosen, by path. */
const chosen = new Map();
let preview = /** @type {?AnchorPreview} */ (null);

/** @returns {?NewAspect} */
function wantedAspect() {
  const [width, height] = inputById("aspect").value.split(":").map(Number);
  if (!height || !state.scene.stage) return null;
  const anchors = [...chosen].map(([path, anchors]) => ({ path, anchors }));
  return { ratio: width / height, anchors, moment: currentMoment() };
}

/** Returns the box that the stage would get, and the axis along which it grows: 0 for x, or 1 for y. */
function newStage() {
  if (!preview || !state.scene.stage) return null;
  const [left, top, right] = state.scene.stage;
  const [width, height] = preview.size;
  const box = [left, top, left + width, top + height];
  return { box, axis: rounded(box[2] - right, 2) > 0 ? 0 : 1 };
}

/** @type {(object: ObjectAnchors, axis: number) => HTMLElement} */
function makeRow({ path, anchors }, axis) {
  const options = Object.entries(NAMES[axis]).map(([value, name]) => new Option(name, value));
  const menu = html("select", { "aria-label": `Anchor of ${path}` }, ...options);
  menu.value = anchors[axis] ?? "";
  menu.addEventListener("change", () => {
    const anchor = /** @type {Anchor} */ (menu.value);
    enqueue(() => choose(path, axis === 0 ? [anchor, null] : [null, anchor], menu));
  });
  const step = path.slice(path.lastIndexOf("/") + 1);
  const object = state.byPath.get(path);
  // A depth such as `@3` says nothing about what the object is.
  const label = object && !object.name ? `${step} ${symbolNote(object)}` : step;
  const row = html("li", { title: path }, html("span", {}, label), menu);
  if (preview?.scripted.includes(path)) {
    menu.before(html("small", { title: "A script places this in the game, whatever its anchor" }, "scripted"));
  }
  for (const type of ["pointerenter", "focusin"]) row.addEventListener(type, () => hover(path));
  for (const type of ["pointerleave", "focusout"]) row.addEventListener(type, () => hover(null));
  return row;
}

/**
 * Tries other anchors for an object. If it cannot have them, its menu goes back to what it has.
 * @type {(path: string, anchors: (Anchor | null)[], menu: HTMLSelectElement) => Promise<void>}
 */
async function choose(path, anchors, menu) {
  const before = chosen.get(path) ?? [null, null];
  chosen.set(path, anchors);
  try {
    await loadPreview();
  } catch (error) {
    chosen.set(path, before);
    const shown = preview?.objects.find((object) => object.path === path);
    menu.value = shown?.anchors[newStage()?.axis ?? 0] ?? "";
    throw error;
  }
}

async function loadPreview() {
  const aspect = wantedAspect();
  preview = aspect && (await request({ type: "anchors", aspect }));
  drawAnchors();
}

async function refresh() {
  chosen.clear();
  preview = null;
  try {
    await loadPreview();
  } finally {
    showList();
  }
}

function showList() {
  const stage = newStage();
  byId("anchoring").hidden = !stage;
  if (!stage || !preview) return drawAnchors();
  const isSame = stage.box.every((edge, index) => rounded(edge - (state.scene.stage?.[index] ?? 0), 2) === 0);
  const [width, height] = preview.size.map((length) => rounded(length, 1));
  byId("apply-aspect").textContent = isSame ? "The stage has this shape" : `Resize to ${width} × ${height}`;
  inputById("apply-aspect").disabled = isSame;
  byId("anchor-list").replaceChildren(...(isSame ? [] : preview.objects).map((row) => makeRow(row, stage.axis)));
}

/**
 * Returns SVG path data for a pin on each side of a box that is anchored, or a line through its
 * centre. With `stage`, the pins reach the stage's edges.
 * @type {(box: Box, anchor: ?Anchor, axis: number, stage: ?Box) => string}
 */
function pins(box, anchor, axis, stage) {
  const point = (/** @type {number} */ along, /** @type {number} */ across) =>
    axis === 0 ? `${along} ${across}` : `${across} ${along}`;
  const middle = (box[1 - axis] + box[3 - axis]) / 2;
  const pin = (/** @type {number} */ from, /** @type {number} */ to) =>
    `M${point(from, middle)}L${point(to, middle)}M${point(to, middle - PIN_HEAD)}L${point(to, middle + PIN_HEAD)}`;
  const start = pin(box[axis], stage ? stage[axis] : box[axis] - PIN_LENGTH);
  const end = pin(box[axis + 2], stage ? stage[axis + 2] : box[axis + 2] + PIN_LENGTH);
  if (anchor === "start") return start;
  if (anchor === "end") return end;
  if (anchor === "stretch") return start + end;
  const center = (box[axis] + box[axis + 2]) / 2;
  return `M${point(center, box[1 - axis] - PIN_HEAD)}L${point(center, box[3 - axis] + PIN_HEAD)}`;
}

function drawAnchors() {
  const stage = newStage();
  if (!stage || !preview || !state.scene.stage) return byId("anchors").replaceChildren();
  const elements = [svg("rect", { class: "new-stage", ...rectAttributes(transformBox(camera, stage.box)) })];
  const oldStage = transformBox(camera, state.scene.stage);
  for (const { path, anchors } of preview.objects) {
    const object = state.byPath.get(path);
    const isPointedAt = path === state.hoveredPath;
    const box = object && (isPointedAt ? stageBox(object) : object.visible_bounds);
    if (!box) continue;
    const onScreen = transformBox(camera, box);
    const anchor = anchors[stage.axis];
    const d = pins(onScreen, anchor, stage.axis, isPointedAt ? oldStage : null);
    const attributes = { class: `anchor ${anchor}`, "data-object": path };
    elements.push(svg("g", attributes, svg("rect", rectAttributes(onScreen)), svg("path", { d })));
  }
  byId("anchors").replaceChildren(...elements);
}

function stopPreviewing() {
  if (!inputById("aspect").value) return;
  inputById("aspect").value = "";
  preview = null;
  showList();
  fitAll();
}

on(["scene", "camera", "hover"], drawAnchors);
// This waits for the scene that follows a change, since the stage may have changed with it.
on(["history"], () => preview && enqueue(refresh));
for (const id of ["tab-objects", "tab-library"]) byId(id).addEventListener("change", stopPreviewing);
byId("aspect").addEventListener("change", async () => {
  // A screen's frame is centred on the old stage, and would be mistaken for the new one.
  inputById("screen").value = "";
  emit("options");
  await enqueue(refresh);
  const stage = newStage();
  if (stage) fit(stage.box);
  else fitAll();
});
byId("apply-aspect").addEventListener("click", () =>
  // An anchor that was just chosen is tried first.
  enqueue(async () => {
    const aspect = wantedAspect();
    stopPreviewing();
    byId("aspect").focus();
    if (aspect) change({ type: "edit-stage", action: { aspect } });
  }),
);
