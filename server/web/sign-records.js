// The parts of a sign's view that are only read: its troubles, files, events and fleet columns.

import { element } from './dom.js';
import { inLanguage, locale } from './language.js';
import * as strings from './sign-strings.js';
import { wordEvent } from './status.js';

/** @typedef {import('./sign-parts.js').Details} Details */

const t = inLanguage(strings);

/** @param {import('./dom.js').Child[][]} rows the first cell of each is its heading */
const table = (rows) =>
  element(
    'table',
    {},
    ...rows.map(([head, ...cells]) =>
      element(
        'tr',
        {},
        element('th', { scope: 'row' }, head),
        ...cells.map((cell) => element('td', {}, cell)),
      ),
    ),
  );

/** @param {import('./status.js').Trouble[]} troubles */
export const drawTroubles = (troubles) =>
  troubles.map(({ tone, title, cure, detail }) =>
    element(
      'div',
      { class: `note ${tone}` },
      element('h2', {}, title),
      element('p', {}, cure),
      element('p', { class: 'detail' }, t.detail, detail),
    ),
  );

/** @param {Details['files']} files */
export function drawFiles(files) {
  /** @type {Record<string, string | undefined>} */
  const kinds = t.kinds;
  const rows = files.map(({ name, kind, size_bytes, on_card }) => [
    name,
    kinds[kind] ?? kind,
    size_bytes < 1024 ? `${size_bytes} B` : `${(size_bytes / 1024).toFixed(1)} KiB`,
    element('span', { class: on_card ? 'badge good' : 'badge' }, on_card ? t.onCard : t.notOnCard),
  ]);

  return [rows.length > 0 ? table(rows) : element('p', { class: 'muted' }, t.noFiles)];
}

/** @param {Details['events']} events */
export function drawEvents(events) {
  const tones = { note: '', warning: 'warn', error: 'bad' };
  const format = new Intl.DateTimeFormat(locale(), {
    month: 'short',
    day: 'numeric',
    hour: '2-digit',
    minute: '2-digit',
    second: '2-digit',
  });
  const rows = events.map(({ time, level, message }) => [
    element('time', { datetime: time }, format.format(new Date(time))),
    element('span', { class: tones[level] }, wordEvent(message)),
  ]);

  return [rows.length > 0 ? table(rows.reverse()) : element('p', { class: 'muted' }, t.noEvents)];
}

/** @param {import('./status.js').Tile} tile */
export const factsOf = ({ sign, columns, picture }) => [
  [t.target, sign.target],
  ...(picture === null ? [] : [[t.size, `${picture.width_px} × ${picture.height_px}`]]),
  ...columns
    .filter(({ name }) => !/^(name|target)$/i.test(name))
    .map(({ name, value }) => [name, value]),
];

/** @param {string[][]} facts */
export const drawFacts = (facts) => [table(facts)];
