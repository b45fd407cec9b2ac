// What the editor's special keys do to a text and its selection.

/** @import {Snapshot} from './history.js' */

const unit = '  ';

/**
 * @param {string} text
 * @param {number} offset
 */
const lineStart = (text, offset) => (offset === 0 ? 0 : text.lastIndexOf('\n', offset - 1) + 1);

/**
 * @param {Snapshot} now
 * @param {string} piece
 * @returns {Snapshot}
 */
function insert({ text, start, end }, piece) {
  const caret = start + piece.length;
  return { text: text.slice(0, start) + piece + text.slice(end), start: caret, end: caret };
}

/**
 * Rewrites the lines that the selection touches.
 * @param {Snapshot} now
 * @param {(lines: string[]) => string[]} rewrite
 * @returns {Snapshot}
 */
function rewriteLines({ text, start, end }, rewrite) {
  const from = lineStart(text, start);
  const to = `${text}\n`.indexOf('\n', Math.max(start, end - 1));
  const block = rewrite(text.slice(from, to).split('\n')).join('\n');
  const newEnd = Math.max(from, end + block.length - (to - from));
  return { text: text.slice(0, from) + block + text.slice(to), start: start === end ? newEnd : from, end: newEnd };
}

/** @param {Snapshot} now */
export function indent(now) {
  return now.start === now.end ? insert(now, unit) : rewriteLines(now, (lines) => lines.map((line) => line && unit + line));
}

/** @param {Snapshot} now */
export const outdent = (now) => rewriteLines(now, (lines) => lines.map((line) => line.replace(/^( {1,2}|\t)/, '')));

/** @param {Snapshot} now */
export function toggleComment(now) {
  return rewriteLines(now, (lines) => {
    const isComment = lines.every((line) => /^\s*(\/\/|$)/.test(line));
    return lines.map((line) => (isComment ? line.replace(/\/\/ ?/, '') : line.replace(/\S/, '// $&')));
  });
}

/**
 * Starts a line at the depth of this one, or deeper after an opening brace.
 * @param {Snapshot} now
 */
export function newLine(now) {
  const left = now.text.slice(lineStart(now.text, now.start), now.start);
  return insert(now, `\n${left.replace(/\S.*/s, '')}${/\{\s*$/.test(left) ? unit : ''}`);
}

/**
 * Types a closing brace, one level further out if it starts its line.
 * @param {Snapshot} now
 */
export function closeBrace(now) {
  const startsLine = now.start === now.end && now.text.slice(lineStart(now.text, now.start), now.start).trim() === '';
  return insert(startsLine ? outdent(now) : now, '}');
}
