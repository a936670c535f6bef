// Asks which of several movies to open.

import { button, byId, html, inputById } from "../../../src/viewer/page/dom.js";
import { showScreen } from "./screens.js";

/** @import {DroppedFile} from "./files.js" */

/** @param {number} bytes */
const sizeText = (bytes) => (bytes < 1e6 ? `${Math.ceil(bytes / 1e3)} kB` : `${(bytes / 1e6).toFixed(1)} MB`);

/**
 * @param {DroppedFile[]} movies
 * @param {(movie: DroppedFile) => void} onChoice
 */
export function showChooser(movies, onChoice) {
  const rows = movies.map((movie) => {
    const row = button("", () => onChoice(movie), { title: movie.path });
    row.append(html("span", {}, movie.path), html("small", {}, sizeText(movie.file.size)));
    return row;
  });
  byId("chooser-title").textContent = `Which of these ${movies.length} movies do you want to open?`;
  byId("movies").replaceChildren(...rows);
  inputById("movie-filter").value = "";
  showScreen("chooser");
  byId("movie-filter").focus();
}

byId("movie-filter").addEventListener("input", () => {
  const wanted = inputById("movie-filter").value.toLowerCase();
  for (const row of byId("movies").querySelectorAll("button")) row.hidden = !row.title.toLowerCase().includes(wanted);
});
byId("cancel-choice").addEventListener("click", () => showScreen("start"));
