// Work that the server does on the script and the model.

/** @import {Input, Reply, Workspace} from './types.js' */

import { request, RequestError } from './api.js';
import { dismiss, notify } from './notices.js';

/** @typedef {() => {workspace: Workspace, input: Input}} Subject What there is to work on now. */

/** Jobs of one kind, of which only the latest counts: starting one aborts the one before. */
export class Job {
  #kind;
  #subject;
  #controller = new AbortController();
  #ticket = '';
  #timer = 0;

  /**
   * @param {'check'|'draw'|'metamodel'|'run'|'match'|'export'|'grade'} kind
   * @param {Subject} subject
   */
  constructor(kind, subject) {
    this.#kind = kind;
    this.#subject = subject;
  }

  get busy() {
    return this.#ticket !== '';
  }

  /**
   * Returns the reply, or undefined if the job was aborted or the server has failed, which a notice then tells.
   * @param {Partial<Input>} [extra]
   * @returns {Promise<Reply|undefined>}
   */
  async start(extra) {
    this.abort();
    const { workspace, input } = this.#subject();
    const { signal } = this.#controller;
    const query = { workspace: workspace.id, key: workspace.key, ticket: (this.#ticket = crypto.randomUUID()) };
    try {
      /** @type {Reply} */
      const reply = await request('POST', `jobs/${this.#kind}`, query, { ...input, ...extra }, signal);
      dismiss('server');
      return reply;
    } catch (error) {
      if (error instanceof RequestError) notify('server', error.message);
      else if (!signal.aborted) throw error;
      return undefined;
    } finally {
      if (!signal.aborted) this.#ticket = '';
    }
  }

  /**
   * Aborts the job, and does something once the user has paused in typing.
   * @param {() => void} action
   */
  soon(action) {
    this.abort();
    this.#timer = setTimeout(action, 350);
  }

  /** Has the job end now, and answer with what it has. */
  async stop() {
    const ticket = this.#ticket;
    const send = () => request('POST', 'stop', { ticket }).catch(() => true); // the job's own request fails too
    // The request to stop can overtake that of the job.
    while (ticket && this.#ticket === ticket && !(await send())) await new Promise((resume) => setTimeout(resume, 100));
  }

  abort() {
    clearTimeout(this.#timer);
    this.#controller.abort();
    this.#controller = new AbortController();
    this.#ticket = '';
  }
}
