// The pointer on the stage. A gesture is previewed here, and sent once, when it ends.

import { inMovie, onElement, pan } from "./camera.js";
import { byId, inputById, rounded } from "./dom.js";
import { apply, DEGREE, inverse, within } from "./matrix.js";
import { showGuides } from "./overlay.js";
import { normalizeAngle, previewMove, previewRotation, previewScale } from "./preview.js";
import { snapper } from "./snapping.js";
import { itemAt } from "./stage.js";
import { chainOf, edit, hover, preview, select, selected, state } from "./store.js";
import { pause } from "./timeline.js";

/** @import {Box, Matrix, Point} from "./matrix.js" */
/** @import {DisplayObject, Edit} from "./api.js" */
/** @import {Preview} from "./preview.js" */
/** @typedef {(event: PointerEvent) => {preview: Preview, edit: Edit}} Gesture */

/** In screen pixels: less than this is a click. */
const SLOP = 3;
const stage = byId("stage");
let cancel = /** @type {?() => void} */ (null);

/** @param {Point} point */
const roundPoint = (point) => point.map((value) => rounded(value, 2));

/** @param {Matrix} matrix */
const roundMatrix = (matrix) => [...matrix.slice(0, 4).map((term) => rounded(term, 6)), ...roundPoint(matrix.slice(4))];

/** @param {PointerEvent} event */
const snaps = (event) => inputById("snap").checked !== event.altKey;

/** @type {(item: DisplayObject, start: Point) => Gesture} */
function moving(item, start) {
  const snap = snapper(item);
  return (event) => {
    const wish = inMovie(event).map((value, axis) => value - start[axis]);
    if (event.shiftKey) wish[Math.abs(wish[0]) > Math.abs(wish[1]) ? 1 : 0] = 0;
    const pulls = snaps(event) ? snap(wish) : wish.map((distance) => ({ distance, line: undefined }));
    const by = pulls.map(({ distance }) => distance);
    showGuides(pulls.map(({ line }) => line));
    return { preview: previewMove(item, by), edit: { move: roundPoint(by) } };
  };
}

/** @type {(item: DisplayObject, box: Box, start: Point) => Gesture} */
function turning(item, box, start) {
  const pivot = apply(item.world, within(box, [0.5, 0.5]));
  const direction = (/** @type {Point} */ [x, y]) => Math.atan2(y - pivot[1], x - pivot[0]) / DEGREE;
  return (event) => {
    const step = event.shiftKey ? 15 : snaps(event) ? 1 : 0.1;
    const dragged = normalizeAngle(direction(inMovie(event)) - direction(start));
    const degrees = rounded(Math.round(dragged / step) * step, 1);
    return { preview: previewRotation(item, degrees, pivot), edit: { rotate: degrees, pivot: roundPoint(pivot) } };
  };
}

/** @type {(item: DisplayObject, box: Box, handle: Point) => Gesture} along its own axes, from the opposite handle */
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
    const preview = previewScale(item, [x, y], anchor);
    const isUpright = item.world[1] === 0 && item.world[2] === 0;
    if (x !== y && !isUpright) return { preview, edit: { set: roundMatrix(preview.local) } };
    return { preview, edit: { scale: [x, y], pivot: roundPoint(apply(item.world, anchor)) } };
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

/** @type {(item: DisplayObject, point: Point) => boolean} */
function boxHolds({ world, own_bounds }, point) {
  const own = apply(inverse(world), point);
  return own_bounds !== null && own.every((value, axis) => own_bounds[axis] <= value && value <= own_bounds[axis + 2]);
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
      ((!current.is_drawn || !target || current.frame === null) && boxHolds(current, start)));
  const item = isOnSelection && !down.ctrlKey && !down.metaKey ? current : target;
  if (!item) return startPanning(down);
  pause();
  select(item.path);
  const box = item.own_bounds;
  const gesture =
    !handle || !box
      ? moving(item, start)
      : handle === "rotate"
        ? turning(item, box, start)
        : scaling(item, box, handle.split(",").map(Number));
  let latestEdit = /** @type {Edit} */ ({});
  const onDrag = (/** @type {PointerEvent} */ event) => {
    const step = gesture(event);
    latestEdit = step.edit;
    preview(step.preview);
  };
  track(down, onDrag, (ending) => {
    showGuides([]);
    if (ending === "drop") edit(item, latestEdit);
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
