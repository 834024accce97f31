// How a sign is, in words, for the wall and for the sign's own view. The types are those of
// server/http/openapi.json.

import { ApiError } from './api.js';
import { element, setText } from './dom.js';
import { inLanguage, locale } from './language.js';
import * as strings from './status-strings.js';

/**
 * @typedef {object} Sign
 * @property {string} name
 * @property {string} target
 * @property {'online' | 'updating' | 'offline' | 'failed'} state
 * @property {string | null} last_seen
 * @property {string | null} error
 * @property {boolean | null} power
 * @property {number | null} brightness
 * @property {{done_bytes: number, total_bytes: number} | null} upload
 * @property {{kind: string, message: string}[]} notices
 * @property {Record<string, string | null>} values
 */

/** @typedef {{width_px: number, height_px: number, tag: string}} Picture */
/** @typedef {{sign: Sign, columns: {name: string, value: string}[], picture: Picture | null}} Tile */
/** @typedef {{title: string, cure: string, detail: string, tone: 'bad' | 'warn'}} Trouble */

const t = inLanguage(strings);
const TONES = { online: 'good', updating: 'busy', offline: 'bad', failed: 'bad', unknown: '' };

export const modelNote = () => element('p', { class: 'muted model' }, t.model);

/**
 * @param {string} name
 * @param {string} route
 */
export function signPath(name, route) {
  // A browser would fold such a segment away, and so ask for another route.
  if (name === '.' || name === '..') throw new ApiError(`a URL cannot hold '${name}'`, 400);
  return `api/signs/${encodeURIComponent(name)}/${route}`;
}

/** @param {Sign} sign */
export const isDown = (sign) => sign.state === 'offline' || sign.state === 'failed';

/**
 * The gravest first. `detail` is the server's own message.
 * @param {Sign} sign
 * @returns {Trouble[]}
 */
export function troublesOf(sign) {
  /** @type {Record<string, {title: string, cure: string} | undefined>} */
  const known = t.troubles;
  const down = isDown(sign) ? [{ kind: sign.state, message: sign.error ?? '' }] : [];

  return [...down, ...sign.notices].map(({ kind, message }) => ({
    ...(known[kind] ?? { title: t.otherTrouble, cure: message }),
    detail: message,
    tone: kind === sign.state ? 'bad' : 'warn',
  }));
}

/**
 * A line of the log as a sentence. The server leaves the name of a state as it is in any language.
 * @param {string} message
 */
export function wordEvent(message) {
  /** @type {Record<string, string>} */
  const states = t.states;

  return message
    .replace(/^(online|updating|offline|failed)(?=:|$)/, (state) => states[state])
    .replace(/^[a-z]/, (letter) => letter.toUpperCase());
}

/** @param {number} ageMs */
export function ago(ageMs) {
  const units = /** @type {const} */ ([
    ['day', 86_400_000],
    ['hour', 3_600_000],
    ['minute', 60_000],
  ]);
  const unit = units.find(([, ms]) => ageMs >= ms);

  if (unit === undefined) return t.justNow;
  return new Intl.RelativeTimeFormat(locale()).format(-Math.floor(ageMs / unit[1]), unit[0]);
}

/** A sign's state, when it was last heard, and how far its upload has got. */
export class Status {
  badge = element('span', { class: 'badge', hidden: true });
  heard = element('span', { class: 'heard' });
  progress = element('progress', { hidden: true, 'aria-label': t.states.updating });

  /**
   * @param {Sign} sign
   * @param {string} now by the server's clock, since this device's may be wrong
   */
  show({ state, last_seen, upload }, now) {
    const share = upload && upload.done_bytes / upload.total_bytes;

    this.#setBadge(state, share === null ? t.states[state] : t.sending(Math.floor(100 * share)));
    this.progress.hidden = share === null;
    this.progress.value = share ?? 0;
    setText(
      this.heard,
      last_seen === null ? t.neverHeard : t.heard(ago(Date.parse(now) - Date.parse(last_seen))),
    );
  }

  outdate() {
    this.#setBadge('unknown', t.states.unknown);
    this.progress.hidden = true;
    setText(this.heard, '');
  }

  /**
   * @param {keyof typeof TONES} state
   * @param {string} text
   */
  #setBadge(state, text) {
    this.badge.hidden = false;
    this.badge.className = `badge ${TONES[state]}`;
    setText(this.badge, text);
  }
}
