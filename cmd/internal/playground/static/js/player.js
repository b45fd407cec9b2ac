// Runs the script, and moves through the recording of the run. Position 0 is
// before the first step, and the one after the last step is the end of the run.

/** @import {Recording} from './types.js' */
/** @import {Subject} from './job.js' */
/** @import {Pictures} from './pictures.js' */
/** @import {Source} from './source.js' */

import { byId, count } from './dom.js';
import { Job } from './job.js';
import { markOutputStale, showNoOutput, showOutcome, showOutput } from './output.js';
import { showRemarks, showStep } from './step.js';

/** The codes of the reasons to stop that would not come at the same place in another run. */
const chanceStops = ['interrupted', 'timeout', 'memory-limit'];

export class Player {
  #source;
  #pictures;
  #runner;
  #button = byId('run', 'button');
  #slider = byId('slider', 'input');
  /** @type {Recording|undefined} */ #recording;
  /** @type {string[]} */ #parts = [];
  #position = 0;
  /** Whether the script has been edited since the run. */
  #stale = false;
  #lightsMatch = true;
  onMove = () => {};

  /**
   * @param {Subject} subject
   * @param {Source} source
   * @param {Pictures} pictures
   */
  constructor(subject, source, pictures) {
    this.#source = source;
    this.#pictures = pictures;
    this.#runner = new Job('run', subject);
    this.#button.addEventListener('click', () => this.runOrStop());
    this.#slider.addEventListener('input', () => this.#goTo(this.#slider.valueAsNumber));
    byId('to-start').addEventListener('click', () => this.#goTo(0));
    byId('back').addEventListener('click', () => this.step(-1));
    byId('forward').addEventListener('click', () => this.step(1));
    byId('to-end').addEventListener('click', () => this.#reach(Infinity));
  }

  /** How many steps lead to the model in view: -1 for all, or undefined if no other run could get there. */
  get at() {
    if (!this.#recording || this.#position < this.#end) return this.#position;
    return chanceStops.includes(this.#recording.error?.code ?? '') ? undefined : -1;
  }

  get #end() {
    return (this.#recording?.steps?.length ?? 0) + 1;
  }

  /** @param {boolean} on false leaves the highlights in the graph to others */
  set lightsMatch(on) {
    this.#lightsMatch = on;
    this.#light();
  }

  /** Starts afresh in another workspace. */
  open() {
    this.#abort();
    this.#forget();
    showOutcome('');
    showNoOutput('Press Run to see what the script prints.');
    this.#pictures.drawModel();
  }

  /** @param {'script'|'model'|'args'} part */
  edited(part) {
    this.#abort();
    if (this.#recording) {
      markOutputStale();
      showOutcome('Edited since this run');
    }
    this.#stale = true;
    this.#source.markCurrent();
    if (part !== 'model') return;
    this.#forget();
    this.#pictures.drawModelSoon();
  }

  /** Goes back to the model before the run, if the run is of an older script. */
  dropStale() {
    if (!this.#stale || !this.#recording) return;
    this.#forget();
    this.#pictures.drawModel();
  }

  /** Draws what is in view again, in another way. */
  redraw() {
    if (this.#recording && !this.#stale) {
      this.#run(this.#position === this.#end ? Infinity : this.#position);
    } else {
      this.#forget();
      this.#pictures.drawModel();
    }
  }

  /** Runs the script, unless its run is in view. */
  ensureRun() {
    if (!this.#recording) this.#reach(Infinity);
  }

  runOrStop() {
    if (!this.#runner.busy) {
      this.#run(Infinity);
    } else if (this.#button.textContent === 'Stop') {
      this.#button.textContent = 'Give up';
      showOutcome('Stopping, and drawing the steps so far…');
      this.#runner.stop();
    } else {
      this.#abort();
    }
  }

  /** @param {1|-1} by */
  step(by) {
    if (by > 0 && (!this.#recording || this.#stale && this.#position === 0)) this.#reach(1);
    else this.#goTo(this.#position + by);
  }

  /** @param {number} position to show, after a run if need be */
  #reach(position) {
    if (this.#recording && !this.#stale) this.#goTo(position);
    else if (!this.#runner.busy) this.#run(position);
  }

  /** @param {number} position */
  async #run(position) {
    const started = this.#runner.start();
    this.#showBusy();
    const reply = await started;
    if (this.#runner.busy) return; // with a later run
    this.#showBusy();
    if (!reply) return;
    const { recording, problems = [], parts = [] } = reply;
    if (problems[0]?.code === 'interrupted') return showOutcome('Stopped', 'bad');
    if (!recording) {
      this.dropStale();
      this.#source.showProblems(problems);
      showNoOutput('The script has not run. The reason is above.');
      showOutcome('No run', 'bad');
      return;
    }
    this.#pictures.cancelDrawing();
    this.#recording = recording;
    this.#parts = parts;
    this.#stale = false;
    showNoOutput('');
    const { error, summary, pictures, before, after } = recording;
    const ending = !error ? 'Done' : error.code === 'interrupted' ? 'Stopped' : 'Failed';
    showOutcome(summary ? `${ending}: ${summary}` : ending, error ? 'bad' : 'good');
    this.#pictures.pair.show({ picture: pictures[before], parts, caption: 'Before' }, { picture: pictures[after], parts, caption: 'After' });
    this.#show(position);
  }

  #abort() {
    if (!this.#runner.busy) return;
    this.#runner.abort();
    this.#showBusy();
  }

  #showBusy() {
    const { busy } = this.#runner;
    this.#button.textContent = busy ? 'Stop' : 'Run';
    this.#button.toggleAttribute('data-running', busy);
    showOutcome(busy ? 'Running…' : '');
  }

  #forget() {
    this.#recording = undefined;
    this.#pictures.pair.say('Press Run to see the model before and after.');
    this.#show(0);
  }

  /** @param {number} position */
  #goTo(position) {
    this.#pictures.select('graph');
    this.#show(position);
  }

  /** @param {number} position */
  #show(position) {
    const recording = this.#recording;
    this.#position = recording ? Math.max(0, Math.min(position, this.#end)) : 0;
    const step = recording?.steps?.[this.#position - 1];
    const atEnd = this.#position === this.#end;
    this.#showTimeline();
    this.#source.markCurrent(this.#stale ? undefined : step?.place ?? (atEnd ? recording?.error?.place : undefined));
    if (recording) {
      const picture = recording.pictures[step?.picture ?? (atEnd ? recording.difference : 0)];
      this.#pictures.graph.show({ picture, parts: this.#parts });
      showOutput(recording, this.#position, recording.error && this.#source.describe(recording.error));
    }
    if (step) {
      showStep(step, this.#source.link(step.place), (key) => (key ? this.#pictures.graph.light([key]) : this.#light()));
    } else if (atEnd) {
      showRemarks(recording?.summary ? 'This is the model after the run, with its changes marked.' : 'The run has not changed the model.',
        `Drag the slider or press ‹ to go back through ${count(this.#end - 1, 'step', 'steps')}.`, recording?.cut);
    } else {
      showRemarks('This is the model before the run.', 'Press › to go through the run step by step.');
    }
    this.#light();
    this.#pictures.graph.closeUp = step !== undefined;
    this.#pictures.graph.revealAction();
    this.onMove();
  }

  #showTimeline() {
    const position = this.#position;
    const end = this.#end;
    const text = position === 0 || position === end ? '' : `${position} of ${this.#recording?.cut ? 'the first ' : ''}${end - 1}`;
    Object.assign(this.#slider, { max: end, value: position, disabled: !this.#recording });
    this.#slider.ariaValueText = text || (position ? 'After' : 'Before');
    byId('position').textContent = text;
    byId('to-start').ariaPressed = String(position === 0);
    byId('to-end').ariaPressed = String(position === end);
    byId('back').ariaDisabled = String(position === 0);
    byId('forward').ariaDisabled = String(position === end);
    byId('legend').hidden = position === 0;
  }

  #light() {
    const match = this.#recording?.steps?.[this.#position - 1]?.match ?? [];
    if (this.#lightsMatch) this.#pictures.graph.light(match.map(({ key }) => key));
  }
}
