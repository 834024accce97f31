// What the preview is drawn for: a sign, a program, a time and values.

import { element, fill } from './dom.js';
import * as strings from './editor-strings.js';
import { inLanguage } from './language.js';

const t = inLanguage(strings);

/** '' is no choice. It outlasts the view, as the draft does. */
const chosen = { sign: '', program: '', time: '', values: new Map() };

/** This device's clock, as the server takes a time. */
function now() {
  const date = new Date();

  return new Date(date.getTime() - date.getTimezoneOffset() * 60_000).toISOString().slice(0, 19);
}

/**
 * @param {string} label
 * @param {HTMLElement} control
 */
const field = (label, control) =>
  element('label', { class: 'field' }, element('span', {}, label), control);

/** @param {string} value */
const option = (value, label = value) => element('option', { value }, label);

export class Choices {
  onchange = () => {};
  #sign = element('select', {
    name: 'sign',
    change: ({ target }) => this.#choose('sign', target.value),
  });
  #program = element('select', {
    name: 'program',
    change: ({ target }) => this.#choose('program', target.value),
  });
  #time = element('input', {
    type: 'datetime-local',
    name: 'time',
    value: chosen.time,
    input: ({ target }) => this.#chooseTime(target.value),
  });
  #anyTime = element('button', { click: () => this.#chooseTime((this.#time.value = '')) }, t.now);
  #timeHelp = element('p', { class: 'muted small' });
  #signField = field(t.sign, this.#sign);
  #programField = field(t.program, this.#program);
  #valueFields = element('div', { class: 'fields' });
  #values = element(
    'div',
    { class: 'stack', hidden: true },
    element('h2', {}, t.values),
    this.#valueFields,
    element('p', { class: 'muted small' }, t.valuesHelp),
  );
  /** @type {Map<string, HTMLInputElement>} */
  #inputs = new Map();
  /** @type {string[]} */
  #programs = [];

  element = element(
    'section',
    { class: 'panel stack choices' },
    element('h2', {}, t.previewFor),
    element(
      'div',
      { class: 'fields' },
      this.#signField,
      this.#programField,
      element('div', { class: 'time' }, field(t.time, this.#time), this.#anyTime),
    ),
    this.#timeHelp,
    this.#values,
  );

  constructor() {
    this.#programField.hidden = true;
    this.#explainTime();
  }

  /** The members of a request for a draft. */
  get view() {
    const values = [...chosen.values].filter(([name, text]) => text && this.#inputs.has(name));

    return {
      sign: chosen.sign || undefined,
      program: chosen.program || undefined,
      at: chosen.time || now(),
      scheduled: chosen.time !== '',
      values: Object.fromEntries(values),
    };
  }

  /** @param {string[]} signs */
  setSigns(signs) {
    if (!signs.includes(chosen.sign)) chosen.sign = signs[0] ?? '';
    fill(this.#sign);
    for (const name of signs) this.#sign.append(option(name));
    this.#sign.value = chosen.sign;
    this.#signField.hidden = signs.length === 0;
  }

  /** @param {string[]} programs */
  setPrograms(programs) {
    if (String(programs) === String(this.#programs)) return;
    this.#programs = programs;
    if (!programs.includes(chosen.program)) chosen.program = '';
    fill(this.#program, option('', t.inTurn), ...programs.map((name) => option(name)));
    this.#program.value = chosen.program;
    this.#programField.hidden = programs.length < 2;
  }

  /**
   * Keeps to a program that is being worked on, so that it does not give way to the next.
   * @param {string | undefined} program
   */
  follow(program) {
    if (program && program !== chosen.program && this.#programs.length > 1)
      this.#choose('program', (this.#program.value = program));
  }

  /** @param {{name: string, value?: string}[]} variables */
  setVariables(variables) {
    const names = variables.map(({ name }) => name);

    if (String(names) !== String([...this.#inputs.keys()])) {
      const comeBack = names.some((name) => !this.#inputs.has(name) && chosen.values.get(name));

      this.#inputs = new Map(names.map((name) => [name, this.#inputFor(name)]));
      fill(this.#valueFields, ...[...this.#inputs].map(([name, input]) => field(name, input)));
      this.#values.hidden = names.length === 0;
      if (comeBack) this.onchange();
    }
    for (const { name, value = '' } of variables)
      this.#inputs.get(name)?.setAttribute('placeholder', value);
  }

  /** @param {string} name */
  #inputFor(name) {
    return element('input', {
      value: chosen.values.get(name),
      maxlength: 1000,
      autocomplete: 'off',
      input: ({ target }) => {
        chosen.values.set(name, target.value);
        this.onchange();
      },
    });
  }

  /**
   * @param {'sign' | 'program' | 'time'} key
   * @param {string} value
   */
  #choose(key, value) {
    chosen[key] = value;
    this.onchange();
  }

  /**
   * A time is chosen to see what plays then, which a chosen program would hide.
   * @param {string} time
   */
  #chooseTime(time) {
    chosen.program = this.#program.value = '';
    this.#choose('time', time);
    this.#explainTime();
  }

  #explainTime() {
    this.#anyTime.disabled = chosen.time === '';
    fill(this.#timeHelp, chosen.time ? t.scheduled : t.unscheduled);
  }
}
