// A code editor: a clear textarea over rows of highlighted text.

/** @import {Place} from './types.js' */
/** @import {Snapshot} from './history.js' */
/** @import {Run} from './highlight.js' */

import { fill, make, scrollWithin } from './dom.js';
import * as edits from './edits.js';
import { paint, scanLine } from './highlight.js';
import { History } from './history.js';

/** @typedef {{place: Place, className: string}} Mark */

/** Longer lines are left without colour, which would take too long. */
const maxColouredLine = 2000;

export class Editor {
  #box;
  #onEdit;
  #rows = make('div', { ariaHidden: 'true' });
  #field = make('textarea', { spellcheck: false, autocapitalize: 'off', autocomplete: 'off' });
  #history = new History();
  /** The state before the edit that the browser is making. */
  #before = this.#snapshot();
  /** @type {string[]} What each row shows, to redraw only those that change. */
  #shown = [];
  /** @type {Map<string, Mark[]>} */
  #marks = new Map();
  /** Tab indents only once the user works here, and not after Escape, so it never traps the focus. */
  #tabIndents = false;

  /**
   * @param {HTMLElement} box
   * @param {() => void} onEdit
   */
  constructor(box, onEdit) {
    this.#box = box;
    this.#onEdit = onEdit;
    const field = this.#field;
    field.ariaLabel = `${box.dataset.label}. To leave, press Escape and then Tab.`;
    fill(box, make('div', { className: 'sheet' }, this.#rows, field));
    field.addEventListener('keydown', (event) => this.#keyDown(event));
    field.addEventListener('pointerdown', () => (this.#tabIndents = true));
    field.addEventListener('blur', () => (this.#tabIndents = false));
    field.addEventListener('beforeinput', (event) => this.#beforeInput(event));
    field.addEventListener('input', (event) => {
      const kind = event instanceof InputEvent && /^(insert(Composition)?Text|deleteContent)/.test(event.inputType) ? event.inputType : '';
      this.#history.record(this.#before, this.#snapshot(), kind);
      this.#edited();
    });
    field.addEventListener('scroll', () => {
      box.scrollTop += field.scrollTop; // only the box may scroll, or the layers would part
      field.scrollTop = 0;
    });
  }

  get text() {
    return this.#field.value;
  }

  /**
   * Shows another file, with a new history.
   * @param {string} text
   * @param {boolean} [readOnly]
   */
  open(text, readOnly = false) {
    Object.assign(this.#field, { value: text, readOnly, selectionStart: 0, selectionEnd: 0 });
    this.#history = new History();
    this.#marks.clear();
    this.#render();
    this.#box.scrollTop = 0;
  }

  /**
   * Replaces the text in a way that can be undone.
   * @param {string} text
   */
  replace(text) {
    this.#apply({ text, start: 0, end: 0 });
  }

  /**
   * Sets the marks of one layer.
   * @param {string} layer
   * @param {Mark[]} marks
   */
  mark(layer, marks) {
    if (marks.length === 0 && !this.#marks.get(layer)?.length) return;
    this.#marks.set(layer, marks);
    this.#render();
  }

  /** @param {number} line */
  reveal(line) {
    const row = this.#rows.children[line - 1];
    if (row) scrollWithin(this.#box, row);
  }

  /**
   * Puts the caret at a place.
   * @param {Place} place
   */
  goTo(place) {
    const lines = this.text.split('\n');
    const above = lines.slice(0, place.line - 1).reduce((sum, line) => sum + line.length + 1, 0);
    const offset = above + offsetOf(lines[place.line - 1] ?? '', place.column);
    this.#field.setSelectionRange(offset, offset);
    this.#field.focus({ preventScroll: true });
    this.reveal(place.line);
  }

  /** @returns {Snapshot} */
  #snapshot() {
    return { text: this.#field.value, start: this.#field.selectionStart, end: this.#field.selectionEnd };
  }

  /** @param {InputEvent} event */
  #beforeInput(event) {
    this.#before = this.#snapshot();
    if (event.inputType === 'historyUndo') this.#restore(this.#history.undo(this.#before));
    else if (event.inputType === 'historyRedo') this.#restore(this.#history.redo(this.#before));
    else if (event.inputType === 'insertLineBreak') this.#apply(edits.newLine(this.#before));
    else if (event.inputType === 'insertText' && event.data === '}') this.#apply(edits.closeBrace(this.#before));
    else return;
    event.preventDefault();
  }

  /** @param {KeyboardEvent} event */
  #keyDown(event) {
    const key = event.key.toLowerCase();
    const command = (event.ctrlKey || event.metaKey) && !event.altKey;
    if (key !== 'tab' && key !== 'shift') this.#tabIndents = key !== 'escape';
    if (this.#field.readOnly) return;
    const now = this.#snapshot();
    if (key === 'tab' && this.#tabIndents && !command) this.#apply(event.shiftKey ? edits.outdent(now) : edits.indent(now));
    else if (command && key === '/') this.#apply(edits.toggleComment(now));
    else if (command && key === 'z' && !event.shiftKey) this.#restore(this.#history.undo(now));
    else if (command && (key === 'z' || key === 'y')) this.#restore(this.#history.redo(now));
    else return;
    event.preventDefault();
  }

  /** @param {Snapshot} next */
  #apply(next) {
    if (next.text === this.text) return;
    this.#history.record(this.#snapshot(), next, '');
    this.#restore(next);
  }

  /** @param {Snapshot} snapshot */
  #restore({ text, start, end }) {
    if (text === this.text) return;
    this.#field.value = text;
    this.#field.setSelectionRange(start, end);
    this.#edited();
    this.reveal(text.slice(0, end).split('\n').length);
  }

  #edited() {
    if (this.text.split('\n').length !== this.#shown.length) this.#marks.clear(); // they would be on the wrong lines
    this.#render();
    this.#onEdit();
  }

  #render() {
    const marks = [...this.#marks.values()].flat();
    const lines = this.text.split('\n');
    let inComment = false;
    const rows = lines.map((line, i) => {
      const marked = marks.flatMap((mark) => runOf(mark, line, i + 1));
      const row = { line, inComment, marked, signature: JSON.stringify([inComment, marked]) + line };
      if (inComment || line.includes('/*')) inComment = scanLine(line, inComment).inComment;
      return row;
    });
    // Rows are added or removed after those at the top that have stayed the same.
    const old = this.#shown;
    let same = 0;
    while (same < old.length && old[same] === rows[same]?.signature) same++;
    const elements = [...this.#rows.children];
    const added = document.createDocumentFragment();
    for (let n = old.length; n < rows.length; n++) added.append(make('div', { className: 'row' }));
    this.#rows.insertBefore(added, elements[same] ?? null);
    for (const gone of elements.slice(same, same + Math.max(0, old.length - rows.length))) gone.remove();

    const shift = rows.length - old.length;
    [...this.#rows.children].forEach((element, i) => {
      const { line, inComment, marked, signature } = rows[i];
      if (i < same || (i >= same + shift && old[i - shift] === signature)) return;
      const runs = line.length > maxColouredLine ? [] : scanLine(line, inComment).runs;
      fill(element, ...paint(line, [...runs, ...marked]));
    });
    this.#shown = rows.map((row) => row.signature);
  }
}

/**
 * Turns a column, which counts characters from 1, into an offset in UTF-16.
 * @param {string} line
 * @param {number} column
 */
const offsetOf = (line, column) => [...line].slice(0, Math.max(column - 1, 0)).join('').length;

/**
 * Returns the part of a line that a mark covers, if any. A mark without an end covers one word.
 * @param {Mark} mark
 * @param {string} line
 * @param {number} number
 * @returns {Run[]}
 */
function runOf({ place, className }, line, number) {
  if (number < place.line || number > Math.max(place.line, place.endLine)) return [];
  const start = number === place.line ? offsetOf(line, place.column) : Math.max(line.search(/\S/), 0);
  let end = line.length;
  if (number === place.endLine) end = offsetOf(line, place.endColumn);
  else if (!place.endLine) end = start + (/^([\p{L}\p{N}_.]+|.)/u.exec(line.slice(start))?.[0].length ?? 0);
  return [{ start, end: Math.max(end, start + 1), className }];
}
