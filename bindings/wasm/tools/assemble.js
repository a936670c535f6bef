// Completes the npm package in a folder that has the generated module, and writes the page: `assemble.js FOLDER`.

import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { thirdPartyLicences } from "./licences.js";
import { buildPage } from "./page.js";

const root = fileURLToPath(new URL("../../..", import.meta.url));
const output = resolve(process.argv[2]);
const packageFolder = join(output, "package");

cpSync(join(root, "bindings/wasm/package"), packageFolder, { recursive: true });
for (const name of ["LICENSE-MIT", "LICENSE-APACHE"]) cpSync(join(root, name), join(packageFolder, name));
const thirdParty = thirdPartyLicences(root, "swfgeom-wasm", "wasm32-unknown-unknown");
writeFileSync(join(packageFolder, "THIRD-PARTY-LICENSES"), thirdParty);

const own = `swfgeom is licensed under MIT or Apache-2.0, at your choice.\n\n${readFileSync(join(root, "LICENSE-MIT"))}`;
const page = await buildPage(root, packageFolder, `${own}\n${thirdParty}`);
writeFileSync(join(output, "swfgeom.html"), page);
console.log(`${join(output, "swfgeom.html")} (${(Buffer.byteLength(page) / 1e6).toFixed(1)} MB)\n${packageFolder}`);
