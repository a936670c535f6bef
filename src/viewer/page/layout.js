// The side panels, which collapse in a small window, and the theme.

import { byId, inputById } from "./dom.js";

const isNarrow = matchMedia("(max-width: 1150px)");
const isVeryNarrow = matchMedia("(max-width: 760px)");

/** @type {(side: "left" | "right", isOpen: boolean) => void} */
function setPanelOpen(side, isOpen) {
  byId(`${side}-panel`).hidden = !isOpen;
  byId(`toggle-${side}`).ariaExpanded = String(isOpen);
}

/** Opens the panel that has the search field, and puts the cursor there. */
export function focusSearch() {
  setPanelOpen("left", true);
  if (inputById("tab-stage").checked) byId("tab-objects").click();
  inputById("search").select();
}

/** @type {(query: MediaQueryList, apply: (matches: boolean) => void) => void} */
function follow(query, apply) {
  apply(query.matches);
  query.addEventListener("change", () => apply(query.matches));
}

follow(isNarrow, (matches) => setPanelOpen("left", !matches));
follow(isVeryNarrow, (matches) => setPanelOpen("right", !matches));
for (const side of /** @type {const} */ (["left", "right"])) {
  byId(`toggle-${side}`).addEventListener("click", () => setPanelOpen(side, Boolean(byId(`${side}-panel`).hidden)));
}

byId("theme").addEventListener("click", () => {
  const { dataset } = document.documentElement;
  const isDark = dataset.theme ? dataset.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  dataset.theme = isDark ? "light" : "dark";
});
