// A row of tabs, each of which shows the panel that it controls.

import { byId } from './dom.js';

export class Tabs {
  #tabs;
  #onSelect;
  /** The id of the panel in view. */
  selected = '';

  /**
   * @param {string} id of the tab list
   * @param {() => void} [onSelect]
   */
  constructor(id, onSelect) {
    this.#tabs = [...byId(id).querySelectorAll('button')];
    this.#tabs.forEach((tab, i) => {
      byId(panelOf(tab)).setAttribute('aria-labelledby', tab.id);
      tab.addEventListener('click', () => this.select(panelOf(tab)));
      tab.addEventListener('keydown', (event) => {
        const to = { ArrowLeft: i - 1, ArrowRight: (i + 1) % this.#tabs.length, Home: 0, End: -1 }[event.key];
        const next = to === undefined || event.altKey ? undefined : this.#tabs.at(to);
        if (!next) return;
        event.preventDefault();
        next.focus();
        next.click();
      });
    });
    this.select(panelOf(this.#tabs[0]));
    this.#onSelect = onSelect;
  }

  /** @param {string} panel */
  select(panel) {
    if (panel === this.selected) return;
    this.selected = panel;
    for (const tab of this.#tabs) {
      const isSelected = panelOf(tab) === panel;
      tab.ariaSelected = String(isSelected);
      tab.tabIndex = isSelected ? 0 : -1;
      byId(panelOf(tab)).hidden = !isSelected;
    }
    this.#onSelect?.();
  }
}

/** @param {Element} tab */
const panelOf = (tab) => tab.getAttribute('aria-controls') ?? '';
