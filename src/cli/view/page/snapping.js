// Pulling a dragged object to the edges and centres of the stage, the screen and its siblings.

import { camera } from "./camera.js";
import { screenBox } from "./screens.js";
import { childrenOf, parentOf, state } from "./store.js";

/** @import {Box, Point} from "./matrix.js" */

/** In screen pixels. */
const REACH = 5;
/** Among more siblings than this there is a line everywhere, and snapping only gets in the way. */
const MOST_SIBLINGS = 60;

/** @type {(box: Box, axis: number) => number[]} */
const linesOf = (box, axis) => [box[axis], (box[axis] + box[axis + 2]) / 2, box[axis + 2]];

/**
 * Returns what turns a wished move into a snapped one, with the lines that it has snapped to.
 * @param {import("./api.js").DisplayObject} item
 */
export function snapper(item) {
  const siblings = childrenOf(parentOf(item)).filter((sibling) => sibling !== item && sibling.is_drawn);
  const boxes = [
    state.scene.stage,
    screenBox(),
    ...(siblings.length > MOST_SIBLINGS ? [] : siblings.map(({ bounds }) => bounds)),
  ];
  const own = item.bounds ?? [...item.world.slice(4), ...item.world.slice(4)];
  const targets = [0, 1].map((axis) => boxes.flatMap((box) => (box ? linesOf(box, axis) : [])));
  return (/** @type {Point} */ wish) =>
    wish.map((distance, axis) => {
      const pulls = targets[axis].flatMap((line) =>
        linesOf(own, axis).map((edge) => ({ distance: line - edge, line })),
      );
      const gap = (/** @type {{distance: number}} */ pull) => Math.abs(pull.distance - distance) * camera[0];
      const [nearest] = pulls.filter((pull) => distance !== 0 && gap(pull) <= REACH).sort((a, b) => gap(a) - gap(b));
      return nearest ?? { distance: Math.round(distance), line: undefined };
    });
}
