// Shows the movie as it was opened, for comparison.

import { byId, inputById } from "./dom.js";
import { emit, loadScene, on, state } from "./store.js";

/**
 * Shows the original, or the edited movie again. Nothing can be edited while the original shows.
 * @param {boolean} isComparing
 */
export async function setComparing(isComparing) {
  if (isComparing === state.isComparing) return;
  state.isComparing = isComparing;
  inputById("compare").checked = isComparing;
  byId("comparing").hidden = !isComparing;
  emit("options");
  await loadScene();
}

// An undo or a removed change would otherwise seem to do nothing.
on(["history"], () => setComparing(false));
byId("compare").addEventListener("change", () => setComparing(inputById("compare").checked));
