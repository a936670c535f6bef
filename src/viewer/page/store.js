// The page's state, its events, and the queue of requests that update it.

import { request } from "./api.js";
import { byId, toast } from "./dom.js";
import { inverse, product } from "./matrix.js";
import * as picture from "./picture.js";

/** @import {ChangeRequest, DisplayObject, Edit, Moment} from "./api.js" */
/** @import {Matrix} from "./matrix.js" */
/** @import {Preview} from "./preview.js" */

/** @typedef {"scene" | "selection" | "hover" | "preview" | "camera" | "history" | "options"} Topic */

/** @param {Error} error */
export const showError = (error) => toast(error.message, true);

export const movie = await request({ type: "movie" });

export const state = {
  root: movie.start.root,
  frame: movie.start.frame,
  /** The frames that nested clips are held on, by path. */
  holds: new Map(movie.start.holds.map(({ path, frame }) => [path, frame])),
  stops: false,
  /** While this is set, only the selection and the held clips are kept up to date in the list of objects. */
  isPlaying: false,
  /** The zoom that the picture is rendered for. */
  zoom: 1,
  scene: picture.currentScene(),
  byPath: /** @type {Map<string, DisplayObject>} */ (new Map()),
  history: await request({ type: "history" }),
  selectedPath: movie.start.selected,
  hoveredPath: /** @type {?string} */ (null),
  /** The selection's matrix and properties during a gesture. */
  preview: /** @type {?Preview} */ (null),
  /** How many changes have been requested, and are not shown yet. */
  pending: 0,
};

const events = new EventTarget();

/** @type {(topics: Topic[], listener: () => void) => void} */
export function on(topics, listener) {
  for (const topic of topics) events.addEventListener(topic, listener);
}

/** @param {Topic} topic */
export const emit = (topic) => events.dispatchEvent(new Event(topic));

export const selected = () => state.byPath.get(state.selectedPath ?? "");

/** @param {DisplayObject} object */
export const parentOf = (object) => (object.parent === null ? undefined : state.scene.objects[object.parent]);

/** @param {DisplayObject | undefined} object */
export const childrenOf = (object) => state.scene.objects.filter((other) => object && parentOf(other) === object);

/**
 * Returns an object's ancestors, outermost first and without the root, and then the object itself.
 * @param {DisplayObject | undefined} object
 * @returns {DisplayObject[]}
 */
export const lineageOf = (object) => (object && object.parent !== null ? [...lineageOf(parentOf(object)), object] : []);

/**
 * Returns all the objects that an edit of this one changes: the same child in each instance of its
 * parent's symbol. The object itself is among them.
 * @param {DisplayObject} object
 */
export const copiesOf = (object) =>
  state.scene.objects.filter(
    (other) => other.step === object.step && parentOf(other)?.symbol === parentOf(object)?.symbol,
  );

/**
 * Returns the world matrix of the selection or of one of its copies, including any previewed gesture.
 * @param {DisplayObject} object
 */
export const previewedWorld = (object) =>
  state.preview ? product(parentOf(object)?.world ?? object.world, state.preview.local) : object.world;

/**
 * Returns the local matrix that gives an object this world matrix.
 * @param {DisplayObject} object
 * @param {Matrix} world
 */
export const localMatrixFor = (object, world) => product(inverse((parentOf(object) ?? object).world), world);

/** @param {?string} path */
export function select(path) {
  if (path === state.selectedPath) return;
  state.selectedPath = path === state.root ? null : path;
  state.preview = null;
  emit("selection");
}

/** @param {?string} path */
export function hover(path) {
  if (path === state.hoveredPath) return;
  state.hoveredPath = path;
  emit("hover");
}

/** @param {?Preview} next */
export function preview(next) {
  state.preview = next?.local.every(Number.isFinite) ? next : null;
  emit("preview");
}

/** @returns {Moment} */
function currentMoment() {
  const holds = [...state.holds].map(([path, frame]) => ({ path, frame }));
  return { frame: state.frame, holds, stops: state.stops };
}

let queue = Promise.resolve();
let jobs = 0;
let isLoadWaiting = false;

/** @param {number} step */
function countJobs(step) {
  jobs += step;
  byId("stage").ariaBusy = String(jobs > 0);
}

/**
 * Runs a job after all earlier ones, so that requests reach the server in order. Its error is shown to the user.
 * @param {() => Promise<void>} job
 */
export function enqueue(job) {
  countJobs(1);
  queue = queue
    .then(job)
    .catch(showError)
    .finally(() => countJobs(-1));
  return queue;
}

async function fetchScene() {
  const watched = state.isPlaying ? [...state.holds.keys(), state.selectedPath ?? state.root] : undefined;
  state.scene = await picture.load({ root: state.root, moment: currentMoment(), zoom: state.zoom, watched });
  state.byPath = picture.objectsByPath();
  emit("scene");
}

/** Fetches the scene. Calls that are made while a fetch is waiting in the queue share that fetch. */
export function loadScene() {
  if (isLoadWaiting) return queue;
  isLoadWaiting = true;
  return enqueue(() => {
    isLoadWaiting = false;
    return fetchScene();
  });
}

/** @param {string} root */
export function openSymbol(root) {
  Object.assign(state, { root, frame: 1, holds: new Map(), selectedPath: null });
  return loadScene();
}

/**
 * Sends a request that changes the movie, and then shows the result.
 * @param {ChangeRequest} body
 */
export function change(body) {
  state.pending++;
  return enqueue(async () => {
    try {
      state.history = await request(body);
      emit("history");
      state.preview = null;
      await fetchScene();
    } finally {
      state.pending--;
      preview(null);
    }
  });
}

/**
 * Edits an object, as measured in the scene that is shown.
 * @param {DisplayObject} object
 * @param {Edit} fields
 */
export function edit(object, fields) {
  const moment = currentMoment();
  // The first frame is the default, and leaving it out keeps the copied commands short.
  if (moment.frame === 1 && moment.holds.length === 0 && !moment.stops) delete moment.frame;
  return change({ type: "edit", path: object.path, edit: { ...fields, moment } });
}
