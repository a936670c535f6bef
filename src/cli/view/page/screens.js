// The stage's edge, the frame of a screen, and a screenshot behind it all.

import { camera, fit } from "./camera.js";
import { byId, inputById, svg } from "./dom.js";
import { apply, corners, hull } from "./matrix.js";
import { emit, movie, on, state } from "./store.js";

/** @import {Box} from "./matrix.js" */

let screenshot = "";
let fittedRoot = "";

/** What the chosen screen shows of the movie. */
export const screenBox = () =>
  (state.scene.stage && state.scene.screens[inputById("screen").value]?.[inputById("mode").value]) ?? null;

export function fitAll() {
  const boxes = [state.scene.stage ?? state.scene.objects[0]?.bounds ?? [-100, -100, 100, 100], screenBox() ?? []];
  fit(hull(boxes.filter((box) => box.length).flatMap(corners)));
}

/** @param {?Box} box */
const area = (box) =>
  box ? { x: box[0], y: box[1], width: box[2] - box[0], height: box[3] - box[1] } : { x: 0, y: 0, width: 0, height: 0 };

/** @param {Box} box */
const onCanvas = (box) => hull(corners(box).map((corner) => apply(camera, corner)));

function drawGround() {
  const seen = screenBox() ?? state.scene.stage;
  for (const id of ["ground", "screenshot"]) {
    for (const [name, value] of Object.entries(area(seen))) byId(id).setAttribute(name, String(value));
  }
  byId("ground").setAttribute("fill", movie.background);
  inputById("screen").disabled = !state.scene.stage;
  inputById("mode").disabled = !screenBox();
}

function drawFrames() {
  const [stage, screen] = [state.scene.stage, screenBox()];
  if (!stage) return byId("frames").replaceChildren();
  const [x0, y0, x1, y1] = onCanvas(screen ?? stage);
  const size = `stage ${stage[2] - stage[0]} × ${stage[3] - stage[1]}`;
  byId("frames").replaceChildren(
    svg("path", { class: "veil", d: `M-9 -9H99999V99999H-9ZM${x0} ${y0}H${x1}V${y1}H${x0}Z` }),
    svg("rect", { class: "edge", ...area(onCanvas(stage)) }),
    screen ? svg("rect", { class: "screen", ...area([x0, y0, x1, y1]) }) : "",
    svg("text", { x: x0, y: y1 + 15 }, screen ? `${inputById("screen").value} screen, ${size}` : size),
  );
}

on(["scene", "options"], drawGround);
on(["scene", "options", "camera"], drawFrames);
on(["scene"], () => {
  const root = state.scene.objects[0].path;
  if (root !== fittedRoot) fitAll();
  fittedRoot = root;
});

for (const id of ["screen", "mode"]) {
  byId(id).addEventListener("change", () => {
    emit("options");
    fitAll();
  });
}
byId("fit").addEventListener("click", fitAll);

/** @param {File} [file] it stays in the browser */
function setScreenshot(file) {
  URL.revokeObjectURL(screenshot);
  screenshot = file ? URL.createObjectURL(file) : "";
  byId("screenshot").setAttribute("href", screenshot);
  byId("screenshot").setAttribute("visibility", file ? "visible" : "hidden");
  byId("backdrop").textContent = file ? "Remove backdrop" : "Backdrop…";
  inputById("backdrop-file").value = "";
}

byId("backdrop").addEventListener("click", () => (screenshot ? setScreenshot() : byId("backdrop-file").click()));
byId("backdrop-file").addEventListener("change", () => setScreenshot(inputById("backdrop-file").files?.[0]));
