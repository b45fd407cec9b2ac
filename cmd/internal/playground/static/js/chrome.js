// The frame of the page: its theme, and the bars that size the panes.

import { byId } from './dom.js';
import { local } from './local.js';

export function setUpTheme() {
  const root = document.documentElement;
  root.dataset.theme = local.get('theme') ?? '';
  byId('theme').addEventListener('click', () => {
    const system = matchMedia('(prefers-color-scheme: dark)').matches ? 'dark' : 'light';
    const next = (root.dataset.theme || system) === 'dark' ? 'light' : 'dark';
    root.dataset.theme = next === system ? '' : next;
    local.set('theme', root.dataset.theme);
  });
}

export function setUpSplitters() {
  const bench = byId('bench');
  for (const bar of /** @type {NodeListOf<HTMLElement>} */ (bench.querySelectorAll('.splitter'))) {
    const property = bar.dataset.property ?? '';
    const percent = () => parseFloat(getComputedStyle(bench).getPropertyValue(property));
    const moveTo = (/** @type {number} */ wanted) => {
      bench.style.setProperty(property, `${Math.min(85, Math.max(15, wanted))}%`);
      bar.ariaValueNow = percent().toFixed();
    };
    moveTo(percent());
    bar.addEventListener('keydown', (event) => {
      const by = { ArrowLeft: -3, ArrowUp: -3, ArrowRight: 3, ArrowDown: 3 }[event.key];
      if (by) moveTo(percent() + by);
    });
    bar.addEventListener('pointerdown', (event) => {
      event.preventDefault();
      bar.setPointerCapture(event.pointerId);
    });
    bar.addEventListener('pointermove', (event) => {
      if (!bar.hasPointerCapture(event.pointerId)) return;
      const box = bench.getBoundingClientRect();
      moveTo(100 * (bar.ariaOrientation === 'vertical' ? (event.x - box.x) / box.width : (event.y - box.y) / box.height));
    });
  }
}
