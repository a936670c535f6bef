// The words that lists use for an object.

/** @import {DisplayObject} from "./api.js" */

/**
 * A class name starts with its package, which is the same for most symbols of a movie.
 * @param {string} name
 */
export function withoutPackage(name) {
  const isFileName = /\.[a-z]{3,4}$/.test(name);
  return isFileName ? name : name.slice(name.lastIndexOf(".") + 1) || name;
}

/**
 * Returns a few words about an object's symbol, or none if its instance name says enough.
 * @param {DisplayObject} object
 */
export function symbolNote({ name, symbol, symbol_name }) {
  if (symbol_name) return withoutPackage(symbol_name);
  return name ? "" : symbol;
}
