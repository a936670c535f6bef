// The right-click list of what lies under the pointer.

import { request } from "./api.js";
import { stageBox } from "./boxes.js";
import { camera, pointerOnScreen } from "./camera.js";
import { button, byId, clamp, html, icon, toast } from "./dom.js";
import { symbolNote } from "./labels.js";
import { inverse, pointInBox, transformPoint } from "./matrix.js";
import { currentMoment, enqueue, hover, lineageOf, select, selected, state, toggleSelected } from "./store.js";
import { pause } from "./timeline.js";
import { isHiddenInView, isLocked } from "./visibility.js";

/** @import {DisplayObject} from "./api.js" */
/** @import {Point} from "./matrix.js" */

const INDENT_PIXELS = 12;
const MAX_INDENT_LEVELS = 8;
/** The pixels that the menu keeps from the edges of the window. */
const MARGIN = 8;

const menu = byId("menu");
const stage = byId("stage");

/** @param {DisplayObject} object */
function noteFor(object) {
  if (object.is_mask) return "mask";
  if (!object.visible_bounds || isHiddenInView(object)) return "hidden";
  if (isLocked(object)) return "locked";
  return symbolNote(object);
}

/** @param {DisplayObject} object */
function makeItem(object) {
  const choose = (/** @type {MouseEvent} */ event) => {
    menu.hidePopover();
    if (event.shiftKey) toggleSelected(object.path);
    else select(object.path);
    stage.focus();
  };
  const item = button("", choose, { role: "menuitem", class: "row", title: object.path, tabindex: -1 });
  item.append(
    icon(object.kind),
    html("span", {}, object.name ?? object.step ?? ""),
    html("small", {}, noteFor(object)),
  );
  item.classList.toggle("unnamed", !object.name);
  item.classList.toggle("invisible", !object.visible_bounds);
  item.style.paddingLeft = `${Math.min(lineageOf(object).length - 1, MAX_INDENT_LEVELS) * INDENT_PIXELS + 6}px`;
  item.addEventListener("pointermove", () => item.focus({ preventScroll: true }));
  item.addEventListener("focus", () => hover(object.path));
  return item;
}

/** @param {Point} onScreen In pixels from the corner of the stage element. */
async function open(onScreen) {
  if (state.isComparing) return toast("This is the original. Switch back to list what lies here.");
  const point = transformPoint(inverse(camera), onScreen);
  const paths = await request({ type: "objects-at", root: state.root, moment: currentMoment(), point });
  const items = paths.flatMap((path) => state.byPath.get(path) ?? []).map(makeItem);
  const nothing = html("p", { role: "menuitem", "aria-disabled": true, tabindex: -1 }, "Nothing lies here");
  menu.replaceChildren(...(items.length > 0 ? items : [nothing]));
  menu.showPopover();
  const { left, top } = stage.getBoundingClientRect();
  menu.style.left = `${clamp(left + onScreen[0], MARGIN, innerWidth - menu.offsetWidth - MARGIN)}px`;
  menu.style.top = `${clamp(top + onScreen[1], MARGIN, innerHeight - menu.offsetHeight - MARGIN)}px`;
  menu.scrollTop = 0;
  (items[0] ?? nothing).focus();
}

/** Opens the list at the centre of the selection, or else of the window. */
export function openAtSelection() {
  const object = selected();
  const box = object && stageBox(object);
  const center = box ? transformPoint(camera, pointInBox(box, [0.5, 0.5])) : null;
  pause();
  enqueue(() => open(center ?? [stage.clientWidth / 2, stage.clientHeight / 2]));
}

function close() {
  if (menu.matches(":popover-open")) menu.hidePopover();
}

stage.addEventListener("contextmenu", (event) => {
  event.preventDefault();
  const point = pointerOnScreen(event);
  pause();
  enqueue(() => open(point));
});
// Some systems open the menu while the button is still down. A popover that closes by itself would
// take the release for a click outside it.
addEventListener("pointerdown", (event) => menu.contains(/** @type {Node} */ (event.target)) || close(), true);
menu.addEventListener("toggle", () => menu.matches(":popover-open") || hover(null));
menu.addEventListener("keydown", (event) => {
  const items = /** @type {HTMLElement[]} */ ([...menu.children]);
  const index = items.findIndex((item) => item === document.activeElement);
  /** @type {Record<string, number>} */
  const targets = { ArrowDown: (index + 1) % items.length, ArrowUp: index - 1, Home: 0, End: -1 };
  if (Object.hasOwn(targets, event.key)) {
    items.at(targets[event.key])?.focus();
  } else if (event.key === "Escape" || event.key === "Tab") {
    close();
    stage.focus();
  } else {
    return;
  }
  event.preventDefault();
});
