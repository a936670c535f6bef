// A list that makes elements only for the rows in sight, so that thousands cost nothing.

import { html } from "./dom.js";

const ROW_HEIGHT = 26;

/** @template T */
export class List {
  /** @type {T[]} */
  entries = [];
  #sheet = html("div", { role: "presentation" });

  /**
   * @param {HTMLElement} element
   * @param {(entry: T) => HTMLElement} makeRow
   */
  constructor(element, makeRow) {
    this.element = element;
    this.makeRow = makeRow;
    element.append(this.#sheet);
    element.addEventListener("scroll", () => this.draw());
    new ResizeObserver(() => this.draw()).observe(element);
  }

  /** @param {T[]} entries */
  show(entries) {
    this.entries = entries;
    this.#sheet.style.height = `${entries.length * ROW_HEIGHT}px`;
    this.draw();
  }

  draw() {
    const first = Math.floor(this.element.scrollTop / ROW_HEIGHT);
    const rows = this.entries
      .slice(first, first + Math.ceil(this.element.clientHeight / ROW_HEIGHT) + 1)
      .map((entry, offset) => {
        const row = this.makeRow(entry);
        row.id = `${this.element.id}-${first + offset}`;
        row.style.top = `${(first + offset) * ROW_HEIGHT}px`;
        return row;
      });
    this.#sheet.replaceChildren(...rows);
    this.element.setAttribute("aria-activedescendant", rows.find((row) => row.ariaSelected === "true")?.id ?? "");
  }

  /** @param {T | undefined} entry */
  scrollTo(entry) {
    const top = entry ? this.entries.indexOf(entry) * ROW_HEIGHT : -1;
    if (top >= 0)
      this.element.scrollTop = Math.min(
        top,
        Math.max(this.element.scrollTop, top + ROW_HEIGHT - this.element.clientHeight),
      );
    this.draw();
  }

  /**
   * @param {MouseEvent} event
   * @returns {T | undefined}
   */
  entryAt(event) {
    return this.entries[Math.floor((event.clientY - this.#sheet.getBoundingClientRect().top) / ROW_HEIGHT)];
  }

  /**
   * The entry that a key leads to, if it is one that moves through a list.
   * @param {KeyboardEvent} event
   * @param {T | undefined} current
   * @returns {T | undefined}
   */
  entryAfter(event, current) {
    /** @type {Record<string, number>} */
    const steps = { ArrowDown: 1, ArrowUp: -1, PageDown: 15, PageUp: -15, Home: -Infinity, End: Infinity };
    const index = (current ? this.entries.indexOf(current) : -1) + steps[event.key];
    return this.entries[Math.max(0, Math.min(this.entries.length - 1, index))];
  }
}
