// The wall: every sign, with those in trouble first. The server searches and orders them.

import { fetchJson } from './api.js';
import { element, fill, setText } from './dom.js';
import { inLanguage } from './language.js';
import { poll } from './poll.js';
import { modelNote } from './status.js';
import { WallGrid } from './wall-grid.js';
import * as strings from './wall-strings.js';

/** @typedef {keyof typeof strings.en.groups} Group */
/** @typedef {{now: string, total: number, counts: Record<Group, number>, tiles: import('./status.js').Tile[]}} Answer */

const t = inLanguage(strings);
const GROUPS = /** @type {Group[]} */ (Object.keys(strings.en.groups));

/** Where the reader was, for when they come back from a sign. */
const place = { search: '', group: /** @type {Group} */ ('all'), scrollY: 0, link: '' };

class Wall {
  #grid = new WallGrid();
  #message = element('div', { class: 'empty', role: 'status', hidden: true });
  #said = '';
  /** @type {HTMLInputElement} */
  #search = element('input', {
    type: 'search',
    maxlength: 100,
    placeholder: t.search,
    'aria-label': t.search,
    'aria-keyshortcuts': '/',
    input: () => this.#choose(this.#search.value, place.group),
  });
  #filters = GROUPS.map((group) => {
    const count = element('b');
    const click = () => this.#choose(place.search, group);

    return { group, count, button: element('button', { click }, t.groups[group], ' ', count) };
  });
  #asked = '';
  #returning = true;

  /** @param {import('./shell.js').Visit} visit */
  constructor({ root, signal }) {
    const buttons = this.#filters.map(({ button }) => button);

    this.root = root;
    this.signal = signal;
    fill(
      root,
      element('h1', { class: 'unseen' }, t.title),
      element(
        'div',
        { class: 'tools' },
        this.#search,
        element('div', { class: 'filters', role: 'group', 'aria-label': t.show }, ...buttons),
      ),
      modelNote(),
      this.#message,
      this.#grid.element,
    );
    this.#showChoice();
    this.refreshSoon = poll(
      signal,
      () => this.#refresh(),
      (error) => this.#outdate(error),
    );
    this.#listen();
  }

  #listen() {
    const { signal } = this;
    const onScroll = () => {
      if (!this.#returning) place.scrollY = scrollY;
      if (this.#query() !== this.#asked) this.refreshSoon();
    };
    const onKey = (/** @type {KeyboardEvent} */ event) => {
      if (event.key !== '/' || event.target instanceof HTMLInputElement) return;
      event.preventDefault();
      this.#search.focus();
    };

    addEventListener('scroll', onScroll, { signal });
    addEventListener('resize', this.refreshSoon, { signal });
    addEventListener('keydown', onKey, { signal });
    this.#grid.element.addEventListener('click', ({ target }) => {
      if (target instanceof Element) place.link = target.closest('a')?.href ?? '';
    });
    signal.addEventListener('abort', () => this.#grid.clear());
  }

  #showChoice() {
    if (this.#search.value !== place.search) this.#search.value = place.search;
    for (const { group, button } of this.#filters)
      button.setAttribute('aria-pressed', String(group === place.group));
  }

  /**
   * @param {string} search
   * @param {Group} group
   */
  #choose(search, group) {
    Object.assign(place, { search, group });
    this.#showChoice();
    scrollTo(0, 0);
    this.refreshSoon();
  }

  #query() {
    const { first, count } = this.#grid.wanted();
    const search = place.search.replace(/\s+/g, ' '); // A Chinese keyboard has a space of its own.

    return String(
      new URLSearchParams({ search, group: place.group, first: `${first}`, count: `${count}` }),
    );
  }

  async #refresh() {
    const { first } = this.#grid.wanted();
    const { group } = place;

    this.#asked = this.#query();
    /** @type {Answer} */
    const answer = await fetchJson(`api/wall?${this.#asked}`, { signal: this.signal });
    const { counts, total } = answer;

    if (total === 0 && location.hash === '') return location.replace('#/editor');
    this.root.classList.remove('outdated');
    this.root.classList.toggle('bare', total === 0);
    this.#showCounts(counts);
    this.#say(total === 0 ? t.noSigns : counts[group] === 0 ? t.noneFound : '');
    this.#grid.resize(counts[group], group === 'all' || group === 'trouble' ? counts.trouble : 0);
    this.#grid.show(answer.tiles, first, answer.now);
    this.#comeBack();
    if (this.#query() !== this.#asked) this.refreshSoon();
  }

  /** The wall must have its height before it can be scrolled, and then its tiles for the focus. */
  #comeBack() {
    if (this.#returning) scrollTo(0, place.scrollY);
    this.#returning = false;
    if (this.#query() !== this.#asked) return;
    for (const { element: link } of this.#grid.tiles.values()) {
      if (link.href === place.link && document.activeElement === this.root)
        link.focus({ preventScroll: true });
    }
    place.link = '';
  }

  /** @param {Answer['counts'] | null} counts */
  #showCounts(counts) {
    const troubled = (counts?.trouble ?? 0) > 0;

    for (const { group, count, button } of this.#filters) {
      setText(count, counts === null ? '?' : String(counts[group]));
      button.classList.toggle('bad', group === 'trouble' && troubled);
    }
    document.title = `${troubled ? `(${counts?.trouble}) ` : ''}${t.title} · bxc`;
  }

  /** @param {string} text why there is nothing to see; or empty */
  #say(text) {
    const showAll = () => {
      this.#choose('', 'all');
      this.#search.focus();
    };

    if (text === this.#said) return;
    this.#said = text;
    this.#message.hidden = text === '';
    fill(
      this.#message,
      element('h2', {}, text),
      text === t.noSigns && element('p', { class: 'muted' }, t.noSignsHelp),
      text === t.noSigns
        ? element('a', { href: '#/editor' }, t.toEditor)
        : element('button', { click: showAll }, t.showAll),
    );
  }

  /** @param {import('./api.js').ApiError} [error] */
  #outdate(error) {
    this.root.classList.add('outdated');
    this.#showCounts(null);
    for (const tile of this.#grid.tiles.values()) tile.outdate();
    if (error === undefined || error.status === 0) return;
    this.#grid.resize(0, 0);
    this.#grid.clear();
    this.#say(error.message);
  }
}

/** @param {import('./shell.js').Visit} visit */
export function open(visit) {
  new Wall(visit);
}
