// Collects the files that are dropped or picked, and tells movies, patches and the rest apart.

/** @typedef {{path: string, file: File}} DroppedFile The path includes the folder that was dropped, if any. */

const MOVIE = /\.(swf|gfx|redswf)$/i;
const PATCH = /\.toml$/i;
const IMAGE = /\.(dds|tga|png|jpe?g|gif)$/i;
const FONT = /\.(ttf|otf|ttc)$/i;
/** A folder with more entries than this was dropped by mistake, and listing it would take minutes. */
const MAX_ENTRIES = 200_000;

/** @param {string} path */
const isKnown = (path) => [MOVIE, PATCH, IMAGE, FONT].some((kind) => kind.test(path));

/** @param {DroppedFile} dropped */
const isInFolder = ({ path }) => path.includes("/");

/** @param {Iterable<File>} files The files of an `<input>`. */
export const pickedFiles = (files) => [...files].map((file) => ({ path: file.webkitRelativePath || file.name, file }));

/**
 * Gives an entry the interface of a handle, so that one function can walk either.
 * @param {FileSystemEntry} entry
 * @returns {DroppedHandle}
 */
function handleOf(entry) {
  return {
    kind: entry.isDirectory ? "directory" : "file",
    name: entry.name,
    getFile: () => new Promise((resolve, reject) => /** @type {FileSystemFileEntry} */ (entry).file(resolve, reject)),
    async *values() {
      const reader = /** @type {FileSystemDirectoryEntry} */ (entry).createReader();
      for (;;) {
        /** @type {FileSystemEntry[]} */
        const batch = await new Promise((resolve, reject) => reader.readEntries(resolve, reject));
        if (batch.length === 0) return;
        yield* batch.map(handleOf);
      }
    },
  };
}

/**
 * Lists the files below a folder that swfgeom has a use for, without reading them.
 * @param {DroppedHandle} top
 */
async function filesBelow(top) {
  /** @type {DroppedFile[]} */
  const files = [];
  const found = [{ path: top.name, handle: top }];
  // The list grows while it is walked.
  for (const { path, handle } of found) {
    try {
      if (handle.kind === "directory") {
        for await (const child of handle.values()) found.push({ path: `${path}/${child.name}`, handle: child });
      } else if (isKnown(path)) {
        files.push({ path, file: await handle.getFile() });
      }
    } catch (cause) {
      throw unreadable(path, cause);
    }
    if (found.length > MAX_ENTRIES) throw new Error(`${top.name}: it has too many files. Drop a folder inside it.`);
  }
  return files;
}

/** @type {(path: string, cause?: unknown) => Error} */
const unreadable = (path, cause) =>
  new Error(`${path}: the browser cannot read it by dropping. Use “Choose a folder…” instead.`, { cause });

/**
 * @param {DataTransferItem} item
 * @returns {Promise<DroppedFile[]>}
 */
async function filesOf(item) {
  const entry = item.webkitGetAsEntry();
  if (!entry?.isDirectory) {
    const file = item.getAsFile();
    return file ? [{ path: file.name, file }] : [];
  }
  if (location.protocol !== "file:" || !item.getAsFileSystemHandle) return filesBelow(handleOf(entry));
  // Chrome cannot list an entry in a page that is opened from a file, but it can list a handle.
  const handle = await item.getAsFileSystemHandle().catch(() => null);
  if (!handle) throw unreadable(entry.name);
  return filesBelow(handle);
}

/**
 * Lists what was dropped. It must be called during the event, because the browser then empties the transfer.
 * @param {DataTransfer} transfer
 */
export async function droppedFiles(transfer) {
  return (await Promise.all([...transfer.items].map(filesOf))).flat();
}

/**
 * Sorts files by what they are for, and each kind by name.
 * @param {DroppedFile[]} files
 */
export function classify(files) {
  const collator = new Intl.Collator("en", { numeric: true });
  const sorted = files.toSorted((first, second) => collator.compare(first.path, second.path));
  const ofKind = (/** @type {RegExp} */ kind) => sorted.filter(({ path }) => kind.test(path));

  const movies = ofKind(MOVIE);
  // A game's folder has TOML files and fonts that are not meant for this movie. A mod's folder has no movie.
  const hasGameFolder = movies.some(isInFolder);
  const isMeant = (/** @type {DroppedFile} */ dropped) => !hasGameFolder || !isInFolder(dropped);
  const patches = ofKind(PATCH).filter(isMeant);
  const skippedPatches = ofKind(PATCH).filter((patch) => !isMeant(patch));
  const art = [...ofKind(IMAGE), ...ofKind(FONT).filter(isMeant)];

  // A file with another ending may still be a movie, such as a backup or a projector. Opening it will tell.
  const others = sorted.filter((dropped) => !isKnown(dropped.path) && !isInFolder(dropped));
  return { movies, patches, skippedPatches, art, others };
}

/**
 * Returns the other files, named from the movie's own folder if they are below it. Of several files with one name,
 * swfgeom takes the one with the fewest folders, which is then the nearest.
 * @param {DroppedFile} movie
 * @param {DroppedFile[]} files
 */
export function filesAround(movie, files) {
  const folder = movie.path.slice(0, movie.path.lastIndexOf("/") + 1);
  const others = files.filter(({ path }) => path !== movie.path);
  return others.map(({ path, file }) => ({ path: path.startsWith(folder) ? path.slice(folder.length) : path, file }));
}
