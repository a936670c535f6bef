// The words that lists use for an object.

/** @import {DisplayObject} from "./api.js" */

/**
 * Returns a few words about an object's symbol, or none if its instance name says enough.
 * @param {DisplayObject} object
 */
export function symbolNote({ name, symbol, symbol_name }) {
  // A class name starts with its package, which is the same for most symbols of a movie.
  return symbol_name?.split(".").at(-1) ?? (name ? "" : symbol);
}
