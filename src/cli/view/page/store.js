// What the page knows, and its calls to the server.

import { byId, toast } from "./dom.js";
import { inverse, product } from "./matrix.js";

/** @import {Box, Matrix} from "./matrix.js" */

/**
 * @typedef {object} Item an object of the scene; the first is the root
 * @property {string} path
 * @property {?string} step
 * @property {?string} name
 * @property {?number} parent
 * @property {string} kind
 * @property {string} symbol
 * @property {?string} symbolName
 * @property {?number} frame
 * @property {number} frames
 * @property {{frame: number, name: string}[]} labels
 * @property {Matrix} local
 * @property {Matrix} world
 * @property {?Box} bounds
 * @property {?Box} ownBounds
 * @property {number} alpha
 * @property {boolean} isDrawn
 * @property {boolean} isMask
 */
/** @typedef {{svg: string, omissions: string[], stage: ?Box, screens: Record<string, Record<string, Box>>, objects: Item[]}} Scene */
/** @typedef {{path: string, name: string, kind: string, frames: number}} LibraryEntry */
/** @typedef {{root: string, frame: number, holds: [string, string][], selected: ?string}} Start */
/** @typedef {{name: string, outputName: string, background: string, frameRate: number, symbols: LibraryEntry[], start: Start, startRevision: number, damage: string[]}} Movie */
/** @typedef {{revision: number, changes: {text: string, path: string}[], canRedo: boolean, commands: string}} Edits */
/** @typedef {"scene" | "selection" | "hover" | "preview" | "camera" | "edits" | "options"} Topic */

/**
 * @param {string} name
 * @param {object} [parameters]
 */
export async function call(name, parameters = {}) {
  const response = await fetch(`api/${name}`, { method: "POST", body: JSON.stringify(parameters) }).catch(() => {
    throw new Error("swfgeom view is no longer running");
  });
  if (!response.ok) throw new Error(await response.text());
  return response;
}

/** @param {Error} error */
export const complain = (error) => toast(error.message, true);

/** @type {Movie} */
export const movie = await (await call("movie")).json();

export const state = {
  root: movie.start.root,
  frame: movie.start.frame,
  /** The frames that nested clips are held on, by path. */
  holds: new Map(movie.start.holds.map(([path, frame]) => [path, Number(frame)])),
  stops: false,
  zoom: 1,
  scene: /** @type {Scene} */ ({ svg: "", omissions: [], stage: null, screens: {}, objects: [] }),
  byPath: /** @type {Map<string, Item>} */ (new Map()),
  edits: /** @type {Edits} */ (await (await call("history")).json()),
  selectedPath: movie.start.selected,
  hoveredPath: /** @type {?string} */ (null),
  /** The selection's local matrix while a gesture lasts. */
  preview: /** @type {?Matrix} */ (null),
  /** How many edits are on their way. */
  pending: 0,
};

const events = new EventTarget();

/** @type {(topics: Topic[], listener: () => void) => void} */
export const on = (topics, listener) => topics.forEach((topic) => events.addEventListener(topic, listener));

/** @param {Topic} topic */
export const emit = (topic) => events.dispatchEvent(new Event(topic));

export const selected = () => state.byPath.get(state.selectedPath ?? "");

/** @param {Item} item */
export const parentOf = (item) => (item.parent === null ? undefined : state.scene.objects[item.parent]);

/** @param {Item | undefined} item */
export const childrenOf = (item) => state.scene.objects.filter((other) => item && parentOf(other) === item);

/**
 * From the outermost object below the root down to this one.
 * @param {Item | undefined} item
 * @returns {Item[]}
 */
export const chainOf = (item) => (item && item.parent !== null ? [...chainOf(parentOf(item)), item] : []);

/**
 * The same instance in every copy of its parent's symbol, itself included: what an edit moves.
 * @param {Item} item
 */
export const copiesOf = (item) =>
  state.scene.objects.filter((other) => other.step === item.step && parentOf(other)?.symbol === parentOf(item)?.symbol);

/**
 * The world matrix of the selection or of one of its copies, as a gesture has it.
 * @param {Item} item
 */
export const worldOf = (item) =>
  state.preview ? product(parentOf(item)?.world ?? item.world, state.preview) : item.world;

/**
 * The local matrix that gives an object this world matrix.
 * @param {Item} item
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

/** @param {?Matrix} local */
export function preview(local) {
  state.preview = local?.every(Number.isFinite) ? local : null;
  emit("preview");
}

const holdWords = () => [...state.holds].map(([path, frame]) => `${path}=${frame}`);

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
  const { root, frame, stops, zoom } = state;
  state.scene = await (await call("scene", { root, frame, stops, zoom, holds: holdWords() })).json();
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
 * @param {"edit" | "undo" | "redo"} name
 * @param {object} [parameters]
 */
export function change(name, parameters) {
  state.pending++;
  return inTurn(async () => {
    try {
      state.edits = await (await call(name, parameters)).json();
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
 * Runs `swfgeom edit` on an object, in the scene that is shown.
 * @param {Item} item
 * @param {string[]} flags
 */
export function edit(item, flags) {
  const scene = [...holdWords().flatMap((hold) => ["--goto", hold]), ...(state.stops ? ["--stops"] : [])];
  const frame = state.frame > 1 || scene.length > 0 ? ["--frame", String(state.frame)] : [];
  return change("edit", { words: [item.path, ...flags, ...frame, ...scene] });
}
