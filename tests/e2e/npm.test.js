// Tests the npm package as a project that has installed it, and compares it with the command.

import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import test, { after } from "node:test";
import { pathToFileURL } from "node:url";
import { PNG } from "pngjs";
import { openPage, serve } from "./support/browser.js";
import { importer, library } from "./support/linked.js";
import { HUD, PACKAGES, ROOT, WEB_BUILD, swfgeom } from "./support/project.js";

const project = mkdtempSync(join(tmpdir(), "swfgeom-"));
after(() => rmSync(project, { recursive: true }));
const inProject = (name) => join(project, name);
const run = (program, ...args) => execFileSync(program, args, { cwd: project, encoding: "utf8" });

writeFileSync(inProject("package.json"), '{"type": "module"}');
writeFileSync(inProject("entry.js"), 'export * from "swfgeom";');
cpSync(HUD, inProject("hud.swf"));
run("npm", "install", "--offline", "--install-links", "--no-audit", "--no-fund", join(WEB_BUILD, "package"));
const { Document, SwfgeomError } = await import(pathToFileURL(inProject("entry.js")));

const openHud = () => Document.open(readFileSync(HUD), { name: "hud.swf" });
const sameBytes = (actual, expected) => assert.ok(expected.equals(actual), "the bytes differ");

test("edits give the bytes and the patch that the command gives", async () => {
  const cases = [
    ["hud/health", { move: [40.5, -3] }, "--move 40.5,-3"],
    ["hud/radar", { scale: [1.3, 0.7], rotate: 17, pivot: "centre" }, "--scale 1.3,0.7 --rotate 17 --pivot centre"],
    ["hud/ammo", { alpha: 0.5 }, "--alpha 0.5"],
  ];
  for (const [path, edit, flags] of cases) {
    const movie = await openHud();
    assert.equal(movie.edit(path, edit).path, path);
    sameBytes(movie.bytes(), swfgeom("edit", HUD, path, ...flags.split(" "), "-o", "-"));
    assert.equal(movie.patch(), swfgeom("edit", HUD, path, ...flags.split(" "), "--patch", "-").toString());
  }
});

test("patches are applied once, and can be undone and redone", async () => {
  const patch = swfgeom("edit", HUD, "hud/health", "--move", "40,0", "--patch", "-");
  const movie = await openHud();
  const { changes } = movie.apply({ name: "mod.toml", contents: patch });
  assert.deepEqual(changes, [{ patch: "mod.toml", text: "hud/health moved 40, 0", status: "made" }]);
  assert.equal(movie.apply([patch.toString()]).changes[0].status, "already");
  assert.deepEqual([movie.undo(), movie.undo()], [true, false]);
  sameBytes(movie.bytes(), readFileSync(HUD));
  assert.ok(movie.redo());
  assert.deepEqual(movie.changes(), ["hud/health moved 40, 0"]);
  assert.equal(movie.object("hud/health").world_properties.x, 72);
});

test("pictures are those of the command", async () => {
  const movie = await openHud();
  const options = { moment: { frame: 1 }, zoom: 0.5 };
  const draw = (name) => {
    swfgeom("draw", HUD, "--frame", 1, "--zoom", 0.5, "--no-system-fonts", "-o", inProject(name));
    return readFileSync(inProject(name));
  };
  assert.equal(movie.svg("/", options), draw("hud.svg").toString());
  const actual = PNG.sync.read(Buffer.from(movie.png("/", options)));
  const expected = PNG.sync.read(draw("hud.png"));
  assert.deepEqual([actual.width, actual.height], [480, 270]);
  // The rasteriser's vector code rounds differently on each processor.
  assert.ok(actual.data.every((value, index) => Math.abs(value - expected.data[index]) <= 2));
});

test("only the files that the movie needs are read, and a broken one is named", async () => {
  const reads = [];
  const lazy = (name) => () => (reads.push(name), library(30));
  const movie = await Document.open(importer(), { files: { "a/Library.swf": lazy("used"), "b.swf": lazy("unused") } });
  assert.deepEqual(movie.object("square").bounds, [100, 100, 130, 130]);
  assert.deepEqual(reads, ["used"]);

  const broken = await Document.open(importer(), { files: { "library.swf": Buffer.from("not a movie") } });
  assert.match(broken.info().warnings.join(), /^library\.swf: not a movie/);
});

test("failures are errors with the command's messages, and change nothing", async () => {
  await assert.rejects(
    Document.open(Buffer.from("not a movie"), { name: "a.swf" }),
    /^SwfgeomError: a\.swf: not a movie/,
  );
  await assert.rejects(Document.open("hud.swf"), TypeError);
  const movie = await openHud();
  const isOurs = (error) => error instanceof SwfgeomError && !error.isFatal && /helth/.test(error.message);
  assert.throws(() => movie.edit("hud/helth", { move: [1, 0] }), isOurs);
  assert.throws(() => movie.edit("hud/health", { mvoe: [1, 0] }), /the edit is not valid: unknown field `mvoe`/);
  assert.throws(() => movie.edit("hud/health", { rotate: NaN }), RangeError);
  assert.throws(() => movie.apply({ name: "bad.toml", contents: "[[" }), /bad\.toml: line 1/);
  sameBytes(movie.bytes(), readFileSync(HUD));
});

test("running out of memory ends one document, with a message", () => {
  const program = `
    import { readFileSync } from "node:fs";
    import { Document } from "swfgeom";
    const [first, second] = await Promise.all([1, 2].map(() => Document.open(readFileSync("hud.swf"))));
    for (const action of [() => first.apply("#".repeat(40 << 20)), () => first.changes()]) {
      try { action(); } catch (error) { console.log(error.message, error.isFatal); }
    }
    console.log(second.object("hud/health").name);`;
  const pagesIn32MiB = 512;
  const output = run("node", `--wasm-max-mem-pages=${pagesIn32MiB}`, "--input-type=module", "--eval", program);
  assert.equal(output, `${"swfgeom ran out of memory true\n".repeat(2)}health\n`);
});

test("the types fit the real answers, and reject mistakes", async () => {
  const movie = await openHud();
  const answers = {
    Info: movie.info(),
    Scene: movie.scene(),
    LibrarySymbol: movie.symbols()[1],
    Found: movie.find("health")[0],
    Scripts: movie.scripts(),
    EditReport: movie.edit("hud/health", { move: [1, 0] }),
    PatchReport: movie.apply(movie.patch()),
  };
  const checks = Object.entries(answers).map(
    ([type, answer]) => `(<T extends swfgeom.${type}>(answer: T) => answer)(${JSON.stringify(answer)});`,
  );
  const program = `
    import * as swfgeom from "swfgeom";
    const movie = await swfgeom.Document.open(new Uint8Array(), { files: { "a.swf": () => new ArrayBuffer(0) } });
    const x: number | undefined = movie.edit("a", { move: [1, 2], pivot: "centre" }).after?.world_properties.x;
    new Blob([movie.bytes(), movie.png(), movie.svg("/", { moment: { frame: "intro" } })]);
    // @ts-expect-error
    movie.edit("a", { move: 1 });
    // @ts-expect-error
    movie.object("a").bounds[0];
    ${checks.join("\n")}`;
  writeFileSync(inProject("use.ts"), program);
  const flags = "--noEmit --strict --module nodenext --target es2022 use.ts".split(" ");
  const { status, stdout } = spawnSync(join(PACKAGES, ".bin/tsc"), flags, { cwd: project, encoding: "utf8" });
  assert.deepEqual({ status, stdout }, { status: 0, stdout: "" });
});

test("the README's example runs, and the licences are included", () => {
  const installed = inProject("node_modules/swfgeom");
  const [, example] = readFileSync(join(installed, "README.md"), "utf8").match(/```js\n(.*?)```/s);
  run("node", "--input-type=module", "--eval", example);
  sameBytes(readFileSync(inProject("modded.swf")), swfgeom("apply", HUD, inProject("my-mod.toml"), "-o", "-"));
  assert.equal(readdirSync(installed).filter((name) => name.includes("LICENSE")).length, 3);
  assert.match(readFileSync(join(installed, "THIRD-PARTY-LICENSES"), "utf8"), /SIL OPEN FONT LICENSE/i);
});

test("a bundle of the package runs in a browser", async (t) => {
  const bundle = run(join(ROOT, "bindings/wasm/node_modules/.bin/esbuild"), "entry.js", "--bundle", "--format=esm");
  const files = { "index.html": "<title>test</title>", "bundle.js": bundle };
  const page = await openPage(t);
  await page.goto(await serve(t, files, project, inProject("node_modules/swfgeom")));
  const x = await page.evaluate(async () => {
    const { Document } = await import("./bundle.js");
    const movie = await Document.open(await (await fetch("hud.swf")).arrayBuffer());
    return movie.object("hud/health").world_properties.x;
  });
  assert.equal(x, 32);
});
