// A slider for the root, and one for the innermost animated clip around the selection.

import { button, byId, html, icon, inputById } from "./dom.js";
import { chainOf, load, movie, on, selected, state } from "./store.js";

/** @import {DisplayObject} from "./api.js" */

const MOST_MARKS = 200;
/** More labels than this cannot be read along the slider, and get a menu. */
const MOST_NAMED_MARKS = 6;
let playing = /** @type {?Slider} */ (null);

class Slider {
  item = /** @type {DisplayObject | undefined} */ (undefined);
  #playButton = button("", () => this.togglePlaying());
  #name = html("span");
  #range = html("input", { type: "range", min: 1 });
  #labels = html("div");
  #menu = html("select", { "aria-label": "Label" });
  #count = html("output");
  #release = button("Release", () => this.#setHold(undefined), {
    class: "quiet",
    title: "Let it follow its parent again",
  });

  /** @param {string} id */
  constructor(id) {
    this.element = byId(id);
    this.element.append(
      this.#playButton,
      this.#name,
      html("div", { class: "scrubber" }, this.#labels, this.#range),
      this.#menu,
      this.#count,
      this.#release,
    );
    this.#range.addEventListener("input", () => this.jump(this.#range.valueAsNumber));
    this.#menu.addEventListener("change", () => this.jump(Number(this.#menu.value)));
  }

  get #isRoot() {
    return this.item?.parent === null;
  }

  get frame() {
    return this.#isRoot ? state.frame : (state.holds.get(this.item?.path ?? "") ?? this.item?.frame ?? 1);
  }

  /** A root plays on for as long as its longest clip, since many have one frame and all the motion inside. */
  get #length() {
    return this.#isRoot ? Math.max(Number(this.#range.max), state.frame) : (this.item?.frames ?? 1);
  }

  /** @param {DisplayObject | undefined} item */
  show(item) {
    const isOther = item?.path !== this.item?.path || item?.symbol !== this.item?.symbol;
    this.item = item;
    this.element.hidden = !item;
    if (!item) return;
    const own =
      this.#isRoot && item.frames === 1
        ? state.scene.objects.reduce((most, { kind, frames }) => Math.max(most, kind === "sprite" ? frames : 1), 1)
        : item.frames;
    this.#range.max = String(isOther ? own : Math.max(own, Number(this.#range.max)));
    this.#range.value = String(this.frame);
    this.#name.textContent = this.#name.title = this.#isRoot
      ? (item.symbol_name ?? "Timeline")
      : (item.name ?? item.step ?? "");
    this.#range.ariaLabel = `Frame of ${this.#name.textContent}`;
    this.#count.textContent = `${this.frame} / ${this.#length}`;
    this.#release.style.visibility = state.holds.has(item.path) ? "visible" : "hidden";
    this.showPlaying();
    if (isOther) this.#showLabels(item);
    this.#menu.selectedIndex = item.labels.findLastIndex(({ frame }) => frame <= this.frame);
  }

  showPlaying() {
    const label = playing === this ? "Pause" : "Play";
    if (this.#playButton.ariaLabel !== label) this.#playButton.replaceChildren(icon(label.toLowerCase()));
    this.#playButton.ariaLabel = label;
  }

  /** @param {DisplayObject} item */
  #showLabels({ labels }) {
    const place = (/** @type {number} */ frame) => (100 * (frame - 1)) / Math.max(1, this.#length - 1);
    const isCrowded = labels.length > MOST_NAMED_MARKS;
    this.#menu.replaceChildren(...(isCrowded ? labels : []).map(({ frame, name }) => new Option(name, String(frame))));
    const marks = labels.slice(0, MOST_MARKS).map(({ frame, name }, index) => {
      const mark = button(isCrowded ? "" : name, () => this.jump(frame), {
        title: `${name} (${frame})`,
        tabindex: isCrowded ? -1 : 0,
      });
      const next = labels[index + 1];
      Object.assign(mark.style, {
        left: `${place(frame)}%`,
        maxWidth: `${(next ? place(next.frame) : 115) - place(frame)}%`,
      });
      return mark;
    });
    this.#labels.replaceChildren(...marks);
  }

  /** @param {number | undefined} frame */
  #setHold(frame) {
    if (frame === undefined) pause();
    if (frame === undefined) state.holds.delete(this.item?.path ?? "");
    else state.holds.set(this.item?.path ?? "", frame);
    return load();
  }

  /** @param {number} frame beyond either end, it wraps around */
  #goTo(frame) {
    const wrapped = ((frame - 1 + this.#length) % this.#length) + 1;
    if (!this.#isRoot) return this.#setHold(wrapped);
    state.frame = wrapped;
    return load();
  }

  /** @param {number} frame */
  jump(frame) {
    pause();
    this.#goTo(frame);
  }

  /** It keeps time, and leaves out the frames that cannot be drawn in time. */
  async togglePlaying() {
    const wasPlaying = playing === this;
    pause();
    if (wasPlaying) return;
    playing = this;
    this.showPlaying();
    const [first, start] = [this.frame, performance.now()];
    for (let shown = 0; playing === this && this.item; await new Promise(requestAnimationFrame)) {
      const due = Math.floor(((performance.now() - start) / 1000) * (movie.frame_rate || 1));
      if (due > shown) await this.#goTo(first + (shown = due));
    }
  }
}

export const rootSlider = new Slider("root-timeline");
const clipSlider = new Slider("clip-timeline");

export function pause() {
  const slider = playing;
  playing = null;
  slider?.showPlaying();
}

on(["scene", "selection"], () => {
  rootSlider.show(state.scene.objects[0]);
  // While it is scrubbed, the selection may be on none of its frames.
  const kept = state.selectedPath && !selected() ? state.byPath.get(clipSlider.item?.path ?? "") : undefined;
  const held = [...state.holds.keys()].map((path) => state.byPath.get(path)).findLast(Boolean);
  clipSlider.show(chainOf(selected()).findLast(({ frames }) => frames > 1) ?? kept ?? held);
});
byId("stops").addEventListener("change", () => {
  state.stops = inputById("stops").checked;
  load();
});
