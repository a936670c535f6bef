// Mouse and touch input on the stage. A gesture is previewed in the page, and sent as one edit when it ends.

import { pointerInMovie, pointerOnScreen, pan } from "./camera.js";
import { byId, inputById, rounded } from "./dom.js";
import { transformPoint, DEGREE, dot, inverse, pointInBox, subtract } from "./matrix.js";
import { showGuides } from "./overlay.js";
import { normalizeAngle, previewMove, previewRotation, previewScale } from "./preview.js";
import { makeSnapper } from "./snapping.js";
import { objectAt } from "./stage.js";
import { lineageOf, edit, hover, preview, select, selected, state } from "./store.js";
import { pause } from "./timeline.js";

/** @import {Box, Matrix, Point} from "./matrix.js" */
/** @import {DisplayObject, Edit} from "./api.js" */
/** @import {Preview} from "./preview.js" */
/** @typedef {(event: PointerEvent) => {preview: Preview, edit: Edit}} Gesture */

/** A pointer that moves no more than this many screen pixels has clicked, and not dragged. */
const DRAG_THRESHOLD = 3;
/** The degrees that a dragged angle is rounded to: with Shift, with snapping, and without. */
const ROTATION_STEP = { shift: 15, snapped: 1, free: 0.1 };
const SCALE_DECIMALS = { snapped: 2, free: 4 };
const PIXEL_DECIMALS = 2;
const MATRIX_DECIMALS = 6;
/** This replaces a dragged factor of zero, which would collapse the object. */
const MIN_SCALE_FACTOR = 0.01;
const LEFT_BUTTON = 0;
const MIDDLE_BUTTON = 1;
const RIGHT_BUTTON = 2;

const stage = byId("stage");
/** Cancels the gesture that is in progress, if there is one. */
let cancelActive = /** @type {?() => void} */ (null);

/** @param {Point} point */
const roundPoint = (point) => point.map((value) => rounded(value, PIXEL_DECIMALS));

/** @param {Matrix} matrix */
const roundMatrix = (matrix) => [
  ...matrix.slice(0, 4).map((term) => rounded(term, MATRIX_DECIMALS)),
  ...roundPoint(matrix.slice(4)),
];

/** @param {PointerEvent} event */
const isSnapping = (event) => inputById("snap").checked !== event.altKey;

/** @type {(object: DisplayObject, start: Point) => Gesture} */
function moveGesture(object, start) {
  const snap = makeSnapper(object);
  return (event) => {
    let offset = subtract(pointerInMovie(event), start);
    if (event.shiftKey) {
      const [dx, dy] = offset;
      offset = Math.abs(dx) > Math.abs(dy) ? [dx, 0] : [0, dy];
    }
    const snaps = isSnapping(event) ? snap(offset) : null;
    if (snaps) offset = snaps.map(({ distance }) => distance);
    showGuides(snaps?.map(({ line }) => line) ?? []);
    return { preview: previewMove(object, offset), edit: { move: roundPoint(offset) } };
  };
}

/** @type {(object: DisplayObject, box: Box, start: Point) => Gesture} */
function rotateGesture(object, box, start) {
  const pivot = transformPoint(object.world, pointInBox(box, [0.5, 0.5]));
  const direction = (/** @type {Point} */ [x, y]) => Math.atan2(y - pivot[1], x - pivot[0]) / DEGREE;
  return (event) => {
    let step = isSnapping(event) ? ROTATION_STEP.snapped : ROTATION_STEP.free;
    if (event.shiftKey) step = ROTATION_STEP.shift;
    const dragged = normalizeAngle(direction(pointerInMovie(event)) - direction(start));
    const degrees = rounded(Math.round(dragged / step) * step, 1);
    return { preview: previewRotation(object, degrees, pivot), edit: { rotate: degrees, pivot: roundPoint(pivot) } };
  };
}

/**
 * Scales an object along its own axes, while the opposite handle stays in place.
 * @param {DisplayObject} object
 * @param {Box} box The object's box in its own coordinates.
 * @param {Point} handle The handle's position, as fractions of the box.
 * @returns {Gesture}
 */
function scaleGesture(object, box, handle) {
  const anchor = pointInBox(box, subtract([1, 1], handle));
  const toHandle = subtract(pointInBox(box, handle), anchor);
  const isCorner = !handle.includes(0.5);

  /** @param {PointerEvent} event */
  function draggedFactors(event) {
    const toPointer = subtract(transformPoint(inverse(object.world), pointerInMovie(event)), anchor);
    if (isCorner && !event.shiftKey) {
      const factor = dot(toPointer, toHandle) / dot(toHandle, toHandle);
      return [factor, factor];
    }
    return toHandle.map((length, axis) => (length === 0 ? 1 : toPointer[axis] / length));
  }

  return (event) => {
    const decimals = isSnapping(event) ? SCALE_DECIMALS.snapped : SCALE_DECIMALS.free;
    const [x, y] = draggedFactors(event).map((factor) => rounded(factor, decimals) || MIN_SCALE_FACTOR);
    const preview = previewScale(object, [x, y], anchor);
    // An edit's `scale` acts along the stage's axes. Those of a rotated object differ, so it needs a matrix.
    const isUpright = object.world[1] === 0 && object.world[2] === 0;
    if (x !== y && !isUpright) return { preview, edit: { set: roundMatrix(preview.local) } };
    return { preview, edit: { scale: [x, y], pivot: roundPoint(transformPoint(object.world, anchor)) } };
  };
}

/**
 * Returns the object that a click selects: the outermost one under the pointer that is neither the
 * selection nor one of its ancestors. With Ctrl, it is the innermost one.
 * @param {MouseEvent} event
 */
function clickTarget(event) {
  const underPointer = lineageOf(objectAt(event.target));
  const innermost = underPointer.at(-1);
  if (event.ctrlKey || event.metaKey) return innermost;
  const selection = lineageOf(selected());
  return underPointer.find((object) => !selection.includes(object)) ?? innermost;
}

/** @type {(object: DisplayObject, point: Point) => boolean} */
function boxContains(object, point) {
  if (!object.own_bounds) return false;
  const [xmin, ymin, xmax, ymax] = object.own_bounds;
  const [x, y] = transformPoint(inverse(object.world), point);
  return xmin <= x && x <= xmax && ymin <= y && y <= ymax;
}

/**
 * Follows the pointer until it is released.
 * @param {PointerEvent} down
 * @param {(event: PointerEvent) => void} onDrag
 * @param {(ending: "click" | "drop" | "cancel") => void} onEnd
 */
function trackPointer(down, onDrag, onEnd) {
  const listening = new AbortController();
  const options = { signal: listening.signal };
  let hasMoved = false;
  const end = (/** @type {"click" | "drop" | "cancel"} */ ending) => {
    listening.abort();
    cancelActive = null;
    onEnd(ending);
  };
  cancelActive = () => end("cancel");
  stage.setPointerCapture(down.pointerId);
  const onMove = (/** @type {PointerEvent} */ event) => {
    hasMoved ||= Math.hypot(event.clientX - down.clientX, event.clientY - down.clientY) > DRAG_THRESHOLD;
    if (hasMoved) onDrag(event);
  };
  stage.addEventListener("pointermove", onMove, options);
  stage.addEventListener("pointerup", () => end(hasMoved ? "drop" : "click"), options);
  stage.addEventListener("pointercancel", cancelActive, options);
}

/** @param {PointerEvent} down */
function startPanning(down) {
  let last = pointerOnScreen(down);
  const onDrag = (/** @type {PointerEvent} */ event) => {
    pan(subtract(pointerOnScreen(event), last));
    last = pointerOnScreen(event);
  };
  trackPointer(down, onDrag, (ending) => {
    const isPlainClick = ending === "click" && down.button === LEFT_BUTTON && !stage.matches(".panning");
    if (isPlainClick) select(null);
  });
}

/**
 * Whether a press on the stage starts a drag of the object that is selected already.
 * @type {(down: PointerEvent, selection: DisplayObject) => boolean}
 */
function pressesSelection(down, selection) {
  const underPointer = lineageOf(objectAt(down.target));
  if (underPointer.includes(selection)) return true;
  // An invisible object cannot be hit, and a text or a thin shape is hard to hit, so its box counts too.
  const isDraggedByBox = !selection.is_drawn || underPointer.length === 0 || selection.frame === null;
  return isDraggedByBox && boxContains(selection, pointerInMovie(down));
}

/** @type {(object: DisplayObject, handle: ?string, start: Point) => Gesture} */
function gestureFor(object, handle, start) {
  const box = object.own_bounds;
  if (!handle || !box) return moveGesture(object, start);
  if (handle === "rotate") return rotateGesture(object, box, start);
  return scaleGesture(object, box, handle.split(",").map(Number));
}

/** @param {PointerEvent} down */
function startEditing(down) {
  const selection = selected();
  const target = clickTarget(down);
  const handle = down.target instanceof Element ? down.target.getAttribute("data-handle") : null;
  const isOnSelection = selection && (handle || pressesSelection(down, selection));
  const object = isOnSelection && !down.ctrlKey && !down.metaKey ? selection : target;
  if (!object) {
    startPanning(down);
    return;
  }
  pause();
  select(object.path);

  const gesture = gestureFor(object, handle, pointerInMovie(down));
  let latestEdit = /** @type {Edit} */ ({});
  const onDrag = (/** @type {PointerEvent} */ event) => {
    const step = gesture(event);
    latestEdit = step.edit;
    preview(step.preview);
  };
  trackPointer(down, onDrag, (ending) => {
    showGuides([]);
    if (ending === "drop") edit(object, latestEdit);
    else preview(null);
    if (ending === "click" && !handle) select(target?.path ?? null);
  });
}

/** Cancels the gesture that is in progress, and returns whether there was one. */
export function cancelGesture() {
  const wasActive = cancelActive !== null;
  cancelActive?.();
  return wasActive;
}

stage.addEventListener("pointerdown", (down) => {
  if (cancelActive || down.button === RIGHT_BUTTON) return;
  if (down.button === MIDDLE_BUTTON || stage.matches(".panning")) startPanning(down);
  else if (state.pending === 0) startEditing(down);
});
stage.addEventListener("pointermove", (event) => {
  if (!cancelActive) hover(clickTarget(event)?.path ?? null);
});
stage.addEventListener("pointerleave", () => hover(null));
