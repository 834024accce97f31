// A field for each of a sign's variables, and a preview of what has been typed but not sent.

import { ApiError, fetchJson } from './api.js';
import { element, fill, setText } from './dom.js';
import { inLanguage } from './language.js';
import { Screen } from './screen.js';
import { note, panel, redraw, tellFailure } from './sign-parts.js';
import * as strings from './sign-strings.js';
import { ago, signPath } from './status.js';

const t = inLanguage(strings);
const PREVIEW_DELAY_MS = 120;

/**
 * What has been typed and not sent, by sign and variable. It outlasts a change of view or language.
 * @type {Map<string, Map<string, string>>}
 */
const drafts = new Map();

/** @param {string} base64 */
const pngOf = (base64) =>
  new Blob([Uint8Array.from(atob(base64), (c) => c.charCodeAt(0))], { type: 'image/png' });

export class ValuesPanel {
  /** @type {Map<string, {input: HTMLInputElement, hint: HTMLElement}>} */
  #fields = new Map();
  #list = element('div', { class: 'fields' });
  #warnings = element('div', { role: 'status' });
  #outcome = element('div', { role: 'status' });
  #sendButton = element('button', { class: 'primary' }, t.send);
  #discardButton = element('button', { type: 'button', click: () => this.#discard() }, t.discard);
  #buttons = element('div', { class: 'row' }, this.#sendButton, this.#discardButton);
  /** @type {import('./sign-parts.js').Details | undefined} */
  #details;
  #previewing = new AbortController();
  #previewed = '';

  /**
   * @param {string} name
   * @param {() => void} changed called when the sign should be asked about again
   */
  constructor(name, changed) {
    const submit = (/** @type {Event} */ event) => {
      event.preventDefault();
      this.#send();
    };

    this.name = name;
    this.changed = changed;
    this.draft = drafts.get(name) ?? new Map();
    drafts.set(name, this.draft);
    this.screen = new Screen(name);
    this.preview = element(
      'figure',
      { class: 'preview', hidden: true },
      element('figcaption', {}, t.preview),
      this.screen.element,
    );
    this.element = panel(
      'values',
      t.values,
      element(
        'form',
        { class: 'stack', submit },
        this.#list,
        this.preview,
        this.#warnings,
        this.#buttons,
        this.#outcome,
      ),
    );
  }

  /** @param {import('./sign-parts.js').Details} details */
  show(details) {
    const names = Object.keys(details.tile.sign.values);

    this.#details = details;
    redraw(this.#list, names, () => this.#makeFields(names));
    this.#buttons.hidden = names.length === 0;
    this.#showDraft();
  }

  /** @param {string[]} names */
  #makeFields(names) {
    this.#fields.clear();
    for (const name of this.draft.keys()) if (!names.includes(name)) this.draft.delete(name);
    if (names.length === 0) return [element('p', { class: 'muted' }, t.noValues)];

    return names.map((name) => {
      const input = element('input', { name, autocomplete: 'off', 'aria-label': name });
      const hint = element('small', { class: 'muted' });

      input.addEventListener('input', () => {
        this.draft.set(name, input.value);
        fill(this.#outcome);
        this.#showDraft();
      });
      this.#fields.set(name, { input, hint });
      return element('label', { class: 'field' }, element('b', {}, name), input, hint);
    });
  }

  /** A field follows the feed until it is typed in. */
  #showDraft() {
    if (this.#details === undefined) return;

    const { tile, ages_ms } = this.#details;
    for (const [name, { input, hint }] of this.#fields) {
      const value = tile.sign.values[name];
      const text = this.draft.get(name) ?? value ?? '';
      const age = Object.hasOwn(ages_ms, name) ? t.set(ago(ages_ms[name])) : '';

      if (input.value !== text) input.value = text;
      input.classList.toggle('typed', this.draft.has(name));
      setText(hint, this.draft.has(name) ? t.unsent : value === null ? t.noValue : age);
    }
    // Not `disabled`, which would take the focus from whoever has just pressed one.
    for (const button of [this.#sendButton, this.#discardButton])
      button.setAttribute('aria-disabled', String(this.draft.size === 0));
    this.#renewPreview(tile);
  }

  /** @param {import('./status.js').Tile} tile */
  #renewPreview({ sign, picture }) {
    const wanted = JSON.stringify([[...this.draft], sign.values, picture, innerWidth]);

    if (wanted === this.#previewed) return;
    this.#previewed = wanted;
    this.#previewing.abort();
    this.#previewing = new AbortController();
    this.preview.hidden = this.draft.size === 0 || picture === null;
    if (this.draft.size > 0 && picture !== null) {
      const { signal } = this.#previewing;

      setTimeout(() => this.#fetchPreview(picture, signal), PREVIEW_DELAY_MS);
    } else {
      this.screen.hide();
      this.#warn([]);
    }
  }

  /**
   * @param {import('./status.js').Picture} picture
   * @param {AbortSignal} signal
   */
  async #fetchPreview(picture, signal) {
    const { scale, width } = this.screen.fit(picture);
    const json = Object.fromEntries(this.draft);

    try {
      const path = signPath(this.name, `preview?scale=${scale}`);
      const { png, warnings } = await fetchJson(path, { json, signal });

      this.#warn(warnings);
      await this.screen.show(pngOf(png), width);
    } catch (error) {
      if (signal.aborted) return;
      if (!(error instanceof ApiError)) throw error;
      this.screen.clear();
      this.#warn(error.status === 0 ? [] : [error.message]);
      if (error.status === 0) this.#previewed = '';
    }
  }

  /** @param {string[]} warnings */
  #warn(warnings) {
    redraw(this.#warnings, warnings, () => [
      warnings.length > 0 && note('warn', t.previewWarns, warnings),
    ]);
  }

  #discard() {
    this.draft.clear();
    fill(this.#outcome);
    this.#showDraft();
  }

  async #send() {
    const json = Object.fromEntries(this.draft);

    if (this.draft.size === 0 || this.#details === undefined) return;
    try {
      const { warnings } = await fetchJson(signPath(this.name, 'values'), { json });
      const { sign } = this.#details.tile;

      // What was typed while this was on its way is still to be sent.
      for (const [name, text] of Object.entries(json))
        if (this.draft.get(name) === text) this.draft.delete(name);
      Object.assign(sign.values, json);
      if (warnings.length > 0) fill(this.#outcome, note('warn', t.previewWarns, warnings));
      else if (sign.state === 'offline') fill(this.#outcome, note('warn', t.kept));
      else fill(this.#outcome, note('good', t.sent));
      this.#showDraft();
      this.changed();
    } catch (error) {
      tellFailure(this.#outcome, error);
    }
  }
}
