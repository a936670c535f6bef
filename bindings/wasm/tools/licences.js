// Collects the licences of the crates, and of the font, that are compiled into a program.

import { execFileSync } from "node:child_process";
import { readFileSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";

const LICENCE_FILE = /^(licen[cs]e|copying|copyright|notice)/i;

function licenceFiles(folder) {
  const entries = readdirSync(folder, { recursive: true, withFileTypes: true });
  const found = entries.filter((entry) => entry.isFile() && LICENCE_FILE.test(entry.name));
  return found.map((entry) => join(entry.parentPath, entry.name)).sort();
}

/**
 * Returns the list of crates, and then each distinct licence text with the crates that it is for.
 * @param {string} root The folder of the workspace.
 * @param {string} crate The package that is built.
 * @param {string} target The target triple that it is built for.
 */
export function thirdPartyLicences(root, crate, target) {
  const cargo = (command) =>
    execFileSync("cargo", [...command.split(" "), "--locked", "--quiet"], { cwd: root, maxBuffer: 1 << 28 }).toString();
  const tree = cargo(`tree --package ${crate} --target ${target} --edges normal,no-proc-macro --prefix none`);
  const used = new Set(tree.match(/^\S+ v\S+/gm));
  const { packages } = JSON.parse(cargo(`metadata --format-version 1 --filter-platform ${target}`));

  let list = "swfgeom contains Rust's standard library (MIT OR Apache-2.0) and these crates.\n\n";
  const usersByText = new Map();
  for (const { name, version, source, license, manifest_path } of packages) {
    if (!source || !used.has(`${name} v${version}`)) continue;
    list += `${name} ${version}: ${license}\n`;
    for (const file of licenceFiles(dirname(manifest_path))) {
      const text = readFileSync(file, "utf8").replaceAll("\r", "").trim();
      usersByText.set(text, new Set(usersByText.get(text)).add(name));
    }
  }
  const sections = [...usersByText].map(([text, users]) => `\n\n===== ${[...users].join(", ")} =====\n\n${text}\n`);
  return list + sections.join("");
}
