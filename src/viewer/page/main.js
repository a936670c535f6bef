// Starts the page. Each module listens to the store, in the order of these imports.

import "./layout.js";
import "./stage.js";
import "./screens.js";
import "./overlay.js";
import "./anchors.js";
import "./library.js";
import "./search.js";
import "./keys.js";
import { request } from "./api.js";
import { byId, inputById, toast } from "./dom.js";
import { enterRoot, jumpTo } from "./navigation.js";
import { restoreView, startRemembering, storedView } from "./remembering.js";
import { emit, enqueue, fetchScene, loadMovie, movie, selected, state } from "./store.js";
import { expandTopLevel } from "./tree.js";

/** Shows the view from before a reload, and returns whether that worked. */
async function showStoredView() {
  const view = storedView();
  if (!view) return false;
  try {
    await enterRoot(view.root);
    restoreView(view);
    await fetchScene();
    return true;
  } catch {
    // The view was that of another movie with the same name.
    await loadMovie();
    inputById("reveal").checked = state.reveal;
    return false;
  }
}

async function showFirstView() {
  const { root, frame, holds, selected: path } = movie.start;
  await enterRoot(root);
  if (path) {
    state.frame = frame;
    state.holds = new Map(holds.map((hold) => [hold.path, hold.frame]));
    state.selectedPaths = [path];
  }
  await fetchScene();
  if (path && !selected()) jumpTo(path);
}

await enqueue(async () => {
  await loadMovie();
  byId("title").textContent = movie.name;
  byId("title").title = movie.name;
  document.title = `${movie.name} · swfgeom`;
  emit("history");
  if (!(await showStoredView())) await showFirstView();
  expandTopLevel();
  startRemembering();
  for (const damage of movie.damage) toast(`This file is damaged ${damage}`, true);
});

// The first selection needs to know what scripts do, which can take a second to work out. That starts
// once the picture is painted and nothing else is waiting. If it fails, a later request says why.
await new Promise((painted) => requestAnimationFrame(() => setTimeout(painted)));
await enqueue(async () => {});
request({ type: "analyze-scripts" }).catch(() => {});
