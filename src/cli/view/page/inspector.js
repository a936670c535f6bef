// The selection's numbers, to read and to type.

import { byId, html, inputById, rounded } from "./dom.js";
import { setFlags } from "./gestures.js";
import { apply, compose, corners, decompose, hull } from "./matrix.js";
import { call, edit, localFor, on, selected, state, worldOf } from "./store.js";

/** @import {Matrix, Parts} from "./matrix.js" */

/** @type {[string, keyof Parts, number][]} each field, its part, and what that is multiplied by */
const FIELDS = [
  ["x", "x", 1],
  ["y", "y", 1],
  ["scale-x", "scaleX", 100],
  ["scale-y", "scaleY", 100],
  ["rotation", "rotation", 1],
  ["skew", "skew", 1],
];

let warnedOf = /** @type {?string} */ (null);

const isLocal = () => inputById("space-parent").checked;

/** @type {(id: string, matrix: Matrix) => void} */
const showMatrix = (id, matrix) =>
  byId(id).replaceChildren(
    ...[0, 2, 4, 1, 3, 5].map((at) => html("span", {}, String(rounded(matrix[at], at < 4 ? 3 : 2)))),
  );

/** @type {(id: string, value: number) => void} */
function showNumber(id, value) {
  const field = inputById(id);
  // What someone is typing is not overwritten.
  if (field !== document.activeElement || field.value === field.defaultValue) {
    field.value = field.defaultValue = String(rounded(value, 2));
  }
}

function showNumbers() {
  const item = selected();
  if (!item) return;
  const [local, world] = [state.preview ?? item.local, worldOf(item)];
  const matrix = isLocal() ? local : world;
  const parts = decompose(matrix);
  for (const [id, part, unit] of FIELDS) showNumber(id, parts[part] * unit);
  showNumber("alpha", rounded(item.alpha * 100, 0));
  const box = item.ownBounds && hull(corners(item.ownBounds).map((corner) => apply(matrix, corner)));
  byId("size").textContent = box ? `${rounded(box[2] - box[0], 1)} × ${rounded(box[3] - box[1], 1)}` : "empty";
  showMatrix("local", local);
  showMatrix("world", world);
}

async function showObject() {
  const item = selected();
  byId("welcome").hidden = item !== undefined;
  byId("details").hidden = item === undefined;
  if (!item) return;
  byId("name").textContent = item.name ?? item.step;
  byId("about").textContent = item.symbol;
  byId("hide").textContent = item.alpha > 0 ? "Hide" : "Show";
  if (warnedOf === item.path) return;
  warnedOf = item.path;
  byId("warnings").replaceChildren();
  /** @type {string[]} */
  const warnings = await call("warnings", { path: item.path }).then(
    (response) => response.json(),
    () => [],
  );
  if (warnedOf === item.path) byId("warnings").replaceChildren(...warnings.map((text) => html("li", {}, text)));
}

export function toggleHidden() {
  const item = selected();
  if (item) edit(item, item.alpha > 0 ? ["--hide"] : ["--alpha", "1"]);
}

/** @type {(id: string, flagsFor: (item: import("./store.js").Item, typed: number) => string[]) => void} */
function onTyped(id, flagsFor) {
  const field = inputById(id);
  let owner = selected();
  field.addEventListener("input", () => (owner = selected()));
  field.addEventListener("change", () => {
    // A click on the stage selects another object before the field hears that it has been left.
    const item = state.byPath.get(owner?.path ?? "");
    if (item && Number.isFinite(field.valueAsNumber)) edit(item, flagsFor(item, field.valueAsNumber));
    field.defaultValue = field.value;
  });
}

for (const [id, part, unit] of FIELDS) {
  onTyped(id, (item, typed) => {
    const parts = { ...decompose(isLocal() ? item.local : item.world), [part]: typed / unit };
    if (part === "x" || part === "y") return ["--to", `${parts.x},${parts.y}`, ...(isLocal() ? ["--local"] : [])];
    const local = isLocal() ? compose(parts) : localFor(item, compose(parts));
    return setFlags([...local.slice(0, 4), ...item.local.slice(4)]);
  });
}
onTyped("alpha", (_, typed) => ["--alpha", `${typed}%`]);

on(["scene", "selection"], showObject);
on(["scene", "selection", "preview"], showNumbers);
for (const id of ["space-stage", "space-parent"]) byId(id).addEventListener("change", showNumbers);
byId("hide").addEventListener("click", toggleHidden);
