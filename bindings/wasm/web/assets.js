// The files that the build has packed into the page, each as gzip in base64.

import { byId } from "../../../src/viewer/page/dom.js";

/**
 * Unpacks a file. The response only converts its bytes, and involves no request.
 * @param {"wasm" | "worker" | "editor" | "example" | "licences"} name
 */
export function asset(name) {
  const text = atob(byId(`asset-${name}`).textContent);
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip")));
}
