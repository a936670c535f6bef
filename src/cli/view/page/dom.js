// Small helpers for the document. Text only ever goes in as text.

/** @param {string} id */
export const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @param {string} id */
export const inputById = (id) => /** @type {HTMLInputElement} */ (byId(id));

/**
 * @template {Element} E
 * @param {E} element
 * @param {Record<string, string | number | boolean | undefined>} attributes `undefined` is left out
 * @param {(Node | string)[]} children
 */
function filled(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== undefined) element.setAttribute(name, String(value));
  }
  element.append(...children);
  return element;
}

/**
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} name
 * @param {Parameters<typeof filled>[1]} attributes
 * @param {(Node | string)[]} children
 */
export const html = (name, attributes = {}, ...children) => filled(document.createElement(name), attributes, children);

/**
 * @param {string} name
 * @param {Parameters<typeof filled>[1]} attributes
 * @param {(Node | string)[]} children
 */
export const svg = (name, attributes = {}, ...children) =>
  filled(document.createElementNS("http://www.w3.org/2000/svg", name), attributes, children);

/** @type {Record<string, string>} */
const ICON_OF_KIND = { morph: "shape", edit_text: "text", video: "bitmap", import: "sprite" };

/**
 * @param {string} name an icon, or a kind of object
 * @param {string} [className]
 */
export const icon = (name, className = "") =>
  svg(
    "svg",
    { class: `icon ${className}`, "aria-hidden": true },
    svg("use", { href: `#i-${ICON_OF_KIND[name] ?? name}` }),
  );

/**
 * @param {string} text
 * @param {() => void} onClick
 * @param {Parameters<typeof filled>[1]} [attributes]
 */
export function button(text, onClick, attributes = { class: "quiet" }) {
  const element = html("button", attributes, text);
  element.addEventListener("click", onClick);
  return element;
}

/**
 * @param {number} value
 * @param {number} decimals
 */
export const rounded = (value, decimals) => Number(value.toFixed(decimals)) + 0;

let toastTimer = 0;

/**
 * @param {string} message
 * @param {boolean} [isFailure]
 */
export function toast(message, isFailure = false) {
  Object.assign(byId("toast"), { textContent: message, className: isFailure ? "failure" : "" });
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => byId("toast").replaceChildren(), isFailure ? 9000 : 3000);
}
