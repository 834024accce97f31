// A sign's power and brightness. The controls show what the card has said, not what was asked.

import { fetchJson } from './api.js';
import { element, fill, setText } from './dom.js';
import { inLanguage } from './language.js';
import { panel, tellFailure } from './sign-parts.js';
import * as strings from './sign-strings.js';
import { signPath } from './status.js';

const t = inLanguage(strings);
const MAX_BRIGHTNESS = 15;
const CARD_TIMEOUT_MS = 130_000; // The server gives up after two minutes.

/** @typedef {{power?: boolean, brightness?: number}} Change */

export class SettingsPanel {
  #switches = [true, false].map((power) => ({
    power,
    button: element('button', { click: () => this.#change({ power }) }, power ? t.on : t.off),
  }));
  #level = element('output', { for: 'brightness' });
  #slider = element('input', {
    id: 'brightness',
    type: 'range',
    min: 0,
    max: MAX_BRIGHTNESS,
    input: () => {
      this.#sliding = true;
      this.#showLevel(this.#slider.valueAsNumber);
    },
    change: () => {
      this.#sliding = false;
      this.#change({ brightness: this.#slider.valueAsNumber });
    },
    // One that is dragged back to where it began has no `change`.
    pointerup: () => (this.#sliding = false),
  });
  #controls = element(
    'fieldset',
    { class: 'controls' },
    element('span', { id: 'power' }, t.power),
    element(
      'div',
      { class: 'switch', role: 'group', 'aria-labelledby': 'power' },
      ...this.#switches.map(({ button }) => button),
    ),
    element('label', { for: 'brightness' }, t.brightness),
    element('div', { class: 'slider' }, this.#slider, this.#level),
  );
  #notNow = element('p', { class: 'muted', hidden: true }, t.notNow);
  #outcome = element('div', { role: 'status' });
  element = panel('settings', t.settings, this.#controls, this.#notNow, this.#outcome);
  #sliding = false;
  #settledAt = 0; // Infinity while a change is on its way.
  /** @type {Change | null} */
  #next = null;

  /**
   * @param {string} name
   * @param {() => void} changed called when the sign should be asked about again
   */
  constructor(name, changed) {
    this.name = name;
    this.changed = changed;
  }

  /**
   * @param {import('./status.js').Sign} sign
   * @param {number} askedAt by performance.now(); news from before a change would undo it on screen
   */
  show(sign, askedAt) {
    this.#controls.disabled = sign.state === 'offline';
    this.#notNow.hidden = sign.state !== 'offline';
    if (this.#sliding || askedAt < this.#settledAt) return;
    for (const { power, button } of this.#switches)
      button.setAttribute('aria-pressed', String(power === sign.power));
    this.#slider.valueAsNumber = sign.brightness ?? 0;
    this.#showLevel(sign.brightness);
  }

  /** @param {number | null} level */
  #showLevel(level) {
    setText(this.#level, `${level ?? '?'} / ${MAX_BRIGHTNESS}`);
  }

  /**
   * One request at a time, and then only the latest wish: a held arrow key makes many, and the card
   * stores each one in its flash.
   * @param {Change} change
   */
  async #change(change) {
    const QUIET_MS = 300;

    this.#next = { ...this.#next, ...change };
    if (this.#settledAt === Infinity) return;
    this.#settledAt = Infinity;
    this.#controls.setAttribute('aria-busy', 'true');
    fill(this.#outcome);
    try {
      while (this.#next !== null) {
        /** @type {Change} */
        const json = this.#next;

        await new Promise((resolve) => setTimeout(resolve, QUIET_MS));
        if (json !== this.#next) continue;
        this.#next = null;
        await fetchJson(signPath(this.name, 'settings'), { json, timeoutMs: CARD_TIMEOUT_MS });
      }
    } catch (error) {
      tellFailure(this.#outcome, error);
    } finally {
      this.#next = null;
      this.#settledAt = performance.now();
      this.#controls.removeAttribute('aria-busy');
      this.changed();
    }
  }
}
