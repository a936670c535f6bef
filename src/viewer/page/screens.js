// The stage's outline, the screen frame, and the backdrop screenshot.

import { camera, fit } from "./camera.js";
import { byId, inputById, svg } from "./dom.js";
import { boundingBox, corners, transformBox } from "./matrix.js";
import { emit, movie, on, state } from "./store.js";

/** @import {Box} from "./matrix.js" */

/** What is shown of a symbol that has nothing in it. */
const EMPTY_SYMBOL_BOX = [-100, -100, 100, 100];
/** A rectangle that is larger than any window, as SVG path data. */
const WHOLE_WINDOW = "M-9 -9H99999V99999H-9Z";

let screenshotUrl = "";
let fittedRoot = "";

/** Returns the part of the movie that the chosen screen shows, or `null` if there is no screen frame. */
export function screenBox() {
  if (!state.scene.stage) return null;
  const byScaleMode = state.scene.screens[inputById("screen").value];
  return byScaleMode?.[inputById("mode").value] ?? null;
}

/** Fits the stage and the screen frame, or else the open symbol, to the window. */
export function fitAll() {
  const content = state.scene.stage ?? state.scene.objects[0]?.bounds ?? EMPTY_SYMBOL_BOX;
  const screen = screenBox() ?? content;
  fit(boundingBox([...corners(content), ...corners(screen)]));
}

/** @param {?Box} box */
const rectAttributes = (box) =>
  box ? { x: box[0], y: box[1], width: box[2] - box[0], height: box[3] - box[1] } : { x: 0, y: 0, width: 0, height: 0 };

function drawBackground() {
  const visible = screenBox() ?? state.scene.stage;
  for (const id of ["background", "screenshot"]) {
    for (const [name, value] of Object.entries(rectAttributes(visible))) byId(id).setAttribute(name, String(value));
  }
  byId("background").setAttribute("fill", movie.background);
  inputById("screen").disabled = !state.scene.stage;
  inputById("mode").disabled = !screenBox();
}

function drawFrames() {
  const stage = state.scene.stage;
  const screen = screenBox();
  if (!stage) return byId("frames").replaceChildren();
  const [x0, y0, x1, y1] = transformBox(camera, screen ?? stage);
  const size = `stage ${stage[2] - stage[0]} × ${stage[3] - stage[1]}`;
  byId("frames").replaceChildren(
    svg("path", { class: "dimmed", d: `${WHOLE_WINDOW}M${x0} ${y0}H${x1}V${y1}H${x0}Z` }),
    svg("rect", { class: "edge", ...rectAttributes(transformBox(camera, stage)) }),
    screen ? svg("rect", { class: "screen", ...rectAttributes([x0, y0, x1, y1]) }) : "",
    svg("text", { x: x0, y: y1 + 15 }, screen ? `${inputById("screen").value} screen, ${size}` : size),
  );
}

on(["scene", "options"], drawBackground);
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

/** @param {File} [file] The image, which is never sent to the server. Without one, the backdrop is removed. */
function setScreenshot(file) {
  URL.revokeObjectURL(screenshotUrl);
  screenshotUrl = file ? URL.createObjectURL(file) : "";
  byId("screenshot").setAttribute("href", screenshotUrl);
  byId("screenshot").setAttribute("visibility", file ? "visible" : "hidden");
  byId("backdrop").textContent = file ? "Remove backdrop" : "Backdrop…";
  inputById("backdrop-file").value = "";
}

byId("backdrop").addEventListener("click", () => (screenshotUrl ? setScreenshot() : byId("backdrop-file").click()));
byId("backdrop-file").addEventListener("change", () => setScreenshot(inputById("backdrop-file").files?.[0]));
