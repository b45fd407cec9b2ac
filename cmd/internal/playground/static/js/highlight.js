// Colours VTCL and VTML.

import { make } from './dom.js';

/** @typedef {{start: number, end: number, className: string}} Run A stretch of one line. */

const words = (/** @type {string} */ text) => new Set(text.trim().split(/\s+/));

const keywords = words(`namespace import machine rule pattern gtrule asmfunction precondition postcondition action
  shareable in out inout skip fail update call seq parallel random let if else try iterate choose forall with do
  apply find neg check or below xor`);
const constants = words(`true false undef one_to_one one_to_many many_to_one many_to_many
  delete_content move_content copy_boundary_edges skip_boundary_edges`);

const namePart = String.raw`(?:[\p{L}_$][\p{L}\p{N}_$]*|'(?:[^'\\]|\\.)*')`;
const token = new RegExp(
  String.raw`(?<comment>//.*|/\*.*?(?:\*/|(?<open>$)))|(?<literal>"(?:[^"\\]|\\.)*"?|\d+(?:\.\d+)?(?:[eE][-+]?\d+)?)` +
    String.raw`|(?<name>@?${namePart}(?:\.${namePart})*)(?=(?<call>\s*\()?)`,
  'gsu',
);

/**
 * @param {string} name
 * @param {boolean} isCalled
 */
function kindOf(name, isCalled) {
  if (keywords.has(name) || name.startsWith('@')) return 'keyword';
  if (constants.has(name)) return 'literal';
  if (isCalled) return /(^|\.)\p{Lu}/u.test(name) ? 'type' : 'function';
  return /^(\p{Lu}[^.]*|_)$/u.test(name) ? 'variable' : '';
}

/**
 * Returns the coloured stretches of a line, and whether it ends inside a comment.
 * @param {string} line
 * @param {boolean} inComment whether it starts inside one
 * @returns {{runs: Run[], inComment: boolean}}
 */
export function scanLine(line, inComment) {
  const opening = inComment ? '/*' : '';
  const runs = [];
  inComment = false;
  for (const found of (opening + line).matchAll(token)) {
    const { comment, open, literal, name, call } = found.groups ?? {};
    const kind = comment ? 'comment' : literal ? 'literal' : kindOf(name, Boolean(call));
    const start = found.index - opening.length;
    if (kind) runs.push({ start: Math.max(start, 0), end: start + found[0].length, className: `token-${kind}` });
    inComment = open !== undefined;
  }
  return { runs, inComment };
}

/**
 * Returns a line as text and spans. The runs may overlap.
 * @param {string} line
 * @param {Run[]} runs
 */
export function paint(line, runs) {
  const cuts = [...new Set([0, line.length, ...runs.flatMap((run) => [run.start, run.end])])].sort((a, b) => a - b);
  return cuts.slice(1).map((end, i) => {
    const className = runs.filter((run) => run.start <= cuts[i] && end <= run.end).map((run) => run.className).join(' ');
    const text = line.slice(cuts[i], end) || ' '; // a mark past the end of the line
    return className ? make('span', { className }, text) : text;
  });
}

/**
 * Returns the lines of a text in colour. Each knows its indentation, for wrapping.
 * @param {string} text
 */
export function highlight(text) {
  let inComment = false;
  return text.trimEnd().split('\n').map((line) => {
    const scanned = scanLine(line, inComment);
    inComment = scanned.inComment;
    const element = make('span', { className: 'code-line' }, ...paint(line, scanned.runs));
    element.style.setProperty('--indent', `${Math.max(line.search(/\S/), 0)}ch`);
    return element;
  });
}
