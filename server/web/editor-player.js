// Plays the frames that the server draws, a pixel to an LED, and gives them the look of a panel.

import { element } from './dom.js';

const AHEAD_MS = 3000; // it asks for more once it has less than this
const LEAST_ROUND_PX = 3;
const UNLIT = '#23262b';

/**
 * @typedef {{duration_ms: number, program: string}} Timing
 * @typedef {{width: number, height: number, frames: Timing[], png: string}} Show
 * @typedef {Timing & {strip: ImageBitmap, top: number, height: number}} Frame
 */

/**
 * @param {Show} show
 * @returns {Promise<Frame[]>}
 */
export async function framesOf({ height, frames, png }) {
  const bytes = Uint8Array.from(atob(png), (character) => character.charCodeAt(0));
  const strip = await createImageBitmap(new Blob([bytes], { type: 'image/png' }));

  return frames.map((frame, index) => ({ ...frame, strip, top: index * height, height }));
}

/** @param {number} side */
function roundLed(side) {
  const canvas = element('canvas', { width: side, height: side });
  const pen = canvas.getContext('2d');

  pen?.arc(side / 2, side / 2, side * (side < 6 ? 0.5 : 0.43), 0, 2 * Math.PI);
  pen?.fill();
  return canvas;
}

export class Player {
  canvas = element('canvas');
  /** Where the frames that it has been given end, after the show's opening. */
  endMs = 0;
  /** @type {Frame | undefined} */
  frame;
  onframe = () => {};
  onhunger = () => {};
  /** @type {Frame[]} */
  #queue = [];
  #playing = false;
  #timer = 0;
  #dueMs = 0;
  #led = roundLed(1);

  /** @param {Frame[]} frames in place of all the others */
  start(frames) {
    this.#queue = [];
    this.endMs = 0;
    this.#add(frames);
    this.#dueMs = performance.now();
    this.#advance();
  }

  /** @param {Frame[]} frames */
  append(frames) {
    this.#add(frames);
    if (this.#playing && this.#timer === 0) this.#advance();
  }

  /** @param {boolean} playing */
  setPlaying(playing) {
    if (playing === this.#playing) return;
    this.#playing = playing;
    if (playing) this.#advance();
    else this.#stop();
  }

  /** Shows a dark panel. */
  clear() {
    this.frame = undefined;
    this.start([]);
    this.#draw();
  }

  /**
   * @param {{width: number, height: number}} size in LEDs
   * @param {number} pitch the device's pixels to an LED
   */
  resize({ width, height }, pitch) {
    const side = Math.max(Math.floor(pitch), 1);

    this.canvas.style.width = `${(width * pitch) / devicePixelRatio}px`;
    Object.assign(this.canvas, { width: width * side, height: height * side });
    this.#led = roundLed(side);
    this.#draw();
  }

  /** @param {Frame[]} frames */
  #add(frames) {
    this.#queue.push(...frames);
    for (const frame of frames) this.endMs += frame.duration_ms;
  }

  #stop() {
    clearTimeout(this.#timer);
    this.#timer = 0;
  }

  #advance() {
    const next = this.#queue.shift();
    const nowMs = performance.now();

    this.#stop();
    if (next) {
      this.frame = next;
      this.#draw();
      this.onframe();
      // A timer's lateness is made up, but a wait for frames is not.
      this.#dueMs = (nowMs - this.#dueMs < 100 ? this.#dueMs : nowMs) + next.duration_ms;
    }
    if (!this.#playing || !this.frame) return;
    if (next) this.#timer = setTimeout(() => this.#advance(), this.#dueMs - nowMs);
    if (this.#queue.reduce((sum, frame) => sum + frame.duration_ms, 0) < AHEAD_MS) this.onhunger();
  }

  #draw() {
    const { width, height } = this.canvas;
    const pen = this.canvas.getContext('2d');
    const { frame } = this;
    const isRound = this.#led.width >= LEAST_ROUND_PX;

    if (!pen) return;
    pen.globalCompositeOperation = 'copy';
    pen.fillStyle = isRound ? UNLIT : '#000';
    pen.fillRect(0, 0, width, height);
    pen.globalCompositeOperation = 'lighten';
    pen.imageSmoothingEnabled = false;
    if (frame)
      pen.drawImage(
        frame.strip,
        0,
        frame.top,
        frame.strip.width,
        frame.height,
        0,
        0,
        width,
        height,
      );
    if (!isRound) return;
    pen.globalCompositeOperation = 'destination-in';
    pen.fillStyle = pen.createPattern(this.#led, 'repeat') ?? UNLIT;
    pen.fillRect(0, 0, width, height);
  }
}
