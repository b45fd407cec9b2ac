// The pane with the pictures, and the choice of how to draw them.

/** @import {Reply, View} from './types.js' */
/** @import {Subject} from './job.js' */

import { byId } from './dom.js';
import { Job } from './job.js';
import { Tabs } from './tabs.js';
import { Viewer } from './viewer.js';

export class Pictures {
  #tabs = new Tabs('view-tabs', () => this.#selected());
  #style = byId('style', 'select');
  #focusForm = byId('focus', 'form');
  #focusName = byId('focus-name', 'input');
  #focusDepth = byId('focus-depth', 'input');
  #focus = { focus: '', depth: 1 };
  #modelJob;
  #metamodelJob;
  graph = this.#viewer('graph');
  pair = this.#viewer('pair');
  metamodel = this.#viewer('metamodel');
  diagram = this.#viewer('diagram');
  onViewChange = () => {};
  onSelect = (/** @type {string} */ _tab) => {};

  /** @param {Subject} subject */
  constructor(subject) {
    this.#modelJob = new Job('draw', subject);
    this.#metamodelJob = new Job('metamodel', subject);
    this.#style.addEventListener('change', () => this.onViewChange());
    this.#focusForm.addEventListener('submit', (event) => {
      event.preventDefault();
      this.#focusOn(this.#focusName.value.trim());
    });
    this.#focusForm.addEventListener('reset', () => this.#focusOn(''));
  }

  /** @returns {View} */
  get view() {
    return { style: this.#style.value, ...this.#focus };
  }

  get selected() {
    return this.#tabs.selected;
  }

  /** The viewer in view. */
  get current() {
    return { pair: this.pair, metamodel: this.metamodel, diagram: this.diagram }[this.selected] ?? this.graph;
  }

  /** @param {boolean} hasModel without one, the roots that a script creates are too much of its result to hide */
  open(hasModel) {
    this.#style.value = hasModel ? 'compact' : 'objects';
    this.#focus = { focus: '', depth: 1 };
    this.#focusForm.hidden = true;
    this.#metamodelJob.abort();
    for (const viewer of [this.graph, this.pair, this.metamodel, this.diagram]) {
      viewer.say('Drawing…');
      viewer.resetZoom();
    }
    this.#tabs.select('graph');
  }

  /** @param {'graph'|'pair'} tab */
  select(tab) {
    this.#tabs.select(tab);
  }

  /** Draws the model as it is before a run. */
  async drawModel() {
    show(this.graph, await this.#modelJob.start());
  }

  drawModelSoon() {
    this.#modelJob.soon(() => this.drawModel());
  }

  /** Keeps a drawing that is under way from replacing the pictures of a run. */
  cancelDrawing() {
    this.#modelJob.abort();
  }

  /** Notes that the script or the model may use other metamodels now. */
  sourceChanged() {
    if (this.selected === 'metamodel') this.#metamodelJob.soon(() => this.#drawMetamodel());
  }

  /** @param {string} id */
  #viewer(id) {
    return new Viewer(byId(id), (name) => this.#focusOn(name));
  }

  /** @param {string} focus */
  #focusOn(focus) {
    this.#focus = { focus, depth: Math.trunc(this.#focusDepth.valueAsNumber) || 0 };
    this.#focusName.value = focus;
    this.#focusForm.hidden = focus === '';
    this.onViewChange();
  }

  #selected() {
    this.#style.hidden = this.selected === 'metamodel' || this.selected === 'diagram';
    if (this.selected === 'metamodel') this.#drawMetamodel();
    this.onSelect(this.selected);
  }

  async #drawMetamodel() {
    show(this.metamodel, await this.#metamodelJob.start());
  }
}

/**
 * @param {Viewer} viewer
 * @param {Reply} [reply]
 */
function show(viewer, reply) {
  if (reply?.picture) viewer.show({ picture: reply.picture, parts: reply.parts ?? [] });
  else if (reply) viewer.say(`There is no picture: ${reply.problems?.[0].message}.`);
}
