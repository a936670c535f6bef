// A movie that imports a square from another, as a game's menus import from its libraries.

import { movie, place, shape, show, tag } from "./movies.js";

const EXPORT_ASSETS = 56;
const IMPORT_ASSETS_2 = 71;
const ONE_SYMBOL_WITH_ID_1 = [1, 0, 1, 0];
const RESERVED = [1, 0];

/** Exports a square of this size as `Square`. */
export const library = (size) =>
  movie(shape(1, [200, 40, 40], size), tag(EXPORT_ASSETS, ONE_SYMBOL_WITH_ID_1, "Square\0"), show());

/** Places the `Square` of `library.swf` as `square`. */
export const importer = () =>
  movie(
    tag(IMPORT_ASSETS_2, "library.swf\0", RESERVED, ONE_SYMBOL_WITH_ID_1, "Square\0"),
    place(1, { id: 1, x: 100, y: 100, name: "square" }),
    show(),
  );
