// Connects the picture to the page's state: what it leaves out, the gesture to preview, and its objects.

import { byId } from "./dom.js";
import * as picture from "./picture.js";
import { copiesOf, on, selected, state } from "./store.js";

/** @type {string[]} The paths of the selection and its copies. */
let previewed = [];

on(["scene"], () => {
  const missing = state.scene.omissions.join("; ");
  byId("omissions").textContent = missing ? `Not drawn: ${missing}` : "";
  byId("omissions").title = missing;
});

on(["scene", "selection"], () => {
  const object = selected();
  previewed = (object ? copiesOf(object) : []).map(({ path }) => path);
  showPreview();
});

on(["preview"], showPreview);

function showPreview() {
  const local = state.preview?.local;
  picture.showPreview(new Map(local ? previewed.map((path) => [path, local]) : []));
}

/**
 * Returns the object that an event's target belongs to. The target is part of its picture, or its box.
 * @param {EventTarget | null} target
 */
export function objectAt(target) {
  const path = target instanceof Element ? target.closest("[data-path]")?.getAttribute("data-path") : null;
  return state.byPath.get(path ?? "");
}

/**
 * Whether the picture has anything for this object.
 * @param {string} path
 */
export const isRendered = (path) => picture.elementOf(path)?.firstElementChild != null;
