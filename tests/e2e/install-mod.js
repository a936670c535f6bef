// Drops a movie and a patch on a standalone page, and saves its download: `install-mod.js PAGE MOVIE PATCH OUTPUT`.

import { writeFileSync } from "node:fs";
import { resolve } from "node:path";
import test from "node:test";
import { pathToFileURL } from "node:url";
import { download, drop, openStandalone } from "./support/standalone.js";

const [pageFile, movie, patch, output] = process.argv.slice(2).map((path) => resolve(path));

test("the page applies a patch", async (t) => {
  const page = await openStandalone(t, { address: pathToFileURL(pageFile).href });
  await drop(page, movie, patch);
  writeFileSync(output, (await download(page, page.locator("#download"))).bytes);
});
