import { compile } from "#compile";
import { Instance } from "./instance.js";

/** @import {Bytes, DisplayObject, Edit, EditReport, Found, Info, LibrarySymbol, Moment} from "./types.js" */
/** @import {OpenOptions, Patch, PatchReport, PictureOptions, Scene, Scripts} from "./types.js" */

export { SwfgeomError } from "./error.js";
export * from "./types.js";

/** @type {Promise<WebAssembly.Module> | undefined} */
let compiled;

/** Compiles the module once. A failure is not remembered, since the network may recover. */
function compileOnce() {
  compiled ??= compile().catch((error) => {
    compiled = undefined;
    throw error;
  });
  return compiled;
}

/** @param {Bytes} bytes */
function toUint8Array(bytes) {
  if (ArrayBuffer.isView(bytes)) return new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  if (bytes instanceof ArrayBuffer) return new Uint8Array(bytes);
  throw new TypeError("the contents of a file must be a Uint8Array or an ArrayBuffer");
}

/**
 * @param {Patch} patch
 * @param {number} index
 */
function toNamedBytes(patch, index) {
  const isNamed = typeof patch === "object" && "contents" in patch;
  const contents = isNamed ? patch.contents : patch;
  const bytes = typeof contents === "string" ? new TextEncoder().encode(contents) : toUint8Array(contents);
  return { name: isNamed ? String(patch.name) : `patch ${index + 1}`, bytes };
}

/**
 * JSON would turn NaN and the infinities into `null`, which means that a field is left out.
 * @param {object} value
 */
function toJson(value) {
  return JSON.stringify(value ?? {}, (key, field) => {
    if (typeof field === "number" && !Number.isFinite(field)) throw new RangeError(`${field} is not a finite number`);
    return field;
  });
}

/**
 * An open SWF or GFX movie, with the history of its edits. It is garbage collected like any object.
 *
 * A path is `/` for the main timeline, instance names such as `hud/health`, or a symbol such as `Radar:`. A method
 * that fails throws a `SwfgeomError`, and leaves the document as it was.
 */
export class Document {
  #instance;

  /**
   * @private
   * @param {Instance} instance
   */
  constructor(instance) {
    this.#instance = instance;
  }

  /**
   * Opens the bytes of a SWF or GFX file. A damaged movie opens as far as it can be read.
   * @param {Bytes} bytes
   * @param {OpenOptions} [options]
   * @returns {Promise<Document>}
   */
  static async open(bytes, { name = "movie", files = {}, force = false } = {}) {
    const movie = { name: String(name), bytes: toUint8Array(bytes) };
    const lazyFiles = Object.entries(files).map(([name, contents]) => ({
      name,
      read: () => toUint8Array(typeof contents === "function" ? contents() : contents),
    }));
    return new Document(await Instance.open(await compileOnce(), movie, lazyFiles, force));
  }

  /**
   * Describes the movie as a whole.
   * @returns {Info}
   */
  info() {
    return JSON.parse(this.#instance.call((binding) => binding.info()));
  }

  /**
   * Lists the main timeline and the symbols.
   * @returns {LibrarySymbol[]}
   */
  symbols() {
    return JSON.parse(this.#instance.call((binding) => binding.symbols()));
  }

  /**
   * Lists every object of the scene that a path starts from.
   * @param {string} [path]
   * @param {Moment} [moment]
   * @returns {Scene}
   */
  scene(path = "/", moment = {}) {
    const json = toJson(moment);
    return JSON.parse(this.#instance.call((binding) => binding.scene(String(path), json)));
  }

  /**
   * Describes one object.
   * @param {string} path
   * @param {Moment} [moment]
   * @returns {DisplayObject}
   */
  object(path, moment = {}) {
    const json = toJson(moment);
    return JSON.parse(this.#instance.call((binding) => binding.object(String(path), json)));
  }

  /**
   * Searches the instance names, symbol names and texts of every frame of every symbol, as `swfgeom find` does.
   * @param {string} pattern
   * @returns {Found[]}
   */
  find(pattern) {
    return JSON.parse(this.#instance.call((binding) => binding.find(String(pattern))));
  }

  /**
   * Says what the movie's scripts do to its objects. The scripts are read, and not run.
   * @returns {Scripts}
   */
  scripts() {
    return JSON.parse(this.#instance.call((binding) => binding.scripts()));
  }

  /**
   * Moves, scales, rotates or fades an object on all of its keyframes, as one step of the history.
   * @param {string} path
   * @param {Edit} edit
   * @returns {EditReport}
   */
  edit(path, edit) {
    const json = toJson(edit);
    return JSON.parse(this.#instance.call((binding) => binding.edit(String(path), json)));
  }

  /**
   * Applies patches in order, as one step of the history: all of their changes, or none.
   * @param {Patch | Patch[]} patches
   * @param {{strict?: boolean}} [options] With `strict`, a target that has changed since its patch was made is an error.
   * @returns {PatchReport}
   */
  apply(patches, { strict = false } = {}) {
    const files = [patches].flat().map(toNamedBytes);
    return JSON.parse(this.#instance.callWithPatches(files, (binding, parsed) => binding.apply(parsed, strict)));
  }

  /**
   * Takes back the latest step, and returns whether there was one.
   * @returns {boolean}
   */
  undo() {
    return this.#instance.call((binding) => binding.undo());
  }

  /**
   * Repeats the step that was undone last, and returns whether there was one.
   * @returns {boolean}
   */
  redo() {
    return this.#instance.call((binding) => binding.redo());
  }

  /**
   * Lists the net effect of the history in words. Edits of one object are merged.
   * @returns {string[]}
   */
  changes() {
    return this.#instance.call((binding) => binding.changes());
  }

  /**
   * Returns the text of the patch that turns the original movie into this one.
   * @returns {string}
   */
  patch() {
    return new TextDecoder().decode(this.#instance.call((binding) => binding.patch()));
  }

  /**
   * Returns the file as it stands, compressed the way it came. This fails for a damaged movie, unless it was opened
   * with `force`.
   * @returns {Uint8Array<ArrayBuffer>}
   */
  bytes() {
    return this.#instance.call((binding) => binding.bytes());
  }

  /**
   * Renders the main timeline, a symbol or one object as SVG.
   * @param {string} [path]
   * @param {PictureOptions} [options]
   * @returns {string}
   */
  svg(path = "/", options = {}) {
    const json = toJson(options);
    return this.#instance.call((binding) => binding.svg(String(path), json));
  }

  /**
   * Renders the main timeline, a symbol or one object as a PNG file.
   * @param {string} [path]
   * @param {PictureOptions} [options]
   * @returns {Uint8Array<ArrayBuffer>}
   */
  png(path = "/", options = {}) {
    const json = toJson(options);
    return this.#instance.call((binding) => binding.png(String(path), json));
  }
}
