// Undo and redo. A browser's own history is shared by all fields of a page, and
// ends at each edit that a program makes.

/** @typedef {{text: string, start: number, end: number}} Snapshot A text with its selection. */

const maxCharacters = 20_000_000;
const pauseMillis = 800;

export class History {
  /** @type {Snapshot[]} */ #past = [];
  /** @type {Snapshot[]} */ #future = [];
  #last = { kind: '', time: 0, caret: 0 };

  /**
   * Notes an edit. Keystrokes of one kind in a row are undone together.
   * @param {Snapshot} before
   * @param {Snapshot} after
   * @param {string} kind empty for an edit that stands alone
   */
  record(before, after, kind) {
    const last = this.#last;
    this.#last = { kind, time: Date.now(), caret: after.end };
    this.#future = [];
    if (kind && kind === last.kind && before.start === last.caret && this.#last.time - last.time < pauseMillis) return;
    this.#past.push(before);
    let size = this.#past.reduce((sum, snapshot) => sum + snapshot.text.length, 0);
    while (size > maxCharacters && this.#past.length > 1) size -= this.#past.shift()?.text.length ?? 0;
  }

  /** @param {Snapshot} now */
  undo(now) {
    return this.#move(this.#past, this.#future, now);
  }

  /** @param {Snapshot} now */
  redo(now) {
    return this.#move(this.#future, this.#past, now);
  }

  /**
   * @param {Snapshot[]} from
   * @param {Snapshot[]} to
   * @param {Snapshot} now
   */
  #move(from, to, now) {
    this.#last.kind = '';
    if (from.length > 0) to.push(now);
    return from.pop() ?? now;
  }
}
