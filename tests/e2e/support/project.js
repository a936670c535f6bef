// The command under test, the example movie, and temporary folders.

import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../../..", import.meta.url));
export const PACKAGES = join(ROOT, "tests/e2e/node_modules");
export const HUD = join(ROOT, "examples/hud.swf");
/** What `bindings/wasm/build` makes: `swfgeom.html` and `package`. */
export const WEB_BUILD = join(ROOT, "target/web");
const TARGET = process.env.CARGO_TARGET_DIR ?? join(ROOT, "target");
/** The command under test: the one that `$SWFGEOM` names, or else the release build. */
export const BINARY = resolve(process.env.SWFGEOM ?? join(TARGET, "release/swfgeom"));

/** Runs the command, and returns its standard output as bytes. */
export function swfgeom(...args) {
  return execFileSync(BINARY, args.map(String), { maxBuffer: 1 << 30, stdio: "pipe" });
}

/** Creates a folder that is removed when the test ends. */
export function tempFolder(test) {
  const folder = mkdtempSync(join(tmpdir(), "swfgeom-"));
  test.after(() => rmSync(folder, { recursive: true }));
  return folder;
}
