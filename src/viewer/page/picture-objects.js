// Applies the server's differences to the list of objects. They are written in `../scene/objects.rs`.

/** @import {DisplayObject} from "./api.js" */

/**
 * @typedef {{add: DisplayObject}
 *   | {from: number, count: number, shift?: number[], set?: Partial<DisplayObject>}} ListPart
 * A new object, or consecutive objects of the earlier list. Those have moved by `shift` twips, and then differ in `set`.
 */

const TWIPS_PER_PIXEL = 20;

/**
 * Returns the new list. An object that has changed is copied, and the others are shared with the old list.
 * @param {DisplayObject[]} old
 * @param {ListPart[]} parts
 */
export function updatedObjects(old, parts) {
  /** @type {DisplayObject[]} */
  const objects = [];
  const newIndices = new Int32Array(old.length);
  for (const part of parts) {
    if ("add" in part) {
      objects.push(part.add);
      continue;
    }
    for (let index = part.from; index < part.from + part.count; index++) {
      let object = part.shift ? shifted(old[index], part.shift) : old[index];
      const parent = object.parent === null ? null : newIndices[object.parent];
      if (part.set || parent !== object.parent) object = { ...object, ...part.set, parent };
      newIndices[index] = objects.length;
      objects.push(object);
    }
  }
  return objects;
}

/**
 * Returns a copy of an object that has moved on the stage by so many twips.
 * @type {(object: DisplayObject, shift: number[]) => DisplayObject}
 */
function shifted(object, [dx, dy]) {
  /** @type {(pixels: number, twips: number) => number} */
  const add = (pixels, twips) => (Math.round(pixels * TWIPS_PER_PIXEL) + twips) / TWIPS_PER_PIXEL;
  /** @type {(box: ?number[]) => ?number[]} */
  const moved = (box) => box && [add(box[0], dx), add(box[1], dy), add(box[2], dx), add(box[3], dy)];
  const [a, b, c, d, tx, ty] = object.world;
  const { x, y } = object.world_properties;
  return {
    ...object,
    world: [a, b, c, d, add(tx, dx), add(ty, dy)],
    world_properties: { ...object.world_properties, x: add(x, dx), y: add(y, dy) },
    bounds: moved(object.bounds),
    visible_bounds: moved(object.visible_bounds),
  };
}
