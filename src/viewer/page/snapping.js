// Snapping a dragged object to the edges and centres of the stage, the screen frame and its siblings.

import { stageBox } from "./boxes.js";
import { currentZoom } from "./camera.js";
import { boundingBox, corners, originOf } from "./matrix.js";
import { screenBox } from "./screens.js";
import { childrenOf, parentOf, state } from "./store.js";
import { isHiddenInView } from "./visibility.js";

/** @import {DisplayObject} from "./api.js" */
/** @import {Box, Point} from "./matrix.js" */
/** @typedef {{distance: number, line?: number}} Snap How far to move on one axis, and the line snapped to. */

/** An edge snaps to a line that is at most this many screen pixels away. */
const SNAP_DISTANCE = 5;
/** With more siblings than this, there would be a line everywhere, so they are ignored. */
const MAX_SIBLINGS = 60;

/**
 * Returns the coordinates of a box's two edges and its centre, on axis 0 (x) or 1 (y).
 * @type {(box: Box, axis: number) => number[]}
 */
function linesOf(box, axis) {
  const min = box[axis];
  const max = box[axis + 2];
  return [min, (min + max) / 2, max];
}

/**
 * Snaps a move on one axis so that one of the edges lands on one of the lines, or else to whole pixels.
 * @param {number} dragged
 * @param {number[]} edges
 * @param {number[]} lines
 * @returns {Snap}
 */
function snapAxis(dragged, edges, lines) {
  /** @type {Snap} */
  let best = { distance: Math.round(dragged) };
  // An axis that Shift has locked must stay where it is.
  if (dragged === 0) return best;
  let smallestGap = Infinity;
  for (const line of lines) {
    for (const edge of edges) {
      const gap = Math.abs(line - edge - dragged) * currentZoom();
      if (gap <= SNAP_DISTANCE && gap < smallestGap) {
        best = { distance: line - edge, line };
        smallestGap = gap;
      }
    }
  }
  return best;
}

/**
 * Returns a function that snaps a drag of these objects on each axis.
 * @param {DisplayObject[]} objects
 * @returns {(offset: Point) => Snap[]}
 */
export function makeSnapper(objects) {
  const boxes = [state.scene.stage, screenBox()];
  const siblings = childrenOf(parentOf(objects[0])).filter((other) => other.visible_bounds && !objects.includes(other));
  if (siblings.length <= MAX_SIBLINGS) {
    boxes.push(...siblings.filter((other) => !isHiddenInView(other)).map((other) => other.visible_bounds));
  }
  const lines = [0, 1].map((axis) => boxes.flatMap((box) => (box ? linesOf(box, axis) : [])));

  const points = objects.flatMap((object) => {
    const box = stageBox(object);
    return box ? corners(box) : [originOf(object.world)];
  });
  const bounds = boundingBox(points);
  return (offset) => offset.map((dragged, axis) => snapAxis(dragged, linesOf(bounds, axis), lines[axis]));
}
