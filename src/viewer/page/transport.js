// Carries requests to `swfgeom view` over HTTP. The standalone page is built with another module
// in the place of this one, which carries them to a Worker.

/**
 * Sends a request, and returns its answer: a Blob for a download, and otherwise the parsed JSON.
 * If the request is refused, this throws an error with the reason.
 * @param {{type: string}} request
 * @returns {Promise<any>}
 */
export async function send(request) {
  let response;
  try {
    response = await fetch("api/request", { method: "POST", body: JSON.stringify(request) });
  } catch {
    throw new Error("swfgeom view is no longer running");
  }
  if (!response.ok) throw new Error(await response.text());
  const isJson = response.headers.get("content-type") === "application/json";
  return isJson ? response.json() : response.blob();
}

/** How to give this host the files that a movie imports from. */
export const ADVICE_FOR_IMPORTS = "Start swfgeom view with --imports and the folder that has the game's files.";

/**
 * Says how to give this host the images or the fonts that a movie lacks.
 * @type {(lacksImages: boolean, lacksFonts: boolean) => string}
 */
export function adviceForMissingArt(lacksImages, lacksFonts) {
  const flags = [lacksImages && "--images FOLDER", lacksFonts && "--font FILE"].filter(Boolean);
  return `Start swfgeom view with ${flags.join(" and ")}.`;
}
