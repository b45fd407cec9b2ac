// The script, the model and the arguments, with their problems.

/** @import {Outline, Place, Problem, Work, Workspace} from './types.js' */
/** @import {Subject} from './job.js' */

import { byId, fill, make } from './dom.js';
import { Editor } from './editor.js';
import { Job } from './job.js';
import { Tabs } from './tabs.js';

/** @typedef {'script'|'model'} Part */

const maxListed = 50;

export class Source {
  #tabs = new Tabs('source-tabs', () => this.onSelect());
  #editors = {
    script: new Editor(byId('script'), () => this.#edited('script')),
    model: new Editor(byId('model'), () => this.#edited('model')),
  };
  #names = { script: '', model: '' };
  /** @type {string[]} */ #args = [];
  #checker;
  onEdit = (/** @type {Part|'args'} */ _part) => {};
  onSelect = () => {};
  onOutline = (/** @type {Outline} */ _outline) => {};

  /** @param {Subject} subject */
  constructor(subject) {
    this.#checker = new Job('check', subject);
  }

  /** The part in view. */
  get selected() {
    return /** @type {Part} */ (this.#tabs.selected);
  }

  /** @returns {Work} */
  get work() {
    return { script: this.#editors.script.text, model: this.#editors.model.text, args: [...this.#args] };
  }

  /**
   * @param {Workspace} workspace
   * @param {Work} work
   */
  open(workspace, work) {
    this.#names = { script: workspace.scriptName, model: workspace.modelName };
    for (const [part, name] of Object.entries(this.#names)) fill(byId(`${part}-name`, 'small'), name);
    this.#tabs.select('script');
    this.#editors.script.open(work.script);
    this.#editors.model.open(workspace.modelFixed ? workspace.model : work.model, workspace.modelFixed);
    this.#args = [...work.args];
    fill(byId('arguments', 'span'));
    this.showProblems([]);
    this.#check();
  }

  /**
   * Replaces the work as an edit that can be undone.
   * @param {Work} work
   */
  replace({ script, model, args }) {
    this.#editors.script.replace(script);
    this.#editors.model.replace(model);
    this.#args = [...args];
    byId('arguments').querySelectorAll('input').forEach((field, i) => (field.value = args[i] ?? ''));
    this.onEdit('args');
  }

  /**
   * Shows where the run is.
   * @param {Place} [place]
   */
  markCurrent(place) {
    const here = place?.file === this.#names.script ? place : undefined;
    this.#editors.script.mark('current', here ? [{ place: here, className: 'current' }] : []);
    if (!here) return;
    this.#tabs.select('script');
    this.#editors.script.reveal(here.line);
  }

  /** @param {Problem[]} problems */
  showProblems(problems) {
    const listed = problems.slice(0, maxListed);
    for (const part of /** @type {Part[]} */ (['script', 'model'])) {
      const own = listed.filter(({ place }) => place.file === this.#names[part] && place.line > 0);
      this.#editors[part].mark('problems', own.map(({ place, severity }) => ({ place, className: severity })));
    }
    fill(byId('problems', 'ul'), ...listed.map((problem) => make('li', {}, this.describe(problem))));
  }

  /**
   * Returns a problem for people to read.
   * @param {Problem} problem
   */
  describe({ severity, code, place, message, notes = [] }) {
    return make('div', { className: `problem ${severity}`, title: `${severity}: ${code}` },
      this.link(place), message, ...notes.map((note) => make('small', {}, note)));
  }

  /**
   * Returns a button that leads to a place, or only its name if it is in no editor.
   * @param {Place} place
   */
  link(place) {
    if (!place.line || place.file === '<pattern>') return undefined;
    const part = /** @type {Part[]} */ (['script', 'model']).find((one) => this.#names[one] === place.file);
    if (!part) return make('span', { className: 'faint' }, `${place.file}:${place.line}`);
    const onclick = () => {
      this.#tabs.select(part);
      this.#editors[part].goTo(place);
    };
    return make('button', { className: 'link', onclick }, `${part === 'model' ? 'Model, line' : 'Line'} ${place.line}`);
  }

  /** @param {Part} part */
  #edited(part) {
    this.#checker.soon(() => this.#check());
    this.onEdit(part);
  }

  async #check() {
    const reply = await this.#checker.start();
    if (!reply) return;
    this.showProblems(reply.problems ?? []);
    if (!reply.outline) return;
    this.#showArguments(reply.outline.params ?? []);
    this.onOutline(reply.outline);
  }

  /** @param {string[]} params */
  #showArguments(params) {
    const box = byId('arguments');
    if ([...box.children].map((label) => label.textContent).join() === params.join()) return;
    fill(box, ...params.map((name, i) => {
      const field = make('input', { value: this.#args[i] ?? '', title: 'An argument of main', spellcheck: false });
      field.addEventListener('input', () => {
        this.#args = [...box.querySelectorAll('input')].map((input) => input.value);
        this.onEdit('args');
      });
      return make('label', {}, name, field);
    }));
  }
}
