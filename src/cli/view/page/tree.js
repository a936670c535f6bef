// The tree of objects.

import { byId, html, icon, inputById } from "./dom.js";
import { List } from "./list.js";
import { chainOf, childrenOf, copiesOf, hover, on, parentOf, select, selected, state } from "./store.js";

/** @import {DisplayObject} from "./api.js" */

const SHORT_LIST = 5;

/** @type {Set<string>} */
const expanded = new Set();
/** @type {Set<DisplayObject | undefined>} */
let parents = new Set();
/** @type {Set<DisplayObject>} */
let copies = new Set();

const query = () => inputById("search").value.trim().toLowerCase();

/** @param {DisplayObject} item */
function makeRow(item) {
  const level = query() ? 1 : chainOf(item).length;
  const classes = {
    row: true,
    unnamed: !item.name,
    unseen: !item.is_drawn,
    twin: copies.has(item) && item !== selected(),
  };
  const attributes = {
    class: Object.entries(classes)
      .flatMap(([name, isSet]) => (isSet ? [name] : []))
      .join(" "),
    role: "treeitem",
    title: item.path,
    "aria-level": level,
    "aria-selected": item === selected(),
    "aria-expanded": parents.has(item) && !query() ? expanded.has(item.path) : undefined,
  };
  const note = query() ? item.path : item.is_mask ? "mask" : (item.symbol_name ?? (item.name ? "" : item.symbol));
  const row = html(
    "div",
    attributes,
    icon("open", "twisty"),
    icon(item.kind),
    html("span", {}, item.name ?? item.step ?? ""),
    html("small", {}, note),
  );
  row.style.paddingLeft = `${Math.min(level - 1, 9) * 13 + 2}px`;
  return row;
}

const list = new List(byId("tree"), makeRow);

function refresh() {
  const [root, ...items] = state.scene.objects;
  const [open, wanted] = [new Set([root]), query()];
  const isFound = (/** @type {DisplayObject} */ item) =>
    [item.name ?? item.step, item.symbol_name].some((text) => text?.toLowerCase().includes(wanted));
  const isUnfolded = (/** @type {DisplayObject} */ item) => {
    const isShown = open.has(parentOf(item) ?? root);
    if (isShown && expanded.has(item.path)) open.add(item);
    return isShown;
  };
  const item = selected();
  [parents, copies] = [new Set(items.map(parentOf)), new Set(item ? copiesOf(item) : [])];
  list.show(items.filter(wanted ? isFound : isUnfolded));
}

/** @type {(item: DisplayObject, isOpen: boolean) => void} */
function unfold(item, isOpen) {
  expanded[isOpen ? "add" : "delete"](item.path);
  refresh();
}

/** A short list says little, so it starts with one more level open. */
export function unfoldTop() {
  const top = childrenOf(state.scene.objects[0]);
  for (const { path } of top.length <= SHORT_LIST ? top : []) expanded.add(path);
  revealSelection();
}

function revealSelection() {
  for (const above of chainOf(selected()).slice(0, -1)) expanded.add(above.path);
  refresh();
  list.scrollTo(selected());
}

on(["scene"], refresh);
on(["selection"], revealSelection);
on(["hover"], () => {
  // A folded parent lights up for what is in it.
  const shown = chainOf(state.byPath.get(state.hoveredPath ?? "")).findLast((item) => list.entries.includes(item));
  for (const row of list.element.querySelectorAll(".row"))
    row.classList.toggle("hovered", row.getAttribute("title") === shown?.path);
});
byId("search").addEventListener("input", refresh);

list.element.addEventListener("pointerdown", (event) => {
  const item = list.entryAt(event);
  if (item && event.target instanceof Element && event.target.closest(".twisty"))
    unfold(item, !expanded.has(item.path));
  else if (item) select(item.path);
});
list.element.addEventListener("dblclick", (event) => {
  const item = list.entryAt(event);
  if (item) unfold(item, true);
});
list.element.addEventListener("pointermove", (event) => hover(list.entryAt(event)?.path ?? null));
list.element.addEventListener("pointerleave", () => hover(null));
list.element.addEventListener("keydown", (event) => {
  const item = selected();
  const next = list.entryAfter(event, item);
  if (next) select(next.path);
  else if (item && event.key === "ArrowRight") unfold(item, true);
  else if (item && event.key === "ArrowLeft" && expanded.has(item.path) && parents.has(item)) unfold(item, false);
  else if (item && event.key === "ArrowLeft") select(chainOf(item).at(-2)?.path ?? item.path);
  else if (event.key === "Enter") byId("stage").focus();
  else return;
  event.preventDefault();
});
