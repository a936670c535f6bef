// The symbols of the movie, each of which can be opened as the root.

import { byId, html, icon, inputById } from "./dom.js";
import { List } from "./list.js";
import { movie, on, openSymbol, state } from "./store.js";

/** @import {LibrarySymbol} from "./api.js" */

/** @param {LibrarySymbol} symbol */
function makeRow({ path, name, kind, frames }) {
  const attributes = { class: "row", role: "option", title: path, "aria-selected": path === state.root };
  const note = html("small", {}, frames > 1 && kind === "sprite" ? `${frames} frames` : "");
  return html(
    "div",
    attributes,
    icon("open", "expander"),
    icon(kind),
    html("span", {}, path === "/" ? "Main timeline" : name),
    note,
  );
}

const list = new List(byId("library"), makeRow);

function refresh() {
  const query = inputById("search").value.trim().toLowerCase();
  list.show(movie.symbols.filter(({ name }) => name.toLowerCase().includes(query)));
}

/** @param {LibrarySymbol | undefined} symbol */
function open(symbol) {
  if (!symbol) return;
  openSymbol(symbol.path);
  list.scrollTo(symbol);
}

on(["scene"], refresh);
byId("search").addEventListener("input", refresh);
list.element.addEventListener("click", (event) => open(list.entryAt(event)));
list.element.addEventListener("keydown", (event) => {
  const current = list.entries.find(({ path }) => path === state.root);
  const next = list.entryAfter(event, current);
  if (next) event.preventDefault();
  open(next);
});
