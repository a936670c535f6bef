// Shows frames of a sprite sheet in PixiJS, Phaser and Godot, loaded as docs/sheets.md says.
//
// Each function takes a list of `{ animation, index, x, y }`, and puts the pivot of each of those
// frames at its position, one pixel of the sheet to one of the screen. It returns what the engine
// knows of the sheet: each animation's length, rate and looping, and the points of those frames.

/* global PIXI, Phaser */

import assert from "node:assert/strict";
import { copyFileSync, cpSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { serve } from "./browser.js";
import { play } from "./godot.js";
import { PACKAGES, tempFolder } from "./project.js";

/** Opens a page with a library, and the sheet in its folder `art`. Runs `script` there. */
async function run(test, page, folder, library, script, argument) {
  const site = tempFolder(test);
  cpSync(folder, join(site, "art"), { recursive: true });
  const html = `<!doctype html><link rel="icon" href="data:,"><style>canvas { display: block }</style>
<body style="margin: 0"><script src="${library}"></script>`;
  const problems = [];
  const record = (message) => {
    const isFromDriver = /GL Driver Message|software WebGL/.test(message.text());
    if (["warning", "error"].includes(message.type()) && !isFromDriver) problems.push(message.text());
  };
  page.on("console", record);
  await page.goto(await serve(test, { "index.html": html }, site, PACKAGES));
  const result = await page.evaluate(script, argument);
  page.off("console", record);
  assert.deepEqual(problems, []);
  return result;
}

async function pixiScript(shown) {
  const app = new PIXI.Application();
  await app.init({ width: innerWidth, height: innerHeight, background: "white", autoStart: false });
  document.body.append(app.canvas);
  const sheet = await PIXI.Assets.load("art/sheet.json");
  const { meta } = sheet.data;
  const frameData = Object.assign({}, ...[sheet, ...sheet.linkedSheets].map((page) => page.data.frames));
  const points = [];
  for (const { animation, index, x, y } of shown) {
    const sprite = PIXI.AnimatedSprite.fromFrames(sheet.data.animations[animation]);
    sprite.gotoAndStop(index);
    sprite.position.set(x, y);
    // PixiJS undoes the scale of the sheet.
    sprite.scale.set(Number(meta.scale));
    app.stage.addChild(sprite);
    points.push(frameData[sprite.texture.label].points);
  }
  app.render();
  const animations = {};
  for (const [name, frames] of Object.entries(sheet.data.animations)) {
    const { totalFrames } = PIXI.AnimatedSprite.fromFrames(frames);
    animations[name] = { length: totalFrames, rate: meta.frame_rate, loops: meta.loops[name] };
  }
  return { animations, points };
}

function phaserScript({ shown, key }) {
  return new Promise((resolve) => {
    function preload() {
      this.load.multiatlas(key, "art/phaser.json", "art");
      this.load.animation(`${key}-animations`, "art/phaser.json");
    }
    function create() {
      const points = [];
      for (const { animation, index, x, y } of shown) {
        const name = this.anims.exists(animation) ? animation : `${key}/${animation}`;
        const sprite = this.add.sprite(x, y, key).play({ key: name, startFrame: index });
        sprite.anims.pause();
        points.push(sprite.frame.customData.points);
      }
      const animations = {};
      for (const { key: name, frames, frameRate, repeat } of this.anims.toJSON().anims) {
        const shortName = name.startsWith(`${key}/`) ? name.slice(key.length + 1) : name;
        animations[shortName] = { length: frames.length, rate: frameRate, loops: repeat === -1 };
      }
      this.game.events.once("postrender", () => resolve({ animations, points }));
    }
    const size = { width: innerWidth, height: innerHeight };
    new Phaser.Game({ ...size, backgroundColor: "#ffffff", audio: { noAudio: true }, scene: { preload, create } });
  });
}

const GODOT_PROJECT = `config_version=5
[application]
run/main_scene="res://sheet_probe.tscn"
[rendering]
renderer/rendering_method="gl_compatibility"
`;
const GODOT_SCENE = `[gd_scene format=3]
[ext_resource type="Script" path="res://sheet_probe.gd" id="1"]
[node name="Probe" type="Node2D"]
script = ExtResource("1")
`;

export const ENGINES = {
  PixiJS: (test, page, folder, shown) => run(test, page, folder, "pixi.js/dist/pixi.min.js", pixiScript, shown),
  Phaser: (test, page, folder, shown, key) =>
    run(test, page, folder, "phaser/dist/phaser.min.js", phaserScript, { shown, key }),
  Godot: (test, page, folder, shown) => {
    const project = tempFolder(test);
    cpSync(folder, join(project, "art"), { recursive: true });
    writeFileSync(join(project, "project.godot"), GODOT_PROJECT);
    writeFileSync(join(project, "sheet_probe.tscn"), GODOT_SCENE);
    copyFileSync(new URL("sheet_probe.gd", import.meta.url), join(project, "sheet_probe.gd"));
    return play(test, page, project, { shown });
  },
};
