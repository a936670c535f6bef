// Loads the WebAssembly module in Node.js, whose `fetch` cannot read files.

import { readFile } from "node:fs/promises";

export async function compile() {
  return WebAssembly.compile(await readFile(new URL("./swfgeom.wasm", import.meta.url)));
}
