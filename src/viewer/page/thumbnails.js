// Small pictures of symbols. They are rendered one at a time, and only for the rows that show.

import { request } from "./api.js";
import { html } from "./dom.js";
import { on } from "./store.js";

/** This must match `SIZE` in `../thumbnail.rs`. */
const SIZE = 96;
const MAX_CACHED = 600;

/** @type {Map<string, HTMLCanvasElement>} The canvas of each symbol, by its path. */
const canvases = new Map();
/** @type {Set<string>} The symbols whose canvas is up to date, or is being painted. */
const painted = new Set();
let isPainting = false;

/** @type {(path: string, canvas: HTMLCanvasElement) => Promise<void>} */
async function paint(path, canvas) {
  const svg = await request({ type: "thumbnail", path });
  const context = canvas.getContext("2d");
  if (!svg) return context?.clearRect(0, 0, SIZE, SIZE);
  // Only the pixels are kept, because the SVG may hold whole bitmaps.
  const image = new Image();
  image.src = URL.createObjectURL(new Blob([svg], { type: "image/svg+xml" }));
  try {
    await image.decode();
    context?.clearRect(0, 0, SIZE, SIZE);
    context?.drawImage(image, 0, 0, SIZE, SIZE);
  } finally {
    URL.revokeObjectURL(image.src);
  }
}

/** Paints the thumbnails that are on the screen and are missing or out of date. */
export async function paintThumbnails() {
  if (isPainting) return;
  isPainting = true;
  const next = () => [...canvases].find(([path, canvas]) => !painted.has(path) && canvas.offsetParent);
  for (let entry = next(); entry; entry = next()) {
    const [path, canvas] = entry;
    painted.add(path);
    // A symbol that cannot be rendered keeps an empty thumbnail. Opening it tells why.
    await paint(path, canvas).catch(() => {});
    canvas.ariaBusy = "false";
  }
  isPainting = false;
}

/**
 * Returns the thumbnail of a symbol. It is painted once it is in the page.
 * @param {string} path
 */
export function thumbnail(path) {
  const attributes = { class: "thumbnail", width: SIZE, height: SIZE, "aria-hidden": true, "aria-busy": true };
  const canvas = canvases.get(path) ?? html("canvas", attributes);
  // A map keeps the order of insertion, so the first entry is the one that was shown longest ago.
  canvases.delete(path);
  canvases.set(path, canvas);
  if (canvases.size > MAX_CACHED) {
    const [oldest] = canvases.keys();
    canvases.delete(oldest);
    painted.delete(oldest);
  }
  queueMicrotask(paintThumbnails);
  return canvas;
}

on(["history"], () => {
  painted.clear();
  paintThumbnails();
});
