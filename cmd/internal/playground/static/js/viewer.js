// Shows one picture or two, with zoom and highlights.

/** @import {Picture} from './types.js' */

import { fill, make } from './dom.js';

/** @typedef {{picture: Picture, parts: string[], caption?: string}} Figure */

const zoomStep = 1.3;
/** The least scale at which text can be read. */
const legible = 0.6;

/** @param {Figure} figure */
const sourceOf = ({ picture, parts }) => (picture.parts ?? []).map((i) => parts[i]).join('');

export class Viewer {
  #stage = make('div', { className: 'stage', tabIndex: 0, role: 'group', ariaLabel: 'Picture. Plus and minus zoom.' });
  #onFocus;
  /** @type {Figure[]} */ #figures = [];
  /** @type {{svg: SVGSVGElement, width: number, height: number}[]} */ #drawn = [];
  /** As a multiple of the scale at which everything fits. */
  #zoom = 1;
  #zoomedByUser = false;
  #closeUp = false;
  /** @type {Set<string|undefined>} */ #lit = new Set();

  /**
   * @param {HTMLElement} box
   * @param {(name: string) => void} onFocus asks for the part of a model that is near an element
   */
  constructor(box, onFocus) {
    this.#onFocus = onFocus;
    const stage = this.#stage;
    /** @type {(label: string, title: string, factor: number) => HTMLElement} */
    const button = (label, title, factor) => make('button', { title, ariaLabel: title, onclick: () => this.#zoomBy(factor) }, label);
    fill(box, stage, make('div', { className: 'zoom' },
      button('−', 'Zoom out', 1 / zoomStep), button('Fit', 'Fit the picture', 0), button('+', 'Zoom in', zoomStep)));
    new ResizeObserver(() => this.#scale()).observe(box);
    stage.addEventListener('keydown', (event) => {
      const factor = { '+': zoomStep, '=': zoomStep, '-': 1 / zoomStep, 0: 0 }[event.key];
      if (factor !== undefined && !event.ctrlKey && !event.metaKey) this.#zoomBy(factor);
    });
    stage.addEventListener('wheel', (event) => {
      if (!event.ctrlKey) return;
      event.preventDefault();
      this.#zoomBy(Math.exp(-Math.sign(event.deltaY) * Math.min(Math.abs(event.deltaY) / 100, 0.25)));
    }, { passive: false });
    stage.addEventListener('pointermove', (event) => {
      if (event.buttons === 1 && event.pointerType === 'mouse') stage.scrollBy(-event.movementX, -event.movementY);
    });
  }

  /** The SVG file of the last picture in view, or "". */
  get source() {
    return this.#figures.slice(-1).map(sourceOf).join('');
  }

  /** @param {string} text shown in place of a picture */
  say(text) {
    this.show({ picture: { note: text }, parts: [] });
  }

  /** @param {...Figure} figures */
  show(...figures) {
    if (figures.length === this.#figures.length && figures.every((figure, i) => figure.picture === this.#figures[i].picture)) return;
    const { scrollLeft, scrollTop } = this.#stage;
    this.#figures = figures;
    this.#drawn = [];
    fill(this.#stage, ...figures.map((figure) =>
      make('figure', {}, figure.caption && make('figcaption', {}, figure.caption), this.#draw(figure))));
    this.#scale();
    this.#stage.scrollTo(scrollLeft, scrollTop);
    this.light(this.#lit);
  }

  resetZoom() {
    this.#zoomedByUser = false;
    this.#scale();
  }

  /**
   * Lights up the parts that have some keys, and no others.
   * @param {Iterable<string|undefined>} keys
   */
  light(keys) {
    this.#lit = new Set(keys);
    for (const part of this.#stage.querySelectorAll('[data-key]')) {
      part.classList.toggle('lit', this.#lit.has(part.getAttribute('data-key') ?? ''));
    }
    this.#stage.classList.toggle('narrowed', this.#stage.querySelector('.lit') !== null);
  }

  /** @param {boolean} on whether to zoom in on a picture that is too small to read, unless the user has zoomed */
  set closeUp(on) {
    this.#closeUp = on;
    this.#scale();
  }

  /** Scrolls to what has changed or is lit, if that is out of view. */
  revealAction() {
    const stage = this.#stage;
    const kinds = ['.node:is(.created, .deleted, .changed)', '.created, .deleted', '.node.lit', '.lit'];
    const part = kinds.map((kind) => stage.querySelector(kind)).find(Boolean);
    if (!part) return;
    const inner = part.getBoundingClientRect();
    const outer = stage.getBoundingClientRect();
    /** @type {(from: 'left'|'top', to: 'right'|'bottom') => number} */
    const offCentre = (from, to) =>
      (inner[from] < outer[from] || inner[to] > outer[to] ? (inner[from] + inner[to] - outer[from] - outer[to]) / 2 : 0);
    stage.scrollBy(offCentre('left', 'right'), offCentre('top', 'bottom'));
  }

  /** @param {Figure} figure */
  #draw(figure) {
    const { note, focus, parts } = figure.picture;
    if (!parts) {
      return make('p', { className: 'placeholder' }, note,
        focus && make('button', { onclick: () => this.#onFocus(focus) }, `Show what is near ${focus}`));
    }
    const svg = new DOMParser().parseFromString(sourceOf(figure), 'image/svg+xml').documentElement;
    if (svg instanceof SVGSVGElement) {
      this.#drawn.push({ svg, width: Number(svg.getAttribute('width')), height: Number(svg.getAttribute('height')) });
    }
    return svg;
  }

  /** @param {number} factor 0 to fit */
  #zoomBy(factor) {
    const stage = this.#stage;
    const x = (stage.scrollLeft + stage.clientWidth / 2) / stage.scrollWidth;
    const y = (stage.scrollTop + stage.clientHeight / 2) / stage.scrollHeight;
    this.#zoom = factor ? Math.min(40, Math.max(0.5, this.#zoom * factor)) : 1;
    this.#zoomedByUser = true;
    this.#scale();
    stage.scrollTo(x * stage.scrollWidth - stage.clientWidth / 2, y * stage.scrollHeight - stage.clientHeight / 2);
  }

  /** Sizes the pictures, and puts two side by side or one above the other, whichever shows them larger. */
  #scale() {
    const stage = this.#stage;
    if (stage.offsetWidth === 0) return;
    const n = this.#figures.length;
    const width = Math.max(...this.#drawn.map((d) => d.width));
    const height = Math.max(...this.#drawn.map((d) => d.height));
    const caption = stage.querySelector('figcaption')?.offsetHeight ?? 0;
    const gap = n > 1 ? 12 : 2;
    /** @type {(columns: number, rows: number) => number} */
    const fitting = (columns, rows) =>
      Math.min((stage.offsetWidth / columns - gap) / width, (stage.offsetHeight / rows - caption - gap) / height);
    const stacked = this.#drawn.length < n || fitting(1, n) > fitting(n, 1);
    stage.classList.toggle('stacked', stacked);
    const largest = parseFloat(getComputedStyle(stage).fontSize) / 11;
    const fit = Math.max(0.01, Math.min(largest, stacked ? fitting(1, n) : fitting(n, 1)));
    if (!this.#zoomedByUser) this.#zoom = this.#closeUp && fit < legible ? (zoomStep * legible) / fit : 1;
    const scale = this.#zoom * fit;
    for (const drawn of this.#drawn) {
      drawn.svg.setAttribute('width', String(Math.floor(drawn.width * scale)));
      drawn.svg.setAttribute('height', String(Math.floor(drawn.height * scale)));
    }
  }
}
