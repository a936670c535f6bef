// The symbols of the movie, each of which can be opened as the root.

import { byId, html, inputById } from "./dom.js";
import { withoutPackage } from "./labels.js";
import { List } from "./list.js";
import { openSymbol } from "./navigation.js";
import { movie, on, state } from "./store.js";
import { thumbnail } from "./thumbnails.js";

/** @import {LibrarySymbol} from "./api.js" */

/** The root that the list last marked as open. */
let shownRoot = "";

/** @param {LibrarySymbol} symbol */
function makeRow({ path, name, kind, frames }) {
  const attributes = { class: "row symbol", role: "option", title: path, "aria-selected": path === state.root };
  const kindInWords = kind === "edit_text" ? "text field" : kind;
  const note = frames > 1 && kind === "sprite" ? `${frames} frames` : kindInWords;
  const label = path === "/" ? "Main timeline" : withoutPackage(name);
  return html("div", attributes, thumbnail(path), html("span", {}, label), html("small", {}, note));
}

const list = new List(byId("library"), makeRow, 56);

function refresh() {
  const query = inputById("search").value.trim().toLowerCase();
  shownRoot = state.root;
  list.show(movie.symbols.filter(({ name }) => name.toLowerCase().includes(query)));
}

/** @param {LibrarySymbol | undefined} symbol */
function open(symbol) {
  if (!symbol) return;
  openSymbol(symbol.path);
  list.scrollTo(symbol);
}

on(["scene"], () => shownRoot === state.root || refresh());
byId("search").addEventListener("input", refresh);
list.element.addEventListener("click", (event) => open(list.entryAt(event)));
list.element.addEventListener("keydown", (event) => {
  const current = list.entries.find(({ path }) => path === state.root);
  const next = list.entryAfter(event, current);
  if (next) event.preventDefault();
  open(next);
});
