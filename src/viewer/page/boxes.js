// The box that is shown around an object. It follows what is visible, as `../boxes.rs` does.

import { inverse, isUpright, transformBox } from "./matrix.js";
import { state } from "./store.js";

/** @import {DisplayObject} from "./api.js" */
/** @import {Box} from "./matrix.js" */

/**
 * Returns the box of what shows of an object in its own coordinates, or `null` if it is empty.
 * @param {DisplayObject} object
 * @returns {?Box}
 */
export function ownBox(object) {
  const { own_bounds: stored, visible_bounds: visible, world } = object;
  if (!stored || object.kind === "edit_text") return stored;
  // The scene's upright box cannot tell the box of a hidden or rotated object. The details can.
  const measured = state.details?.path === object.path ? state.details.box : null;
  if (measured && (!visible || !isUpright(world))) return measured;
  const box = visible && transformBox(inverse(world), visible);
  if (!box?.every(Number.isFinite)) return stored;
  const [left, top, right, bottom] = stored;
  return [Math.max(box[0], left), Math.max(box[1], top), Math.min(box[2], right), Math.min(box[3], bottom)];
}

/**
 * Returns the upright box around what shows of an object on the stage, or `null` if it is empty.
 * @param {DisplayObject} object
 */
export function stageBox(object) {
  const own = object.visible_bounds ? null : ownBox(object);
  return own ? transformBox(object.world, own) : object.visible_bounds;
}
