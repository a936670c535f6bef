// What the page knows, and its calls to the server.

import { request } from "./api.js";
import { byId, toast } from "./dom.js";
import { inverse, product } from "./matrix.js";

/** @import {ChangeRequest, DisplayObject, Edit, Moment, Scene} from "./api.js" */
/** @import {Matrix} from "./matrix.js" */
/** @import {Preview} from "./preview.js" */

/** @typedef {"scene" | "selection" | "hover" | "preview" | "camera" | "edits" | "options"} Topic */

/** @param {Error} error */
export const complain = (error) => toast(error.message, true);

export const movie = await request({ type: "movie" });

export const state = {
  root: movie.start.root,
  frame: movie.start.frame,
  /** The frames that nested clips are held on, by path. */
  holds: new Map(movie.start.holds.map(({ path, frame }) => [path, frame])),
  stops: false,
  zoom: 1,
  scene: /** @type {Scene} */ ({ svg: "", omissions: [], stage: null, screens: {}, objects: [] }),
  byPath: /** @type {Map<string, DisplayObject>} */ (new Map()),
  edits: await request({ type: "history" }),
  selectedPath: movie.start.selected,
  hoveredPath: /** @type {?string} */ (null),
  /** The selection's matrix and properties during a gesture. */
  preview: /** @type {?Preview} */ (null),
  /** How many edits are on their way. */
  pending: 0,
};

const events = new EventTarget();

/** @type {(topics: Topic[], listener: () => void) => void} */
export const on = (topics, listener) => topics.forEach((topic) => events.addEventListener(topic, listener));

/** @param {Topic} topic */
export const emit = (topic) => events.dispatchEvent(new Event(topic));

export const selected = () => state.byPath.get(state.selectedPath ?? "");

/** @param {DisplayObject} item */
export const parentOf = (item) => (item.parent === null ? undefined : state.scene.objects[item.parent]);

/** @param {DisplayObject | undefined} item */
export const childrenOf = (item) => state.scene.objects.filter((other) => item && parentOf(other) === item);

/**
 * From the outermost object below the root down to this one.
 * @param {DisplayObject | undefined} item
 * @returns {DisplayObject[]}
 */
export const chainOf = (item) => (item && item.parent !== null ? [...chainOf(parentOf(item)), item] : []);

/**
 * The same instance in every copy of its parent's symbol, itself included: what an edit moves.
 * @param {DisplayObject} item
 */
export const copiesOf = (item) =>
  state.scene.objects.filter((other) => other.step === item.step && parentOf(other)?.symbol === parentOf(item)?.symbol);

/**
 * The world matrix of the selection or of one of its copies, as a gesture has it.
 * @param {DisplayObject} item
 */
export const worldOf = (item) =>
  state.preview ? product(parentOf(item)?.world ?? item.world, state.preview.local) : item.world;

/**
 * The local matrix that gives an object this world matrix.
 * @param {DisplayObject} item
 * @param {Matrix} world
 */
export const localFor = (item, world) => product(inverse((parentOf(item) ?? item).world), world);

/** @param {?string} path */
export function select(path) {
  if (path === state.selectedPath) return;
  Object.assign(state, { selectedPath: path === state.root ? null : path, preview: null });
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

/** @param {() => Promise<void>} job */
export function inTurn(job) {
  const countJobs = (/** @type {number} */ step) => (byId("stage").ariaBusy = String((jobs += step) > 0));
  countJobs(1);
  return (queue = queue
    .then(job)
    .catch(complain)
    .finally(() => countJobs(-1)));
}

async function fetchScene() {
  state.scene = await request({ type: "scene", root: state.root, moment: currentMoment(), zoom: state.zoom });
  state.byPath = new Map(state.scene.objects.map((item) => [item.path, item]));
  emit("scene");
}

/** Fetches the scene. Wishes that come while one is waiting share it. */
export function load() {
  if (isLoadWaiting) return queue;
  isLoadWaiting = true;
  return inTurn(() => {
    isLoadWaiting = false;
    return fetchScene();
  });
}

/** @param {string} root */
export function openSymbol(root) {
  Object.assign(state, { root, frame: 1, holds: new Map(), selectedPath: null });
  return load();
}

/**
 * Sends a request that changes the movie, and then shows the result.
 * @param {ChangeRequest} body
 */
export function change(body) {
  state.pending++;
  return inTurn(async () => {
    try {
      state.edits = await request(body);
      emit("edits");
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
 * @param {DisplayObject} item
 * @param {Edit} fields
 */
export function edit(item, fields) {
  const moment = currentMoment();
  // The first frame is the default, and leaving it out keeps the copied commands short.
  if (moment.frame === 1 && moment.holds.length === 0 && !moment.stops) delete moment.frame;
  return change({ type: "edit", path: item.path, edit: { ...fields, moment } });
}
