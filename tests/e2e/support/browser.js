// A headless browser that can only connect to 127.0.0.1, and a file server for it.

import { existsSync, readFileSync, statSync } from "node:fs";
import { createServer } from "node:http";
import { delimiter, extname, join } from "node:path";
import { chromium } from "playwright-core";

const TYPES = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".json": "application/json",
  ".png": "image/png",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
};

/** Opens a browser page that is closed when the test ends. */
export async function openPage(test, { browserFlags = [], ...options } = {}) {
  const onPath = process.env.PATH.split(delimiter).map((folder) => join(folder, "chromium"));
  const browser = await chromium.launch({
    executablePath: process.env.CHROMIUM ?? onPath.find(existsSync),
    args: ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", "--disable-quic", ...browserFlags],
  });
  test.after(() => browser.close());
  return browser.newPage({ locale: "en-US", ...options });
}

/** Serves `files` by their names, and anything else from the first folder that has it. */
export async function serve(test, files, ...folders) {
  const server = createServer((request, response) => {
    const name = new URL(request.url, "http://127.0.0.1").pathname.slice(1) || "index.html";
    const isFile = (path) => statSync(path, { throwIfNoEntry: false })?.isFile();
    const found = folders.map((folder) => join(folder, name)).find(isFile);
    const body = files[name] ?? (found && readFileSync(found));
    response.writeHead(body ? 200 : 404, { "content-type": TYPES[extname(name)] ?? "application/octet-stream" });
    response.end(body);
  });
  await new Promise((listening) => server.listen(0, "127.0.0.1", listening));
  test.after(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}/`;
}
