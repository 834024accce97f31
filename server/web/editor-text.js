// The box that holds the source: CodeMirror, or a plain one if the server was built without that.

import { fetchJson } from './api.js';
import { element, load } from './dom.js';
import { difference } from './editor-rewrite.js';
import { completions, modeFor } from './editor-syntax.js';

/**
 * @typedef {object} Diagnostic
 * @property {'error' | 'warning'} severity
 * @property {string} message
 * @property {string} [path]
 * @property {number} [line]
 * @property {string} [subject]
 * @property {number} [from] only if it is in this text
 * @property {number} [to]
 */

/** Places are indexes of the text. `typed` is false for a change that replace() made. */
class PlainBox {
  element = element('textarea', {
    class: 'source',
    spellcheck: 'false',
    autocapitalize: 'off',
    input: () => this.onchange(!this.#replacing),
  });
  /** @type {string[]} */
  variables = [];
  /** @type {(typed: boolean) => void} */
  onchange = () => {};
  #replacing = false;

  /** @param {string} text */
  constructor(text) {
    this.element.value = text;
    this.element.setSelectionRange(0, 0);
  }

  get text() {
    return this.element.value;
  }

  get cursor() {
    return this.element.selectionStart;
  }

  /**
   * Call it once the box is in the document.
   * @param {string} label
   */
  show(label) {
    this.element.setAttribute('aria-label', label);
  }

  /**
   * Only commands reach a text area's own history, and they need the focus for a moment.
   * @param {string} command
   * @param {string} [text]
   */
  #run(command, text) {
    const focused = document.activeElement;

    this.#replacing = true;
    this.element.inputMode = 'none'; // so that a phone's keyboard stays down
    this.element.focus({ preventScroll: true });
    document.execCommand(command, false, text);
    if (focused instanceof HTMLElement) focused.focus({ preventScroll: true });
    this.element.inputMode = '';
    this.#replacing = false;
  }

  /**
   * As one edit that can be undone.
   * @param {string} text
   */
  replace(text) {
    const edit = difference(this.text, text);

    if (text === this.text) return;
    this.element.setSelectionRange(edit.from, edit.to);
    this.#run(edit.text === '' ? 'delete' : 'insertText', edit.text);
  }

  undo() {
    this.#run('undo');
  }

  redo() {
    this.#run('redo');
  }

  /**
   * A text area shows its selection only while it has the focus, so it always takes that.
   * @type {(from: number, to: number, focus: boolean) => void}
   */
  reveal(from, to) {
    this.element.setSelectionRange(from, from);
    this.element.focus();
    this.element.setSelectionRange(from, to);
  }

  /**
   * It can mark nothing. The list of problems leads to their lines.
   * @type {(diagnostics: Diagnostic[]) => void}
   */
  mark() {}
}

/** Has the members of a PlainBox. */
class CodeBox {
  element = element('div', { class: 'source' });
  /** @type {string[]} */
  variables = [];
  /** @type {(typed: boolean) => void} */
  onchange = () => {};
  /** @type {CodeMirror.TextMarker[]} */
  #marks = [];
  /** @type {CodeMirror.TextMarker | undefined} */
  #revealed;
  #vocabulary;
  #editor;

  /**
   * @param {string} text
   * @param {import('./editor-syntax.js').Vocabulary} vocabulary
   */
  constructor(text, vocabulary) {
    /** @type {any} The published types know nothing of the add-ons' options. */
    const library = Reflect.get(window, 'CodeMirror');

    library.defineMode('led', () => modeFor(vocabulary));
    this.#vocabulary = vocabulary;
    this.#editor = /** @type {CodeMirror.Editor} */ (
      library(this.element, {
        value: text,
        mode: 'led',
        theme: 'bxc',
        lineNumbers: true,
        lineWrapping: true,
        matchBrackets: true,
        gutters: ['problem-gutter', 'CodeMirror-linenumbers'],
        // Tab leaves the box, as it does any other; lines indent themselves.
        extraKeys: {
          Tab: false,
          'Shift-Tab': false,
          'Ctrl-Space': () => this.#complete(),
          'Ctrl-/': 'toggleComment',
          'Cmd-/': 'toggleComment',
        },
      })
    );
    this.#editor.on('changes', (_, [{ origin }]) =>
      this.onchange(!['replace', 'undo', 'redo'].includes(origin ?? '')),
    );
    this.#editor.on('cursorActivity', () => this.#revealed?.clear());
    this.#editor.on('inputRead', (_, { origin }) => origin === '+input' && this.#complete(true));
  }

  get text() {
    return this.#editor.getValue();
  }

  get cursor() {
    return this.#editor.indexFromPos(this.#editor.getCursor());
  }

  /** @param {string} label */
  show(label) {
    this.#editor.setOption('screenReaderLabel', label);
    this.#editor.refresh();
  }

  /** A list that was not asked for must not take the Enter that ends a finished line. */
  #options(unasked = false) {
    const { typed, options } = completions(this.#vocabulary, this.variables, this.#editor);
    const to = this.#editor.getCursor();
    const finished = typed === '' || options.some(({ text }) => text === typed);
    const list = options.map(({ text, example }) => ({
      text,
      render: (/** @type {Element} */ item) =>
        item.append(text, element('span', { class: 'example' }, example)),
    }));

    return { list: unasked && finished ? [] : list, from: { ...to, ch: to.ch - typed.length }, to };
  }

  #complete(unasked = false) {
    if (!this.#editor.state.completionActive || !unasked)
      Reflect.get(this.#editor, 'showHint').call(this.#editor, {
        hint: () => this.#options(unasked),
        completeSingle: false,
      });
  }

  /**
   * @param {number} from
   * @param {number} to
   * @returns {[CodeMirror.Position, CodeMirror.Position]}
   */
  #range(from, to) {
    return [this.#editor.posFromIndex(from), this.#editor.posFromIndex(to)];
  }

  /** @param {string} text */
  replace(text) {
    const edit = difference(this.text, text);

    if (text !== this.text)
      this.#editor.replaceRange(edit.text, ...this.#range(edit.from, edit.to), 'replace');
  }

  undo() {
    this.#editor.undo();
  }

  redo() {
    this.#editor.redo();
  }

  /**
   * Only the box scrolls unless it takes the focus, so that on a phone the preview stays in view.
   * @param {number} from
   * @param {number} to
   * @param {boolean} focus
   */
  reveal(from, to, focus) {
    const range = this.#range(from, to);
    const { top } = this.#editor.charCoords(range[0], 'local');

    this.#editor.setCursor(range[0], undefined, { scroll: focus });
    this.#revealed?.clear();
    this.#revealed = this.#editor.markText(...range, { className: 'revealed' });
    this.#editor.scrollTo(0, top - this.#editor.getScrollInfo().clientHeight / 4);
    if (focus) this.#editor.focus();
  }

  /** @param {Diagnostic[]} diagnostics */
  mark(diagnostics) {
    const editor = this.#editor;
    const worstLast = [...diagnostics].sort((a, b) => b.severity.localeCompare(a.severity));

    editor.operation(() => {
      for (const mark of this.#marks.splice(0)) mark.clear();
      editor.clearGutter('problem-gutter');
      for (const { severity, message, from, to = 0 } of worstLast) {
        if (from === undefined) continue;

        const range = this.#range(from, to);
        const className = `problem ${severity === 'error' ? 'bad' : 'warn'}`;
        const dot = element('div', { class: className, title: message });

        this.#marks.push(editor.markText(...range, { className, attributes: { title: message } }));
        editor.setGutterMarker(range[0].line, 'problem-gutter', dot);
      }
    });
  }
}

/** @typedef {PlainBox | CodeBox} TextBox */

/**
 * @param {string} text
 * @returns {Promise<TextBox>}
 */
export async function makeTextBox(text) {
  const addons = ['show-hint.js', 'matchbrackets.js', 'comment.js'];

  try {
    await load('codemirror.js');
    await Promise.all(['codemirror.css', 'show-hint.css', ...addons].map(load));
  } catch {
    return new PlainBox(text);
  }
  return new CodeBox(text, (await fetchJson('api/editor/vocabulary')).blocks);
}
