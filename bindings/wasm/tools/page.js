// Makes `swfgeom.html`: the screens of `../web`, the viewer's page and the WebAssembly module in one file.

import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";

const MAX_PAGE_BYTES = 6_000_000;

const STYLESHEET = /<link rel="stylesheet" href="([^"]+)" \/>/g;
const SCRIPT = /<script type="module" src="([^"]+)"><\/script>/;
const SVG_FILE = /\b(src|href)="([^"#]+\.svg)"/g;
const ANY_FILE = /\b(?:src|href)="(?!#|data:)[^"]*"/;

/** Bundles one entry point. `replacements` maps an import, as it is written, to the file that is used for it. */
async function bundle(options, replacements = {}) {
  const replace = (builder) =>
    builder.onResolve({ filter: /\.js$/ }, ({ path }) => (path in replacements ? { path: replacements[path] } : null));
  const { outputFiles } = await build({
    bundle: true,
    minify: true,
    write: false,
    format: "esm",
    loader: { ".svg": "dataurl" },
    plugins: [{ name: "replace", setup: replace }],
    ...options,
  });
  return outputFiles[0].text;
}

/** Puts the styles, the script and the icons that an HTML file refers to into it. */
async function inline(file, scriptOptions, replacements) {
  const folder = dirname(file);
  const source = readFileSync(file, "utf8").replace(SVG_FILE, (_, attribute, name) => {
    return `${attribute}="data:image/svg+xml;base64,${readFileSync(join(folder, name), "base64")}"`;
  });
  const imports = [...source.matchAll(STYLESHEET)].map(([, name]) => `@import "./${name}";`);
  const style = await bundle({ stdin: { contents: imports.join("\n"), loader: "css", resolveDir: folder } });
  const script = await bundle({ entryPoints: [join(folder, source.match(SCRIPT)[1])], ...scriptOptions }, replacements);

  const leftOver = source.replace(STYLESHEET, "").replace(SCRIPT, "").match(ANY_FILE);
  if (leftOver) throw new Error(`${file}: ${leftOver[0]} cannot be put into the page`);
  if (script.includes("<!--")) throw new Error(`${file}: its script has a "<!--", which would break the page`);
  const inlined = `<style>${style}</style><script type="module">${script}</script>`;
  return { html: source.replace(STYLESHEET, "").replace(SCRIPT, () => inlined), style, script };
}

/** The policy allows these very scripts and styles, and no connection. The editor's frame inherits it. */
function securityPolicy(pages) {
  const hashes = (part) => pages.map((page) => `'sha256-${createHash("sha256").update(page[part]).digest("base64")}'`);
  return [
    "default-src 'none'",
    `script-src ${hashes("script").join(" ")} 'wasm-unsafe-eval'`,
    `style-src ${hashes("style").join(" ")}`,
    "img-src data: blob:",
    "worker-src blob:",
    "base-uri 'none'",
    "form-action 'none'",
  ].join("; ");
}

/** Returns the page's HTML. `root` is the repository, and `packageFolder` the built npm package. */
export async function buildPage(root, packageFolder, licences) {
  const web = join(root, "bindings/wasm/web");
  const editor = await inline(
    join(root, "src/viewer/page/index.html"),
    { define: { sessionStorage: "frameElement.editorHost.storage" } },
    { "./transport.js": join(web, "transport.js") },
  );
  const page = await inline(join(web, "index.html"));
  const worker = await bundle(
    { entryPoints: [join(web, "worker.js")], format: "iife" },
    { "./glue.js": join(packageFolder, "glue.js") },
  );

  const assets = {
    wasm: readFileSync(join(packageFolder, "swfgeom.wasm")),
    worker,
    editor: editor.html,
    example: readFileSync(join(root, "examples/hud.swf")),
    licences,
  };
  const blocks = Object.entries(assets).map(([name, contents]) => {
    const packed = gzipSync(contents, { level: 9 }).toString("base64");
    return `<script id="asset-${name}" type="text/plain">${packed}</script>\n`;
  });
  const policy = `<meta http-equiv="Content-Security-Policy" content="${securityPolicy([page, editor])}" />`;
  const html = page.html
    .replace("<title>", () => `${policy}\n    <title>`)
    .replace(/<\/body>\s*<\/html>\s*$/, (end) => blocks.join("") + end);

  const size = Buffer.byteLength(html);
  if (size > MAX_PAGE_BYTES) throw new Error(`the page has ${size} bytes, and may have ${MAX_PAGE_BYTES}`);
  return html;
}
