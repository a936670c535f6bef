// The panel that shows the selected object's properties, and lets the user type new values.

import { request } from "./api.js";
import { byId, html, inputById, rounded } from "./dom.js";
import { transformBox } from "./matrix.js";
import { edit, on, selected, state, previewedWorld } from "./store.js";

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

/** The path of the object whose warnings are shown, or are being fetched. */
let warningsPath = /** @type {?string} */ (null);

const isLocal = () => inputById("space-parent").checked;

/** @type {(id: string, matrix: Matrix) => void} */
function showMatrix(id, [a, b, c, d, tx, ty]) {
  const topRow = [rounded(a, 3), rounded(c, 3), rounded(tx, 2)];
  const bottomRow = [rounded(b, 3), rounded(d, 3), rounded(ty, 2)];
  byId(id).replaceChildren(...[...topRow, ...bottomRow].map((term) => html("span", {}, String(term))));
}

/** @type {(id: string, value: ?number) => void} */
function showNumber(id, value) {
  const field = inputById(id);
  const isBeingTyped = field === document.activeElement && field.value !== field.defaultValue;
  if (isBeingTyped) return;
  field.defaultValue = value === null ? "" : String(rounded(value, 2));
  field.value = field.defaultValue;
}

function showNumbers() {
  const object = selected();
  if (!object) return;
  const shown = state.preview ?? object;
  const local = shown.local;
  const world = previewedWorld(object);
  const matrix = isLocal() ? local : world;
  const properties = isLocal() ? shown.local_properties : shown.world_properties;
  for (const { id, property, factor } of FIELDS) {
    const value = properties[property];
    showNumber(id, value === undefined ? null : value * factor);
  }
  showNumber("alpha", rounded(object.alpha * PERCENT, 0));
  const box = object.own_bounds && transformBox(matrix, object.own_bounds);
  byId("size").textContent = box ? `${rounded(box[2] - box[0], 1)} × ${rounded(box[3] - box[1], 1)}` : "empty";
  showMatrix("local", local);
  showMatrix("world", world);
}

async function showObject() {
  const object = selected();
  byId("welcome").hidden = object !== undefined;
  byId("details").hidden = object === undefined;
  if (!object) return;
  byId("name").textContent = object.name ?? object.step;
  byId("about").textContent = object.symbol;
  byId("hide").textContent = object.alpha > 0 ? "Hide" : "Show";
  if (warningsPath === object.path) return;
  warningsPath = object.path;
  byId("warnings").replaceChildren();
  const warnings = await request({ type: "warnings", path: object.path }).catch(() => []);
  if (warningsPath === object.path) byId("warnings").replaceChildren(...warnings.map((text) => html("li", {}, text)));
}

export function toggleHidden() {
  const object = selected();
  if (object) edit(object, { alpha: object.alpha > 0 ? 0 : 1 });
}

/** @type {(id: string, editFor: (typed: number) => Edit) => void} */
function onTyped(id, editFor) {
  const field = inputById(id);
  let typedFor = selected();
  field.addEventListener("input", () => (typedFor = selected()));
  field.addEventListener("change", () => {
    // A click on the stage selects another object before the field's change event fires.
    // The value belongs to the object that was selected while it was typed.
    const object = state.byPath.get(typedFor?.path ?? "");
    if (object && Number.isFinite(field.valueAsNumber)) edit(object, editFor(field.valueAsNumber));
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
