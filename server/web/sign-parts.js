// What the panels of a sign's view share.

import { ApiError } from './api.js';
import { element, fill } from './dom.js';
import { inLanguage } from './language.js';
import * as strings from './sign-strings.js';

/**
 * @typedef {object} Details
 * @property {string} now
 * @property {import('./status.js').Tile} tile
 * @property {Record<string, number>} ages_ms
 * @property {{name: string, kind: string, size_bytes: number, on_card: boolean}[]} files
 * @property {{time: string, level: 'note' | 'warning' | 'error', message: string}[]} events
 */

const t = inLanguage(strings);

/**
 * @param {string} kind its class
 * @param {string} title
 * @param {import('./dom.js').Child[]} children
 */
export const panel = (kind, title, ...children) =>
  element(
    'section',
    { class: `panel stack ${kind}`, 'aria-label': title },
    element('h2', {}, title),
    ...children,
  );

/**
 * Our words, with the server's below them.
 * @param {string} tone
 * @param {string} words
 * @param {string[]} [messages]
 */
export const note = (tone, words, messages = []) =>
  element(
    'div',
    { class: `note ${tone}` },
    element('p', {}, words),
    ...messages.map((message) => element('p', { class: 'detail' }, message)),
  );

/**
 * Tells of a change that was not made, and passes on any other kind of error.
 * @param {Element} place
 * @param {unknown} error
 */
export function tellFailure(place, error) {
  if (!(error instanceof ApiError)) throw error;
  fill(
    place,
    error.status === 0 ? note('bad', t.unanswered) : note('bad', t.notSent, [error.message]),
  );
}

/** @type {WeakMap<Element, string>} */
const drawn = new WeakMap();

/**
 * Fills an element only when its data has changed, so that text in it can be selected and copied.
 * @template Data
 * @param {Element} place
 * @param {Data} data
 * @param {(data: Data) => import('./dom.js').Child[]} draw
 */
export function redraw(place, data, draw) {
  const key = JSON.stringify(data);

  if (drawn.get(place) !== key) fill(place, ...draw(data));
  drawn.set(place, key);
}
