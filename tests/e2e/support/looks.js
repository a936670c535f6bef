// Generated movies whose looks are hard to keep in an export.

import { BLEND, bevel, blur, box, checkerboard, colorMatrix, dropShadow, glow, hairline } from "./features.js";
import { morph, outlined, points, put, scalingGrid, tiled } from "./features.js";
import { movie, polygon, shape, show, sprite } from "./movies.js";

const RED = shape(1, [200, 40, 40], 60);
const YELLOW = shape(2, [240, 220, 60], 60);
const TRIANGLE = polygon(3, [40, 160, 60], points(0, 0, 90, 10, 20, 80));
/** Sprite 4 has two squares that overlap. */
const PAIR = sprite(4, put(1, { id: 1 }), put(2, { id: 2, at: { x: 30, y: 30 } }), show());
/** Sprite 5 moves a triangle over a square in five frames. */
const MOVING = sprite(
  5,
  put(1, { id: 1 }),
  put(2, { id: 3, name: "hand" }),
  ...[1, 2, 3, 4].flatMap((step) => [show(), put(2, { at: { x: 12 * step, rotation: 10 * step } })]),
  show(),
);
const PARTS = [RED, YELLOW, TRIANGLE, PAIR, MOVING];
const HALF_ALPHA = { multiply: [256, 256, 256, 128] };
const TINT = { multiply: [128, 256, 100, 256], add: [0, 60, 120, 0] };
const SWAP_CHANNELS = colorMatrix([0, 0, 1.2, 0, 10], [1, 0, 0, 0, 0], [0, 0.8, 0, 0, -20], [0, 0, 0, 1, 0]);
const RED_TO_ALPHA = colorMatrix([0, 1, 0, 0, 0], [0, 1, 0, 0, 0], [0, 0, 1, 0, 0], [0, 1, 0, 0, 0]);

/** Returns the position of a cell in a grid of five columns. */
const cell = (index, rest = {}) => ({ x: 40 + 180 * (index % 5), y: 40 + 160 * Math.floor(index / 5), ...rest });
const inCells = (placements) =>
  placements.map(({ at, ...rest }, index) => put(index + 1, { ...rest, at: cell(index, at) }));

export const MAGNIFIED = movie(
  polygon(1, [200, 40, 40], points(0, 0, 9, 1, 2, 8)),
  polygon(2, [40, 40, 200], points(0, 0, 2000, 300, 400, 1800)),
  hairline(3, points(0, 0, 10, 2, 8, 10, 1, 7)),
  checkerboard(4, 4),
  tiled(5, 4, box(4, 4), 1),
  tiled(6, 4, points(0, 0, 140, 20, 30, 130), 10),
  ...inCells([
    { id: 1, at: { scale: 16 } },
    { id: 2, at: { scale: 0.06 } },
    { id: 3, at: { scale: 12 } },
    { id: 5, at: { scale: 30 } },
    { id: 6 },
    { id: 1, at: { scale: 3, rotation: 20 } },
  ]),
  show(),
);

/** Only Godot can give an image a scale for each axis. */
export const STRETCHED_HAIRLINE = movie(
  hairline(1, points(0, 0, 10, 20, 8, 100, 1, 70)),
  put(1, { id: 1, at: cell(0, { scaleX: 40 }) }),
  show(),
);

export const TWEENS = movie(
  morph(1, [200, 40, 40], points(0, 0, 40, 10, 10, 40), points(100, 50, 420, 130, 180, 370)),
  morph(2, [40, 40, 200], points(0, 0, 300, 10, 200, 300, 10, 200), points(150, 100, 300, 0, 300, 300, 0, 300)),
  put(1, { id: 1, at: { x: 20, y: 20 } }),
  put(2, { id: 2, at: { x: 500, y: 20 } }),
  ...Array.from({ length: 60 }, (_, step) => {
    const ratio = Math.round(((step + 1) * 65535) / 60);
    return [show(), put(1, { ratio }), put(2, { ratio })];
  }).flat(),
  show(),
);

export const TINTS = movie(
  ...PARTS,
  sprite(6, put(1, { id: 4, color: TINT }), show()),
  ...inCells([
    { id: 4, color: TINT },
    { id: 4, color: HALF_ALPHA },
    { id: 6, color: { multiply: [256, 100, 256, 200], add: [90, 0, -40, 0] } },
    { id: 3, color: { multiply: [0, 0, 0, 256], add: [255, 255, 255, 0] } },
  ]),
  show(),
);

export const FILTERS = movie(
  ...PARTS,
  sprite(6, put(1, { id: 4, filters: [dropShadow(10)] }), show()),
  sprite(7, put(1, { id: 5, filters: [glow([255, 255, 255], 8)] }), show()),
  ...inCells([
    { id: 4, filters: [glow([255, 0, 255], 12)] },
    { id: 4, filters: [blur(20, 4)] },
    { id: 4, filters: [blur(24, 24)] },
    { id: 4, filters: [bevel(5)] },
    { id: 4, filters: [dropShadow(10)], color: { multiply: [256, 100, 256, 150], add: [0, 0, 90, 0] } },
    // The shadow must keep its direction and its length.
    { id: 6, at: { rotation: 30, scale: 0.5 } },
    { id: 6, at: { scaleX: -1, scaleY: 1.3, x: 320 } },
    { id: 5, name: "hero", filters: [glow([0, 0, 0], 10)] },
    { id: 7, filters: [dropShadow(8)] },
    { id: 4, filters: [RED_TO_ALPHA] },
    { id: 4, filters: [glow([255, 255, 0], 10)], blend: BLEND.difference },
  ]),
  show(),
  put(1, { filters: [glow([0, 255, 255], 24)] }),
  put(6, { at: cell(5, { rotation: 80, x: 120 }) }),
  show(),
  put(1, { filters: [] }),
  show(),
);

export const COLOR_MATRICES = movie(
  ...PARTS,
  sprite(6, put(1, { id: 4, color: TINT }), show()),
  sprite(7, put(1, { id: 4, filters: [SWAP_CHANNELS] }), show()),
  ...inCells([
    { id: 4, filters: [SWAP_CHANNELS] },
    { id: 4, filters: [SWAP_CHANNELS], color: TINT },
    { id: 6, filters: [SWAP_CHANNELS] },
    { id: 7, filters: [SWAP_CHANNELS] },
  ]),
  show(),
);

const { layer, alpha, erase, ...PLAIN_MODES } = BLEND;
export const BLEND_MODES = movie(
  ...PARTS,
  sprite(6, put(1, { id: 4 }), put(2, { id: 3, blend: erase }), show()),
  sprite(7, put(1, { id: 4 }), put(2, { id: 1, blend: alpha, color: HALF_ALPHA }), show()),
  sprite(8, put(1, { id: 1 }), put(2, { id: 3, blend: BLEND.difference }), show()),
  ...Object.values(PLAIN_MODES).map((blend, index) => {
    const parts = [put(1, { id: 3, at: { x: -20, y: -20 } }), put(2, { id: 4, blend })];
    return sprite(20 + index, ...parts, put(3, { id: 2, blend, at: { x: 70, y: -10 }, color: HALF_ALPHA }), show());
  }),
  ...inCells([
    ...Object.values(PLAIN_MODES).map((_, index) => ({ id: 20 + index })),
    { id: 6, blend: layer },
    { id: 7, blend: layer },
    { id: 8, blend: layer },
    // Without a layer around it, an eraser does nothing.
    { id: 6 },
  ]),
  show(),
);

export const MASKS = movie(
  ...PARTS,
  sprite(6, put(1, { id: 3, clip: 2 }), put(2, { id: 4 }), show()),
  // These have a mask inside a masked clip, two masks on one timeline, and a moving mask of two parts.
  sprite(7, put(1, { id: 1, clip: 2, at: { x: 20, y: 10, rotation: 15 } }), put(2, { id: 6 }), show()),
  sprite(8, put(1, { id: 3, clip: 4 }), put(2, { id: 1, clip: 3, at: { x: 25 } }), put(3, { id: 4 }), show()),
  sprite(9, put(1, { id: 5, clip: 2, at: { x: 20 } }), put(2, { id: 2, at: { scale: 2.2 } }), show()),
  sprite(10, put(1, { id: 3, clip: 2, at: { scale: 1.6 } }), put(2, { id: 9 }), show()),
  sprite(11, put(1, { id: 3, clip: 2 }), put(2, { id: 1, blend: BLEND.difference }), show()),
  sprite(12, put(1, { id: 3, clip: 2 }), put(2, { id: 1, blend: BLEND.add }), show()),
  sprite(13, put(1, { id: 3, clip: 2 }), put(2, { id: 4, filters: [blur(10, 10)] }), show()),
  sprite(14, put(1, { id: 3, clip: 2 }), put(2, { id: 1 }), show()),
  ...inCells([
    { id: 14, color: HALF_ALPHA },
    { id: 6, color: TINT },
    { id: 7 },
    { id: 8 },
    { id: 9 },
    { id: 10, at: { rotation: -10 } },
    { id: 11 },
    { id: 12 },
    { id: 13 },
    { id: 7, color: HALF_ALPHA },
  ]),
  show(),
);

/** Two masks lie inside the depths of another, with objects of the outer one above each. */
export const INTERLEAVED_MASKS = movie(
  ...PARTS,
  put(1, { id: 3, clip: 9, at: cell(0, { scale: 4 }) }),
  put(2, { id: 1, at: cell(0, { scale: 2 }) }),
  put(3, { id: 1, clip: 4, at: cell(0, { scale: 2.5 }) }),
  put(4, { id: 2, at: cell(0, { x: 70, y: 70, scale: 3 }) }),
  put(5, { id: 1, at: cell(0, { x: 110, y: 110, scale: 3 }) }),
  put(6, { id: 3, clip: 7, at: cell(0, { x: 100, y: 100, scale: 2 }) }),
  put(7, { id: 2, at: cell(0, { x: 130, y: 130, scale: 2 }) }),
  put(8, { id: 3, at: cell(0, { x: 150, y: 150 }) }),
  show(),
);

export const FADED_FILLS = movie(
  outlined(1, points(20, 20, 90, 20, 90, 90, 20, 90), 40),
  sprite(2, put(1, { id: 1, color: HALF_ALPHA }), show()),
  ...inCells([
    { id: 1 },
    { id: 2 },
    { id: 2, color: HALF_ALPHA },
    { id: 2, color: TINT },
    { id: 1, color: { multiply: [256, 256, 256, 75] } },
    { id: 1, color: { add: [0, 0, 0, -128] } },
    { id: 2, color: { add: [0, 0, 0, -64] } },
  ]),
  show(),
  put(2, { color: { multiply: [256, 256, 256, 180] } }),
  put(5, { color: {} }),
  show(),
);

export const NINE_SLICE = movie(
  polygon(1, [200, 40, 40], points(15, 0, 45, 0, 60, 15, 60, 45, 45, 60, 15, 60, 0, 45, 0, 15)),
  shape(2, [240, 220, 60], 20),
  sprite(3, put(1, { id: 2 }), show()),
  sprite(4, put(1, { id: 1 }), put(2, { id: 3, name: "icon", at: { x: 20, y: 20 } }), show()),
  scalingGrid(4, 20, 40),
  put(1, { id: 4, at: cell(0, { scaleX: 5, scaleY: 2 }) }),
  put(2, { id: 4, at: cell(3) }),
  put(3, { id: 4, at: cell(6, { scaleX: 3, scaleY: 2, rotation: 20 }) }),
  show(),
  put(1, { at: cell(0, { scaleX: 8, scaleY: 1.5 }) }),
  show(),
);
