// The outlines of the areas, over the preview: choosing one, and moving or resizing it.

import { element, setText } from './dom.js';
import { obstacle } from './editor-rewrite.js';
import * as strings from './editor-strings.js';
import { inLanguage } from './language.js';

/**
 * @typedef {import('./editor-rewrite.js').Area} Area
 * @typedef {import('./editor-rewrite.js').Box} Box
 * @typedef {{width: number, height: number, step: number}} Panel
 */

const t = inLanguage(strings);
const CORNERS = ['nw', 'ne', 'sw', 'se'];
/** @type {Record<string, [number, number]>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const SLOP_PX = 4; // a press that moves less is a click
const LARGEST_SIDE = 8192;

/**
 * One axis of a box, after one end of it or both have been pulled.
 * @param {[number, number]} span its start and length
 * @param {'start' | 'end' | 'both'} held
 * @param {number} by
 * @param {number} limit
 * @param {number} step
 * @returns {[number, number]}
 */
function pull([start, length], held, by, limit, step) {
  const end = start + length;
  const moved = (/** @type {number} */ from, least = 0, most = limit) =>
    Math.max(least, Math.min(Math.round((from + by) / step) * step, most));

  if (Math.abs(by) < step / 2) return [start, length];
  if (held === 'both') return [moved(start, 0, limit - length), length];
  if (held === 'end') return [start, moved(end, start + step) - start];

  const newStart = moved(start, 0, end - step);
  return [newStart, end - newStart];
}

/**
 * @param {Box} box
 * @param {string} corner that is held, or '' for the whole
 * @param {[number, number]} by in LEDs
 * @param {Panel} panel
 * @returns {Box}
 */
export function dragged(box, corner, [right, down], panel) {
  const held = (/** @type {string} */ first) =>
    corner === '' ? 'both' : corner.includes(first) ? 'start' : 'end';
  const limits = [panel.width || LARGEST_SIDE, panel.height || LARGEST_SIDE];
  const [x, width] = pull([box.x, box.width], held('w'), right, limits[0], panel.step);
  const [y, height] = pull([box.y, box.height], held('n'), down, limits[1], 1);

  return { x, y, width, height };
}

export class Areas {
  element = element('div', { class: 'areas', role: 'group', 'aria-label': t.areas });
  /** Says what is chosen, or why it cannot be moved. */
  caption = element('p', { class: 'caption muted', role: 'status' }, t.dragHelp);
  /** @type {(area: Area) => void} */
  onpress = () => {};
  /** @type {(area: Area, focus: boolean) => void} */
  onfind = () => {};
  /** @type {(area: Area, box: Box) => boolean} gives whether the move was written */
  onmove = () => false;
  /** @type {Area[]} */
  #areas = [];
  /** @type {Box[]} ahead of the areas, until the server has seen the moves */
  #boxes = [];
  /** @type {HTMLElement[]} kept by number, so that a redraw takes neither the focus nor a drag */
  #outlines = [];
  #panel = { width: 0, height: 0, step: 1 };
  #shown = { width: 1, height: 1 };
  #program = '';
  #dragging = -1;

  /**
   * @param {Area[]} areas
   * @param {Panel} panel
   * @param {{width: number, height: number}} shown the size of the picture
   */
  set(areas, panel, shown) {
    this.#boxes = areas.map((area, i) => (i === this.#dragging && this.#boxes[i]) || area);
    this.#areas = areas;
    this.#panel = panel;
    this.#shown = shown;
    for (const outline of this.#outlines.splice(areas.length)) outline.remove();
    while (this.#outlines.length < areas.length) this.#addOutline(this.#outlines.length);
    areas.forEach((_, index) => this.#draw(index));
  }

  /** @param {string} program whose areas to show, with the live ones */
  showProgram(program) {
    if (program === this.#program) return;
    this.#program = program;
    this.#areas.forEach((_, index) => this.#draw(index));
  }

  /** @param {number} index */
  #addOutline(index) {
    const outline = element(
      'div',
      {
        class: 'area',
        role: 'button',
        tabindex: 0,
        focus: () => this.#explain(index),
        blur: () => this.#say(t.dragHelp),
        keydown: (event) => this.#onKey(index, event),
        pointerdown: (event) => this.#onPress(index, event),
      },
      ...CORNERS.map((corner) => element('span', { 'data-corner': corner })),
    );

    this.#outlines.push(outline);
    this.element.append(outline);
  }

  /** @param {number} index */
  #describe(index) {
    const { program, live = '' } = this.#areas[index];
    const { x, y, width, height } = this.#boxes[index];
    const number = this.#areas.slice(0, index + 1).filter((a) => a.program === program).length;
    const name = program ? t.areaOf(program, number) : t.liveArea(live);

    return `${name} · at ${x},${y} · size ${width}x${height}`;
  }

  /** @param {number} index */
  #draw(index) {
    const [outline, area, box] = [this.#outlines[index], this.#areas[index], this.#boxes[index]];
    const { width, height } = this.#shown;

    outline.hidden = area.program !== undefined && area.program !== this.#program;
    outline.classList.toggle('live', area.program === undefined);
    outline.classList.toggle('pinned', area.at.lock !== undefined);
    outline.setAttribute('aria-label', this.#describe(index));
    Object.assign(outline.style, {
      left: `${(100 * box.x) / width}%`,
      top: `${(100 * box.y) / height}%`,
      width: `${(100 * box.width) / width}%`,
      height: `${(100 * box.height) / height}%`,
    });
    if (outline === document.activeElement) this.#explain(index);
  }

  /** @param {string} text */
  #say(text, warns = false) {
    setText(this.caption, text);
    this.caption.classList.toggle('warn', warns);
  }

  /** @param {number} index */
  #explain(index) {
    const { at, size } = this.#areas[index];
    const help = matchMedia('(pointer: coarse)').matches ? t.touchHelp : t.keyHelp;
    const note = at.conditional || size.conditional ? t.conditional : help;

    this.#say(`${this.#describe(index)}\n${note}`);
  }

  /**
   * Shows the area as that box, or says why it cannot be.
   * @param {number} index
   * @param {Box} box
   */
  #try(index, box) {
    const area = this.#areas[index];
    const key = obstacle(area, box);
    const { lock, path = area.block.path ?? '' } = area[key ?? 'at'];

    if (key && lock) {
      this.#say(t.locks[lock](key, path), true);
      return false;
    }
    this.#boxes[index] = box;
    this.#draw(index);
    return true;
  }

  /**
   * @param {number} index
   * @param {Box} before
   */
  #commit(index, before) {
    const box = this.#boxes[index];

    if (box === before || this.onmove(this.#areas[index], box)) return;
    this.#boxes[index] = before;
    this.#draw(index);
  }

  /**
   * @param {number} index
   * @param {KeyboardEvent} event
   */
  #onKey(index, event) {
    const [right, down] = ARROWS[event.key] ?? [];
    const before = this.#boxes[index];

    if (event.key === 'Enter' || event.key === ' ') {
      event.preventDefault();
      this.#find(index, true);
    } else if (right !== undefined && !event.altKey && !event.metaKey) {
      const corner = event.shiftKey ? 'se' : '';

      event.preventDefault();
      this.onpress(this.#areas[index]);
      this.#try(index, dragged(before, corner, [right * this.#panel.step, down], this.#panel));
      this.#commit(index, before);
    }
  }

  /**
   * @param {number} index
   * @param {boolean} focus
   */
  #find(index, focus) {
    const { path } = this.#areas[index].block;

    if (path === undefined) this.onfind(this.#areas[index], focus);
    else this.#say(t.blockElsewhere(path), true);
  }

  /**
   * The text changes once, when the pointer is let go.
   * @param {number} index
   * @param {PointerEvent} press
   */
  #onPress(index, press) {
    if (press.button !== 0 || this.#dragging >= 0) return;

    const [outline, before] = [this.#outlines[index], this.#boxes[index]];
    const corner = /** @type {HTMLElement} */ (press.target).dataset.corner ?? '';
    const pitch = this.element.clientWidth / this.#shown.width;
    const drag = new AbortController();
    const { signal } = drag;
    let moved = false;

    const follow = (/** @type {PointerEvent} */ { pointerId, clientX, clientY }) => {
      const [right, down] = [clientX - press.clientX, clientY - press.clientY];

      if (pointerId !== press.pointerId || index >= this.#areas.length) return;
      moved ||= Math.hypot(right, down) >= SLOP_PX;
      if (moved)
        this.#try(index, dragged(before, corner, [right / pitch, down / pitch], this.#panel));
    };
    const end = (/** @type {boolean} */ kept) => {
      drag.abort();
      this.#dragging = -1;
      if (index >= this.#areas.length) return;
      if (!kept) this.#try(index, before);
      else if (moved) this.#commit(index, before);
      else this.#find(index, false);
    };

    press.preventDefault();
    outline.focus({ preventScroll: true });
    outline.setPointerCapture(press.pointerId);
    this.#dragging = index;
    this.onpress(this.#areas[index]);
    addEventListener('pointermove', follow, { signal });
    addEventListener('pointerup', () => end(true), { signal });
    addEventListener('pointercancel', () => end(false), { signal });
    addEventListener('keydown', ({ key }) => key === 'Escape' && end(false), { signal });
  }
}
