// Plays exported projects in Godot 4, and compares each frame with `swfgeom tree` and `swfgeom draw`.

import assert from "node:assert/strict";
import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { openPage } from "./support/browser.js";
import { play } from "./support/godot.js";
import { movie, place, label, shape, show, sprite } from "./support/movies.js";
import { assertAlike } from "./support/pictures.js";
import { HUD, ROOT, tempFolder, swfgeom } from "./support/project.js";
import { CHARACTER, EMPTY_MASK, JUMPS } from "./support/scripted.js";

const CORPUS = process.env.SWFGEOM_CORPUS ?? join(ROOT, "../shared/corpus");
/** Real movies with mirrors, skews and animated characters, and how many frames of each to play. */
const CORPUS_MOVIES = [
  { name: "flump/mirror_test.swf", frames: 70 },
  { name: "flump/skew_test.swf", frames: 70 },
  { name: "flump/squaredance.swf", frames: 70 },
  { name: "flump/bella.swf", frames: 200 },
  { name: "flump/male_player_base.swf", frames: 60 },
  { name: "unity-flash-tools/npc_chicken.swf", frames: 200 },
  { name: "unity-flash-tools/npc_bureaucrat.swf", frames: 100 },
];

const multiply = ([a, b, c, d, x, y], [e, f, g, h, u, v]) => [
  a * e + c * f,
  b * e + d * f,
  a * g + c * h,
  b * g + d * h,
  a * u + c * v + x,
  b * u + d * v + y,
];

/** Checks each frame's nodes against the products of the local matrices that `tree` gives. */
function assertPlaysLike(played, file, root, ...flags) {
  const frames = played.map(() => new Map([["", { matrix: [1, 0, 0, 1, 0, 0] }]]));
  const lines = String(swfgeom("tree", file, root, "--frames", `1-${played.length}`, "--format", "jsonl", ...flags))
    .trim()
    .split("\n");
  for (const row of lines.map(JSON.parse).filter((row) => row.visible)) {
    const rows = frames[row.root_frame - 1];
    rows.set(String(row.depths), {
      ...row,
      matrix: multiply(rows.get(String(row.depths.slice(0, -1))).matrix, row.local),
    });
  }
  frames.forEach((rows, index) => {
    rows.delete("");
    assert.deepEqual(Object.keys(played[index].rows).sort(), [...rows.keys()].sort(), `frame ${index + 1}`);
    for (const [depths, expected] of rows) {
      const actual = played[index].rows[depths];
      const where = `frame ${index + 1}, ${expected.path}`;
      const isNear = expected.matrix.every(
        (term, termIndex) => Math.abs(term - actual.matrix[termIndex]) <= (termIndex < 4 ? 0.001 : 0.05),
      );
      assert.ok(isNear, `${where}: ${actual.matrix} is not ${expected.matrix}`);
      if (expected.frame) assert.equal(actual.frame, expected.frame, where);
    }
  });
}

test("Godot plays the exports", async (t) => {
  const page = await openPage(t, { viewport: { width: 960, height: 540 } });
  const exportAndPlay = (t, file, plan, ...flags) => {
    const folder = tempFolder(t);
    swfgeom("export", file, ...flags, "--to", "godot", "-o", folder);
    return play(t, page, folder, plan);
  };
  const writeMovie = (t, bytes) => {
    const file = join(tempFolder(t), "movie.swf");
    writeFileSync(file, bytes);
    return file;
  };
  const assertLooksLike = async (file, frame, ...flags) => {
    assertAlike(
      await page.screenshot(),
      swfgeom("draw", file, "--frame", frame, "--type", "png", "-o", "-", ...flags),
      150,
      `frame ${frame}`,
    );
  };

  await t.test("the example, through two loops, with its mask and names", async (t) => {
    const played = await exportAndPlay(t, HUD, { frames: 160 }, "--scale", 2);
    assertPlaysLike(played, HUD, "/");
    assert.deepEqual(
      ["2", "2,1", "2,1,5", "2,1,2"].map((depths) => played[0].rows[depths].name),
      ["hud", "health", "bar", "depth_2"],
    );
    await assertLooksLike(HUD, 160);
  });

  await t.test("the project starts playing by itself", async (t) => {
    assert.ok((await exportAndPlay(t, HUD, { frames: 1, seconds: 1 }))[0].frame > 1);
  });

  await t.test("timelines halt at stop()", async (t) => {
    assertPlaysLike(await exportAndPlay(t, HUD, { frames: 70 }, "--stops"), HUD, "/", "--stops");
  });

  await t.test("clips follow their jumps, but only with --stops", async (t) => {
    const file = writeMovie(t, JUMPS);
    assertPlaysLike(await exportAndPlay(t, file, { frames: 30 }, "--stops"), file, "/", "--stops");
    await assertLooksLike(file, 30, "--stops");
    assertPlaysLike(await exportAndPlay(t, file, { frames: 12 }), file, "/");
  });

  await t.test("a label that is played follows its jump", async (t) => {
    const file = writeMovie(t, CHARACTER);
    const cases = [
      { plan: { animation: "walk" }, expected: [2, 3, 4, 3, 4, 3] },
      { plan: { label: "walk" }, expected: [2, 3, 4, 3, 4, 3] },
      { plan: { animation: "attack" }, expected: [6, 7, 2, 3, 4, 3] },
    ];
    for (const { plan, expected } of cases) {
      const played = await exportAndPlay(t, file, { frames: expected.length, ...plan }, "--stops");
      assert.deepEqual(
        played.map(({ frame }) => frame),
        expected,
      );
    }
  });

  await t.test("a clip masks nothing while it is empty", async (t) => {
    const file = writeMovie(t, EMPTY_MASK);
    for (const frames of [1, 2, 3]) {
      await exportAndPlay(t, file, { frames });
      await assertLooksLike(file, frames);
    }
  });

  await t.test("a label's animation, which loops", async (t) => {
    const played = await exportAndPlay(t, HUD, { frames: 18, animation: "alert" });
    assert.deepEqual(
      [0, 15, 16].map((index) => played[index].frame),
      [45, 60, 45],
    );
    assert.equal(played[0].rows["3"].matrix[5], 160);
  });

  await t.test("colours, blends, replaced characters, and names that need escaping", async (t) => {
    const names = ['a"]\n[node name="x', "../b:c@%\\", "AnimationPlayer", "same", "same", "ボタン", " "];
    const parts = names.map((name, index) => place(index + 1, { id: 1, name, x: 110 * index }));
    const tint = { multiply: [128, 256, 256, 200], add: [0, 90, 0, 0] };
    const file = writeMovie(
      t,
      movie(
        shape(1, [200, 30, 30]),
        shape(2, [30, 30, 200]),
        sprite(
          3,
          ...parts,
          ...names.map(label),
          show(),
          place(1, { id: 2, swap: true }),
          place(2, { color: tint }),
          show(),
        ),
        place(1, { id: 3, color: tint }),
        place(2, { id: 3, y: 50, blend: 3 }),
        place(3, { id: 3, y: 120, blend: 9 }),
        show(),
      ),
    );
    assertPlaysLike(await exportAndPlay(t, file, { frames: 4 }), file, "/");
    await assertLooksLike(file, 4);
  });

  await t.test("a label on every frame", async (t) => {
    const frames = Array.from({ length: 200 }, (_, index) => [
      label(`step${index}`),
      place(index + 1, { id: 1, x: index }),
      show(),
    ]);
    const [{ frame, rows }] = await exportAndPlay(t, writeMovie(t, movie(shape(1, [0, 0, 0]), ...frames.flat())), {
      frames: 1,
      animation: "step99",
    });
    assert.deepEqual([frame, Object.keys(rows).length], [100, 100]);
  });

  for (const { name, frames } of CORPUS_MOVIES) {
    await t.test(name, { skip: !existsSync(CORPUS) && !process.env.CI && "there is no corpus" }, async (t) => {
      const file = join(CORPUS, name);
      const [{ symbols }] = JSON.parse(swfgeom("info", file, "--format", "json"));
      const named = symbols.filter((symbol) => symbol.kind === "sprite" && (symbol.class_name ?? symbol.export_name));
      const longest = named
        .sort((a, b) => b.frames - a.frames)
        .slice(0, 2)
        .map((symbol) => symbol.path);
      const roots = ["/", ...longest].filter(
        (root) => swfgeom("tree", file, root, "--frames", `1-${frames}`, "-d", 1, "--format", "csv").length,
      );
      assert.notEqual(roots.length, 0);
      for (const root of roots) assertPlaysLike(await exportAndPlay(t, file, { frames }, root), file, root);
    });
  }
});
