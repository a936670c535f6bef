// The pointer on the stage. A gesture is previewed here, and sent once, when it ends.

import { inMovie, onElement, pan } from "./camera.js";
import { byId, inputById, rounded } from "./dom.js";
import { about, apply, compose, DEGREE, inverse, product, translation, within } from "./matrix.js";
import { showGuides } from "./overlay.js";
import { snapper } from "./snapping.js";
import { itemAt } from "./stage.js";
import { chainOf, edit, hover, localFor, preview, select, selected, state } from "./store.js";
import { pause } from "./timeline.js";

/** @import {Box, Matrix, Point} from "./matrix.js" */
/** @import {Item} from "./store.js" */
/** @typedef {(event: PointerEvent) => {world: Matrix, flags: string[]}} Gesture */

/** In screen pixels: less than this is a click. */
const SLOP = 3;
const stage = byId("stage");
let cancel = /** @type {?() => void} */ (null);

/** @param {Point} point */
const written = (point) => point.map((value) => rounded(value, 2)).join(",");

/** @param {Matrix} local */
export const setFlags = (local) => [
  "--set",
  `matrix(${local.map((term, at) => rounded(term, at < 4 ? 6 : 2)).join(", ")})`,
];

/** @param {PointerEvent} event */
const snaps = (event) => inputById("snap").checked !== event.altKey;

/** @type {(item: Item, start: Point) => Gesture} */
function moving(item, start) {
  const snap = snapper(item);
  return (event) => {
    const wish = inMovie(event).map((value, axis) => value - start[axis]);
    if (event.shiftKey) wish[Math.abs(wish[0]) > Math.abs(wish[1]) ? 1 : 0] = 0;
    const pulls = snaps(event) ? snap(wish) : wish.map((distance) => ({ distance, line: undefined }));
    const by = pulls.map(({ distance }) => distance);
    showGuides(pulls.map(({ line }) => line));
    return { world: product(translation(by), item.world), flags: ["--move", written(by)] };
  };
}

/** @type {(item: Item, box: Box, start: Point) => Gesture} */
function turning(item, box, start) {
  const pivot = apply(item.world, within(box, [0.5, 0.5]));
  const direction = (/** @type {Point} */ [x, y]) => Math.atan2(y - pivot[1], x - pivot[0]) / DEGREE;
  return (event) => {
    const step = event.shiftKey ? 15 : snaps(event) ? 1 : 0.1;
    const rotation = rounded(
      Math.round((((direction(inMovie(event)) - direction(start) + 540) % 360) - 180) / step) * step,
      1,
    );
    const turn = compose({ x: 0, y: 0, scaleX: 1, scaleY: 1, rotation, skew: 0 });
    return {
      world: product(about(turn, pivot), item.world),
      flags: ["--rotate", String(rotation), "--pivot", written(pivot)],
    };
  };
}

/** @type {(item: Item, box: Box, handle: Point) => Gesture} along its own axes, from the opposite handle */
function scaling(item, box, handle) {
  const anchor = within(
    box,
    handle.map((part) => 1 - part),
  );
  const fromAnchor = (/** @type {Point} */ point) => point.map((value, axis) => value - anchor[axis]);
  const arm = fromAnchor(within(box, handle));
  return (event) => {
    const reach = fromAnchor(apply(inverse(item.world), inMovie(event)));
    const even = (reach[0] * arm[0] + reach[1] * arm[1]) / (arm[0] ** 2 + arm[1] ** 2);
    const isEven = !handle.includes(0.5) && !event.shiftKey;
    const [x, y] = arm.map(
      (length, axis) => rounded(isEven ? even : length ? reach[axis] / length : 1, snaps(event) ? 2 : 4) || 0.01,
    );
    const world = product(item.world, about([x, 0, 0, y, 0, 0], anchor));
    const isUpright = item.world[1] === 0 && item.world[2] === 0;
    const flags = ["--scale", x === y ? String(x) : `${x},${y}`, "--pivot", written(apply(item.world, anchor))];
    return { world, flags: x === y || isUpright ? flags : setFlags(localFor(item, world)) };
  };
}

/**
 * What a click selects: the next object down from the selection, or from what the two share.
 * @param {MouseEvent} event
 */
function clickTarget(event) {
  const [chain, current] = [chainOf(itemAt(event.target)), chainOf(selected())];
  return (event.ctrlKey || event.metaKey ? undefined : chain.find((item) => !current.includes(item))) ?? chain.at(-1);
}

/** @type {(item: Item, point: Point) => boolean} */
function boxHolds({ world, ownBounds }, point) {
  const own = apply(inverse(world), point);
  return ownBounds !== null && own.every((value, axis) => ownBounds[axis] <= value && value <= ownBounds[axis + 2]);
}

/**
 * Follows the pointer until it is released.
 * @param {PointerEvent} down
 * @param {(event: PointerEvent) => void} onDrag
 * @param {(ending: "click" | "drop" | "cancel") => void} onEnd
 */
function track(down, onDrag, onEnd) {
  const listening = new AbortController();
  const options = { signal: listening.signal };
  let hasMoved = false;
  const end = (/** @type {"click" | "drop" | "cancel"} */ ending) => {
    listening.abort();
    cancel = null;
    onEnd(ending);
  };
  cancel = () => end("cancel");
  stage.setPointerCapture(down.pointerId);
  const onMove = (/** @type {PointerEvent} */ event) => {
    hasMoved ||= Math.hypot(event.clientX - down.clientX, event.clientY - down.clientY) > SLOP;
    if (hasMoved) onDrag(event);
  };
  stage.addEventListener("pointermove", onMove, options);
  stage.addEventListener("pointerup", () => end(hasMoved ? "drop" : "click"), options);
  stage.addEventListener("pointercancel", cancel, options);
}

/** @param {PointerEvent} down */
function startPanning(down) {
  let last = onElement(down);
  const onDrag = (/** @type {PointerEvent} */ event) => {
    pan(onElement(event).map((value, axis) => value - last[axis]));
    last = onElement(event);
  };
  track(
    down,
    onDrag,
    (ending) => ending === "click" && down.button === 0 && !stage.matches(".panning") && select(null),
  );
}

/** @param {PointerEvent} down */
function startEditing(down) {
  const [start, current, target] = [inMovie(down), selected(), clickTarget(down)];
  const handle = down.target instanceof Element ? down.target.getAttribute("data-handle") : null;
  // What cannot be seen cannot be hit either, so it is dragged by its box.
  const isOnSelection =
    current &&
    (handle ||
      chainOf(itemAt(down.target)).includes(current) ||
      ((!current.isDrawn || !target || current.frame === null) && boxHolds(current, start)));
  const item = isOnSelection && !down.ctrlKey && !down.metaKey ? current : target;
  if (!item) return startPanning(down);
  pause();
  select(item.path);
  const box = item.ownBounds;
  const gesture =
    !handle || !box
      ? moving(item, start)
      : handle === "rotate"
        ? turning(item, box, start)
        : scaling(item, box, handle.split(",").map(Number));
  let flags = /** @type {string[]} */ ([]);
  const onDrag = (/** @type {PointerEvent} */ event) => {
    const step = gesture(event);
    flags = step.flags;
    preview(localFor(item, step.world));
  };
  track(down, onDrag, (ending) => {
    showGuides([]);
    if (ending === "drop") edit(item, flags);
    else preview(null);
    if (ending === "click" && !handle) select(target?.path ?? null);
  });
}

/** Returns whether there was a gesture to cancel. */
export function cancelGesture() {
  const wasActive = cancel !== null;
  cancel?.();
  return wasActive;
}

stage.addEventListener("pointerdown", (down) => {
  if (cancel || down.button === 2) return;
  if (down.button === 1 || stage.matches(".panning")) startPanning(down);
  else if (state.pending === 0) startEditing(down);
});
stage.addEventListener("pointermove", (event) => cancel || hover(clickTarget(event)?.path ?? null));
stage.addEventListener("pointerleave", () => hover(null));
