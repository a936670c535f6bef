// The keyboard.

import { camera, fit, zoomBy } from "./camera.js";
import { save } from "./changes.js";
import { byId, inputById } from "./dom.js";
import { cancelGesture } from "./gestures.js";
import { toggleHidden } from "./inspector.js";
import { previewMove } from "./preview.js";
import { fitAll } from "./screens.js";
import { change, childrenOf, edit, on, parentOf, preview, select, selected, state } from "./store.js";
import { rootSlider } from "./timeline.js";

/** @type {Record<string, number[]>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
/** Nudges that follow one another within this many milliseconds are one change. */
const NUDGE_PAUSE = 400;

let nudging = /** @type {?{item: import("./api.js").DisplayObject, by: number[], timer: number}} */ (null);

function finishNudging() {
  if (!nudging) return;
  clearTimeout(nudging.timer);
  edit(nudging.item, { move: nudging.by });
  nudging = null;
}

/** @param {number[]} step */
function nudge(step) {
  const item = selected();
  if (!item) return;
  clearTimeout(nudging?.timer);
  const by = step.map((distance, axis) => distance + (nudging?.by[axis] ?? 0));
  nudging = { item, by, timer: setTimeout(finishNudging, NUDGE_PAUSE) };
  preview(previewMove(item, by));
}

/** @param {number} step */
function selectSibling(step) {
  const item = selected();
  const siblings = childrenOf(item ? parentOf(item) : state.scene.objects[0]);
  select(siblings.at(((item ? siblings.indexOf(item) : -1) + step) % siblings.length)?.path ?? null);
}

/** @type {Record<string, (item: import("./api.js").DisplayObject | undefined) => unknown>} */
const ACTIONS = {
  "ctrl z": () => change({ type: "undo" }),
  "ctrl shift z": () => change({ type: "redo" }),
  "ctrl y": () => change({ type: "redo" }),
  "ctrl s": () => save("save-patch"),
  escape: (item) => cancelGesture() || select((item && parentOf(item)?.path) ?? null),
  enter: (item) => select(childrenOf(item ?? state.scene.objects[0]).at(-1)?.path ?? state.selectedPath),
  "[": () => selectSibling(-1),
  "]": () => selectSibling(1),
  h: toggleHidden,
  b: () => byId("ghosts").click(),
  s: () => byId("snap").click(),
  p: () => rootSlider.togglePlaying(),
  ",": () => rootSlider.jump(rootSlider.frame - 1),
  ".": () => rootSlider.jump(rootSlider.frame + 1),
  "+": () => zoomBy(1.25),
  "=": () => zoomBy(1.25),
  "-": () => zoomBy(0.8),
  0: fitAll,
  1: () => zoomBy(1 / camera[0]),
  f: (item) => item?.bounds && fit(item.bounds),
  "/": () => inputById("search").select(),
  "?": () => byId("help").click(),
  " ": () => byId("stage").classList.add("panning"),
};

addEventListener("keydown", (event) => {
  const target = /** @type {Element} */ (event.target);
  const hasControl = event.ctrlKey || event.metaKey;
  const key = `${hasControl ? (event.shiftKey ? "ctrl shift " : "ctrl ") : ""}${event.key.toLowerCase()}`;
  if (event.defaultPrevented || document.querySelector(":popover-open")) return;
  if (target.matches("input[type=number], input[type=search], select") && key !== "ctrl s") {
    if (key === "escape") byId("stage").focus();
    if (target.id === "search" && ["enter", "arrowdown"].includes(key))
      byId(inputById("tab-objects").checked ? "tree" : "library").focus();
    return;
  }
  // A control keeps the keys that work it.
  if (target.matches("input, button") && ["enter", " "].includes(key)) return;
  const arrow =
    hasControl || target.matches("input[type=range], input[type=radio], .list") ? undefined : ARROWS[event.key];
  if (arrow) {
    nudge(arrow.map((distance) => distance * (event.shiftKey ? 10 : 1)));
  } else if (Object.hasOwn(ACTIONS, key)) {
    finishNudging();
    ACTIONS[key](selected());
  } else {
    return;
  }
  event.preventDefault();
});
addEventListener("keyup", (event) => event.key === " " && byId("stage").classList.remove("panning"));
addEventListener("pointerdown", finishNudging, { capture: true });
on(["selection"], finishNudging);
