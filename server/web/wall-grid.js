// The wall's tiles. It is as tall as all the signs would make it, but holds only those near the
// part that is in view.

import { element } from './dom.js';
import { heightOf, stretchBetween, tallRows, topOf } from './wall-layout.js';
import { WallTile } from './wall-tile.js';

// In rem, so that they grow with the reader's choice of type. wall.css divides a tile's height.
const LEAST_WIDTH = 24.5;
const TILE_HEIGHT = 12;
const NOTE_HEIGHT = 5.75;
const GAP = 1;

export class WallGrid {
  element = element('div', {
    class: 'tiles',
    keydown: (/** @type {KeyboardEvent} */ event) => this.#moveFocus(event),
  });
  /** @type {Map<string, WallTile>} */
  tiles = new Map();
  #counts = { count: 0, troubleCount: 0 };

  #layout() {
    const rem = parseFloat(getComputedStyle(document.documentElement).fontSize);
    const fitting = (this.element.clientWidth / rem + GAP) / (LEAST_WIDTH + GAP);

    return {
      ...this.#counts,
      columns: Math.max(1, Math.floor(fitting)),
      gapPx: GAP * rem,
      rowPx: (TILE_HEIGHT + GAP) * rem,
      tallRowPx: (TILE_HEIGHT + NOTE_HEIGHT + GAP) * rem,
    };
  }

  /** The signs that it should have now, by their places on the wall. */
  wanted() {
    const { top } = this.element.getBoundingClientRect();

    return stretchBetween(this.#layout(), -top, innerHeight - top);
  }

  /**
   * Makes room for this many signs.
   * @param {number} count
   * @param {number} troubleCount
   */
  resize(count, troubleCount) {
    this.#counts = { count, troubleCount };
    this.element.style.height = `${heightOf(this.#layout())}px`;
  }

  /**
   * @param {import('./status.js').Tile[]} stretch
   * @param {number} first the place of its first sign
   * @param {string} now
   */
  show(stretch, first, now) {
    const names = new Set(stretch.map(({ sign }) => sign.name));
    const layout = this.#layout();

    for (const [name, tile] of this.tiles) {
      if (names.has(name)) continue;
      tile.remove();
      this.tiles.delete(name);
    }

    const tiles = stretch.map((news, i) => {
      const tile = this.tiles.get(news.sign.name) ?? new WallTile(news.sign.name);
      const row = Math.floor((first + i) / layout.columns);
      const step = `(100% + ${layout.gapPx}px) / ${layout.columns}`;

      this.tiles.set(news.sign.name, tile);
      tile.show(news, now);
      Object.assign(tile.element.style, {
        top: `${topOf(layout, row)}px`,
        left: `calc(${step} * ${(first + i) % layout.columns})`,
        width: `calc(${step} - ${layout.gapPx}px)`,
        maxHeight: `${(row < tallRows(layout) ? layout.tallRowPx : layout.rowPx) - layout.gapPx}px`,
      });
      return tile;
    });
    this.#order(tiles);
    tiles.forEach((tile, i) => tile.showPicture(stretch[i]));
  }

  /**
   * The document's order is the Tab key's. Moving an element takes the focus from it.
   * @param {WallTile[]} tiles
   */
  #order(tiles) {
    const focused = tiles.find((tile) => tile.element === document.activeElement);

    tiles.forEach((tile, i) => {
      const there = this.element.children[i] ?? null;

      if (there !== tile.element) this.element.insertBefore(tile.element, there);
    });
    focused?.element.focus({ preventScroll: true });
  }

  /** @param {KeyboardEvent} event */
  #moveFocus(event) {
    const { columns } = this.#layout();
    /** @type {Record<string, number | undefined>} */
    const steps = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -columns, ArrowDown: columns };
    const step = steps[event.key];
    const links = [...this.element.querySelectorAll('a')];

    if (step === undefined || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();

    const next = links[links.findIndex((link) => link === event.target) + step];
    next?.focus({ preventScroll: true });
    next?.scrollIntoView({ block: 'nearest' });
  }

  clear() {
    this.show([], 0, '');
  }
}
