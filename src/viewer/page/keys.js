// Keyboard shortcuts.

import { currentZoom, fit, zoomBy } from "./camera.js";
import { save } from "./changes.js";
import { byId, inputById } from "./dom.js";
import { cancelGesture } from "./gestures.js";
import { toggleHidden } from "./inspector.js";
import { previewMove } from "./preview.js";
import { fitAll } from "./screens.js";
import { change, childrenOf, edit, on, parentOf, preview, select, selected, state } from "./store.js";
import { rootSlider } from "./timeline.js";

/** @import {DisplayObject} from "./api.js" */

/** @type {Record<string, number[]>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
/** Nudges that follow one another within this many milliseconds are one change. */
const NUDGE_TIMEOUT_MS = 400;
const SHIFT_NUDGE_PIXELS = 10;
const ZOOM_STEP = 1.25;

/** The nudges that are previewed, and not sent yet. */
let nudging = /** @type {?{object: DisplayObject, offset: number[], timer: number}} */ (null);

function finishNudging() {
  if (!nudging) return;
  clearTimeout(nudging.timer);
  edit(nudging.object, { move: nudging.offset });
  nudging = null;
}

/** @param {number[]} step */
function nudge(step) {
  const object = selected();
  if (!object) return;
  clearTimeout(nudging?.timer);
  const offset = step.map((distance, axis) => distance + (nudging?.offset[axis] ?? 0));
  nudging = { object, offset, timer: setTimeout(finishNudging, NUDGE_TIMEOUT_MS) };
  preview(previewMove(object, offset));
}

/** @param {number} step */
function selectSibling(step) {
  const object = selected();
  const siblings = childrenOf(object ? parentOf(object) : state.scene.objects[0]);
  const index = object ? siblings.indexOf(object) : -1;
  const next = siblings.at((index + step) % siblings.length);
  select(next?.path ?? null);
}

/** @param {DisplayObject | undefined} object */
function cancelOrSelectParent(object) {
  if (cancelGesture()) return;
  const parent = object && parentOf(object);
  select(parent?.path ?? null);
}

/** @param {DisplayObject | undefined} object */
function selectTopChild(object) {
  const child = childrenOf(object ?? state.scene.objects[0]).at(-1);
  if (child) select(child.path);
}

/** @param {DisplayObject | undefined} object */
function fitObject(object) {
  if (object?.bounds) fit(object.bounds);
}

/**
 * Returns a key's name as `ACTIONS` has it, such as `ctrl shift z`.
 * @param {KeyboardEvent} event
 */
function shortcutName(event) {
  const key = event.key.toLowerCase();
  if (!event.ctrlKey && !event.metaKey) return key;
  return event.shiftKey ? `ctrl shift ${key}` : `ctrl ${key}`;
}

/** @type {Record<string, (object: DisplayObject | undefined) => unknown>} */
const ACTIONS = {
  "ctrl z": () => change({ type: "undo" }),
  "ctrl shift z": () => change({ type: "redo" }),
  "ctrl y": () => change({ type: "redo" }),
  "ctrl s": () => save("save-patch"),
  escape: cancelOrSelectParent,
  enter: selectTopChild,
  "[": () => selectSibling(-1),
  "]": () => selectSibling(1),
  h: toggleHidden,
  b: () => byId("show-invisible").click(),
  s: () => byId("snap").click(),
  p: () => rootSlider.togglePlaying(),
  ",": () => rootSlider.jump(rootSlider.frame - 1),
  ".": () => rootSlider.jump(rootSlider.frame + 1),
  "+": () => zoomBy(ZOOM_STEP),
  "=": () => zoomBy(ZOOM_STEP),
  "-": () => zoomBy(1 / ZOOM_STEP),
  0: fitAll,
  1: () => zoomBy(1 / currentZoom()),
  f: fitObject,
  "/": () => inputById("search").select(),
  "?": () => byId("help").click(),
  " ": () => byId("stage").classList.add("panning"),
};

addEventListener("keydown", (event) => {
  const target = /** @type {Element} */ (event.target);
  const key = shortcutName(event);
  if (event.defaultPrevented || document.querySelector(":popover-open")) return;
  if (target.matches("input[type=number], input[type=search], select") && key !== "ctrl s") {
    if (key === "escape") byId("stage").focus();
    if (target.id === "search" && ["enter", "arrowdown"].includes(key)) {
      byId(inputById("tab-objects").checked ? "tree" : "library").focus();
    }
    return;
  }
  // Enter, Space and the arrows are left to a focused control that uses them.
  if (target.matches("input, button") && ["enter", " "].includes(key)) return;
  const arrow = ARROWS[event.key];
  const targetUsesArrows = target.matches("input[type=range], input[type=radio], .list");
  if (arrow && !targetUsesArrows && !key.startsWith("ctrl ")) {
    nudge(arrow.map((distance) => distance * (event.shiftKey ? SHIFT_NUDGE_PIXELS : 1)));
  } else if (Object.hasOwn(ACTIONS, key)) {
    finishNudging();
    ACTIONS[key](selected());
  } else {
    return;
  }
  event.preventDefault();
});
addEventListener("keyup", (event) => {
  if (event.key === " ") byId("stage").classList.remove("panning");
});
addEventListener("pointerdown", finishNudging, { capture: true });
on(["selection"], finishNudging);
