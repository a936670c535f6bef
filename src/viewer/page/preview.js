// What an object looks like during a gesture, before the server has made the edit.
//
// The page never decomposes a matrix. It adjusts the server's properties by the gesture's own
// distance, factors or angle, so that the fields follow the same conventions as `swfgeom tree`.

import { aboutPivot, product, rotation, transformBox, translation } from "./matrix.js";
import { lineageOf, localMatrixFor, parentOf } from "./store.js";

/** @import {DisplayObject, Properties} from "./api.js" */
/** @import {Box, Matrix, Point} from "./matrix.js" */

/**
 * @typedef {object} Preview A property that is missing is not known until the server has made the edit.
 * @property {Matrix} local
 * @property {Partial<Properties>} local_properties
 * @property {Partial<Properties>} world_properties
 * @property {Box} [box] The new box of a text field, in its own coordinates.
 * @property {Map<string, Matrix>} [others] The local matrices of the rest of the selection, by path.
 */

/** Differences below this come from the rounding of a stored matrix. */
const SCALE_TOLERANCE = 1e-4;
const SKEW_TOLERANCE_DEGREES = 0.01;

/**
 * Returns the same angle in the server's range: above -180 degrees, and up to 180.
 * @param {number} degrees
 */
export const normalizeAngle = (degrees) => degrees - 360 * Math.ceil((degrees - 180) / 360);

/**
 * Builds a preview whose positions are taken from the new world matrix.
 * @param {DisplayObject} object
 * @param {Matrix} world
 * @param {Partial<Properties>} localProperties
 * @param {Partial<Properties>} worldProperties
 * @returns {Preview}
 */
function makePreview(object, world, localProperties, worldProperties) {
  const local = localMatrixFor(object, world);
  return {
    local,
    local_properties: { ...localProperties, x: local[4], y: local[5] },
    world_properties: { ...worldProperties, x: world[4], y: world[5] },
  };
}

/**
 * Previews a move by an offset in stage pixels. The properties are those of the last object.
 * @param {DisplayObject[]} objects
 * @param {Point} offset
 * @returns {Preview}
 */
export function previewMove(objects, offset) {
  const movedWorld = (/** @type {DisplayObject} */ object) => product(translation(offset), object.world);
  // An object inside another selected one moves with that one.
  const isOutermost = (/** @type {DisplayObject} */ object) =>
    !lineageOf(parentOf(object)).some((ancestor) => objects.includes(ancestor));
  const outermost = objects.filter(isOutermost);
  const others = new Map(outermost.map((object) => [object.path, localMatrixFor(object, movedWorld(object))]));
  const last = objects[objects.length - 1];
  const preview = makePreview(last, movedWorld(last), last.local_properties, last.world_properties);
  return { ...preview, local: others.get(last.path) ?? last.local, others };
}

/**
 * Previews resizing a text field's box, about a point in its own coordinates. The text stays as it is.
 * @type {(object: DisplayObject, box: Box, factors: Point, anchor: Point) => Preview & {box: Box}}
 */
export function previewBox({ local, local_properties, world_properties }, box, [factorX, factorY], anchor) {
  const resized = transformBox(aboutPivot([factorX, 0, 0, factorY, 0, 0], anchor), box);
  return { local, local_properties, world_properties, box: resized };
}

/** @type {(properties: Properties, degrees: number) => Properties} */
const rotated = (properties, degrees) => ({ ...properties, rotation: normalizeAngle(properties.rotation + degrees) });

/**
 * Whether a transform keeps angles: it has no skew, and scales both axes by the same amount.
 * @param {Properties} properties
 */
function keepsAngles({ scale_x, scale_y, skew }) {
  const isUniform = Math.abs(scale_x - Math.abs(scale_y)) <= SCALE_TOLERANCE * scale_x;
  return isUniform && Math.abs(skew) <= SKEW_TOLERANCE_DEGREES;
}

/**
 * Previews a clockwise rotation about a point of the stage.
 * @param {DisplayObject} object
 * @param {number} degrees
 * @param {Point} pivot
 */
export function previewRotation(object, degrees, pivot) {
  const world = product(aboutPivot(rotation(degrees), pivot), object.world);
  const parent = parentOf(object)?.world_properties;
  // Inside a stretched or skewed parent, the local scale and skew change too, and only the server
  // can say how. Inside a mirrored parent, the local rotation goes in the opposite direction.
  let localProperties = {};
  if (parent && keepsAngles(parent)) {
    localProperties = rotated(object.local_properties, degrees * Math.sign(parent.scale_y));
  }
  return makePreview(object, world, localProperties, rotated(object.world_properties, degrees));
}

/** @type {(properties: Properties, factors: Point) => Properties} */
function scaled(properties, [factorX, factorY]) {
  const result = { ...properties, scale_x: properties.scale_x * factorX, scale_y: properties.scale_y * factorY };
  if (factorX >= 0) return result;
  // The horizontal scale is never negative. Negating both scales and adding 180 degrees gives the same matrix.
  return rotated({ ...result, scale_x: -result.scale_x, scale_y: -result.scale_y }, 180);
}

/**
 * Previews scaling along the object's own axes, about a point in its own coordinates.
 * @param {DisplayObject} object
 * @param {Point} factors
 * @param {Point} anchor
 */
export function previewScale(object, factors, anchor) {
  const world = product(object.world, aboutPivot([factors[0], 0, 0, factors[1], 0, 0], anchor));
  return makePreview(object, world, scaled(object.local_properties, factors), scaled(object.world_properties, factors));
}
