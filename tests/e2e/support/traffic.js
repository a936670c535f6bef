// Records what the viewer's page gets from its server.

/** Starts the page again, and records the type, the size and the time of each answer from then on. */
export async function recordTraffic(page) {
  await page.addInitScript(() => {
    const send = window.fetch;
    window.traffic = [];
    window.fetch = async (url, options) => {
      const start = performance.now();
      const response = await send(url, options);
      const body = await response.arrayBuffer();
      const opening = new TextDecoder().decode(body.slice(0, 100));
      window.traffic.push({
        type: JSON.parse(options.body).type,
        bytes: body.byteLength,
        hasArt: opening.includes('"outlines"'),
        milliseconds: performance.now() - start,
      });
      return new Response(body, response);
    };
  });
  await page.reload();
  await page.waitForFunction(() => window.traffic.some(({ type }) => type === "scene"));
  await waitUntilQuiet(page);
}

/** Waits until no request is under way, and none has been answered for a while. */
export async function waitUntilQuiet(page) {
  const QUIET_MILLISECONDS = 500;
  const count = () => page.evaluate(() => window.traffic.length);
  for (let before = -1; before !== (await count());) {
    before = await count();
    await page.waitForTimeout(QUIET_MILLISECONDS);
    await page.locator("#stage:not([aria-busy=true])").waitFor();
  }
}

/** Returns the answers since the last call. */
export const takeTraffic = (page) => page.evaluate(() => window.traffic.splice(0));

export const totalBytes = (answers) => answers.reduce((sum, { bytes }) => sum + bytes, 0);

export const scenesOf = (answers) => answers.filter(({ type }) => type === "scene");
