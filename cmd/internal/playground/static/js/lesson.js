// The text of a lesson, its hints and solution, and the check of its exercise.

/** @import {Entry, Lesson, Problem, Verdict} from './types.js' */
/** @import {Subject} from './job.js' */
/** @import {Source} from './source.js' */

import { addressOf } from './catalog.js';
import { byId, count, fill, make, scrollWithin } from './dom.js';
import { highlight } from './highlight.js';
import { Job } from './job.js';

const exampleSelector = 'pre > code.language-vtcl';

/** @param {string} html that the server has made safe */
const parse = (html) => new DOMParser().parseFromString(html, 'text/html').body;

/**
 * Returns the scripts of a lesson that can be tried: the solution, and then those of the text.
 * @param {Lesson} lesson
 */
export const examplesOf = (lesson) =>
  [lesson.solution, ...[...parse(lesson.text).querySelectorAll(exampleSelector)].map((code) => code.textContent ?? '')];

/** @param {string} html */
function render(html) {
  const body = parse(html);
  for (const code of body.querySelectorAll(`${exampleSelector}, pre > code.language-vtml`)) fill(code, ...highlight(code.textContent ?? ''));
  return [...body.childNodes];
}

export class LessonPane {
  #grader;
  #source;
  #id = '';
  /** @type {Lesson|undefined} */ #lesson;
  #next = '';
  #hintsShown = 0;
  #narrow = matchMedia('(width < 1240px)');
  /** Resolves once the work on the exercise is in the editor. */
  beforeGrading = async () => {};
  onPass = () => {};
  onModel = (/** @type {string} */ _model) => {};

  /**
   * @param {Subject} subject
   * @param {Source} source
   */
  constructor(subject, source) {
    this.#grader = new Job('grade', subject);
    this.#source = source;
    byId('grade').addEventListener('click', () => this.grade());
    byId('hint').addEventListener('click', () => this.#showHint());
    byId('show-solution').addEventListener('click', () => this.#showSolution(byId('solution').hidden === true));
    byId('lesson-button').addEventListener('click', () => this.#setVisible(byId('lesson').hidden === true));
  }

  /**
   * @param {Lesson} lesson
   * @param {Entry[]} entries of the course
   * @param {Entry} entry
   */
  open(lesson, entries, entry) {
    if (entry.id === this.#id) return;
    this.#grader.abort();
    this.#id = entry.id;
    this.#lesson = lesson;
    const index = entries.indexOf(entry);
    this.#next = entries[index + 1] ? addressOf(entries[index + 1].id) : '';
    linkTo(byId('previous-lesson', 'a'), entries[index - 1]);
    linkTo(byId('next-lesson', 'a'), entries[index + 1]);
    byId('lesson-number').textContent = `Lesson ${index + 1} of ${entries.length}`;
    byId('lesson-title').textContent = entry.title;
    fill(byId('lesson-text'), ...render(lesson.text));
    byId('lesson-text').querySelectorAll(exampleSelector).forEach((code, i) => this.#offer(code.parentElement, i + 2));
    fill(byId('exercise-text'), ...render(lesson.exercise));
    const solution = make('pre', {}, make('code', {}, ...highlight(lesson.solution)));
    fill(byId('solution', 'section'), make('h3', {}, 'Solution'), solution, ...render(lesson.explanation));
    this.#offer(solution, 1);
    this.#showSolution(false);
    fill(byId('hints'));
    this.#hintsShown = 0;
    this.#labelHintButton();
    fill(byId('verdict', 'section'));
    byId('lesson-button').hidden = false;
    this.#setVisible(true);
    byId('lesson-scroll').scrollTop = 0;
  }

  /** Makes way for the pictures, if both do not fit. */
  giveWay() {
    if (this.#lesson && this.#narrow.matches) this.#setVisible(false);
  }

  /** Notes that a verdict would be on a script that has been edited since. */
  edited() {
    if (this.#grader.busy) fill(byId('verdict'));
    this.#grader.abort();
    byId('verdict').classList.add('stale');
  }

  async grade() {
    if (!this.#lesson) return;
    await this.beforeGrading();
    this.#showVerdict('', make('p', {}, 'Checking…'));
    const reply = await this.#grader.start();
    if (!reply) {
      if (!this.#grader.busy) fill(byId('verdict'));
      return;
    }
    const { verdict = { passed: false, summary: 'The check could not finish.' }, problems = [] } = reply;
    if (!verdict.passed) return this.#showFailure(verdict, problems);
    this.onPass();
    this.#showVerdict('passed', make('h3', {}, 'Solved'), make('p', {}, verdict.summary),
      make('p', {}, this.#next ? make('a', { className: 'button primary', href: this.#next }, 'Next lesson') : 'That was the last lesson.'));
  }

  /**
   * @param {Verdict} verdict
   * @param {Problem[]} problems
   */
  #showFailure({ summary, details = [], model, expected = '', output = '' }, problems) {
    /** @type {(title: string, text: string) => Node[]} */
    const printed = (title, text) => (expected === output || expected === '' ? [] : [make('h4', {}, title), make('pre', {}, text || '(nothing)')]);
    const isOther = model !== undefined && model !== this.#source.work.model;
    this.#showVerdict('failed', make('h3', {}, 'Not yet'), make('p', {}, summary),
      ...(details.length > 0 ? [make('ul', {}, ...details.map((text) => make('li', {}, text)))] : []),
      ...problems.map((problem) => this.#source.describe(problem)),
      ...(isOther ? [make('p', {}, make('button', { onclick: () => this.onModel(model) }, 'Load the model that it failed on'))] : []),
      ...printed('Your script prints', output), ...printed('The solution prints', expected));
  }

  /**
   * @param {string} className
   * @param {...Node} content
   */
  #showVerdict(className, ...content) {
    const verdict = byId('verdict');
    verdict.className = className;
    fill(verdict, ...content);
    this.#setVisible(true);
    scrollWithin(byId('lesson-scroll'), verdict);
  }

  #showHint() {
    const hint = this.#lesson?.hints?.[this.#hintsShown];
    if (!hint) return;
    const section = make('section', {}, make('h3', {}, `Hint ${++this.#hintsShown}`), make('div', { className: 'hint' }, ...render(hint)));
    byId('hints').append(section);
    this.#labelHintButton();
    scrollWithin(byId('lesson-scroll'), section);
  }

  #labelHintButton() {
    const left = (this.#lesson?.hints?.length ?? 0) - this.#hintsShown;
    Object.assign(byId('hint'), { ariaDisabled: String(left === 0), title: `${count(left, 'hint', 'hints')} left` });
  }

  /** @param {boolean} shown */
  #showSolution(shown) {
    byId('solution').hidden = !shown;
    byId('show-solution').ariaPressed = String(shown);
    if (shown) scrollWithin(byId('lesson-scroll'), byId('solution'));
  }

  /**
   * Adds a link that opens a script apart from the work on the exercise.
   * @param {Element|null} block
   * @param {number} example
   */
  #offer(block, example) {
    const box = make('div', { className: 'example' }, make('a', { className: 'button', href: addressOf(this.#id, example) }, 'Try it'));
    block?.replaceWith(box);
    box.prepend(block ?? '');
  }

  /** @param {boolean} visible */
  #setVisible(visible) {
    byId('lesson').hidden = !visible;
    byId('lesson-button').textContent = !visible ? 'Show lesson' : this.#narrow.matches ? 'Show graph' : 'Hide lesson';
  }
}

/**
 * @param {HTMLAnchorElement} link
 * @param {Entry} [entry]
 */
function linkTo(link, entry) {
  if (entry) link.href = addressOf(entry.id);
  else link.removeAttribute('href');
}
