// Plays the output of `swfgeom export --to json` on a canvas.
// Tints, filters and nine-slice scaling are not supported, and a blend mode under a mask blends only
// with the other objects under that mask.

/**
 * @typedef {{frame: number, symbol: ?number, matrix: number[], multiply: number[], visible: boolean,
 *   blend_mode: string, ratio: number}} Key
 * @typedef {{depth: number, first: number, last: number, clip_depth: ?number, survives_loop: boolean, keys: Key[]}} Track
 * @typedef {{ratio: number, file: string, mask_file: ?string, origin: number[], size: number[], scale: number}} Art
 * @typedef {{kind: string, frames: number, loops: boolean, stops: number[], bounds: ?number[], art: Art[], tracks: Track[]}} Clip
 * @typedef {{track: Track, key: Key, age: number}} Child
 * @typedef {CanvasRenderingContext2D} Context
 */

/** @type {{root: number, stage: number[], background: ?string, frame_rate: number, obey_stops: boolean, symbols: Record<number, Clip>}} */
const movie = await (await fetch("timeline.json")).json();
/** @type {Record<string, GlobalCompositeOperation>} */
const BLEND_MODES = { add: "lighter", multiply: "multiply", screen: "screen", lighten: "lighten", darken: "darken" };
const ALPHA = 3;

/** @type {Map<?string, HTMLImageElement>} */
const images = new Map();
const loading = [];
for (const symbol of Object.values(movie.symbols)) {
  for (const art of symbol.art) {
    loading.push(loadImage(art.file));
    if (art.mask_file) loading.push(loadImage(art.mask_file));
  }
}
await Promise.all(loading);

/**
 * Adds a file to `images`. The promise resolves when the file has loaded or failed.
 * @param {string} file
 */
function loadImage(file) {
  const image = new Image();
  images.set(file, image);
  return new Promise((resolve) => {
    image.onload = resolve;
    image.onerror = resolve;
    image.src = file;
  });
}

/**
 * Returns the frame on which a clip stops, or null if it loops forever.
 * @param {Clip} clip
 */
function stopFrame(clip) {
  if (clip.kind === "button") return 1;
  if (movie.obey_stops && clip.stops.length > 0) return clip.stops[0];
  return clip.loops ? null : clip.frames;
}

/**
 * Yields the display list of a clip that was placed `age` ticks ago, in depth order.
 * @param {Clip} clip
 * @param {number} age
 */
function* children(clip, age) {
  const stop = stopFrame(clip);
  const frame = stop === null ? (age % clip.frames) + 1 : Math.min(age + 1, stop);
  const hasLooped = stop === null && age >= clip.frames;
  for (const track of clip.tracks.filter(({ first, last }) => first <= frame && frame <= last)) {
    let childAge = hasLooped ? frame - track.first : age - track.first + 1;
    if (hasLooped && track.survives_loop) {
      // The track continues the instance that was at its depth on the last frame.
      const previous = clip.tracks.findLast(({ depth }) => depth === track.depth) ?? track;
      childAge = previous === track ? age : clip.frames - previous.first + frame;
    }
    const key = track.keys.findLast((candidate) => candidate.frame <= frame) ?? track.keys[0];
    yield { track, key, age: childAge };
  }
}

/**
 * Draws one display object and its children. With `asMask`, it draws their silhouettes.
 * @param {Context} context
 * @param {Key} key
 * @param {number} age
 * @param {boolean} asMask
 */
function draw(context, key, age, asMask) {
  const clip = key.symbol === null ? null : movie.symbols[key.symbol];
  if (!clip || !(key.visible || asMask)) return;
  context.save();
  context.setTransform(context.getTransform().multiply(new DOMMatrix(key.matrix)));
  if (!asMask) {
    context.globalAlpha *= Math.max(0, Math.min(1, key.multiply[ALPHA]));
    context.globalCompositeOperation = BLEND_MODES[key.blend_mode] ?? context.globalCompositeOperation;
  }
  const art = clip.art.findLast(({ ratio }) => ratio <= key.ratio);
  const image = art && images.get(asMask ? art.mask_file : art.file);
  if (art && image) {
    context.scale(1 / art.scale, 1 / art.scale);
    context.drawImage(image, -art.origin[0], -art.origin[1], art.size[0], art.size[1]);
  }
  drawAll(context, [...children(clip, age)], asMask);
  context.restore();
}

/**
 * Draws a display list and applies its masks. This empties the array.
 * @param {Context} context
 * @param {Child[]} remaining in depth order
 * @param {boolean} asMask
 */
function drawAll(context, remaining, asMask) {
  while (remaining.length > 0) {
    const child = /** @type {Child} */ (remaining.shift());
    const clipDepth = child.track.clip_depth;
    if (clipDepth === null) {
      draw(context, child.key, child.age, asMask);
      continue;
    }
    if (isEmptyClip(child)) continue;
    const maskedCount = remaining.filter(({ track }) => track.depth <= clipDepth).length;
    const layer = createLayer(context);
    drawAll(layer, remaining.splice(0, maskedCount), asMask);
    const mask = createLayer(context);
    draw(mask, child.key, child.age, true);
    composite(layer, mask, "destination-in");
    composite(context, layer, context.globalCompositeOperation);
  }
}

/**
 * Returns whether a child is a sprite or a button with nothing in it. As a mask, it masks nothing.
 * @param {Child} child
 */
function isEmptyClip({ key, age }) {
  const clip = key.symbol === null ? null : movie.symbols[key.symbol];
  if (clip?.kind !== "sprite" && clip?.kind !== "button") return false;
  return [...children(clip, age)].length === 0;
}

/**
 * Creates an empty canvas with the same size and transform as `context`.
 * @param {Context} context
 */
function createLayer(context) {
  const layer = contextOf(/** @type {HTMLCanvasElement} */ (context.canvas.cloneNode()));
  layer.setTransform(context.getTransform());
  return layer;
}

/**
 * Draws a layer onto `context`, pixel for pixel.
 * @param {Context} context
 * @param {Context} layer
 * @param {GlobalCompositeOperation} operation
 */
function composite(context, layer, operation) {
  context.save();
  context.resetTransform();
  context.globalCompositeOperation = operation;
  context.drawImage(layer.canvas, 0, 0);
  context.restore();
}

/** @param {?HTMLCanvasElement} canvas */
const contextOf = (canvas) => /** @type {Context} */ (canvas?.getContext("2d"));

// The main timeline has the id 0 and is shown on its stage. Any other symbol is shown in its bounds.
const root = movie.symbols[movie.root];
const [x0, y0, x1, y1] = movie.root !== 0 && root.bounds ? root.bounds : movie.stage;
const stage = contextOf(document.querySelector("canvas"));
stage.canvas.width = Math.ceil(x1 - x0);
stage.canvas.height = Math.ceil(y1 - y0);
stage.translate(-x0, -y0);
const fixedFrame = Number(new URLSearchParams(location.search).get("frame"));

requestAnimationFrame(function render(time) {
  stage.fillStyle = movie.background ?? "#fff";
  stage.fillRect(x0, y0, stage.canvas.width, stage.canvas.height);
  const age = fixedFrame ? fixedFrame - 1 : Math.floor((time / 1000) * movie.frame_rate);
  drawAll(stage, [...children(root, age)], false);
  stage.canvas.dataset.frame = String(age + 1);
  if (!fixedFrame) requestAnimationFrame(render);
});
