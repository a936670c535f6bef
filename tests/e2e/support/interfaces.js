// Small movies that are built the way a game's interface is.

import { bytes, movie, place, rect, shape, show, sprite, tag, u16 } from "./movies.js";

const TAG = { removeObject2: 28, defineEditText: 37, exportAssets: 56, importAssets2: 71 };
const HAS_TEXT = 0x80;
const RED = [200, 40, 40];
const BLUE = [40, 40, 200];

export const remove = (depth) => tag(TAG.removeObject2, u16(depth));
export const exportAs = (id, name) => tag(TAG.exportAssets, u16(1, id), `${name}\0`);
export const importFrom = (url, id, name) => tag(TAG.importAssets2, `${url}\0`, [1, 0], u16(1, id), `${name}\0`);
export const textField = (id, width, height, text) =>
  tag(TAG.defineEditText, u16(id), rect(width, height), [HAS_TEXT, 0], bytes("\0", text, "\0"));

/** A colour transform with this opacity, of 256. */
export const faded = (alpha) => ({ multiply: [256, 256, 256, alpha], add: [0, 0, 0, 0] });

/** A square `toast` at 100, 100 that fades in over three frames, and a solid square `other`. */
export const fadingMovie = () =>
  movie(
    shape(1, RED),
    place(1, { id: 1, x: 100, y: 100, name: "toast", color: faded(0) }),
    place(2, { id: 1, x: 400, y: 100, name: "other" }),
    show(),
    place(1, { color: faded(77) }),
    show(),
    place(1, { color: faded(256) }),
    show(),
  );

/** Three squares `a`, `b` and `c`, which are 100, 50 and 100 pixels wide. */
export const threeSquares = () =>
  movie(
    shape(1, RED),
    shape(2, BLUE, 50),
    place(1, { id: 1, x: 100, y: 100, name: "a" }),
    place(2, { id: 2, x: 250, y: 200, name: "b" }),
    place(3, { id: 1, x: 700, y: 300, name: "c" }),
    show(),
  );

/** Three squares on top of each other at 100, 100. The one in the middle is transparent. */
export const stackedSquares = () =>
  movie(
    shape(1, RED),
    shape(2, BLUE),
    place(1, { id: 1, x: 100, y: 100, name: "under" }),
    place(2, { id: 1, x: 100, y: 100, name: "ghost", color: faded(0) }),
    place(3, { id: 2, x: 100, y: 100, name: "over" }),
    show(),
  );

/** A clip `menu` whose child `secret` is only on its last frame, and a symbol `Spare` that nothing places. */
export const movieWithSecrets = () =>
  movie(
    shape(1, RED),
    shape(2, BLUE, 20),
    textField(3, 200, 30, "Game over"),
    sprite(4, place(1, { id: 1 }), show(), show(), remove(1), place(2, { id: 2, name: "secret" }), show()),
    sprite(5, place(1, { id: 3, name: "caption" }), show()),
    exportAs(5, "Spare"),
    place(1, { id: 4, x: 100, y: 100, name: "menu" }),
    show(),
  );
