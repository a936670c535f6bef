// Plays the output of `swfgeom export --to json` on a canvas.
// Filters and nine-slice scaling are not supported, and a blend mode under a mask blends only with
// the other objects under that mask.

/**
 * @typedef {{multiply: number[], add: number[]}} Tint
 * @typedef {Tint & {frame: number, symbol: ?number, matrix: number[], visible: boolean, blend_mode: string,
 *   ratio: number}} Key
 * @typedef {{depth: number, first: number, last: number, clip_depth: ?number, survives_loop: boolean, keys: Key[]}} Track
 * @typedef {{ratio: number, file: string, mask_file: ?string, origin: number[], size: number[], scale: number,
 *   smooth?: boolean}} Art
 * @typedef {{frame: number, to: number, plays: boolean, runs_script: boolean}} Jump
 * @typedef {{kind: string, frames: number, loops: boolean, stops: number[], jumps?: Jump[], bounds: ?number[],
 *   art: Art[], tracks: Track[]}} Clip
 * @typedef {{frame: number, plays: boolean, children: Child[]}} Instance
 * @typedef {{track: Track, key: Key, instance: ?Instance}} Child
 * @typedef {CanvasRenderingContext2D} Context
 */

/** @type {{root: number, stage: number[], background: ?string, frame_rate: number, obey_stops: boolean, symbols: Record<number, Clip>}} */
const movie = await (await fetch("timeline.json")).json();
/** @type {Record<string, GlobalCompositeOperation>} */
const BLEND_MODES = { add: "lighter", multiply: "multiply", screen: "screen", lighten: "lighten", darken: "darken" };
const ALPHA = 3;
const CHANNELS = 4;
/** @type {Tint} */
const NO_TINT = { multiply: [1, 1, 1, 1], add: [0, 0, 0, 0] };
/** The tinted copies of images are dropped when there are more than this many. */
const MAX_TINTED_IMAGES = 512;
/** After a stall, the player catches up by at most this many frames. */
const MAX_CATCH_UP_FRAMES = 4;

/** @type {Map<?string, HTMLImageElement>} */
const images = new Map();
/** @type {Map<string, HTMLCanvasElement>} */
const tintedImages = new Map();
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
  // The steps of a shape tween can share a file.
  if (images.has(file)) return null;
  const image = new Image();
  images.set(file, image);
  return new Promise((resolve) => {
    image.onload = resolve;
    image.onerror = resolve;
    image.src = file;
  });
}

/** @param {Key} key */
const symbolOf = (key) => (key.symbol === null ? null : movie.symbols[key.symbol]);

/**
 * Advances an instance and everything inside it by one tick. Given null, it creates the instance.
 * @param {Clip} clip
 * @param {?Instance} previous
 * @returns {Instance}
 */
function tick(clip, previous) {
  const instance = previous ?? { frame: 0, plays: clip.kind !== "button", children: [] };
  if (!previous || (instance.plays && (instance.frame < clip.frames || clip.loops))) {
    moveTo(clip, instance, (instance.frame % clip.frames) + 1);
    if (movie.obey_stops) runScripts(clip, instance);
  }
  for (const child of instance.children) {
    const symbol = symbolOf(child.key);
    if (symbol?.kind === "sprite" || symbol?.kind === "button") child.instance = tick(symbol, child.instance);
  }
  return instance;
}

/**
 * Moves a playhead to a frame, and keeps the children that continue there.
 * @param {Clip} clip
 * @param {Instance} instance
 * @param {number} frame
 */
function moveTo(clip, instance, frame) {
  const previous = new Map(instance.children.map((child) => [child.track.depth, child]));
  instance.children = [];
  for (const track of clip.tracks.filter(({ first, last }) => first <= frame && frame <= last)) {
    const key = track.keys.findLast((candidate) => candidate.frame <= frame) ?? track.keys[0];
    const old = previous.get(track.depth);
    const isKept =
      frame < instance.frame ? old?.key.symbol === key.symbol && old.key.ratio === key.ratio : old?.track === track;
    instance.children.push({ track, key, instance: old && isKept ? old.instance : null });
  }
  instance.frame = frame;
}

/**
 * Obeys the stop or the jump of the current frame, and of each frame that it jumps to.
 * @param {Clip} clip
 * @param {Instance} instance
 */
function runScripts(clip, instance) {
  const visited = new Set();
  while (!visited.has(instance.frame) && !clip.stops.includes(instance.frame)) {
    visited.add(instance.frame);
    const jump = clip.jumps?.find(({ frame }) => frame === instance.frame);
    if (!jump) return;
    moveTo(clip, instance, jump.to);
    instance.plays = jump.plays;
    if (!jump.runs_script) return;
  }
  instance.plays = false;
}

/**
 * Returns the colour transform that applies `inner` and then `outer`.
 * @param {Tint} outer
 * @param {Tint} inner
 * @returns {Tint}
 */
function combine(outer, inner) {
  return {
    multiply: outer.multiply.map((factor, channel) => factor * inner.multiply[channel]),
    add: outer.add.map((offset, channel) => offset + outer.multiply[channel] * inner.add[channel]),
  };
}

/**
 * Returns a copy of an image with a colour transform applied.
 * @param {HTMLImageElement} image
 * @param {Tint} tint
 */
function tinted(image, { multiply, add }) {
  const name = `${image.src} ${multiply} ${add}`;
  const cached = tintedImages.get(name);
  if (cached) return cached;
  if (tintedImages.size >= MAX_TINTED_IMAGES) tintedImages.clear();
  const canvas = Object.assign(document.createElement("canvas"), { width: image.width, height: image.height });
  const context = contextOf(canvas);
  context.drawImage(image, 0, 0);
  const pixels = context.getImageData(0, 0, image.width, image.height);
  for (let index = 0; index < pixels.data.length; index++) {
    const channel = index % CHANNELS;
    // An offset on alpha must not fill the empty pixels around the art.
    const offset = channel === ALPHA ? (add[ALPHA] * pixels.data[index]) / 255 : add[channel];
    pixels.data[index] = pixels.data[index] * multiply[channel] + offset;
  }
  context.putImageData(pixels, 0, 0);
  tintedImages.set(name, canvas);
  return canvas;
}

/**
 * Draws the image of a shape, text or bitmap.
 * @param {Context} context
 * @param {Art} art
 * @param {?Tint} tint null draws its silhouette
 */
function drawArt(context, art, tint) {
  const image = images.get(tint ? art.file : art.mask_file);
  if (!image?.naturalWidth) return;
  /** @type {CanvasImageSource} */
  let source = image;
  if (tint) {
    // The canvas can fade an image by itself. Anything more needs a copy.
    const alpha = Math.max(0, Math.min(1, tint.multiply[ALPHA]));
    const fades = tint.add[ALPHA] === 0 && tint.multiply[ALPHA] <= 1;
    const rest = fades ? { multiply: [...tint.multiply.slice(0, ALPHA), 1], add: tint.add } : tint;
    if (fades) context.globalAlpha = alpha;
    if (rest.multiply.some((factor) => factor !== 1) || rest.add.some(Boolean)) source = tinted(image, rest);
  }
  context.imageSmoothingEnabled = art.smooth ?? true;
  context.imageSmoothingQuality = "medium";
  context.scale(1 / art.scale, 1 / art.scale);
  context.drawImage(source, -art.origin[0], -art.origin[1], art.size[0], art.size[1]);
}

/**
 * Draws one display object and its children.
 * @param {Context} context
 * @param {Child} child
 * @param {?Tint} outerTint the colour transform of its ancestors; null draws silhouettes
 */
function draw(context, { key, instance }, outerTint) {
  const clip = symbolOf(key);
  if (!clip || !(key.visible || !outerTint)) return;
  context.save();
  context.setTransform(context.getTransform().multiply(new DOMMatrix(key.matrix)));
  const tint = outerTint && combine(outerTint, key);
  if (tint) context.globalCompositeOperation = BLEND_MODES[key.blend_mode] ?? context.globalCompositeOperation;
  const art = clip.art.findLast(({ ratio }) => ratio <= key.ratio);
  if (art) drawArt(context, art, tint);
  if (instance) drawAll(context, [...instance.children], tint);
  context.restore();
}

/**
 * Draws a display list and applies its masks. This empties the array.
 * @param {Context} context
 * @param {Child[]} remaining in depth order
 * @param {?Tint} tint
 */
function drawAll(context, remaining, tint) {
  while (remaining.length > 0) {
    const child = /** @type {Child} */ (remaining.shift());
    const clipDepth = child.track.clip_depth;
    if (clipDepth === null) {
      draw(context, child, tint);
      continue;
    }
    // A mask that is a clip with nothing in it masks nothing.
    if (child.instance?.children.length === 0) continue;
    const maskedCount = remaining.filter(({ track }) => track.depth <= clipDepth).length;
    const layer = createLayer(context);
    drawAll(layer, remaining.splice(0, maskedCount), tint);
    const mask = createLayer(context);
    draw(mask, child, null);
    composite(layer, mask, "destination-in");
    composite(context, layer, context.globalCompositeOperation);
  }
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

const rootInstance = tick(root, null);
let shownFrame = 1;

requestAnimationFrame(function render(time) {
  const dueFrame = fixedFrame || Math.floor((time / 1000) * movie.frame_rate) + 1;
  if (!fixedFrame) shownFrame = Math.max(shownFrame, dueFrame - MAX_CATCH_UP_FRAMES);
  for (; shownFrame < dueFrame; shownFrame++) tick(root, rootInstance);
  stage.fillStyle = movie.background ?? "#fff";
  stage.fillRect(x0, y0, stage.canvas.width, stage.canvas.height);
  drawAll(stage, [...rootInstance.children], NO_TINT);
  stage.canvas.dataset.frame = String(shownFrame);
  if (!fixedFrame) requestAnimationFrame(render);
});
