// Loads the WebAssembly module in a browser. Bundlers recognise this form of URL, and copy the file.

export async function compile() {
  const response = await fetch(new URL("./swfgeom.wasm", import.meta.url));
  if (!response.ok) throw new Error(`${response.url} cannot be loaded: status ${response.status}`);
  return WebAssembly.compile(await response.arrayBuffer());
}
