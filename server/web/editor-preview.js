// The preview: sends the draft to the server, and shows what comes back.

import { ApiError, fetchJson } from './api.js';
import { element, setText } from './dom.js';
import { Areas } from './editor-areas.js';
import { Choices } from './editor-choices.js';
import { framesOf, Player } from './editor-player.js';
import { rewrite, toIndexes } from './editor-rewrite.js';
import * as strings from './editor-strings.js';
import { inLanguage } from './language.js';

/**
 * @typedef {import('./editor-rewrite.js').Area} Area
 * @typedef {import('./editor-rewrite.js').Box} Box
 * @typedef {import('./editor-text.js').Diagnostic} Diagnostic
 */

const t = inLanguage(strings);
const TYPING_MS = 40;
const RETRY_MS = 1000;
const FIRST_MS = 600; // of the show: little, so that a keystroke is answered at once
const LATER_MS = 8000;
const PASSING_FAILURES = [0, 409, 503];

let paused = matchMedia('(prefers-reduced-motion: reduce)').matches;

export class Preview {
  choices = new Choices();
  /** @type {(diagnostics: Diagnostic[]) => void} */
  ondiagnostics = () => {};
  #player = new Player();
  #areas = new Areas();
  #facts = element('span', { class: 'muted facts' });
  #pause = element('button', { click: () => this.#setPaused(!paused) });
  #stage = element(
    'div',
    { class: 'stage' },
    element('div', { class: 'board' }, this.#player.canvas, this.#areas.element),
  );
  element = element(
    'section',
    { class: 'panel stack preview' },
    element('div', { class: 'row' }, element('h2', {}, t.preview), this.#facts, this.#pause),
    this.#stage,
    this.#areas.caption,
  );

  #box;
  #signal;
  #size = { width: 128, height: 32 };
  /** @type {'fresh' | 'more' | null} what to ask for next: one request is out at a time */
  #wanted = null;
  /** @type {'fresh' | 'more' | null} */
  #asking = null;
  #timer = 0;
  #typed = false;
  /** @type {object | null} the request whose show is playing */
  #playing = null;
  /** The latest areas, the text that they are in, and what has been done to them since. */
  #outline = { text: '', areas: /** @type {Area[]} */ ([]), moves: new Map() };

  /**
   * @param {import('./editor-text.js').TextBox} box
   * @param {AbortSignal} signal
   */
  constructor(box, signal) {
    const sizes = new ResizeObserver(() => requestAnimationFrame(() => this.#fit()));

    this.#box = box;
    this.#signal = signal;
    this.choices.onchange = () => this.redraw();
    this.#player.onframe = () => this.#showProgram();
    this.#player.onhunger = () => this.#asking || this.#want('more');
    this.#areas.onpress = (area) => this.choices.follow(area.program);
    this.#areas.onfind = ({ block }, focus) => box.reveal(block.from ?? 0, block.to ?? 0, focus);
    this.#areas.onmove = (area, moved) => this.#move(area, moved);
    this.#setPaused(paused);
    sizes.observe(this.#stage);
    document.addEventListener('visibilitychange', () => this.#play(), { signal });
    signal.addEventListener('abort', () => {
      sizes.disconnect();
      this.#play();
    });
  }

  /** @param {boolean} [typed] whether the change is at the cursor */
  redraw(typed = false) {
    this.#typed = typed;
    this.element.ariaBusy = 'true';
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#want('fresh'), TYPING_MS);
  }

  /** @param {'fresh' | 'more'} kind */
  async #want(kind) {
    if (this.#wanted !== 'fresh') this.#wanted = kind;
    while (this.#wanted && !this.#asking && !this.#signal.aborted) {
      [this.#asking, this.#wanted] = [this.#wanted, null];
      try {
        await (this.#asking === 'fresh' ? this.#askAfresh() : this.#askForMore());
      } catch (error) {
        await this.#recover(error);
      } finally {
        this.#asking = null;
      }
    }
  }

  /** @param {unknown} error */
  async #recover(error) {
    if (this.#signal.aborted) return;
    if (!(error instanceof ApiError)) throw error;
    if (PASSING_FAILURES.includes(error.status)) {
      await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
      if (this.#wanted !== 'fresh') this.#wanted = this.#asking;
      return;
    }
    this.#setPlaying(null);
    this.element.ariaBusy = 'false';
    this.ondiagnostics([{ severity: 'error', message: error.message }]);
  }

  /** @param {object} json */
  async #ask(json) {
    const reply = await fetchJson('api/editor/draft', {
      json,
      signal: this.#signal,
      timeoutMs: 120_000,
    });

    return { ...reply, frames: reply.show ? await framesOf(reply.show) : [] };
  }

  async #askForMore() {
    if (!this.#playing) return;

    const from_ms = this.#player.endMs;
    const { frames } = await this.#ask({ ...this.#playing, from_ms, duration_ms: LATER_MS });

    // A file that the draft uses has changed, and it no longer compiles.
    if (frames.length === 0) this.#wanted = 'fresh';
    else this.#player.append(frames);
  }

  async #askAfresh() {
    const { text } = this.#box;
    const question = { text, ...this.choices.view };
    const reply = await this.#ask({ ...question, duration_ms: FIRST_MS });
    const size = reply.show ?? (reply.panel.width > 0 ? reply.panel : this.#size);
    const resized = size.width !== this.#size.width || size.height !== this.#size.height;

    this.#size = { width: size.width, height: size.height };
    if (resized) this.#fit();
    if (!reply.show && (resized || reply.errors === 0)) this.#player.clear();
    this.#setPlaying(reply.show ? question : null);
    if (reply.show) this.#player.start(reply.frames);
    if (reply.show && !paused) this.#wanted ??= 'more';
    this.#stage.classList.toggle('stale', reply.errors > 0);
    if (text === this.#box.text) this.#takeOutline(text, reply);
  }

  /**
   * @param {string} text
   * @param {{areas: Area[], diagnostics: Diagnostic[], notes: string[], panel: any, variables: any[]}} reply
   */
  #takeOutline(text, { areas, diagnostics, notes, panel, variables }) {
    const { cursor } = this.#box;
    /** @type {Diagnostic[]} */
    const remarks = notes.map((message) => ({ severity: 'warning', message }));

    toIndexes(text, [...diagnostics, ...areas.flatMap(({ block, at, size }) => [block, at, size])]);
    this.element.ariaBusy = String(this.#wanted === 'fresh');
    this.#outline = { text, areas, moves: new Map() };
    this.#areas.set(areas, panel, this.#size);
    this.#box.variables = variables.map(({ name }) => name);
    this.choices.setVariables(variables);
    this.choices.setPrograms([...new Set(areas.flatMap(({ program }) => program ?? []))]);
    if (this.#typed && !this.choices.view.scheduled)
      this.choices.follow(
        areas.find(({ block: { from = -1, to = -1 } }) => from <= cursor && cursor <= to)?.program,
      );
    this.#showProgram();
    this.ondiagnostics([...diagnostics, ...remarks]);
  }

  /**
   * Keys repeat faster than the server answers, so moves add up over the last text that it saw.
   * @param {Area} area
   * @param {Box} box
   */
  #move(area, box) {
    const { text, moves } = this.#outline;

    if (rewrite(text, moves) !== this.#box.text) return false;
    this.#box.replace(rewrite(text, moves.set(area, box)));
    return true;
  }

  #showProgram() {
    const { width, height } = this.#size;
    const playing = this.#player.frame?.program;
    const program = this.choices.view.program ?? playing ?? this.#outline.areas[0]?.program ?? '';
    const stale = this.#stage.classList.contains('stale');

    this.#areas.showProgram(program);
    setText(this.#facts, `${width}×${height} · ${stale ? t.stale : program || t.noProgram}`);
  }

  /** LEDs look even only if each has a whole number of the device's pixels. */
  #fit() {
    const { width, height } = this.#size;
    const room =
      this.#stage.clientWidth - 2 * parseFloat(getComputedStyle(this.#stage).paddingLeft);
    const pitch = Math.min(room / width, (0.4 * innerHeight) / height, 16) * devicePixelRatio;

    if (pitch > 0) this.#player.resize(this.#size, pitch < 3 ? pitch : Math.floor(pitch));
  }

  /** @param {object | null} question */
  #setPlaying(question) {
    this.#playing = question;
    this.#play();
  }

  /** @param {boolean} value */
  #setPaused(value) {
    paused = value;
    setText(this.#pause, paused ? t.play : t.pause);
    this.#play();
  }

  #play() {
    this.#player.setPlaying(
      this.#playing !== null && !paused && !document.hidden && !this.#signal.aborted,
    );
  }
}
