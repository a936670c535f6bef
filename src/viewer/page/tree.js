// The tree of objects.

import { byId, html, icon, inputById } from "./dom.js";
import { List } from "./list.js";
import { lineageOf, childrenOf, copiesOf, hover, on, parentOf, select, selected, state } from "./store.js";

/** @import {DisplayObject} from "./api.js" */

const MAX_EXPANDED_AT_START = 5;
const INDENT_PIXELS = 13;
const MAX_INDENT_LEVELS = 9;

/** @type {Set<string>} */
const expanded = new Set();
/** @type {Set<DisplayObject | undefined>} */
let parents = new Set();
/** @type {Set<DisplayObject>} */
let copies = new Set();

const query = () => inputById("search").value.trim().toLowerCase();

/**
 * Returns the small text at the end of an object's row.
 * @param {DisplayObject} object
 */
function noteFor(object) {
  if (query()) return object.path;
  if (object.is_mask) return "mask";
  return object.symbol_name ?? (object.name ? "" : object.symbol);
}

/** @param {DisplayObject} object */
function makeRow(object) {
  const level = query() ? 1 : lineageOf(object).length;
  const attributes = {
    class: "row",
    role: "treeitem",
    title: object.path,
    "aria-level": level,
    "aria-selected": object === selected(),
    "aria-expanded": parents.has(object) && !query() ? expanded.has(object.path) : undefined,
  };
  const row = html(
    "div",
    attributes,
    icon("open", "expander"),
    icon(object.kind),
    html("span", {}, object.name ?? object.step ?? ""),
    html("small", {}, noteFor(object)),
  );
  row.classList.toggle("unnamed", !object.name);
  row.classList.toggle("invisible", !object.is_drawn);
  row.classList.toggle("copy", copies.has(object) && object !== selected());
  row.style.paddingLeft = `${Math.min(level - 1, MAX_INDENT_LEVELS) * INDENT_PIXELS + 2}px`;
  return row;
}

const list = new List(byId("tree"), makeRow);

/** @type {(object: DisplayObject, text: string) => boolean} */
function matches(object, text) {
  const names = [object.name ?? object.step, object.symbol_name];
  return names.some((name) => name?.toLowerCase().includes(text));
}

/** Returns the objects whose ancestors are all expanded. */
function expandedRows() {
  const [root, ...objects] = state.scene.objects;
  const openParents = new Set([root]);
  const rows = [];
  for (const object of objects) {
    if (!openParents.has(parentOf(object) ?? root)) continue;
    rows.push(object);
    if (expanded.has(object.path)) openParents.add(object);
  }
  return rows;
}

function refresh() {
  const objects = state.scene.objects.slice(1);
  const selection = selected();
  const text = query();
  parents = new Set(objects.map(parentOf));
  copies = new Set(selection ? copiesOf(selection) : []);
  list.show(text ? objects.filter((object) => matches(object, text)) : expandedRows());
}

/** @type {(object: DisplayObject, isOpen: boolean) => void} */
function setExpanded(object, isOpen) {
  if (isOpen) expanded.add(object.path);
  else expanded.delete(object.path);
  refresh();
}

/** Expands the top-level objects, if there are only a few. */
export function expandTopLevel() {
  const top = childrenOf(state.scene.objects[0]);
  if (top.length <= MAX_EXPANDED_AT_START) {
    for (const { path } of top) expanded.add(path);
  }
  revealSelection();
}

function revealSelection() {
  for (const ancestor of lineageOf(selected()).slice(0, -1)) expanded.add(ancestor.path);
  refresh();
  list.scrollTo(selected());
}

on(["scene"], refresh);
on(["selection"], revealSelection);
on(["hover"], () => {
  // If the hovered object has no row, its nearest ancestor that has one is highlighted.
  const shown = lineageOf(state.byPath.get(state.hoveredPath ?? "")).findLast((object) =>
    list.entries.includes(object),
  );
  for (const row of list.element.querySelectorAll(".row")) {
    row.classList.toggle("hovered", row.getAttribute("title") === shown?.path);
  }
});
byId("search").addEventListener("input", refresh);

list.element.addEventListener("pointerdown", (event) => {
  const object = list.entryAt(event);
  if (!object) return;
  const isOnExpander = event.target instanceof Element && event.target.closest(".expander");
  if (isOnExpander) setExpanded(object, !expanded.has(object.path));
  else select(object.path);
});
list.element.addEventListener("dblclick", (event) => {
  const object = list.entryAt(event);
  if (object) setExpanded(object, true);
});
list.element.addEventListener("pointermove", (event) => hover(list.entryAt(event)?.path ?? null));
list.element.addEventListener("pointerleave", () => hover(null));
list.element.addEventListener("keydown", (event) => {
  const object = selected();
  const next = list.entryAfter(event, object);
  if (next) select(next.path);
  else if (object && event.key === "ArrowRight") setExpanded(object, true);
  else if (object && event.key === "ArrowLeft" && expanded.has(object.path) && parents.has(object))
    setExpanded(object, false);
  else if (object && event.key === "ArrowLeft") select(lineageOf(object).at(-2)?.path ?? object.path);
  else if (event.key === "Enter") byId("stage").focus();
  else return;
  event.preventDefault();
});
