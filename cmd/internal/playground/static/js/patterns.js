// Lists and lights the matches of a pattern in the model in view, or tells why there are none.

/** @import {Matches, Member, Reason} from './types.js' */
/** @import {Subject} from './job.js' */
/** @import {Pictures} from './pictures.js' */
/** @import {Player} from './player.js' */
/** @import {Source} from './source.js' */

import { byId, count, faint, fill, make, scrollWithin } from './dom.js';
import { Job } from './job.js';

/** @param {Member} member */
const signature = ({ name, params = [] }) => `${name}(${params.join(', ')})`;

export class Patterns {
  #job;
  #source;
  #pictures;
  #player;
  #choice = byId('member', 'select');
  #arguments = byId('call-arguments', 'input');
  /** @type {Member[]|undefined} Unknown until the script has been without errors. */
  #members;
  #active = false;

  /**
   * @param {Subject} subject
   * @param {Source} source
   * @param {Pictures} pictures
   * @param {Player} player
   */
  constructor(subject, source, pictures, player) {
    this.#job = new Job('match', subject);
    this.#source = source;
    this.#pictures = pictures;
    this.#player = player;
    this.#choice.addEventListener('change', () => {
      this.#resetArguments();
      this.#find();
    });
    this.#arguments.addEventListener('input', () => this.refresh());
    byId('ask').addEventListener('submit', (event) => event.preventDefault());
  }

  /** @param {boolean} active whether the user can see the matches */
  set active(active) {
    this.#active = active;
    this.#player.lightsMatch = !active;
    this.#find();
  }

  /** @param {Member[]} [members] */
  offer(members) {
    const chosen = this.#choice.value;
    this.#members = members;
    const groups = Object.entries({ pattern: 'Patterns', gtrule: 'Preconditions of gtrules' }).map(([kind, label]) =>
      make('optgroup', { label }, ...(members ?? []).filter((member) => member.kind === kind).map((member) =>
        make('option', { value: `${member.name}/${member.params?.length ?? 0}` }, signature(member)))));
    fill(this.#choice, ...groups.filter((group) => group.hasChildNodes()));
    if ([...this.#choice.options].some((option) => option.value === chosen)) this.#choice.value = chosen;
    else this.#resetArguments();
    byId('ask').hidden = !members?.length;
    this.#find();
  }

  /** Asks again once things have settled. */
  refresh() {
    if (!this.#active) return;
    byId('matches').ariaBusy = 'true';
    this.#job.soon(() => this.#find());
  }

  get #member() {
    return this.#members?.find((member) => signature(member) === this.#choice.selectedOptions[0]?.textContent);
  }

  #resetArguments() {
    const anything = this.#member?.params?.map(() => '_').join(', ') ?? '';
    Object.assign(this.#arguments, { value: anything, placeholder: anything, hidden: anything === '' });
  }

  async #find() {
    if (this.#active) this.#player.dropStale();
    this.#job.abort();
    if (!this.#active) return;
    const member = this.#member;
    const { at } = this.#player;
    byId('moment').textContent = at === 0 ? 'before the run' : at && at > 0 ? `after step ${at}` : 'after the run';
    if (!member) return this.#fail(this.#members ? 'The script has no pattern yet.' : 'Patterns can be tried once the script has no errors.');
    if (at === undefined) return this.#fail('The run was cut short, so its end cannot be asked about. Go back to a step.');
    const reply = await this.#job.start({ at, call: `${member.name}(${this.#arguments.value.trim() || this.#arguments.placeholder})` });
    if (!reply) return;
    const { matches, parts = [], problems = [] } = reply;
    if (!matches) return this.#fail('The pattern cannot be tried.', ...problems.slice(0, 1).map((problem) => this.#source.describe(problem)));
    this.#pictures.diagram.show({ picture: matches.diagram, parts });
    if (matches.count > 0) this.#show(count(matches.count, 'match', 'matches'), ...this.#table(matches));
    else this.#show('No match', this.#explanation(matches.reasons ?? []));
  }

  /**
   * @param {string} text
   * @param {...Node} details shown in place of the text
   */
  #fail(text, ...details) {
    this.#pictures.diagram.say(text);
    this.#pictures.graph.light([]);
    this.#show('', ...(details.length > 0 ? details : [faint(text)]));
  }

  /**
   * @param {string} total
   * @param {...Node} content
   */
  #show(total, ...content) {
    byId('match-count').textContent = total;
    byId('matches').ariaBusy = 'false';
    fill(byId('matches'), ...content);
  }

  /**
   * Lights all matches, or the one that is picked or under the pointer.
   * @param {Matches} matches
   */
  #table({ params = [], rows = [], count: total }) {
    const keys = rows.map((row) => [...(row.keys ?? []), ...(row.values ?? []).map(({ key }) => key)]);
    let picked = -1;
    const light = (i = picked) => this.#pictures.graph.light(keys[i] ?? keys.flat());
    const pick = (/** @type {number} */ i) => {
      picked = Math.max(-1, Math.min(i, rows.length - 1));
      lines.forEach((line, n) => (line.ariaCurrent = n === picked ? 'true' : null));
      if (picked >= 0) scrollWithin(byId('matches'), lines[picked]);
      light();
      this.#pictures.graph.revealAction();
    };
    const lines = rows.map(({ values = [] }, i) =>
      make('tr', { onclick: () => pick(i === picked ? -1 : i), onpointerenter: () => light(i) },
        ...values.map(({ text }) => make('td', {}, text))));
    const table = make('table', { tabIndex: 0, ariaLabel: 'Matches. Up and down pick one.' },
      make('thead', {}, make('tr', {}, ...params.map((name) => make('th', {}, name)))),
      make('tbody', { onpointerleave: () => light() }, ...lines));
    table.addEventListener('keydown', (event) => {
      const to = { ArrowDown: picked + 1, ArrowUp: picked - 1, Escape: -1 }[event.key];
      if (to === undefined) return;
      event.preventDefault();
      pick(to);
    });
    light();
    return total > rows.length ? [table, faint(`Only the first ${rows.length} are listed and lit.`)] : [table];
  }

  /**
   * Lights the nearest miss, or the part of it that is under the pointer.
   * @param {Reason[]} reasons
   */
  #explanation(reasons) {
    const light = (some = reasons) => this.#pictures.graph.light(some.flatMap(({ keys = [] }) => keys));
    light();
    return make('ul', { className: 'reasons', onpointerleave: () => light() }, ...reasons.map((reason) => {
      const sign = reason.mark === 'holds' ? '✓ ' : '✗ ';
      const mark = reason.mark && make('span', { className: reason.mark, role: 'img', ariaLabel: reason.mark }, sign);
      const item = make('li', { onpointerenter: () => light([reason]) }, mark, reason.text, ' ', this.#source.link(reason.place));
      item.style.marginLeft = `${reason.depth}em`;
      return item;
    }));
  }
}
