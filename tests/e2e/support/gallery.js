// Compares pictures of exports in Godot with those of `swfgeom draw`.
// If $SWFGEOM_PICTURES names a folder, each pair is saved there side by side, with Godot's on the left.

import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { PNG } from "pngjs";
import { openPage } from "./browser.js";
import { runWithExports } from "./godot.js";
import { assertAlike } from "./pictures.js";
import { swfgeom, tempFolder } from "./project.js";

/** Neither black nor white, so that every blend mode shows. */
const BACKGROUND = "#6090b0";

/** Draws one frame, and returns the picture with the position of its top left corner in the movie. */
function drawShot(file, { root = "/", playFlags = [], goto = {} }, frame) {
  const holds = Object.entries(goto).flatMap(([path, held]) => ["--goto", `${path}=${held}`]);
  const flags = [file, root, "--frame", frame, "--background", BACKGROUND, ...playFlags, ...holds, "-o", "-"];
  const png = swfgeom("draw", ...flags, "--type", "png");
  const { width, height } = PNG.sync.read(png);
  const viewBox = String(swfgeom("draw", ...flags, "--type", "svg")).match(/viewBox="([^"]*)"/)[1];
  return { png, shot: { frame, goto, size: [width, height], corner: viewBox.split(" ").slice(0, 2).map(Number) } };
}

function saveSideBySide(name, ...files) {
  const [left, right] = files.map((file) => PNG.sync.read(file));
  const both = new PNG({ width: left.width + right.width, height: left.height });
  PNG.bitblt(left, both, 0, 0, left.width, left.height, 0, 0);
  PNG.bitblt(right, both, 0, 0, right.width, right.height, left.width, 0);
  mkdirSync(process.env.SWFGEOM_PICTURES, { recursive: true });
  writeFileSync(join(process.env.SWFGEOM_PICTURES, `${name.replace(/\W+/g, "-")}.png`), PNG.sync.write(both));
}

/**
 * Runs a subtest for each case, all in one session of Godot. A case has a `name`, a `file` or the bytes of a `movie`,
 * its `frames` in ascending order, and the number of pixels that may differ, `maxDifferent`. It may have a `root`,
 * `exportFlags`, `playFlags` for both commands, and `goto`, which maps paths to the frames that they are sent to.
 */
export async function compareWithDraw(test, cases) {
  const folders = {};
  const drawn = [];
  for (const [index, entry] of cases.entries()) {
    const file = entry.file ?? join(tempFolder(test), "movie.swf");
    if (entry.movie) writeFileSync(file, entry.movie);
    const folder = tempFolder(test);
    const flags = [...(entry.exportFlags ?? []), ...(entry.playFlags ?? [])];
    swfgeom("export", file, entry.root ?? "/", "--to", "godot", "-o", folder, ...flags);
    folders[`export${index}`] = folder;
    drawn.push(entry.frames.map((frame) => drawShot(file, entry, frame)));
  }
  const exports = Object.keys(folders).map((folder, index) => ({
    folder,
    shots: drawn[index].map(({ shot }) => shot),
  }));
  const page = await openPage(test, { viewport: { width: 64, height: 64 } });
  const shown = await runWithExports(test, page, folders, "gallery.gd", { background: BACKGROUND, exports });
  for (const [index, { name, maxDifferent }] of cases.entries()) {
    await test.test(name, () => {
      const pairs = drawn[index].map(({ png, shot }, shotIndex) => ({
        frame: shot.frame,
        files: [Buffer.from(shown[index][shotIndex], "base64"), png],
      }));
      if (process.env.SWFGEOM_PICTURES) {
        for (const { frame, files } of pairs) saveSideBySide(`${name} ${frame}`, ...files);
      }
      for (const { frame, files } of pairs) assertAlike(...files, maxDifferent, `frame ${frame}`);
    });
  }
}
