// One movie in an instance of the WebAssembly module of its own. The garbage collector frees the
// instance with its whole memory, and a crash cannot reach another movie.

import { SwfgeomError } from "./error.js";
import { createGlue } from "./glue.js";

/** @import {Binding, Glue, Patches} from "./glue.js" */

/** @typedef {{name: string, bytes: Uint8Array}} NamedBytes */
/** @typedef {{name: string, read: () => Uint8Array}} LazyFile A file that is read only if the movie needs it. */

export class Instance {
  /** @type {Glue} */
  #glue;
  /** @type {Binding | undefined} */
  #binding;
  /** @type {string | undefined} */
  #panicMessage;
  /** @type {SwfgeomError | undefined} */
  #crash;

  /** @param {LazyFile[]} files */
  constructor(files) {
    this.#glue = createGlue({
      readFile(index) {
        try {
          return files[index].read();
        } catch (error) {
          throw `it cannot be read: ${error instanceof Error ? error.message : error}`;
        }
      },
      createError: (message) => new SwfgeomError(message),
      reportPanic: (message) => (this.#panicMessage = message),
    });
  }

  /**
   * @param {WebAssembly.Module} module
   * @param {NamedBytes} movie
   * @param {LazyFile[]} files
   * @param {boolean} force Whether a damaged movie can be saved.
   */
  static async open(module, movie, files, force) {
    const instance = new Instance(files);
    const names = files.map((file) => file.name);
    await instance.#glue({ module_or_path: module });
    instance.#binding = instance.#guard(() => new instance.#glue.Binding(movie.bytes, movie.name, names, force));
    return instance;
  }

  /**
   * Calls the binding. Whatever goes wrong is thrown as a `SwfgeomError`.
   * @template T
   * @param {(binding: Binding) => T} action
   */
  call(action) {
    return this.#guard(() => action(/** @type {Binding} */ (this.#binding)));
  }

  /**
   * Parses patch files, and calls the binding with them.
   * @template T
   * @param {NamedBytes[]} files
   * @param {(binding: Binding, patches: Patches) => T} action
   */
  callWithPatches(files, action) {
    const patches = this.#guard(() => new this.#glue.Patches());
    try {
      for (const { name, bytes } of files) this.#guard(() => patches.add(name, bytes));
      return this.call((binding) => action(binding, patches));
    } finally {
      if (!this.#crash) patches.free();
    }
  }

  /**
   * @template T
   * @param {() => T} action
   */
  #guard(action) {
    if (this.#crash) throw this.#crash;
    try {
      return action();
    } catch (cause) {
      if (cause instanceof SwfgeomError) throw cause;
      // Rust was stopped in the middle of its work, so its memory can no longer be trusted.
      this.#crash = new SwfgeomError(this.#describeCrash(cause), { cause, isFatal: true });
      throw this.#crash;
    }
  }

  /** @param {unknown} cause */
  #describeCrash(cause) {
    if (this.#panicMessage) return `swfgeom has a bug, which is worth reporting: ${this.#panicMessage}`;
    // Apart from a panic, only a failed allocation makes Rust abort.
    const hasAborted = cause instanceof WebAssembly.RuntimeError && cause.message.includes("unreachable");
    return hasAborted ? "swfgeom ran out of memory" : `swfgeom was stopped: ${cause}`;
  }
}
