// The list of examples or lessons, and the addresses that open them.

/** @import {Catalog, Entry} from './types.js' */

import { byId, fill, make } from './dom.js';

/**
 * @param {string} id of a workspace
 * @param {number} [example] of its lesson, counted from 1
 */
export const addressOf = (id, example) => `#${encodeURI(id).replaceAll('?', '%3F')}${example ? `?example=${example}` : ''}`;

/**
 * Returns what the address of the page asks for. With none, that is the first thing left to do.
 * @param {Catalog} catalog
 */
export function wanted({ entries }) {
  const example = Number(/\?example=(\d+)$/.exec(location.hash)?.[1] ?? 0);
  const entry = entries.find(({ id }) => new URL(addressOf(id, example), location.href).hash === location.hash);
  return entry ? { entry, example } : { entry: entries.find(({ passed }) => !passed) ?? entries[0], example: 0 };
}

/** @param {() => void} refresh brings the list up to date as it opens */
export function setUpCatalog(refresh) {
  const menu = byId('catalog', 'nav');
  menu.addEventListener('toggle', () => {
    if (!menu.matches(':popover-open')) return;
    refresh();
    [...menu.querySelectorAll('a')].find((link) => link.ariaCurrent)?.focus();
  });
}

/**
 * @param {Catalog} catalog
 * @param {Entry} current
 */
export function showCatalog({ course, entries }, current) {
  const menu = byId('catalog', 'nav');
  /** @param {Entry} entry */
  const titleOf = (entry) => (course ? `${entries.indexOf(entry) + 1}. ${entry.title}` : entry.title);
  /** @param {Entry} entry */
  const item = (entry) => make('li', {}, make('a', {
    href: addressOf(entry.id), title: entry.summary ?? '', ariaCurrent: entry === current ? 'page' : null,
    onclick: () => menu.hidePopover(),
  }, titleOf(entry),
  entry.passed ? make('span', { className: 'tag passed' }, 'solved') : entry.edited && make('span', { className: 'tag' }, 'edited'),
  entry.summary && make('small', {}, entry.summary)));
  const groups = [...new Set(entries.map(({ group }) => group))];
  fill(menu, ...groups.flatMap((name) => [make('h2', {}, name), make('ul', {}, ...entries.filter(({ group }) => group === name).map(item))]));
  byId('catalog-button').textContent = titleOf(current);
  document.title = `${titleOf(current)} – vtcl`;
}
