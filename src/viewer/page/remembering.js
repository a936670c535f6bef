// Keeps the view in the tab's storage, so that a reload comes back to it.

import { inputById } from "./dom.js";
import { movie, state } from "./store.js";

/** The controls whose setting is kept. */
const SWITCHES = ["show-invisible", "snap", "stops", "link-scale", "follow-scripts"];
const MENUS = ["screen", "mode"];

const storageKey = () => `${location.pathname} ${movie.name} view`;

function currentView() {
  return {
    root: state.root,
    frame: state.frame,
    holds: [...state.holds],
    reveal: state.reveal,
    selectedPaths: state.selectedPaths,
    hidden: [...state.hidden],
    locked: [...state.locked],
    solo: state.solo,
    switches: SWITCHES.map((id) => inputById(id).checked),
    menus: MENUS.map((id) => inputById(id).value),
  };
}

/** @typedef {ReturnType<typeof currentView>} View */

/**
 * Returns the view that this tab last had of the movie, if any.
 * @returns {?View}
 */
export function storedView() {
  try {
    return JSON.parse(sessionStorage.getItem(storageKey()) ?? "null");
  } catch {
    return null;
  }
}

/**
 * Sets the state and the controls. The view's root must have been entered.
 * @param {View} view
 */
export function restoreView({ frame, holds, reveal, selectedPaths, hidden, locked, solo, switches, menus }) {
  Object.assign(state, { frame, reveal, selectedPaths, solo });
  Object.assign(state, { holds: new Map(holds), hidden: new Set(hidden), locked: new Set(locked) });
  for (const [index, id] of SWITCHES.entries()) inputById(id).checked = switches[index];
  for (const [index, id] of MENUS.entries()) inputById(id).value = menus[index];
  inputById("reveal").checked = reveal;
  state.stops = inputById("stops").checked;
}

function storeView() {
  try {
    sessionStorage.setItem(storageKey(), JSON.stringify(currentView()));
  } catch {
    // The browser may forbid storage. The page then starts afresh.
  }
}

/** Stores the view whenever the page is left. Call it once the view has been set up. */
export const startRemembering = () => addEventListener("pagehide", storeView);
