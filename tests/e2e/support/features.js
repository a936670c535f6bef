// Builds the tags of the features that are hard to export: filters, bitmaps, tweens, text fields and sounds.

import { deflateSync } from "node:zlib";
import { bytes, colorTransform, field, packBits, rect, straightEdge, tag, u16, u32 } from "./movies.js";

const TAG = {
  defineShape: 2,
  defineSound: 14,
  startSound: 15,
  defineBitsLossless2: 36,
  defineEditText: 37,
  defineMorphShape: 46,
  defineFont2: 48,
  exportAssets: 56,
  placeObject3: 70,
  defineScalingGrid: 78,
};
const PLACE_FLAG = {
  move: 0x01,
  character: 0x02,
  matrix: 0x04,
  color: 0x08,
  ratio: 0x10,
  name: 0x20,
  clip: 0x40,
  filters: 0x100,
  blend: 0x200,
};
const FILTER = { dropShadow: 0, blur: 1, glow: 2, bevel: 3, colorMatrix: 6 };
/** In a filter's last byte, this says that the object itself is drawn too. */
const COMPOSITE_SOURCE = 0x20;
const TWIPS_PER_PIXEL = 20;
const END_OF_SHAPE = "000000";

export const BLEND = {
  layer: 2,
  multiply: 3,
  screen: 4,
  lighten: 5,
  darken: 6,
  difference: 7,
  add: 8,
  subtract: 9,
  invert: 10,
  alpha: 11,
  erase: 12,
  overlay: 13,
  hardlight: 14,
};

const fixed = (value) => u32(Math.round(value * 65536));
const fixed8 = (value) => u16(Math.round(value * 256));
const radians = (degrees) => (degrees * Math.PI) / 180;

function matrix({ x = 0, y = 0, scale = 1, scaleX = scale, scaleY = scale, rotation = 0 }) {
  const bitCount = 26;
  const pair = (...terms) => field(bitCount, 5) + terms.map((term) => field(Math.round(term), bitCount)).join("");
  const cos = Math.cos(radians(rotation)) * 65536;
  const sin = Math.sin(radians(rotation)) * 65536;
  const factors = ["1", pair(scaleX * cos, scaleY * cos), "1", pair(scaleX * sin, -scaleY * sin)];
  return packBits(...factors, pair(x * TWIPS_PER_PIXEL, y * TWIPS_PER_PIXEL));
}

/** Places the character `id`, or changes the object at the depth. `at` has a position, a scale and a rotation. */
export function put(depth, { id, at, color, ratio, name, clip, filters, blend }) {
  let flags = id ? 0 : PLACE_FLAG.move;
  const parts = [];
  const add = (flag, part) => {
    flags |= flag;
    parts.push(part);
  };
  if (id) add(PLACE_FLAG.character, u16(id));
  if (at) add(PLACE_FLAG.matrix, matrix(at));
  if (color) add(PLACE_FLAG.color, colorTransform({ multiply: [256, 256, 256, 256], add: [0, 0, 0, 0], ...color }));
  if (ratio !== undefined) add(PLACE_FLAG.ratio, u16(ratio));
  if (name) add(PLACE_FLAG.name, `${name}\0`);
  if (clip) add(PLACE_FLAG.clip, u16(clip));
  if (filters) add(PLACE_FLAG.filters, bytes([filters.length], ...filters));
  if (blend) add(PLACE_FLAG.blend, [blend]);
  return tag(TAG.placeObject3, u16(flags, depth), ...parts);
}

export const blur = (x, y) => bytes([FILTER.blur], fixed(x), fixed(y), [2 << 3]);
export const glow = (rgb, size) =>
  bytes([FILTER.glow, ...rgb, 255], fixed(size), fixed(size), fixed8(3), [COMPOSITE_SOURCE | 1]);
const offsetBlur = (distance) => bytes(fixed(4), fixed(4), fixed(radians(45)), fixed(distance), fixed8(1));
export const dropShadow = (distance) =>
  bytes([FILTER.dropShadow, 0, 0, 0, 255], offsetBlur(distance), [COMPOSITE_SOURCE | 1]);
export function bevel(distance) {
  const inner = 0x80;
  const colors = [255, 255, 255, 255, 0, 0, 0, 255];
  return bytes([FILTER.bevel, ...colors], offsetBlur(distance), [inner | COMPOSITE_SOURCE | 1]);
}
/** Takes four rows of five numbers. */
export const colorMatrix = (...rows) => bytes([FILTER.colorMatrix], Buffer.from(new Float32Array(rows.flat()).buffer));

/** Returns the records of a closed outline. `styles` has the flags and the indices of its first record. */
function outline(corners, { indexWidths, flags, indices }) {
  const bitCount = 17;
  const start = corners[0].map((value) => field(value * TWIPS_PER_PIXEL, bitCount));
  const edges = corners.map(([x, y], index) => {
    const [nextX, nextY] = corners[(index + 1) % corners.length];
    return straightEdge(nextX - x, nextY - y);
  });
  return packBits(indexWidths, flags, field(bitCount, 5), ...start, indices, ...edges, END_OF_SHAPE);
}
const FILLED = { indexWidths: "00010000", flags: "000101", indices: "1" };
const STROKED = { indexWidths: "00000001", flags: "001001", indices: "1" };
const UNSTYLED = { indexWidths: "00000000", flags: "000001", indices: "" };
const boundsOf = (corners) => rect(Math.max(...corners.map(([x]) => x)), Math.max(...corners.map(([, y]) => y)));

/** Turns a flat list of coordinates into corners. */
export const points = (...values) => values.flatMap((x, index) => (index % 2 ? [] : [[x, values[index + 1]]]));
export const box = (width, height) => points(0, 0, width, 0, width, height, 0, height);

/** Defines an outline that is drawn with a black hairline. */
export function hairline(id, corners) {
  const styles = bytes([0, 1], u16(1), [0, 0, 0]);
  return tag(TAG.defineShape, u16(id), boundsOf(corners), styles, outline(corners, STROKED));
}

/** Defines a polygon whose outline is so wide that it covers much of its fill. */
export function outlined(id, corners, width) {
  const styles = bytes([1, 0, 255, 255, 255, 1], u16(width * TWIPS_PER_PIXEL), [250, 220, 0]);
  const records = outline(corners, { indexWidths: "00010001", flags: "001101", indices: "11" });
  return tag(TAG.defineShape, u16(id), boundsOf(corners), styles, records);
}

/** Defines a bitmap of black and white pixels in turn. */
export function checkerboard(id, size) {
  const argb = 5;
  const pixels = Array.from({ length: size * size }, (_, index) => {
    const value = ((index % size) + Math.floor(index / size)) % 2 ? 0 : 255;
    return [255, value, value, value];
  });
  return tag(TAG.defineBitsLossless2, u16(id), [argb], u16(size, size), deflateSync(Buffer.from(pixels.flat())));
}

/** Defines a polygon that is tiled with a bitmap without smoothing. Each of its pixels is `pixelSize` wide. */
export function tiled(id, bitmap, corners, pixelSize) {
  const hardRepeatingBitmap = 0x42;
  const styles = bytes([1, hardRepeatingBitmap], u16(bitmap), matrix({ scale: pixelSize * TWIPS_PER_PIXEL }), [0]);
  return tag(TAG.defineShape, u16(id), boundsOf(corners), styles, outline(corners, FILLED));
}

/** Defines a shape tween of one colour between two polygons with as many corners. */
export function morph(id, rgb, start, end) {
  const first = bytes([1, 0, ...rgb, 255, ...rgb, 255, 0], outline(start, FILLED));
  const bounds = [boundsOf(start), boundsOf(end)];
  return tag(TAG.defineMorphShape, u16(id), ...bounds, u32(first.length), first, outline(end, UNSTYLED));
}

/** Gives a sprite a nine-slice grid, whose centre runs from `low` to `high` on both axes. */
export function scalingGrid(id, low, high) {
  const bitCount = 16;
  const edges = [low, high, low, high].map((edge) => field(edge * TWIPS_PER_PIXEL, bitCount));
  return tag(TAG.defineScalingGrid, u16(id), packBits(field(bitCount, 5), ...edges));
}

/** Defines a field of 200 x 40 pixels with right-aligned red text of size 20, and a device font for it. */
export function textField(id, fontId, text, variable) {
  const font = tag(TAG.defineFont2, u16(fontId), [0, 0, 5], "_sans", u16(0, 2));
  const hasTextColorAndFont = 0x85;
  const hasLayout = 0x20;
  const right = 1;
  const format = bytes(u16(fontId, 20 * TWIPS_PER_PIXEL), [255, 0, 0, 255], [right], u16(0, 0, 0, 0));
  const flags = [hasTextColorAndFont, hasLayout];
  return bytes(font, tag(TAG.defineEditText, u16(id), rect(200, 40), flags, format, `${variable}\0${text}\0`));
}

/** Defines a silent sound, and exports it under a name. */
export function sound(id, name) {
  const uncompressed = 0x32;
  const definition = tag(TAG.defineSound, u16(id), [uncompressed], u32(2), u16(0, 0));
  return bytes(definition, tag(TAG.exportAssets, u16(1, id), `${name}\0`));
}
export const startSound = (id) => tag(TAG.startSound, u16(id), [0]);
