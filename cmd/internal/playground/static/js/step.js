// The details of one step: its statement, match, variables and changes.

/** @import {Step, Variable} from './types.js' */
/** @import {Child} from './dom.js' */

import { byId, count, faint, fill, make } from './dom.js';
import { highlight } from './highlight.js';

/** @param {...(string|undefined)} paragraphs shown in place of a step */
export function showRemarks(...paragraphs) {
  fill(byId('step'), ...paragraphs.map((text) => text && faint(text)));
}

/**
 * @param {Step} step
 * @param {Child} link to its place
 * @param {(key?: string) => void} point lights the element that the pointer is on, or with no key the match again
 */
export function showStep(step, link, point) {
  const { code, remark, failed, rules = [], match, variables, changes, moreChanges } = step;
  /** @type {(title: string, list?: Variable[]) => Child} */
  const table = (title, list) => list && make('section', {}, make('h3', {}, title), make('dl', {}, ...list.flatMap(({ name, text, key }) => {
    const value = make('dd', {}, text);
    if (key) {
      value.dataset.key = key;
      value.addEventListener('pointerenter', () => point(key));
      value.addEventListener('pointerleave', () => point());
    }
    return [make('dt', { className: 'token-variable' }, name), value];
  })));
  fill(byId('step'),
    make('p', { className: 'statement' }, make('code', {}, ...highlight(code))),
    make('p', {}, link, make('span', { className: 'faint' }, ` in ${rules.join(' › ')}. `),
      remark && make('span', { className: failed ? 'failed' : '' }, remark)),
    make('div', { className: 'facts' },
      table('Match', match),
      table('Variables', variables),
      changes && make('section', { className: 'changes' }, make('h3', {}, 'Changes'), make('ul', {},
        ...changes.map(({ text, style }) => make('li', { className: style }, text)),
        moreChanges ? make('li', { className: 'faint' }, `and ${count(moreChanges, 'more change', 'more changes')}`) : undefined))));
}
