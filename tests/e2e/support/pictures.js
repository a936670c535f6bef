// Compares what a browser shows with what `swfgeom draw` renders.

import assert from "node:assert/strict";
import { PNG } from "pngjs";

const BYTES_PER_PIXEL = 4;
/** How far a colour channel, from 0 to 255, may be outside the range of its neighbours. */
const TOLERANCE = 24;

/** Whether one byte of `image` is outside the range of that channel in the 3 x 3 pixels around it in `other`. */
function isOutlier(image, other, index) {
  const neighbours = [];
  for (const dy of [-1, 0, 1]) {
    for (const dx of [-1, 0, 1]) {
      neighbours.push(other.data[index + BYTES_PER_PIXEL * (dy * other.width + dx)] ?? other.data[index]);
    }
  }
  const value = image.data[index];
  return value < Math.min(...neighbours) - TOLERANCE || value > Math.max(...neighbours) + TOLERANCE;
}

/** Fails if more than `maxDifferent` pixels of two PNG files differ. An edge may be off by one pixel. */
export function assertAlike(shownPng, drawnPng, maxDifferent, description) {
  const shown = PNG.sync.read(shownPng);
  const drawn = PNG.sync.read(drawnPng);
  assert.deepEqual([shown.width, shown.height], [drawn.width, drawn.height], description);
  const differs = (index) =>
    Math.abs(shown.data[index] - drawn.data[index]) > TOLERANCE &&
    (isOutlier(shown, drawn, index) || isOutlier(drawn, shown, index));
  let different = 0;
  for (let red = 0; red < shown.data.length; red += BYTES_PER_PIXEL) {
    if (differs(red) || differs(red + 1) || differs(red + 2)) different++;
  }
  assert.ok(different <= maxDifferent, `${description}: ${different} pixels differ`);
}
