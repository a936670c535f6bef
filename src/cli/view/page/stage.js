// The picture, and finding objects in it.

import { byId } from "./dom.js";
import { copiesOf, on, selected, state } from "./store.js";

/** With more objects than this, painting them all for each move of the pointer would stutter. */
const CROWD = 500;

/** @type {Map<string, Element>} each object's group, by its path */
let groups = new Map();
/** @type {{group: Element | undefined, local: number[]}[]} */
let previewed = [];
/** @type {Map<Element, Element>} the stand-in on the glass for each group that is moving */
const lifted = new Map();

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
  Object.assign(byId("omissions"), { textContent: missing && `Not drawn: ${missing}`, title: missing });
});

on(["scene", "selection"], () => {
  showPreview(null);
  const item = selected();
  previewed = (item ? copiesOf(item) : []).map(({ path, local }) => ({ group: groups.get(path), local }));
  if (state.preview) showPreview(state.preview.local);
});

on(["preview"], () => showPreview(state.preview?.local ?? null));

/** @param {?number[]} matrix */
function showPreview(matrix) {
  if (!matrix) {
    for (const group of lifted.keys()) group.removeAttribute("display");
    lifted.clear();
    byId("lifted").replaceChildren();
  }
  for (const { group, local } of previewed) {
    const shown = group && matrix && state.scene.objects.length > CROWD ? (lifted.get(group) ?? lift(group)) : group;
    shown?.setAttribute("transform", `matrix(${matrix ?? local})`);
  }
}

/**
 * Hides a group, and puts a copy on the glass, inside copies of the groups around it.
 * @param {Element} group
 */
function lift(group) {
  const copy = /** @type {Element} */ (group.cloneNode(true));
  let outermost = /** @type {Node} */ (copy);
  for (let around = group.parentNode; around && around !== byId("picture"); around = around.parentNode) {
    const shell = around.cloneNode();
    shell.appendChild(outermost);
    outermost = shell;
  }
  byId("lifted").append(outermost);
  group.setAttribute("display", "none");
  lifted.set(group, copy);
  return copy;
}

/**
 * The object whose real outline, or whose stand-in box, is under the pointer.
 * @param {EventTarget | null} target
 */
export function itemAt(target) {
  const path = target instanceof Element ? target.closest("[data-path]")?.getAttribute("data-path") : null;
  return state.byPath.get(path ?? "");
}

/** @param {string} path */
export const hasArt = (path) => groups.get(path)?.firstElementChild != null;
