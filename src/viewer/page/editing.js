// Sends the edits of the selected objects.

import { inputById, toast } from "./dom.js";
import { change, currentMoment, lineageOf, selection, state } from "./store.js";

/** @import {DisplayObject, Operation} from "./api.js" */

/**
 * Returns why these objects cannot be edited now, or `null` if they can.
 * @param {DisplayObject[]} objects
 */
export function obstacleToEditing(objects) {
  if (state.isComparing) return "This is the original. Switch back to edit.";
  const imported = objects.find(({ is_imported }) => is_imported);
  if (imported) return `${imported.name ?? imported.step} is part of ${imported.imported_from}, so it is read-only`;
  const locked = objects.flatMap(lineageOf).find(({ path }) => state.locked.has(path));
  return locked ? `${locked.name ?? locked.step} is locked` : null;
}

/**
 * Carries out an operation as one step of the history, measured in the scene that is shown.
 * @param {Operation} operation
 * @param {DisplayObject[]} [objects]
 */
export async function operate(operation, objects = selection()) {
  if (objects.length === 0) return;
  const obstacle = obstacleToEditing(objects);
  if (obstacle) {
    toast(obstacle, true);
    return;
  }
  await change({
    type: "edit-selection",
    paths: objects.map(({ path }) => path),
    operation,
    moment: currentMoment(),
    follow_scripts: inputById("follow-scripts").checked,
  });
}
