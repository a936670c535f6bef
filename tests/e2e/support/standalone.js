// Opens the standalone page, and drops files on it.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { openPage } from "./browser.js";
import { WEB_BUILD } from "./project.js";

export const PAGE_FILE = join(WEB_BUILD, "swfgeom.html");

/** Opens the page. Any error in it, any breach of its policy and any request fails the test. */
export async function openStandalone(test, { address = pathToFileURL(PAGE_FILE).href, ...options } = {}) {
  const page = await openPage(test, { viewport: { width: 1440, height: 860 }, ...options });
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => {
    if (message.text().includes("Content Security Policy")) faults.push(message.text());
  });
  page.context().on("request", (request) => {
    if (request.url() !== address && !/^(blob|data):/.test(request.url())) faults.push(request.url());
  });
  test.after(() => test.assert.deepEqual(faults, []));
  await page.goto(address);
  return page;
}

/** Drops files or folders on the page, as the operating system does. */
export async function drop(page, ...files) {
  const devtools = await page.context().newCDPSession(page);
  const COPY = 1;
  for (const type of ["dragEnter", "dragOver", "drop"]) {
    const data = { items: [], files, dragOperationsMask: COPY };
    await devtools.send("Input.dispatchDragEvent", { type, x: 600, y: 400, data });
  }
}

/** Waits until the editor shows a movie. Its frame fills the window, so it also gets the page's mouse. */
export async function editorOf(page, name) {
  const element = page.locator(`iframe[title=${JSON.stringify(`Editor of ${name}`)}]:not([inert])`);
  const frame = await (await element.elementHandle()).contentFrame();
  await frame.locator("#background[width]").waitFor({ state: "attached" });
  await frame.locator("#stage[aria-busy=false]").waitFor();
  return Object.assign(frame, { mouse: page.mouse });
}

/** Clicks a button, and returns the name and the bytes of the download. */
export async function download(page, button) {
  const [saved] = await Promise.all([page.waitForEvent("download"), button.click()]);
  return { name: saved.suggestedFilename(), bytes: readFileSync(await saved.path()) };
}
