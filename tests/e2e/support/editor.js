// Works the viewer's panels, reads what they show, and compares what it saves with what the commands write.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { inflateSync } from "node:zlib";
import { movie, place, rect, show, tag, u16 } from "./movies.js";
import { BINARY, tempFolder, swfgeom } from "./project.js";

const FIELDS = ["x", "y", "scale-x", "scale-y", "rotation", "skew"];
export const WITH_CLIPBOARD = { permissions: ["clipboard-read", "clipboard-write"] };
const SWF_HEADER_SIZE = 8;

export const waitForChanges = (page, count) =>
  page
    .locator(count ? `#change-list > li:nth-child(${count}):last-child` : "#change-list:empty")
    .waitFor({ state: "attached" });
export const waitUntilIdle = (page) => page.locator("#stage:not([aria-busy=true])").waitFor();
export const selectedPath = async (page) =>
  (await page.locator("#breadcrumbs button").allTextContents()).slice(1).join("/");
export const fieldValues = (page, ...ids) =>
  Promise.all(ids.map(async (id) => Number(await page.inputValue(`#${id}`))));

export async function download(page, button) {
  const [saved] = await Promise.all([page.waitForEvent("download"), page.click(button)]);
  return readFileSync(await saved.path());
}

export function writeTempFile(t, name, bytes) {
  const file = join(tempFolder(t), name);
  writeFileSync(file, bytes);
  return file;
}

export function editedByCommand(t, file, ...args) {
  const output = join(tempFolder(t), "edited.swf");
  swfgeom("edit", file, ...args, "-o", output);
  return readFileSync(output);
}

/** Returns a movie's uncompressed body. Saving in several steps may compress the same body differently. */
export function uncompressed(bytes) {
  const body = bytes.subarray(SWF_HEADER_SIZE);
  return bytes.toString("latin1", 0, 3) === "CWS" ? inflateSync(body) : body;
}

export async function typeInto(page, id, value) {
  await page.fill(`#${id}`, String(value));
  await page.press(`#${id}`, "Enter");
  await waitUntilIdle(page);
}

/** Drags a handle by screen pixels, checks that the preview showed the final numbers, and returns them. */
export async function dragHandle(page, handle, dx, dy) {
  const { x, y } = await page.locator(`[data-handle="${handle}"]`).boundingBox();
  await page.mouse.move(x + 4, y + 4);
  await page.mouse.down();
  await page.mouse.move(x + dx, y + dy, { steps: 4 });
  const previewed = await fieldValues(page, ...FIELDS);
  await page.mouse.up();
  await waitUntilIdle(page);
  const stored = await fieldValues(page, ...FIELDS);
  for (const [index, value] of stored.entries()) {
    assert.ok(Math.abs(value - previewed[index]) < 0.11, `previewed ${previewed}, but stored ${stored}`);
  }
  return Object.fromEntries(FIELDS.map((id, index) => [id, stored[index]]));
}

/** Clicks "Copy commands", runs them in a folder, and returns their text. */
export async function runCopiedCommands(page, folder) {
  await page.click("#copy");
  await waitUntilIdle(page);
  const commands = await page.evaluate(() => navigator.clipboard.readText());
  const env = { ...process.env, PATH: dirname(BINARY) + delimiter + process.env.PATH };
  execFileSync("sh", ["-ec", commands], { cwd: folder, env, stdio: "pipe" });
  return commands;
}

export const changeTexts = (page) => page.locator("#change-list .description").allTextContents();

/** Returns the locator of an object's row in the tree. */
export const row = (page, path) => page.locator(`#tree .row[title="${path}"]`);

/** Presses a key on the stage, and waits for its result. */
export async function pressKey(page, key) {
  await page.press("#stage", key);
  await waitUntilIdle(page);
}

/** Clicks a control, and waits for its result. */
export async function clickControl(page, selector, options) {
  await page.click(selector, options);
  await waitUntilIdle(page);
}

export const openTab = (page, name) => page.check(`#tab-${name}`, { force: true });

/** Fails unless the movie that the page saves is, uncompressed, this one. */
export async function assertSaves(page, expected) {
  assert.deepEqual(uncompressed(await download(page, "#save-movie")), uncompressed(expected));
}

/** A movie with an external image, and text in a font that it does not have. */
export function movieWithMissingArt() {
  const TAG = { defineEditText: 37, defineExternalImage2: 1009 };
  const HAS_TEXT = 0x80;
  const HAS_FONT_CLASS = 0x80;
  const TGA = 13;
  const counted = (text) => Buffer.from([text.length, ...Buffer.from(text)]);
  return movie(
    tag(TAG.defineExternalImage2, u16(1, 0, TGA, 64, 64), counted("icon"), counted("icon.tga")),
    tag(TAG.defineEditText, u16(2), rect(200, 40), [HAS_TEXT, HAS_FONT_CLASS], "MenuFont\0", u16(400), "\0Start\0"),
    place(1, { id: 1, x: 100, y: 100 }),
    place(2, { id: 2, x: 300, y: 100 }),
    show(),
  );
}
