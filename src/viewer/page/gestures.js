// The drags that move, rotate, scale or resize. Each is previewed in the page, and sent as one edit when it ends.

import { ownBox } from "./boxes.js";
import { pointerInMovie } from "./camera.js";
import { inputById, rounded } from "./dom.js";
import { transformPoint, DEGREE, dot, inverse, isUpright, pointInBox, sizeUnder, subtract } from "./matrix.js";
import { showGuides } from "./overlay.js";
import { normalizeAngle, previewBox, previewMove, previewRotation, previewScale } from "./preview.js";
import { makeSnapper } from "./snapping.js";

/** @import {Box, Matrix, Point} from "./matrix.js" */
/** @import {DisplayObject, Edit} from "./api.js" */
/** @import {Preview} from "./preview.js" */
/** @typedef {(event: PointerEvent) => {preview: Preview, edit: Edit}} Gesture */

/** The degrees that a dragged angle is rounded to: with Shift, with snapping, and without. */
const ROTATION_STEP = { shift: 15, snapped: 1, free: 0.1 };
const SCALE_DECIMALS = { snapped: 2, free: 4 };
const PIXEL_DECIMALS = 2;
const MATRIX_DECIMALS = 6;
/** This replaces a dragged factor of zero, which would collapse the object. */
const MIN_SCALE_FACTOR = 0.01;
/** A text field's box is not dragged to less than this many pixels. */
const MIN_BOX_SIZE = 4;

/** @param {Point} point */
const roundPoint = (point) => point.map((value) => rounded(value, PIXEL_DECIMALS));

/** @param {Matrix} matrix */
const roundMatrix = (matrix) => [
  ...matrix.slice(0, 4).map((term) => rounded(term, MATRIX_DECIMALS)),
  ...roundPoint(matrix.slice(4)),
];

/** @param {PointerEvent} event */
const isSnapping = (event) => inputById("snap").checked !== event.altKey;

/** @type {(objects: DisplayObject[], start: Point) => Gesture} */
function moveGesture(objects, start) {
  const snap = makeSnapper(objects);
  return (event) => {
    let offset = subtract(pointerInMovie(event), start);
    if (event.shiftKey) {
      const [dx, dy] = offset;
      offset = Math.abs(dx) > Math.abs(dy) ? [dx, 0] : [0, dy];
    }
    const snaps = isSnapping(event) ? snap(offset) : null;
    if (snaps) offset = snaps.map(({ distance }) => distance);
    showGuides(snaps?.map(({ line }) => line) ?? []);
    return { preview: previewMove(objects, offset), edit: { move: roundPoint(offset) } };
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
    if (x !== y && !isUpright(object.world)) return { preview, edit: { set: roundMatrix(preview.local) } };
    return { preview, edit: { scale: [x, y], pivot: roundPoint(transformPoint(object.world, anchor)) } };
  };
}

/**
 * Resizes a text field's box without stretching its text, while the opposite handle stays in place.
 * @type {(object: DisplayObject, box: Box, handle: Point, start: Point) => Gesture}
 */
function boxGesture(object, box, handle, start) {
  const anchor = pointInBox(box, subtract([1, 1], handle));
  const toHandle = subtract(pointInBox(box, handle), anchor);
  const oldSize = sizeUnder(object.world, box);
  const toOwn = inverse(object.world);
  return (event) => {
    const dragged = subtract(transformPoint(toOwn, pointerInMovie(event)), transformPoint(toOwn, start));
    const decimals = isSnapping(event) ? 0 : PIXEL_DECIMALS;
    const size = oldSize.map((length, axis) => {
      if (toHandle[axis] === 0) return rounded(length, PIXEL_DECIMALS);
      return Math.max(MIN_BOX_SIZE, rounded(length * (1 + dragged[axis] / toHandle[axis]), decimals));
    });
    const factors = size.map((length, axis) => length / oldSize[axis]);
    const pivot = roundPoint(transformPoint(object.world, anchor));
    return { preview: previewBox(object, box, factors, anchor), edit: { box: size, pivot } };
  };
}

/**
 * Returns the gesture for a drag of these objects, or of a handle of the one object.
 * @type {(objects: DisplayObject[], handle: ?string, start: Point) => Gesture}
 */
export function gestureFor(objects, handle, start) {
  const [object] = objects;
  const box = ownBox(object);
  if (!handle || !box) return moveGesture(objects, start);
  if (handle === "rotate") return rotateGesture(object, box, start);
  const position = handle.split(",").map(Number);
  return object.kind === "edit_text" ? boxGesture(object, box, position, start) : scaleGesture(object, box, position);
}
