// Starts the page. Each module listens to the store, in the order of these imports.

import "./stage.js";
import "./screens.js";
import "./overlay.js";
import "./library.js";
import "./keys.js";
import { showChanges } from "./changes.js";
import { byId, toast } from "./dom.js";
import { loadScene, movie } from "./store.js";
import { expandTopLevel } from "./tree.js";

byId("theme").addEventListener("click", () => {
  const { dataset } = document.documentElement;
  const isDark = dataset.theme ? dataset.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  dataset.theme = isDark ? "light" : "dark";
});

byId("title").textContent = movie.name;
document.title = `${movie.name} · swfgeom`;
showChanges();
await loadScene();
expandTopLevel();
for (const damage of movie.damage) toast(`This file is damaged ${damage}`, true);
