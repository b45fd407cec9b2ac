// What a run has printed.

/** @import {Recording} from './types.js' */

import { byId, faint, fill, make, scrollWithin } from './dom.js';

/**
 * Says in a few words how the run went.
 * @param {string} text
 * @param {''|'good'|'bad'} [mood]
 */
export function showOutcome(text, mood = '') {
  Object.assign(byId('outcome', 'span'), { textContent: text, title: text, className: mood });
}

/** @param {string} text shown in place of any output */
export function showNoOutput(text) {
  byId('output').className = '';
  fill(byId('output'), faint(text));
}

/** Shows that the output is of a script or a model that has been edited since. */
export function markOutputStale() {
  byId('output').className = 'stale';
}

/**
 * Shows the output up to a position, with that of its step marked.
 * @param {Recording} recording
 * @param {number} position
 * @param {Node} [error] what has ended the run
 */
export function showOutput(recording, position, error) {
  const box = byId('output');
  const { output = [], buffers = [], steps = [], outputCut } = recording;
  const atEnd = position > steps.length;
  const pieces = output.filter(({ at }) => at <= position).map(({ text, at, log }) =>
    make('span', { className: `${log ? 'log' : ''} ${at === position && !atEnd ? 'now' : ''}` }, text));
  fill(box, pieces.length > 0 && make('pre', {}, ...pieces));
  if (atEnd) {
    for (const { address, text } of buffers) box.append(make('h3', {}, address), make('pre', {}, text));
    if (outputCut) box.append(faint(outputCut));
    if (error) box.append(error);
  }
  if (!box.hasChildNodes()) box.append(faint(output.length > 0 ? 'Nothing is printed yet.' : 'The script prints nothing.'));
  if (atEnd && error instanceof Element) scrollWithin(box, error);
  else box.scrollTop = atEnd ? 0 : box.scrollHeight;
}
