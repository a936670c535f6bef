// Searches all frames and symbols, and jumps to a match.

import { request } from "./api.js";
import { byId, html, icon, inputById } from "./dom.js";
import { List } from "./list.js";
import { jumpTo } from "./navigation.js";
import { enqueue, hover } from "./store.js";

/** @import {Found} from "./api.js" */

const field = inputById("search");
/** The text that the list has the matches of. */
let searched = "";
let current = /** @type {Found | undefined} */ (undefined);

/** @param {Found} found */
function makeRow(found) {
  const attributes = { class: "row match", role: "option", title: found.path, "aria-selected": found === current };
  const label = found.matched === "text" ? `“${found.text}”` : found.text;
  // The end of a path says most, so a long one is cut at its start. `bdi` keeps its order.
  const path = html("small", {}, html("bdi", {}, found.path));
  return html("div", attributes, icon(found.kind), html("span", {}, label), path);
}

const list = new List(byId("matches"), makeRow, 40);

async function search() {
  const text = field.value.trim();
  const isActive = text !== "" && inputById("tab-objects").checked;
  // Keys that are typed during a search queue several more. The first of those does for them all.
  if (isActive && text !== searched) {
    const { found, count } = await request({ type: "search", text });
    searched = text;
    current = undefined;
    const noun = count === 1 ? "match" : "matches";
    const shown = count > found.length ? `The first ${found.length} of ${count}` : count || "No";
    byId("match-count").textContent = `${shown} ${noun} in all frames and symbols`;
    list.element.scrollTop = 0;
    list.show(found);
  }
  byId("search-results").hidden = !isActive;
  byId("tree").hidden = isActive;
}

/** @param {Found | undefined} found */
function choose(found) {
  if (!found) return;
  current = found;
  list.scrollTo(found);
  // A name is the same on all frames. A text or a symbol may only be there on the frame that was found.
  jumpTo(found.path, found.matched === "name" ? undefined : found.moment);
}

field.addEventListener("input", () => enqueue(search));
byId("tab-objects").addEventListener("change", () => enqueue(search));
field.addEventListener("keydown", (event) => {
  if (event.key !== "Enter" && event.key !== "ArrowDown") return;
  event.preventDefault();
  enqueue(async () => {
    if (inputById("tab-library").checked) return byId("library").focus();
    if (byId("search-results").hidden) return byId("tree").focus();
    list.element.focus();
    choose(list.entries[0]);
  });
});
list.element.addEventListener("click", (event) => choose(list.entryAt(event)));
list.element.addEventListener("pointermove", (event) => hover(list.entryAt(event)?.path ?? null));
list.element.addEventListener("pointerleave", () => hover(null));
list.element.addEventListener("keydown", (event) => {
  const next = list.entryAfter(event, current);
  if (next) choose(next);
  else if (event.key === "Enter") byId("stage").focus();
  else return;
  event.preventDefault();
});
