// Runs the page of `swfgeom view` in a frame. That page is written for one movie, so each start gets a new frame.

import { html } from "../../../src/viewer/page/dom.js";
import { asset } from "./assets.js";
import { call } from "./engine.js";
import { confirmSaving } from "./movie.js";

/** @import {OpenMovie} from "./movie.js" */

/**
 * @typedef {object} EditorHost What `transport.js` gets from the page around it.
 * @property {(request: {type: string}) => Promise<string | Uint8Array<ArrayBuffer>>} send
 * @property {() => void} showStart
 * @property {Pick<Storage, "getItem" | "setItem" | "removeItem">} storage It takes the place of `sessionStorage`,
 *   which all movies would share.
 */

const currentFrame = () => document.querySelector("iframe");

/** Returns whether the editor would object to being closed. */
export function hasUnsavedWork() {
  const event = new Event("beforeunload", { cancelable: true });
  currentFrame()?.contentWindow?.dispatchEvent(event);
  return event.defaultPrevented;
}

/**
 * Starts the editor on the movie as it stands in the Worker, behind whichever screen is shown.
 * @param {OpenMovie} movie
 * @param {() => void} showStart
 * @returns {Promise<Window>} The frame's window.
 */
export async function startEditor(movie, showStart) {
  const frame = html("iframe", { title: `Editor of ${movie.name}`, inert: "" });
  frame.editorHost = {
    async send(request) {
      if (request.type === "save-movie" && !confirmSaving(movie)) throw new Error("The movie was not saved");
      return call("request", JSON.stringify(request));
    },
    showStart,
    storage: {
      getItem: (key) => movie.storage.get(key) ?? null,
      setItem: (key, value) => movie.storage.set(key, String(value)),
      removeItem: (key) => movie.storage.delete(key),
    },
  };
  currentFrame()?.remove();
  frame.srcdoc = await asset("editor").text();
  document.body.append(frame);
  await new Promise((loaded) => frame.addEventListener("load", loaded));
  return /** @type {Window} */ (frame.contentWindow);
}

// A browser ignores the objection of a frame that has not been clicked since it was started again.
addEventListener("beforeunload", (event) => {
  if (hasUnsavedWork()) event.preventDefault();
});
