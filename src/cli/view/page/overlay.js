// Boxes and handles over the picture. They are drawn in screen pixels, so they keep their size.

import { camera } from "./camera.js";
import { button, byId, inputById, svg } from "./dom.js";
import { apply, corners, hull, product, within } from "./matrix.js";
import { hasArt } from "./stage.js";
import { chainOf, copiesOf, emit, movie, on, openSymbol, parentOf, select, selected, state, worldOf } from "./store.js";

/** @import {DisplayObject} from "./api.js" */
/** @import {Matrix} from "./matrix.js" */

/** As fractions of the selection's own box. */
const HANDLES = [
  [0, 0],
  [1, 0],
  [1, 1],
  [0, 1],
  [0.5, 0],
  [1, 0.5],
  [0.5, 1],
  [0, 0.5],
];
const CURSORS = ["ew", "nwse", "ns", "nesw"];
/** On a box smaller than this, handles would be in the way of dragging it. */
const ROOM_FOR_HANDLES = 24;
const MOST_COPIES = 300;

/** @type {DisplayObject[]} */
let copies = [];
/** @type {(number | undefined)[]} for each axis, the line that a drag has snapped to */
let guides = [];

/** @param {(number | undefined)[]} lines */
export const showGuides = (lines) => (guides = lines);

/**
 * An object's own box on the screen; for an empty one, a diamond around its origin.
 * @param {DisplayObject} item
 * @param {Matrix} [world]
 */
export function outline(item, world = item.world) {
  const toScreen = product(camera, world);
  const [x, y] = toScreen.slice(4);
  return item.own_bounds
    ? corners(item.own_bounds).map((corner) => apply(toScreen, corner))
    : [
        [x, y - 8],
        [x + 8, y],
        [x, y + 8],
        [x - 8, y],
      ];
}

/** @type {(className: string, points: number[][], path?: string) => Element} */
const polygon = (className, points, path) =>
  svg("polygon", { class: className, points: points.join(" "), "data-path": path });

/** @param {DisplayObject} item */
function handles(item) {
  const toScreen = product(camera, worldOf(item));
  const origin = svg("circle", { class: "origin", cx: toScreen[4], cy: toScreen[5], r: 3 });
  const box = item.own_bounds;
  if (!box) return [origin];
  const at = (/** @type {number[]} */ fractions) => apply(toScreen, within(box, fractions));
  const [[cx, cy], [topX, topY]] = [at([0.5, 0.5]), at([0.5, 0])];
  const sides = [
    [1, 0],
    [0, 1],
  ].map((corner) => Math.hypot(...at(corner).map((value, axis) => value - at([0, 0])[axis])));
  const hasRoom = (/** @type {number[]} */ fractions) =>
    Math.max(...sides) >= ROOM_FOR_HANDLES &&
    fractions.every(
      (part, axis) => part !== 0.5 || (sides[axis] >= 2 * ROOM_FOR_HANDLES && sides[1 - axis] >= ROOM_FOR_HANDLES),
    );
  const grips = HANDLES.filter(hasRoom).map((fractions) => {
    const [x, y] = at(fractions);
    const cursor = `${CURSORS[Math.round((Math.atan2(y - cy, x - cx) / Math.PI) * 4 + 4) % 4]}-resize`;
    return svg("rect", {
      class: "handle",
      x: x - 4,
      y: y - 4,
      width: 8,
      height: 8,
      rx: 1.5,
      cursor,
      "data-handle": String(fractions),
    });
  });
  const reach = 22 / (Math.hypot(topX - cx, topY - cy) || 1);
  const [knobX, knobY] = [topX + (topX - cx) * reach, topY + (topY - cy) * reach];
  const knob = svg("circle", {
    class: "handle",
    cx: knobX,
    cy: knobY,
    r: 4.5,
    cursor: "grab",
    "data-handle": "rotate",
  });
  return [svg("path", { class: "selection", d: `M${topX} ${topY}L${knobX} ${knobY}` }), origin, knob, ...grips];
}

function drawOverlay() {
  const [item, hovered] = [selected(), state.byPath.get(state.hoveredPath ?? "")];
  const [x, y] = apply(camera, [guides[0] ?? 0, guides[1] ?? 0]);
  const lines = [`M${x} 0V9999`, `M0 ${y}H9999`].filter((_, axis) => state.preview && guides[axis] !== undefined);
  byId("overlay").replaceChildren(
    svg("path", { class: "guide", d: lines.join("") }),
    hovered && hovered !== item && !state.preview ? polygon("hover", outline(hovered)) : "",
    ...copies.map((copy) => polygon("twin-box", outline(copy, worldOf(copy)))),
    ...(item ? [polygon("selection", outline(item, worldOf(item))), ...handles(item)] : []),
  );
}

/** @param {DisplayObject} item */
function isUnseen(item) {
  const isOutermost = !item.is_drawn && parentOf(item)?.is_drawn;
  return (
    item.parent !== null &&
    (isOutermost || !item.bounds || (item.is_drawn && item.frame === null && !hasArt(item.path)))
  );
}

function drawGhosts() {
  const boxes = document.createDocumentFragment();
  for (const item of inputById("ghosts").checked ? state.scene.objects.filter(isUnseen) : []) {
    const points = outline(item);
    const [x0, y0, x1, y1] = hull(points);
    // A large box is picked by its edge, so that what shows through it can be picked too.
    const size = (x1 - x0) * (y1 - y0) < 12_000 ? "small" : "";
    boxes.append(polygon("ghost", points), polygon(`ghost-grip ${size}`, points, item.path));
  }
  byId("boxes").replaceChildren(boxes);
}

function drawCrumbs() {
  const symbol = movie.symbols.find(({ path }) => path === state.root);
  byId("crumbs").replaceChildren(
    button("Main timeline", () => (state.root === "/" ? select(null) : openSymbol("/"))),
    symbol && state.root !== "/" ? button(symbol.name, () => select(null)) : "",
    ...chainOf(selected()).map((item) => button(item.name ?? item.step ?? "", () => select(item.path))),
  );
}

on(["scene", "selection"], () => {
  const item = selected();
  copies = (item ? copiesOf(item) : []).filter((copy) => copy !== item).slice(0, MOST_COPIES);
  drawCrumbs();
});
on(["scene", "selection", "hover", "preview", "camera"], drawOverlay);
on(["scene", "options", "camera"], drawGhosts);
byId("ghosts").addEventListener("change", () => emit("options"));
