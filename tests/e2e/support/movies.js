// Builds small SWF movies tag by tag, on a white stage of 960 x 540 pixels.

const TAG = { end: 0, showFrame: 1, defineShape: 2, defineSprite: 39, frameLabel: 43, placeObject3: 70 };
const PLACE_FLAG = { move: 0x01, character: 0x02, matrix: 0x04, color: 0x08, name: 0x20, clip: 0x40, blend: 0x200 };
/** In a tag's header, this length means that the real one follows in 32 bits. */
const LONG_TAG_LENGTH = 63;
const TWIPS_PER_PIXEL = 20;
const SWF_VERSION = 10;
const HEADER_SIZE = 8;
const FRAME_RATE = 24;

/** Joins buffers, strings and arrays of bytes. */
export const bytes = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));
export const u16 = (...values) => Buffer.from(new Uint16Array(values).buffer);
export const u32 = (value) => Buffer.from(new Uint32Array([value]).buffer);

export function tag(code, ...parts) {
  const body = bytes(...parts);
  return bytes(u16((code << 6) | LONG_TAG_LENGTH), u32(body.length), body);
}

/** Returns a bit field of this width, as binary digits. */
export const field = (value, width) => (value >>> 0).toString(2).padStart(32, "0").slice(-width);

/** Packs bit fields into bytes, and pads the last byte with zeros. */
export function packBits(...fields) {
  const groups = fields.join("").match(/.{1,8}/g);
  return Buffer.from(groups.map((digits) => parseInt(digits.padEnd(8, "0"), 2)));
}

export function rect(width, height) {
  const bitCount = 16;
  const edges = [0, width, 0, height].map((edge) => field(edge * TWIPS_PER_PIXEL, bitCount));
  return packBits(field(bitCount, 5), ...edges);
}

function translationMatrix(x, y) {
  const bitCount = 20;
  const noScaleOrRotation = "00";
  const terms = [x, y].map((term) => field(term * TWIPS_PER_PIXEL, bitCount));
  return packBits(noScaleOrRotation, field(bitCount, 5), ...terms);
}

export function colorTransform({ multiply, add }) {
  const bitCount = 12;
  const hasAddAndMultiply = "11";
  const terms = [...multiply, ...add].map((term) => field(term, bitCount));
  return packBits(hasAddAndMultiply, field(bitCount, 4), ...terms);
}

export function straightEdge(dx, dy) {
  const bitCount = 17;
  const isStraightEdge = "11";
  const hasBothDeltas = "1";
  const deltas = [dx, dy].map((delta) => field(delta * TWIPS_PER_PIXEL, bitCount));
  return [isStraightEdge, field(bitCount - 2, 4), hasBothDeltas, ...deltas].join("");
}

export const show = () => tag(TAG.showFrame);
export const label = (name) => tag(TAG.frameLabel, `${name}\0`);
export const sprite = (id, ...tags) => tag(TAG.defineSprite, u16(id, 1), ...tags, u16(TAG.end));

/** Defines a square of one colour. */
export function shape(id, rgb, size = 100) {
  const oneSolidFill = [1, 0, ...rgb];
  const noLineStyles = [0];
  const styleIndexWidths = field(1, 4) + field(0, 4);
  const selectFirstFill = "0001001";
  const edges = [straightEdge(size, 0), straightEdge(0, size), straightEdge(-size, 0), straightEdge(0, -size)];
  const endOfShape = "000000";
  const records = packBits(styleIndexWidths, selectFirstFill, ...edges, endOfShape);
  return tag(TAG.defineShape, u16(id), rect(size, size), oneSolidFill, noLineStyles, records);
}

/** Defines a polygon of one colour. Its corners are whole pixels, and are not negative. */
export function polygon(id, rgb, corners) {
  const bitCount = 17;
  const styles = [1, 0, ...rgb, 0];
  const styleIndexWidths = field(1, 4) + field(0, 4);
  const start = corners[0].map((value) => field(value * TWIPS_PER_PIXEL, bitCount));
  const moveAndSelectFirstFill = ["000101", field(bitCount, 5), ...start, "1"].join("");
  const edges = corners.map(([x, y], index) => {
    const [nextX, nextY] = corners[(index + 1) % corners.length];
    return straightEdge(nextX - x, nextY - y);
  });
  const endOfShape = "000000";
  const size = Math.max(...corners.flat());
  const records = packBits(styleIndexWidths, moveAndSelectFirstFill, ...edges, endOfShape);
  return tag(TAG.defineShape, u16(id), rect(size, size), styles, records);
}

/** Places the character `id`. With `swap`, or without an id, this changes the object that is at the depth. */
export function place(depth, { id, swap, x, y, color, name, clip, blend }) {
  let flags = swap || !id ? PLACE_FLAG.move : 0;
  const parts = [];
  const add = (flag, part) => {
    flags |= flag;
    parts.push(part);
  };
  if (id) add(PLACE_FLAG.character, u16(id));
  if (x !== undefined || y !== undefined) add(PLACE_FLAG.matrix, translationMatrix(x ?? 0, y ?? 0));
  if (color) add(PLACE_FLAG.color, colorTransform(color));
  if (name) add(PLACE_FLAG.name, `${name}\0`);
  if (clip) add(PLACE_FLAG.clip, u16(clip));
  if (blend) add(PLACE_FLAG.blend, [blend]);
  return tag(TAG.placeObject3, u16(flags, depth), ...parts);
}

export function movie(...tags) {
  const body = bytes(rect(960, 540), u16(FRAME_RATE << 8, 1), ...tags, u16(TAG.end));
  return bytes("FWS", [SWF_VERSION], u32(HEADER_SIZE + body.length), body);
}
