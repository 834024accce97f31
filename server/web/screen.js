// A sign's picture in its box. The server draws it; this only chooses the scale.

import { ApiError, fetchBlob, showPicture } from './api.js';
import { element } from './dom.js';
import { inLanguage } from './language.js';
import * as strings from './status-strings.js';
import { signPath } from './status.js';

const t = inLanguage(strings);

// The server's limits, and the least scale at which it draws an LED as round.
const MAX_PIXELS = 4 * 1024 * 1024;
const MAX_SCALE = 32;
const ROUND_SCALE = 3;

// A browser opens six connections to a server. Pictures leave some for the states, which would
// otherwise wait behind a wall's worth of them on a slow network.
let freeTurns = 4;
/** @type {((value?: unknown) => void)[]} */
const waiting = [];

/**
 * @param {string} path
 * @param {AbortSignal} signal
 */
async function fetchInTurn(path, signal) {
  if (freeTurns-- <= 0) await new Promise((resolve) => waiting.push(resolve));
  try {
    return await fetchBlob(path, { signal });
  } finally {
    freeTurns++;
    waiting.shift()?.();
  }
}

export class Screen {
  #image = element('img', { hidden: true });
  #blank = element('span', { hidden: true }, t.noPicture);
  element = element('div', { class: 'screen' }, this.#image, this.#blank);
  #shown = '';
  #loading = false;

  /** @param {string} name the sign's */
  constructor(name) {
    this.name = name;
    this.#image.alt = t.pictureOf(name);
  }

  /**
   * An LED takes a whole number of the device's pixels, since any other size shows as stripes.
   * Where that would be too few for it to be round, a larger picture is shrunk smoothly.
   * @param {import('./status.js').Picture} picture
   */
  fit({ width_px, height_px }) {
    const { clientWidth, clientHeight } = this.element;
    const room = Math.min(clientWidth / width_px, clientHeight / height_px) * devicePixelRatio;
    const most = Math.min(MAX_SCALE, Math.floor(Math.sqrt(MAX_PIXELS / (width_px * height_px))));
    const wanted =
      room >= ROUND_SCALE ? Math.floor(room) : Math.max(ROUND_SCALE, Math.ceil(2 * room));
    const scale = Math.max(1, Math.min(wanted, most));

    return { scale, width: (width_px * Math.min(scale, room)) / devicePixelRatio };
  }

  /**
   * @param {Blob} png
   * @param {number} width from fit()
   */
  async show(png, width) {
    this.#image.style.width = `${width}px`;
    await showPicture(this.#image, png);
    this.#image.hidden = false;
    this.#blank.hidden = true;
  }

  hide() {
    this.#shown = '';
    this.#image.hidden = true;
  }

  /** Says that there is no picture to be had. */
  clear() {
    this.hide();
    this.#blank.hidden = false;
  }

  /**
   * Fetches what the sign is showing, if that has changed. After a failure the next call tries
   * again.
   * @param {import('./status.js').Tile} tile
   * @param {AbortSignal} signal
   */
  async follow({ sign, picture }, signal) {
    if (picture === null || sign.last_seen === null) return this.clear();

    const { scale, width } = this.fit(picture);
    const wanted = `${picture.tag} ${scale} ${width}`;
    if (this.#loading || wanted === this.#shown) return;
    this.#loading = true;
    try {
      const path = signPath(this.name, `screen.png?scale=${scale}`);

      await this.show(await fetchInTurn(path, signal), width);
      this.#shown = wanted;
    } catch (error) {
      if (error instanceof ApiError) this.clear();
      else if (!signal.aborted) throw error;
    } finally {
      this.#loading = false;
    }
  }
}
