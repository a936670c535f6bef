// The scene's SVG picture: showing it, previewing a gesture in it, and finding its objects.

import { byId } from "./dom.js";
import { copiesOf, on, selected, state } from "./store.js";

/** With more objects than this, repainting the picture during a drag is too slow. A clone is dragged instead. */
const MAX_OBJECTS_TO_REPAINT = 500;

/** @type {Map<string, Element>} Each object's SVG group, by its path. */
let groups = new Map();
/** @type {{group: Element | undefined, local: number[]}[]} The selection and its copies. */
let previewed = [];
/** @type {Map<Element, Element>} The clone in the top layer of each group that is being dragged. */
const clones = new Map();

on(["scene"], () => {
  const parsed = new DOMParser().parseFromString(state.scene.svg, "image/svg+xml").documentElement;
  const picture = byId("picture");
  picture.replaceChildren(...parsed.children);
  for (const element of picture.querySelectorAll("[data-style]")) {
    /** @type {SVGElement} */ (element).style.cssText = element.getAttribute("data-style") ?? "";
  }
  groups = new Map(
    [...picture.querySelectorAll("[data-path]")].map((group) => [group.getAttribute("data-path") ?? "", group]),
  );
  const missing = state.scene.omissions.join("; ");
  byId("omissions").textContent = missing ? `Not drawn: ${missing}` : "";
  byId("omissions").title = missing;
});

on(["scene", "selection"], () => {
  showPreview(null);
  const object = selected();
  previewed = (object ? copiesOf(object) : []).map(({ path, local }) => ({ group: groups.get(path), local }));
  if (state.preview) showPreview(state.preview.local);
});

on(["preview"], () => showPreview(state.preview?.local ?? null));

/** @param {?number[]} matrix */
function showPreview(matrix) {
  if (!matrix) {
    for (const group of clones.keys()) group.removeAttribute("display");
    clones.clear();
    byId("dragged").replaceChildren();
  }
  for (const { group, local } of previewed) {
    if (!group) continue;
    const usesClone = matrix && state.scene.objects.length > MAX_OBJECTS_TO_REPAINT;
    const shown = usesClone ? (clones.get(group) ?? cloneToTopLayer(group)) : group;
    shown.setAttribute("transform", `matrix(${matrix ?? local})`);
  }
}

/**
 * Hides a group, and shows a clone in the top layer. Its ancestors are cloned too, for their transforms.
 * @param {Element} group
 */
function cloneToTopLayer(group) {
  const copy = /** @type {Element} */ (group.cloneNode(true));
  let outermost = /** @type {Node} */ (copy);
  for (let ancestor = group.parentNode; ancestor && ancestor !== byId("picture"); ancestor = ancestor.parentNode) {
    const wrapper = ancestor.cloneNode();
    wrapper.appendChild(outermost);
    outermost = wrapper;
  }
  byId("dragged").append(outermost);
  group.setAttribute("display", "none");
  clones.set(group, copy);
  return copy;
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
export const isRendered = (path) => groups.get(path)?.firstElementChild != null;
