// The list of changes, and saving it.

import { button, byId, html, inputById, toast } from "./dom.js";
import { call, change, complain, inTurn, movie, on, select, state } from "./store.js";

let savedRevision = Number(sessionStorage.getItem(location.pathname) ?? movie.startRevision);

const isUnsaved = () => state.edits.revision !== savedRevision;

export function showChanges() {
  const { changes, canRedo } = state.edits;
  const list = byId("change-list");
  list.replaceChildren(
    ...changes.map(({ text, path }) =>
      html(
        "li",
        {},
        button(text, () => state.byPath.has(path) && select(path), {}),
      ),
    ),
  );
  list.scrollTop = list.scrollHeight;
  for (const id of ["undo", "copy"]) inputById(id).disabled = changes.length === 0;
  for (const id of ["save-patch", "save-movie"]) inputById(id).disabled = changes.length === 0 && !isUnsaved();
  inputById("redo").disabled = !canRedo;
  byId("unsaved").hidden = !isUnsaved();
}

/**
 * To the file that the command line named, or else as a download.
 * @param {"save-patch" | "save-movie"} what
 */
export const save = (what) =>
  inTurn(async () => {
    const response = await call(what);
    let name = what === "save-movie" ? movie.outputName : `${movie.name.replace(/\.[^.]*$/, "")}.toml`;
    if (response.headers.get("content-type") === "application/json") {
      name = (await response.json()).saved;
    } else {
      const href = URL.createObjectURL(await response.blob());
      html("a", { href, download: name }).click();
      setTimeout(() => URL.revokeObjectURL(href), 60_000);
    }
    savedRevision = state.edits.revision;
    sessionStorage.setItem(location.pathname, String(savedRevision));
    toast(`Saved ${name}`);
    showChanges();
  });

on(["edits"], showChanges);
byId("undo").addEventListener("click", () => change("undo"));
byId("redo").addEventListener("click", () => change("redo"));
byId("save-patch").addEventListener("click", () => save("save-patch"));
byId("save-movie").addEventListener("click", () => save("save-movie"));
byId("copy").addEventListener("click", () =>
  navigator.clipboard.writeText(state.edits.commands).then(() => toast("Copied the commands"), complain),
);
addEventListener("beforeunload", (event) => (isUnsaved() || state.pending > 0) && event.preventDefault());
