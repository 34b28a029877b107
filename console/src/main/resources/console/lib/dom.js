// The only way that the console makes elements. A string always becomes a text node, never markup.

/** Characters that would hide themselves, or reorder the text around them. */
const DECEPTIVE = /[\0-\x08\x0b-\x1f\x7f-\x9f\u061c\u200b\u200e\u200f\u202a-\u202e\u2066-\u2069\ufeff]/g;

/** @typedef {Record<string, string | number | boolean | null | undefined | ((event: any) => unknown)>} Attributes */

/**
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {Attributes} [attributes] a function listens to the event of that name
 * @param {Child[]} children
 */
export function h(tag, attributes = {}, ...children) {
  return build(document.createElement(tag), attributes, children);
}

/**
 * @param {string} tag
 * @param {Attributes} attributes
 * @param {Child[]} children
 */
export function svg(tag, attributes, ...children) {
  return build(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);
}

/**
 * @template {Element} E
 * @param {E} element
 * @param {Attributes} attributes
 * @param {Child[]} children
 */
function build(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === 'function') {
      element.addEventListener(name, value);
    } else if (value !== false && value != null) {
      element.setAttribute(name, value === true ? '' : String(value));
    }
  }
  nodes(children).forEach((node) => element.append(node));
  return element;
}

/**
 * @param {Child} child
 * @returns {Node[]}
 */
function nodes(child) {
  if (Array.isArray(child)) return child.flatMap(nodes);
  if (child instanceof Node) return [child];
  if (child === false || child == null) return [];
  const shown = String(child).replace(DECEPTIVE, (c) => `\\u${c.charCodeAt(0).toString(16).padStart(4, '0')}`);
  return [document.createTextNode(shown)];
}

/**
 * Replaces what a region holds.
 * @param {Element} region
 * @param {Child[]} children
 */
export function fill(region, ...children) {
  region.replaceChildren(...nodes(children));
}

/**
 * Redraws a region that refreshes by itself, without costing the reader their selection or keyboard focus.
 * @param {Element} region
 * @param {Child[]} children
 */
export function redraw(region, ...children) {
  const fresh = nodes(children);
  const old = [...region.childNodes];
  const focused = region.contains(document.activeElement) ? document.activeElement : null;
  fresh.forEach((node, i) => {
    if (!old[i]) region.append(node);
    else if (!old[i].isEqualNode(node)) old[i].replaceWith(node);
  });
  old.slice(fresh.length).forEach((node) => node.remove());
  if (focused && !focused.isConnected) {
    const twin = [...region.querySelectorAll(focused.tagName)].find((other) => identity(other) === identity(focused));
    if (twin instanceof HTMLElement) twin.focus({ preventScroll: true });
  }
}

/** @param {Element} control */
function identity(control) {
  return control.getAttribute('href') ?? control.getAttribute('aria-label') ?? control.textContent;
}

/**
 * Runs an action once its triggers have paused.
 * @param {number} milliseconds
 * @param {() => unknown} action
 */
export function debounced(milliseconds, action) {
  let timer = 0;
  return () => {
    clearTimeout(timer);
    timer = setTimeout(action, milliseconds);
  };
}
