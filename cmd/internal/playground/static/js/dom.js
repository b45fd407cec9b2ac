// Small helpers for building the page. Strings always become text, never markup.

/** @typedef {Node|string|false|undefined} Child */

/**
 * Returns an element of index.html.
 * @template {keyof HTMLElementTagNameMap} [Tag='div']
 * @param {string} id
 * @param {Tag} [tag] what it must be
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function byId(id, tag) {
  const found = document.getElementById(id);
  if (!found || (tag && found.localName !== tag)) throw new Error(`the page has no ${tag ?? 'element'} #${id}`);
  return /** @type {HTMLElementTagNameMap[Tag]} */ (found);
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @param {...Child} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function make(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  fill(element, ...children);
  return element;
}

/**
 * Replaces the children of an element.
 * @param {Element} element
 * @param {...Child} children
 */
export function fill(element, ...children) {
  element.replaceChildren(...children.filter((child) => child !== false && child !== undefined));
}

/** @param {string} text */
export const faint = (text) => make('p', { className: 'faint' }, text);

/**
 * @param {number} n
 * @param {string} one
 * @param {string} many
 */
export const count = (n, one, many) => `${n.toLocaleString('en')} ${n === 1 ? one : many}`;

/**
 * Scrolls a box, and nothing around it, as little as it takes to show an element with some room.
 * @param {Element} box
 * @param {Element} element
 */
export function scrollWithin(box, element) {
  const outer = box.getBoundingClientRect();
  const inner = element.getBoundingClientRect();
  const room = Math.min(48, box.clientHeight / 5);
  const below = inner.bottom + room - outer.top - box.clientHeight;
  box.scrollTop += Math.min(inner.top - room - outer.top, Math.max(below, 0));
}
