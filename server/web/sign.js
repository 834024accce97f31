// One sign: its picture and troubles, its values and settings, its files and events.

import { fetchJson } from './api.js';
import { element, fill, setText } from './dom.js';
import { inLanguage } from './language.js';
import { poll } from './poll.js';
import { Screen } from './screen.js';
import { panel, redraw } from './sign-parts.js';
import { drawEvents, drawFacts, drawFiles, drawTroubles, factsOf } from './sign-records.js';
import { SettingsPanel } from './sign-settings.js';
import * as strings from './sign-strings.js';
import { ValuesPanel } from './sign-values.js';
import { isDown, modelNote, signPath, Status, troublesOf } from './status.js';

const t = inLanguage(strings);

/** @param {import('./shell.js').Visit} visit */
export function open({ root, argument: name, signal }) {
  const refreshSoon = poll(signal, refresh, outdate);
  const status = new Status();
  const screen = new Screen(name);
  const values = new ValuesPanel(name, refreshSoon);
  const settings = new SettingsPanel(name, refreshSoon);
  const troubles = element('div', { class: 'stack', role: 'status' });
  const [files, events, facts] = [element('div'), element('div'), element('div')];
  const refusal = element('p', { class: 'empty', role: 'status' });
  const picture = element('div', {}, screen.element, status.progress, modelNote());
  const body = element(
    'div',
    { class: 'stack', hidden: true },
    troubles,
    picture,
    element(
      'div',
      { class: 'columns' },
      element('div', { class: 'stack' }, values.element, settings.element),
      element(
        'div',
        { class: 'stack' },
        panel('events', t.events, events),
        panel('files', t.files, files),
        panel('facts', t.about, facts),
      ),
    ),
  );

  async function refresh() {
    const askedAt = performance.now();
    /** @type {import('./sign-parts.js').Details} */
    const details = await fetchJson(signPath(name, 'details'), { signal });
    const { tile } = details;

    root.classList.remove('outdated');
    setText(refusal, '');
    body.hidden = false;
    if (tile.picture !== null)
      root.style.setProperty('--shape', `${tile.picture.width_px} / ${tile.picture.height_px}`);
    picture.classList.toggle('down', isDown(tile.sign));
    status.show(tile.sign, details.now);
    values.show(details);
    settings.show(tile.sign, askedAt);
    redraw(troubles, troublesOf(tile.sign), drawTroubles);
    redraw(files, details.files, drawFiles);
    redraw(events, details.events, drawEvents);
    redraw(facts, factsOf(tile), drawFacts);
    screen.follow(tile, signal);
  }

  /** @param {import('./api.js').ApiError} [error] */
  function outdate(error) {
    root.classList.add('outdated');
    status.outdate();
    if (error === undefined || error.status === 0) return;
    body.hidden = true;
    setText(refusal, error.status === 404 ? t.noSuchSign : error.message);
  }

  document.title = `${name} · bxc`;
  fill(
    root,
    element('a', { href: '#/wall', class: 'back' }, t.back),
    element('header', { class: 'row' }, element('h1', {}, name), status.badge, status.heard),
    refusal,
    body,
  );
  scrollTo(0, 0);
}
