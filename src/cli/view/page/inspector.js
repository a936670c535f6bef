// The selection's numbers, to read and to type.

import { request } from "./api.js";
import { byId, html, inputById, rounded } from "./dom.js";
import { apply, corners, hull } from "./matrix.js";
import { edit, on, selected, state, worldOf } from "./store.js";

/** @import {Edit, Properties} from "./api.js" */
/** @import {Matrix} from "./matrix.js" */

const PERCENT = 100;

/**
 * Each field shows one property, multiplied by `factor`.
 * @type {{id: string, property: keyof Properties, factor: number}[]}
 */
const FIELDS = [
  { id: "x", property: "x", factor: 1 },
  { id: "y", property: "y", factor: 1 },
  { id: "scale-x", property: "scale_x", factor: PERCENT },
  { id: "scale-y", property: "scale_y", factor: PERCENT },
  { id: "rotation", property: "rotation", factor: 1 },
  { id: "skew", property: "skew", factor: 1 },
];

let warnedOf = /** @type {?string} */ (null);

const isLocal = () => inputById("space-parent").checked;

/** @type {(id: string, matrix: Matrix) => void} */
const showMatrix = (id, matrix) =>
  byId(id).replaceChildren(
    ...[0, 2, 4, 1, 3, 5].map((at) => html("span", {}, String(rounded(matrix[at], at < 4 ? 3 : 2)))),
  );

/** @type {(id: string, value: ?number) => void} */
function showNumber(id, value) {
  const field = inputById(id);
  // What someone is typing is not overwritten.
  if (field !== document.activeElement || field.value === field.defaultValue) {
    field.value = field.defaultValue = value === null ? "" : String(rounded(value, 2));
  }
}

function showNumbers() {
  const item = selected();
  if (!item) return;
  const shown = state.preview ?? item;
  const local = shown.local;
  const world = worldOf(item);
  const matrix = isLocal() ? local : world;
  const properties = isLocal() ? shown.local_properties : shown.world_properties;
  for (const { id, property, factor } of FIELDS) {
    const value = properties[property];
    showNumber(id, value === undefined ? null : value * factor);
  }
  showNumber("alpha", rounded(item.alpha * 100, 0));
  const box = item.own_bounds && hull(corners(item.own_bounds).map((corner) => apply(matrix, corner)));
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
  const warnings = await request({ type: "warnings", path: item.path }).catch(() => []);
  if (warnedOf === item.path) byId("warnings").replaceChildren(...warnings.map((text) => html("li", {}, text)));
}

export function toggleHidden() {
  const item = selected();
  if (item) edit(item, { alpha: item.alpha > 0 ? 0 : 1 });
}

/** @type {(id: string, editFor: (typed: number) => Edit) => void} */
function onTyped(id, editFor) {
  const field = inputById(id);
  let owner = selected();
  field.addEventListener("input", () => (owner = selected()));
  field.addEventListener("change", () => {
    // A click on the stage selects another object before the field hears that it has been left.
    const item = state.byPath.get(owner?.path ?? "");
    if (item && Number.isFinite(field.valueAsNumber)) edit(item, editFor(field.valueAsNumber));
    field.defaultValue = field.value;
  });
}

for (const { id, property, factor } of FIELDS) {
  onTyped(id, (typed) => ({ properties: { [property]: typed / factor }, local: isLocal() }));
}
onTyped("alpha", (typed) => ({ alpha: typed / PERCENT }));

on(["scene", "selection"], showObject);
on(["scene", "selection", "preview"], showNumbers);
for (const id of ["space-stage", "space-parent"]) byId(id).addEventListener("change", showNumbers);
byId("hide").addEventListener("click", toggleHidden);
