// Going to another symbol, or to the frame that shows an object.

import { request } from "./api.js";
import { bringIntoView } from "./camera.js";
import { inputById } from "./dom.js";
import { emit, enqueue, loadScene, select, selected, state } from "./store.js";

/** @import {Moment, Place} from "./api.js" */

/**
 * Makes a timeline the root, with nothing held or selected. The scene is not loaded yet.
 * @param {string} root
 */
export async function enterRoot(root) {
  const { frame, wrappers } = await request({ type: "overview", root });
  Object.assign(state, { root, frame: state.reveal ? frame : 1, holds: new Map(), selectedPaths: [], solo: null });
  state.wrappers = new Set(wrappers);
}

/** @param {string} root */
export function openSymbol(root) {
  return enqueue(async () => {
    await enterRoot(root);
    loadScene();
  });
}

/** @param {string} path */
function selectInView(path) {
  select(path);
  const object = selected();
  const box = object?.visible_bounds ?? object?.bounds;
  if (box) bringIntoView(box);
}

/** @param {Place} place */
async function goTo({ root, frame, holds, selected }) {
  if (root !== state.root) await enterRoot(root);
  state.frame = frame;
  for (const hold of holds) state.holds.set(hold.path, hold.frame);
  loadScene();
  enqueue(async () => selectInView(selected ?? root));
}

/**
 * Selects an object, and first goes to a frame or a symbol where it shows if it does not show now.
 * @param {string} path
 * @param {Partial<Moment>} [moment] Frames that must be shown in any case.
 */
export function jumpTo(path, moment) {
  emit("jump");
  return enqueue(async () => {
    if (!moment && state.byPath.get(path)?.visible_bounds) selectInView(path);
    else await goTo(await request({ type: "locate", path, near: state.root, moment: moment ?? {} }));
  });
}

/** @param {boolean} isOn */
export function setReveal(isOn) {
  state.reveal = isOn;
  inputById("reveal").checked = isOn;
}

inputById("reveal").addEventListener("change", () => {
  setReveal(inputById("reveal").checked);
  loadScene();
});
