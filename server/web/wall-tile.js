// One sign on the wall.

import { element, setText } from './dom.js';
import { inLanguage } from './language.js';
import { Screen } from './screen.js';
import { isDown, Status, troublesOf } from './status.js';
import * as strings from './wall-strings.js';

const t = inLanguage(strings);

const TECHNICAL_COLUMNS = ['target', 'address', 'width', 'height'];

/**
 * The cells that help to tell which sign it is. A variable's cell is only its first value.
 * @param {import('./status.js').Tile} tile
 */
function describe({ sign, columns }) {
  const dull = [...TECHNICAL_COLUMNS, ...Object.keys(sign.values)];
  const dullCells = columns.filter(({ name }) => dull.includes(name.toLowerCase()));

  // By value, since a column with a Chinese heading is listed under the English one as well.
  const leftOut = [sign.name, ...dullCells.map(({ value }) => value)];
  return columns
    .map(({ value }) => value)
    .filter((value) => !leftOut.includes(value))
    .join(' · ');
}

export class WallTile {
  #status = new Status();
  #about = element('span', { class: 'about' });
  #title = element('strong');
  #cure = element('span');
  #trouble = element('p', { hidden: true }, this.#title, this.#cure);
  #life = new AbortController();

  /** @param {string} name */
  constructor(name) {
    const { badge, heard, progress } = this.#status;

    this.screen = new Screen(name);
    this.element = element(
      'a',
      { class: 'tile', href: `#/sign/${encodeURIComponent(name)}` },
      this.screen.element,
      progress,
      element('div', { class: 'line' }, element('h2', { title: name }, name), badge),
      element('div', { class: 'line muted' }, this.#about, heard),
      this.#trouble,
    );
  }

  /**
   * @param {import('./status.js').Tile} tile
   * @param {string} now
   */
  show(tile, now) {
    const [gravest, ...others] = troublesOf(tile.sign);

    this.#status.show(tile.sign, now);
    this.element.classList.toggle('down', isDown(tile.sign));
    setText(this.#about, describe(tile));
    this.#trouble.hidden = gravest === undefined;
    if (gravest === undefined) return;
    this.#trouble.className = `note ${gravest.tone}`;
    setText(this.#title, gravest.title + (others.length > 0 ? t.more(others.length) : ''));
    setText(this.#cure, gravest.cure);
  }

  /**
   * Only once it is in the document, where its box has a size.
   * @param {import('./status.js').Tile} tile
   */
  showPicture(tile) {
    this.screen.follow(tile, this.#life.signal);
  }

  outdate() {
    this.#status.outdate();
  }

  remove() {
    this.#life.abort();
    this.element.remove();
  }
}
