// Starts the Worker, and calls its methods.

import { asset } from "./assets.js";

/** @import {Methods} from "./worker.js" */

/**
 * The calls that are not answered yet. The Worker answers them in order.
 * @type {{resolve: (value: any) => void, reject: (error: Error) => void}[]}
 */
const waiting = [];

/** @type {(worker: Worker, method: keyof Methods, args: unknown[]) => Promise<any>} */
const post = (worker, method, args) =>
  new Promise((resolve, reject) => {
    worker.postMessage({ method, args });
    waiting.push({ resolve, reject });
  });

async function start() {
  // A page that is opened from a file can only start a Worker from a Blob, and not as a module.
  const script = new Blob([await asset("worker").text()], { type: "text/javascript" });
  const wasm = await asset("wasm").arrayBuffer();
  const worker = new Worker(URL.createObjectURL(script));
  worker.addEventListener("message", ({ data }) => {
    const call = waiting.shift();
    if ("error" in data) call?.reject(new Error(data.error));
    else call?.resolve(data.value);
  });
  worker.addEventListener("error", (event) => {
    for (const call of waiting.splice(0)) call.reject(new Error(event.message ?? "its Worker does not start"));
  });
  await post(worker, "compile", [wasm]);
  return worker;
}

/** This fails, with a message for the user, in a browser that cannot run the page. */
export const started = start().catch((error) => {
  throw new Error(`swfgeom cannot run in this browser (${error.message}). Try a current Chrome, Edge or Firefox.`);
});

/**
 * @template {keyof Methods} M
 * @param {M} method
 * @param {Parameters<Methods[M]>} args
 * @returns {Promise<Awaited<ReturnType<Methods[M]>>>}
 */
export async function call(method, ...args) {
  return post(await started, method, args);
}
