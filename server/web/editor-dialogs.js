// The editor's questions, and its lists of problems.

import { element } from './dom.js';
import * as strings from './editor-strings.js';
import { inLanguage, locale } from './language.js';

/**
 * @typedef {import('./dom.js').Child} Child
 * @typedef {import('./editor-text.js').Diagnostic} Diagnostic
 *
 * @typedef {object} PlannedSign
 * @property {string} name
 * @property {boolean} added
 * @property {boolean} resized
 * @property {string} [state]
 * @property {number} live_areas
 * @property {{name: string, size_bytes: number}[]} send
 * @property {string[]} delete
 * @property {string[]} withhold
 *
 * @typedef {{signs: PlannedSign[], removed: string[], notes: string[], diagnostics: Diagnostic[]}} Plan
 */

const t = inLanguage(strings);
const MOST_NAMES = 12;

/**
 * Resolves to whether it was agreed to. With no `agree`, it only tells.
 * @param {string} title
 * @param {Child[]} content
 * @param {{agree?: string, signal: AbortSignal}} options
 * @returns {Promise<boolean>}
 */
export function ask(title, content, { agree, signal }) {
  const button = (/** @type {string} */ label, yes = false) =>
    element(
      'button',
      { class: yes && 'primary', autofocus: !yes, click: () => dialog.close(yes ? 'yes' : '') },
      label,
    );
  /** @type {HTMLDialogElement} */
  const dialog = element(
    'dialog',
    { class: 'editor-dialog', 'aria-labelledby': 'question' },
    element('h2', { id: 'question' }, title),
    element('div', { class: 'stack content', tabindex: 0 }, ...content),
    element(
      'div',
      { class: 'row' },
      button(agree ? t.cancel : t.close),
      agree && button(agree, true),
    ),
  );

  signal.throwIfAborted();
  signal.addEventListener('abort', () => dialog.close());
  document.body.append(dialog);
  dialog.showModal();
  return new Promise((resolve) =>
    dialog.addEventListener('close', () => {
      dialog.remove();
      resolve(dialog.returnValue === 'yes');
    }),
  );
}

/**
 * @param {Diagnostic[]} diagnostics
 * @param {(from: number, to: number) => void} [go] makes those that are in the text lead there
 */
export function problemList(diagnostics, go) {
  const items = diagnostics.map(({ severity, message, path, line, subject, from, to = 0 }) => {
    const place = from === undefined ? path && `${path}:${line}` : t.line(line ?? 0);
    const parts = [
      element('span', { class: `badge ${severity === 'error' ? 'bad' : 'warn'}` }, t[severity]),
      place && element('span', { class: 'muted' }, place),
      element('span', { class: 'message' }, message, subject && ` (${subject})`),
    ];

    return element(
      'li',
      {},
      go && from !== undefined
        ? element('button', { click: () => go(from, to) }, ...parts)
        : element('div', {}, ...parts),
    );
  });

  return element('ul', { class: 'problem-list' }, ...items);
}

/** @param {string[]} names */
function nameList(names) {
  const all = (/** @type {string[]} */ some) => some.join(t.comma);

  if (names.length <= MOST_NAMES) return element('p', {}, all(names));
  return element(
    'details',
    {},
    element('summary', {}, t.andMore(all(names.slice(0, MOST_NAMES)), names.length - MOST_NAMES)),
    all(names.slice(MOST_NAMES)),
  );
}

/** @param {number} bytes */
const sizeOf = (bytes) =>
  bytes < 1024 ? `${bytes} B` : `${Math.round(bytes / 1024).toLocaleString(locale())} KiB`;

/**
 * Signs that get the same files, though not always the same bytes.
 * @param {PlannedSign[]} signs
 */
function describeGroup(signs) {
  const [first] = signs;
  const largest = (/** @type {number} */ index) =>
    signs.reduce((most, { send }) => Math.max(most, send[index].size_bytes), 0);
  const files = [
    ...first.send.map(({ name }, index) => ['busy', `${name} · ${sizeOf(largest(index))}`]),
    ...first.delete.map((name) => ['bad', t.deleted(name)]),
    ...first.withhold.map((name) => ['warn', t.withheld(name)]),
  ].map(([tone, text]) => element('span', { class: `badge ${tone}` }, text));

  return element(
    'div',
    { class: 'group' },
    element('strong', {}, (first.added ? t.newSigns : t.signCount)(signs.length)),
    nameList(signs.map(({ name }) => name)),
    files.length > 0
      ? element('div', { class: 'row' }, ...files)
      : element('p', { class: 'muted' }, t.sameFiles),
  );
}

/** @param {Plan} plan */
export function describePlan({ signs, removed, notes, diagnostics }) {
  /** @type {Map<string, PlannedSign[]>} */
  const groups = new Map();
  const those = (/** @type {(sign: PlannedSign) => boolean} */ test) =>
    signs.filter(test).map(({ name }) => name);
  const warnings = [
    ...diagnostics,
    ...notes.map((message) => /** @type {Diagnostic} */ ({ severity: 'warning', message })),
  ];
  const note = (/** @type {string} */ text, /** @type {string[]} */ names) =>
    names.length > 0 && element('div', { class: 'note warn' }, text, nameList(names));

  for (const sign of signs) {
    const key = [sign.send.map(({ name }) => name), sign.delete, sign.withhold, sign.added].join(
      '|',
    );

    groups.set(key, groups.get(key) ?? []);
    groups.get(key)?.push(sign);
  }
  return [
    ...[...groups.values()].sort(([a], [b]) => b.send.length - a.send.length).map(describeGroup),
    signs.some((sign) => sign.live_areas > 0) && element('p', { class: 'muted' }, t.liveFollows),
    note(
      t.blocked,
      those(({ withhold }) => withhold.length > 0),
    ),
    note(
      t.resized,
      those(({ resized }) => resized),
    ),
    note(
      t.failed,
      those(({ state }) => state === 'failed'),
    ),
    note(
      t.offline,
      those(({ state }) => state === 'offline'),
    ),
    note(t.leaving, removed),
    warnings.length > 0 && problemList(warnings),
  ];
}
