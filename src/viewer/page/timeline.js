// A slider for the root, and one for the innermost animated clip around the selection.

import { currentZoom } from "./camera.js";
import { button, byId, clamp, html, icon, inputById, toast } from "./dom.js";
import { withoutPackage } from "./labels.js";
import { setReveal } from "./navigation.js";
import { needsPreloading, preload } from "./picture.js";
import { enqueue, lineageOf, loadScene, movie, on, selected, state } from "./store.js";

/** @import {DisplayObject} from "./api.js" */

const MAX_MARKS = 200;
/** With more labels than this, their names do not fit along the slider, and are put in a menu. */
const MAX_NAMED_MARKS = 6;
/** The name of a last label beyond this percentage of the slider's width is written to the left of its mark. */
const LATE_LABEL_PERCENT = 88;
let playing = /** @type {?Slider} */ (null);

/** Returns the frame count of the longest sprite in the scene. */
function longestClip() {
  let longest = 1;
  for (const { kind, frames } of state.scene.objects) {
    if (kind === "sprite") longest = Math.max(longest, frames);
  }
  return longest;
}

/** Revealing holds every nested clip still, so it has to end before they can play. */
function stopRevealing() {
  if (!state.reveal) return;
  setReveal(false);
  toast("Reveal is off now, so that the nested clips play");
}

class Slider {
  object = /** @type {DisplayObject | undefined} */ (undefined);
  #playButton = button("", () => this.togglePlaying());
  #name = html("span");
  #range = html("input", { type: "range", min: 1 });
  #labels = html("div");
  #menu = html("select", { "aria-label": "Label" });
  #number = html("input", { type: "number", min: 1, step: 1 });
  #count = html("output");
  #release = button("Release", () => this.#setHold(undefined), {
    class: "quiet release",
    title: "Stop holding this clip on one frame",
  });

  /** @param {string} id */
  constructor(id) {
    this.element = byId(id);
    this.element.append(
      this.#playButton,
      this.#name,
      html("div", { class: "scrubber" }, this.#labels, this.#range),
      this.#menu,
      html("div", { class: "frame-number" }, this.#number, this.#count),
      this.#release,
    );
    this.#range.addEventListener("input", () => this.jump(this.#range.valueAsNumber));
    this.#number.addEventListener("focus", pause);
    this.#number.addEventListener("change", () => this.#jumpToTyped());
    this.#menu.addEventListener("change", () => this.jump(Number(this.#menu.value)));
  }

  get #isRoot() {
    return this.object?.parent === null;
  }

  get frame() {
    return this.#isRoot ? state.frame : (state.holds.get(this.object?.path ?? "") ?? this.object?.frame ?? 1);
  }

  get #length() {
    return this.#isRoot ? Math.max(Number(this.#range.max), state.frame) : (this.object?.frames ?? 1);
  }

  /** @param {DisplayObject | undefined} object */
  show(object) {
    const isNewClip = object?.path !== this.object?.path || object?.symbol !== this.object?.symbol;
    this.object = object;
    this.element.hidden = !object;
    if (!object) return;
    // Many roots have one frame, with all the motion in nested clips. They play as long as the longest of those.
    const frameCount = this.#isRoot && object.frames === 1 ? longestClip() : object.frames;
    this.#range.max = String(isNewClip ? frameCount : Math.max(frameCount, Number(this.#range.max)));
    this.#range.value = String(this.frame);
    const name = this.#isRoot ? withoutPackage(object.symbol_name ?? "Timeline") : (object.name ?? object.step ?? "");
    this.#name.textContent = name;
    this.#name.title = name;
    this.#range.ariaLabel = `Frame of ${name}`;
    this.#number.ariaLabel = `Frame number of ${name}`;
    this.#showNumber();
    this.#count.textContent = `/ ${this.#length}`;
    this.#release.classList.toggle("unused", !state.holds.has(object.path));
    this.showPlaying();
    if (isNewClip) this.#showLabels(object);
    this.#menu.selectedIndex = object.labels.findLastIndex(({ frame }) => frame <= this.frame);
  }

  #showNumber() {
    const isBeingTyped = this.#number === document.activeElement && this.#number.value !== this.#number.defaultValue;
    if (isBeingTyped) return;
    this.#number.defaultValue = String(this.frame);
    this.#number.value = String(this.frame);
  }

  #jumpToTyped() {
    const typed = Math.round(this.#number.valueAsNumber);
    if (Number.isFinite(typed)) this.jump(clamp(typed, 1, this.#length));
    this.#number.defaultValue = this.#number.value;
    this.#showNumber();
  }

  showPlaying() {
    const label = playing === this ? "Pause" : "Play";
    if (this.#playButton.ariaLabel !== label) this.#playButton.replaceChildren(icon(label.toLowerCase()));
    this.#playButton.ariaLabel = label;
  }

  /** @param {DisplayObject} object */
  #showLabels({ labels }) {
    const percentAt = (/** @type {number} */ frame) => (100 * (frame - 1)) / Math.max(1, this.#length - 1);
    const isCrowded = labels.length > MAX_NAMED_MARKS;
    this.#menu.replaceChildren(...(isCrowded ? labels : []).map(({ frame, name }) => new Option(name, String(frame))));
    const marks = labels.slice(0, MAX_MARKS).map(({ frame, name }, index) => {
      const mark = button(isCrowded ? "" : name, () => this.jump(frame), {
        title: `${name} (${frame})`,
        tabindex: isCrowded ? -1 : 0,
      });
      const next = labels[index + 1];
      const start = percentAt(frame);
      const freeBefore = start - percentAt(labels[index - 1]?.frame ?? 1);
      if (!next && start > LATE_LABEL_PERCENT && freeBefore > 2 * (100 - LATE_LABEL_PERCENT)) {
        mark.classList.add("late");
        Object.assign(mark.style, { right: `${100 - start}%`, maxWidth: `${freeBefore / 2}%` });
      } else {
        Object.assign(mark.style, { left: `${start}%`, maxWidth: `${(next ? percentAt(next.frame) : 100) - start}%` });
      }
      return mark;
    });
    this.#labels.replaceChildren(...marks);
  }

  /** @param {number | undefined} frame */
  #setHold(frame) {
    const path = this.object?.path ?? "";
    if (frame === undefined) {
      pause();
      state.holds.delete(path);
    } else {
      state.holds.set(path, frame);
    }
    return loadScene();
  }

  /** @param {number} frame A frame beyond either end wraps around. */
  #goTo(frame) {
    const wrapped = ((frame - 1 + this.#length) % this.#length) + 1;
    if (!this.#isRoot) return this.#setHold(wrapped);
    state.frame = wrapped;
    return loadScene();
  }

  /** @param {number} frame */
  jump(frame) {
    pause();
    // A root of one frame has all its motion in the nested clips.
    if (this.#isRoot && this.object?.frames === 1) stopRevealing();
    this.#goTo(frame);
  }

  /** Plays at the movie's frame rate, or pauses. Frames that cannot be rendered in time are skipped. */
  async togglePlaying() {
    const wasPlaying = playing === this;
    pause();
    if (wasPlaying) return;
    if (this.#isRoot) stopRevealing();
    playing = this;
    state.isPlaying = true;
    this.showPlaying();
    const firstFrame = this.frame;
    const startTime = performance.now();
    let framesShown = 0;
    while (playing === this && this.object) {
      const seconds = (performance.now() - startTime) / 1000;
      const framesDue = Math.floor(seconds * (movie.frame_rate || 1));
      if (framesDue > framesShown) {
        framesShown = framesDue;
        await this.#goTo(firstFrame + framesDue);
      }
      await new Promise(requestAnimationFrame);
    }
  }
}

export const rootSlider = new Slider("root-timeline");
const clipSlider = new Slider("clip-timeline");

export function pause() {
  const slider = playing;
  playing = null;
  state.isPlaying = false;
  slider?.showPlaying();
  if (slider) loadScene();
}

on(["scene", "selection"], () => {
  rootSlider.show(state.scene.objects[0]);
  // The selected object may be missing from the frame that a clip is scrubbed to. The slider then keeps its clip.
  const previous =
    state.selectedPaths.length > 0 && !selected() ? state.byPath.get(clipSlider.object?.path ?? "") : undefined;
  const held = [...state.holds.keys()].map((path) => state.byPath.get(path)).findLast(Boolean);
  clipSlider.show(lineageOf(selected()).findLast(({ frames }) => frames > 1) ?? previous ?? held);
});
on(["scene"], () => {
  if (!needsPreloading()) return;
  enqueue(async () => {
    // The picture is painted first.
    await new Promise((resolve) => setTimeout(resolve));
    await preload(currentZoom());
  });
});
on(["jump"], pause);
byId("stops").addEventListener("change", () => {
  state.stops = inputById("stops").checked;
  loadScene();
});
