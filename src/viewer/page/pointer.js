// Mouse and touch input on the stage: selecting, panning, and starting and ending a gesture.

import { pan, pointerInMovie, pointerOnScreen } from "./camera.js";
import { byId, toast } from "./dom.js";
import { obstacleToEditing, operate } from "./editing.js";
import { gestureFor } from "./gestures.js";
import { boundingBox, subtract } from "./matrix.js";
import { showGuides, showSelectionBox } from "./overlay.js";
import { clickTarget, isOnSelection, objectsInside } from "./picking.js";
import { enqueue, hover, preview, select, selectAll, selection, state, toggleSelected } from "./store.js";
import { pause } from "./timeline.js";

/** @import {Gesture} from "./gestures.js" */
/** @typedef {"click" | "drop" | "cancel"} Ending */

/** A pointer that moves no more than this many screen pixels has clicked, and not dragged. */
const DRAG_THRESHOLD = 3;
const LEFT_BUTTON = 0;
const MIDDLE_BUTTON = 1;
const RIGHT_BUTTON = 2;

const stage = byId("stage");
/** Cancels the gesture that is in progress, if there is one. */
let cancelActive = /** @type {?() => void} */ (null);

/**
 * Follows the pointer until it is released.
 * @param {PointerEvent} down
 * @param {(event: PointerEvent) => void} onDrag
 * @param {(ending: Ending, last: PointerEvent) => void} onEnd
 */
function trackPointer(down, onDrag, onEnd) {
  const listening = new AbortController();
  const options = { signal: listening.signal };
  let last = down;
  let hasMoved = false;
  const end = (/** @type {Ending} */ ending) => {
    listening.abort();
    cancelActive = null;
    onEnd(ending, last);
  };
  cancelActive = () => end("cancel");
  stage.setPointerCapture(down.pointerId);
  const onMove = (/** @type {PointerEvent} */ event) => {
    last = event;
    hasMoved ||= Math.hypot(event.clientX - down.clientX, event.clientY - down.clientY) > DRAG_THRESHOLD;
    if (hasMoved) onDrag(event);
  };
  stage.addEventListener("pointermove", onMove, options);
  stage.addEventListener("pointerup", () => end(hasMoved ? "drop" : "click"), options);
  stage.addEventListener("pointercancel", cancelActive, options);
}

/** @param {PointerEvent} down */
function startPanning(down) {
  let last = pointerOnScreen(down);
  const onDrag = (/** @type {PointerEvent} */ event) => {
    pan(subtract(pointerOnScreen(event), last));
    last = pointerOnScreen(event);
  };
  trackPointer(down, onDrag, (ending) => {
    const isPlainClick = ending === "click" && down.button === LEFT_BUTTON && !stage.matches(".panning");
    if (isPlainClick) select(null);
  });
}

/**
 * Adds the clicked object to the selection or takes it out, or adds all that is inside a dragged box.
 * @param {PointerEvent} down
 */
function startSelecting(down) {
  const target = clickTarget(down);
  const start = pointerInMovie(down);
  const boxTo = (/** @type {PointerEvent} */ event) => boundingBox([start, pointerInMovie(event)]);
  trackPointer(
    down,
    (event) => showSelectionBox(boxTo(event)),
    (ending, last) => {
      showSelectionBox(null);
      if (ending === "click" && target) toggleSelected(target.path);
      if (ending === "drop") selectAll([...state.selectedPaths, ...objectsInside(boxTo(last)).map(({ path }) => path)]);
    },
  );
}

/**
 * Drags the selection, or one of its handles.
 * @param {PointerEvent} down
 * @param {?string} handle
 * @param {() => void} onClick
 */
function startDragging(down, handle, onClick) {
  pause();
  const start = pointerInMovie(down);
  const paths = selection().map(({ path }) => path);
  const objects = () => paths.flatMap((path) => state.byPath.get(path) ?? []);
  const obstacle = obstacleToEditing(objects());
  /** @type {Gesture | undefined} */
  let gesture;
  const stepTo = (/** @type {PointerEvent} */ event) => (gesture ??= gestureFor(objects(), handle, start))(event);
  const drop = (/** @type {PointerEvent} */ last) => {
    if (objects().length > 0) operate({ edit: stepTo(last).edit }, objects());
    showGuides([]);
  };
  const onDrag = (/** @type {PointerEvent} */ event) => {
    if (obstacle) toast(obstacle, true);
    // While an earlier edit is on its way, the objects are not yet where this gesture starts from.
    else if (state.pending === 0 && objects().length > 0) preview(stepTo(event).preview);
  };
  trackPointer(down, onDrag, (ending, last) => {
    if (ending === "drop" && !obstacle) {
      if (state.pending === 0) drop(last);
      else enqueue(async () => drop(last));
      return;
    }
    showGuides([]);
    if (gesture) preview(null);
    if (ending === "click") onClick();
  });
}

/** @param {PointerEvent} down */
function onPress(down) {
  const handle = down.target instanceof Element ? down.target.getAttribute("data-handle") : null;
  const target = clickTarget(down);
  const picksInnermost = down.ctrlKey || down.metaKey;
  if (handle && !picksInnermost) {
    startDragging(down, handle, () => {});
  } else if (isOnSelection(down) && !picksInnermost) {
    startDragging(down, null, () => {
      if (!down.shiftKey) select(target?.path ?? null);
      else if (target) toggleSelected(target.path);
    });
  } else if (down.shiftKey) {
    startSelecting(down);
  } else if (target) {
    select(target.path);
    startDragging(down, null, () => {});
  } else {
    startPanning(down);
  }
}

/** Cancels the gesture that is in progress, and returns whether there was one. */
export function cancelGesture() {
  const wasActive = cancelActive !== null;
  cancelActive?.();
  return wasActive;
}

stage.addEventListener("pointerdown", (down) => {
  if (cancelActive || down.button === RIGHT_BUTTON) return;
  if (down.button === MIDDLE_BUTTON || stage.matches(".panning")) startPanning(down);
  else onPress(down);
});
stage.addEventListener("pointermove", (event) => {
  if (!cancelActive) hover(clickTarget(event)?.path ?? null);
});
stage.addEventListener("pointerleave", () => hover(null));
