// What the screens know about the open movie.

/** @import {Info} from "../package/types.js" */

/**
 * @typedef {object} OpenMovie
 * @property {string} name Its file name.
 * @property {Info} info
 * @property {Map<string, string>} storage What the editor remembers about it across a restart.
 */

/**
 * Returns whether the movie may be saved. For a damaged one, the user decides.
 * @param {OpenMovie} movie
 */
export function confirmSaving({ name, info }) {
  if (info.damage.length === 0) return true;
  return confirm(`${name} is damaged ${info.damage[0]}\n\nThe saved movie may not work. Save it anyway?`);
}
