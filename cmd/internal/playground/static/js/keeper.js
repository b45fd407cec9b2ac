// Keeps the work in one workspace. The server holds it, so it outlasts the port
// and the browser. Until the server has confirmed an edit, the browser holds it too.

/** @import {Draft, Work, Workspace} from './types.js' */

import { request, RequestError } from './api.js';
import { byId } from './dom.js';
import { local } from './local.js';
import { notify } from './notices.js';

const version = 1;
const delayMillis = 400;
const retryMillis = 3000;
const conflict = 409;

export class Keeper {
  #query;
  #localKey;
  #original;
  #origin;
  /** @type {Draft} */ #draft;
  #timer = 0;
  #sending = Promise.resolve();
  #unsent = false;
  #inBrowser = true;
  #closed = false;
  #loadError = '';
  #replace = (/** @type {Work} */ _work) => {};

  /**
   * @param {Workspace} workspace
   * @param {number} example which of a lesson's examples is being tried, or 0
   * @param {Work} original
   */
  constructor(workspace, example, original) {
    this.#query = { workspace: workspace.id, key: workspace.key, example: String(example) };
    this.#localKey = `draft:${version}:${workspace.key}:${example}`;
    this.#original = original;
    this.#origin = workspace.origin;
    this.#draft = { version, revision: 0, writer: crypto.randomUUID(), origin: workspace.origin };
  }

  get original() {
    return this.#original;
  }

  /** @returns {Work} */
  get work() {
    const { script, model, args } = { ...this.#original, ...this.#draft };
    return { script, model, args };
  }

  get edited() {
    return [this.#draft.script, this.#draft.model, this.#draft.args].some((part) => part !== undefined);
  }

  /** Whether some edit is kept nowhere but in this page. */
  get atRisk() {
    return this.#unsent && !this.#inBrowser;
  }

  /** Whether the workspace has changed since the edits were made. */
  get outdated() {
    return this.edited && this.#draft.origin !== this.#origin;
  }

  async load() {
    const unsent = local.get(this.#localKey);
    if (unsent) {
      this.#draft = JSON.parse(unsent);
      this.#unsent = true;
    } else {
      await this.#fetch().catch((error) => (this.#loadError = error.message));
    }
  }

  /**
   * Starts to show the state of the work, and sends what an earlier page could not.
   * @param {(work: Work) => void} replace puts other work into the editors
   */
  start(replace) {
    this.#replace = replace;
    if (this.#loadError) notify('keeper', this.#loadError);
    this.#report();
    this.flush();
  }

  /** @param {Work} work */
  keep(work) {
    const { script, model, args } = this.#original;
    this.#change({
      origin: this.#origin,
      script: work.script === script ? undefined : work.script,
      model: work.model === model ? undefined : work.model,
      args: JSON.stringify(work.args) === JSON.stringify(args) ? undefined : work.args,
    });
  }

  pass() {
    this.#change({ passed: true });
    this.flush();
  }

  /** Lets go of the page. What the server lacks waits in the browser until the workspace is opened again. */
  close() {
    this.#closed = true;
  }

  async #fetch() {
    /** @type {Draft|null} */
    const stored = await request('GET', 'draft', this.#query);
    if (stored) this.#draft = { ...stored, writer: this.#draft.writer };
  }

  /** @param {Partial<Draft>} changes */
  #change(changes) {
    this.#draft = JSON.parse(JSON.stringify({ ...this.#draft, ...changes })); // drops what is undefined
    this.#unsent = true;
    this.#inBrowser = local.set(this.#localKey, JSON.stringify(this.#draft));
    this.#sendIn(delayMillis);
    if (byId('saved').className === '') this.#report();
  }

  /** @param {number} millis */
  #sendIn(millis) {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.flush(), millis);
  }

  /** Sends what the server lacks. */
  flush() {
    return (this.#sending = this.#sending.then(async () => {
      if (!this.#unsent || this.#closed) return;
      const sent = this.#draft;
      try {
        /** @type {number} */
        const revision = await request('PUT', 'draft', this.#query, sent);
        this.#unsent = this.#draft !== sent;
        this.#draft.revision = revision;
        local.set(this.#localKey, this.#unsent ? JSON.stringify(this.#draft) : '');
        this.#report();
      } catch (error) {
        if (!(error instanceof RequestError)) throw error;
        this.#report(error.message);
        if (error.status === conflict && !this.#closed) this.#offerChoice();
        else this.#sendIn(retryMillis);
      }
    }));
  }

  #offerChoice() {
    /** @param {(mine: Work) => void} settle */
    const choice = (settle) => async () => {
      const mine = this.work;
      await this.#fetch();
      settle(mine);
    };
    notify('keeper', 'This work has been changed in another window.', {
      'Keep this version': choice((mine) => this.keep(mine)),
      'Take the other version': choice(() => this.#replace(this.work)),
    });
  }

  /** @param {string} [trouble] why the server does not have the work */
  #report(trouble = '') {
    if (this.#closed) return;
    const state = byId('saved');
    state.className = trouble && 'warning';
    state.title = trouble;
    if (trouble) state.textContent = this.#inBrowser ? 'Saved in this browser only' : 'Not saved: download your work';
    else if (this.#unsent) state.textContent = 'Saving…';
    else state.textContent = this.edited ? 'Edits saved' : '';
  }
}
