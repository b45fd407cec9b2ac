// Hands the work, the result or a picture to the user as a file.

/** @import {Subject} from './job.js' */
/** @import {Pictures} from './pictures.js' */

import { byId, make } from './dom.js';
import { Job } from './job.js';
import { dismiss, notify } from './notices.js';

/**
 * @param {string} name
 * @param {string} text
 */
function save(name, text) {
  const href = URL.createObjectURL(new Blob([text], { type: 'application/octet-stream' }));
  make('a', { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/**
 * Sets up the menu, and returns what it calls.
 * @param {Subject} subject
 * @param {Pictures} pictures
 */
export function setUpDownloads(subject, pictures) {
  const exporter = new Job('export', subject);

  /** @param {string} what "script", "picture", or "model" or "result" with an extension */
  async function download(what) {
    dismiss('download');
    const { workspace, input } = subject();
    const stem = workspace.modelName.replace(/\.vtml$/, '');
    if (what === 'script') return save(workspace.scriptName, input.script);
    if (what === 'picture') {
      const svg = pictures.current.source;
      return svg ? save(`${stem}.svg`, svg) : notify('download', 'There is no picture in view.');
    }
    const [which, format] = what.split('.');
    if (what === 'model.vtml' && !workspace.modelFixed) return save(workspace.modelName, input.model);
    const reply = await exporter.start({ format, at: which === 'model' ? 0 : -1 });
    if (!reply) return;
    const remarks = (reply.problems ?? []).slice(0, 3).map(({ message }) => message).join('; ');
    if (reply.export === undefined) return notify('download', `There is no ${which} to download: ${remarks}.`);
    if (remarks) notify('download', `Mind this about the file: ${remarks}.`);
    save(`${stem}${which === 'result' ? '.out' : ''}.${format}`, reply.export);
  }

  const menu = byId('downloads');
  for (const button of menu.querySelectorAll('button')) {
    button.addEventListener('click', () => {
      menu.hidePopover();
      download(button.dataset.download ?? '');
    });
  }
  return download;
}
