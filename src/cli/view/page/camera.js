// Zoom and pan.

import { byId, rounded } from "./dom.js";
import { about, apply, inverse, product, translation, within } from "./matrix.js";
import { emit, load, state } from "./store.js";

/** @import {Box, Matrix, Point} from "./matrix.js" */

const MARGIN = 56;
const [LEAST_ZOOM, MOST_ZOOM] = [0.005, 200];
const stage = byId("stage");
let redrawTimer = 0;

/** From the movie's pixels to those of the stage element. */
export let camera = translation([0, 0]);

/** @param {Matrix} matrix */
function look(matrix) {
  camera = matrix;
  for (const id of ["camera", "lifted"]) byId(id).setAttribute("transform", `matrix(${camera})`);
  byId("fit").textContent = `${rounded(camera[0] * 100, 0)}%`;
  emit("camera");
  // Hairlines are drawn for one zoom, so the picture follows once it has settled.
  clearTimeout(redrawTimer);
  if (Math.abs(Math.log(camera[0] / state.zoom)) < 0.4) return;
  redrawTimer = setTimeout(() => {
    state.zoom = camera[0];
    load();
  }, 250);
}

/** @param {MouseEvent} event */
export function onElement(event) {
  const { left, top } = stage.getBoundingClientRect();
  return [event.clientX - left, event.clientY - top];
}

/** @param {MouseEvent} event */
export const inMovie = (event) => apply(inverse(camera), onElement(event));

/** @param {Point} by */
export const pan = (by) => look(product(translation(by), camera));

/**
 * @param {number} factor
 * @param {Point} [center]
 */
export function zoomBy(factor, center = [stage.clientWidth / 2, stage.clientHeight / 2]) {
  const allowed = Math.min(MOST_ZOOM, Math.max(LEAST_ZOOM, camera[0] * factor)) / camera[0];
  look(product(about([allowed, 0, 0, allowed, 0, 0], center), camera));
}

/** @param {Box} box */
export function fit(box) {
  const room = [stage.clientWidth, stage.clientHeight];
  const zoom = Math.max(
    LEAST_ZOOM,
    Math.min(6, ...room.map((length, axis) => (length - 2 * MARGIN) / (box[axis + 2] - box[axis]))),
  );
  const [x, y] = within(box, [0.5, 0.5]);
  look([zoom, 0, 0, zoom, room[0] / 2 - zoom * x, room[1] / 2 - zoom * y]);
}

stage.addEventListener(
  "wheel",
  (event) => {
    event.preventDefault();
    // A touchpad's two fingers scroll sideways too, and its pinch comes with Ctrl.
    if (event.deltaX && !event.ctrlKey) pan([-event.deltaX, -event.deltaY]);
    else
      zoomBy(Math.exp(-Math.max(-40, Math.min(40, event.deltaY * (event.deltaMode ? 30 : 1))) / 200), onElement(event));
  },
  { passive: false },
);
new ResizeObserver(() => emit("camera")).observe(stage);
