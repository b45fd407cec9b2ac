// Joins the parts of the page, and opens the workspace that the address names.

/** @import {Catalog, Entry, Work, Workspace} from './types.js' */
/** @import {Subject} from './job.js' */

import { request } from './api.js';
import { addressOf, setUpCatalog, showCatalog, wanted } from './catalog.js';
import { setUpSplitters, setUpTheme } from './chrome.js';
import { byId } from './dom.js';
import { setUpDownloads } from './downloads.js';
import { Keeper } from './keeper.js';
import { examplesOf, LessonPane } from './lesson.js';
import { dismiss, dismissAll, notify } from './notices.js';
import { Patterns } from './patterns.js';
import { Pictures } from './pictures.js';
import { Player } from './player.js';
import { Source } from './source.js';
import { Tabs } from './tabs.js';

/** @typedef {{entry: Entry, example: number, workspace: Workspace, keeper: Keeper}} Opened */

setUpTheme();
setUpSplitters();

/** @type {Catalog} */
const catalog = await request('GET', 'catalog');
/** @type {Opened} */
let opened = await load();
let switching = Promise.resolve();

/** @type {Subject} */
const subject = () => ({ workspace: opened.workspace, input: { ...source.work, view: pictures.view } });
const source = new Source(subject);
const pictures = new Pictures(subject);
const player = new Player(subject, source, pictures);
const patterns = new Patterns(subject, source, pictures, player);
const lesson = new LessonPane(subject, source);
const download = setUpDownloads(subject, pictures);
const inspector = new Tabs('inspector-tabs', () => {
  patterns.active = inspector.selected === 'patterns';
  if (inspector.selected === 'step' && pictures.selected === 'diagram') pictures.select('graph');
});

source.onEdit = (part) => {
  dismiss('replaced');
  opened.keeper.keep(source.work);
  player.edited(part);
  patterns.refresh();
  pictures.sourceChanged();
  if (part === 'script') lesson.edited();
  showEdited();
};
source.onSelect = showEdited;
source.onOutline = (outline) => patterns.offer(outline.members ?? []);
player.onMove = () => patterns.refresh();
pictures.onViewChange = () => player.redraw();
pictures.onSelect = (tab) => {
  if (tab === 'diagram') inspector.select('patterns');
  if (tab === 'pair') player.ensureRun();
};
lesson.beforeGrading = async () => {
  if (!opened.example) return;
  history.pushState(null, '', addressOf(opened.entry.id));
  await follow();
};
lesson.onPass = () => {
  opened.entry.passed = true;
  opened.keeper.pass();
};
lesson.onModel = (model) => {
  replaceWork({ ...source.work, model }, 'The model is now the one that the check failed on.');
  lesson.giveWay();
};

byId('reset').addEventListener('click', reset);
byId('run').addEventListener('click', () => lesson.giveWay());
setUpCatalog(() => showCatalog(catalog, opened.entry));
addEventListener('hashchange', follow);
addEventListener('beforeunload', (event) => {
  if (opened.keeper.atRisk) event.preventDefault();
});
addEventListener('keydown', (event) => {
  const command = event.ctrlKey || event.metaKey;
  if (command && event.key === 'Enter' && event.shiftKey) lesson.grade();
  else if (command && event.key === 'Enter') byId('run').click();
  else if (command && event.key === 's') download('script');
  else if (event.key === 'F8') {
    lesson.giveWay();
    player.step(event.shiftKey ? -1 : 1);
  } else return;
  event.preventDefault();
});

document.body.classList.toggle('course', catalog.course);
byId('mode').textContent = catalog.course ? 'learn' : 'play';
byId('limits').textContent = catalog.limits;
show();

/** Fetches what the address asks for, with the work on it. */
async function load() {
  const { entry, example: number } = wanted(catalog);
  /** @type {Workspace} */
  const workspace = await request('GET', 'workspace', { workspace: entry.id });
  const script = workspace.lesson && examplesOf(workspace.lesson)[number - 1];
  const example = script ? number : 0;
  const keeper = new Keeper(workspace, example, { script: script ?? workspace.script, model: workspace.model, args: workspace.args ?? [] });
  await keeper.load();
  return { entry, example, workspace, keeper };
}

/** Leaves the workspace for that of the address, unless that would lose work. */
function follow() {
  return (switching = switching.then(async () => {
    try {
      await opened.keeper.flush();
      const next = await load();
      if (opened.keeper.atRisk && !confirm('Your edits could not be saved. Leave them?')) throw new Error('Download your work to keep it.');
      opened.keeper.close();
      opened = next;
      dismissAll();
      show();
    } catch (error) {
      history.replaceState(null, '', addressOf(opened.entry.id, opened.example));
      notify('server', /** @type {Error} */ (error).message);
    }
  }));
}

function show() {
  const { entry, example, workspace, keeper } = opened;
  history.replaceState(null, '', addressOf(entry.id, example));
  showCatalog(catalog, entry);
  Object.assign(byId('leave-example', 'a'), { hidden: !example, href: addressOf(entry.id) });
  source.open(workspace, keeper.work);
  if (example) byId('script-name').textContent = example === 1 ? 'the solution' : `example ${example - 1}`;
  pictures.open(workspace.model !== '');
  player.open();
  patterns.offer();
  if (workspace.lesson) lesson.open(workspace.lesson, catalog.entries, entry);
  keeper.start((work) => source.replace(work));
  showEdited();
  if (keeper.outdated) {
    notify('outdated', 'These are your edits from an earlier time. The original has changed since then.', {
      'Keep my edits': () => keeper.keep(source.work),
      'Take the new original': () => replaceWork(keeper.original, 'The script and the model are the originals now.'),
    });
  }
  document.body.dataset.open = location.hash;
}

function showEdited() {
  const part = source.selected;
  Object.assign(byId('reset', 'button'), { textContent: `Reset ${part}`, disabled: source.work[part] === opened.keeper.original[part] });
  if (!opened.example) opened.entry.edited = opened.keeper.edited;
}

function reset() {
  const part = source.selected;
  replaceWork({ ...source.work, [part]: opened.keeper.original[part] }, `The ${part} is the original again.`);
}

/**
 * Replaces the work, and offers the way back.
 * @param {Work} work
 * @param {string} message
 */
function replaceWork(work, message) {
  const old = source.work;
  source.replace(work);
  notify('replaced', message, { Undo: () => source.replace(old) });
}
