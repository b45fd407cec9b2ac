// Messages across the top of the page. There is at most one on each topic.

import { byId, make } from './dom.js';

/**
 * @param {string} topic
 * @param {string} text
 * @param {Record<string, () => void>} [choices] by the text of their buttons
 */
export function notify(topic, text, choices = {}) {
  dismiss(topic);
  const buttons = Object.entries(choices).map(([label, choose]) =>
    make('button', { onclick: () => { dismiss(topic); choose(); } }, label));
  const close = make('button', { className: 'icon', ariaLabel: 'Dismiss', onclick: () => dismiss(topic) }, '×');
  byId('notices').append(make('div', { className: 'notice', id: `notice-${topic}` }, make('span', {}, text), ...buttons, close));
}

/** @param {string} topic */
export function dismiss(topic) {
  document.getElementById(`notice-${topic}`)?.remove();
}

export function dismissAll() {
  byId('notices').replaceChildren();
}
