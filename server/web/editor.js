// The editor: the source beside its preview, and saving and deploying it.

import { ApiError, fetchJson } from './api.js';
import { element, fill, setText } from './dom.js';
import { ask, describePlan, problemList } from './editor-dialogs.js';
import { Preview } from './editor-preview.js';
import * as strings from './editor-strings.js';
import { makeTextBox } from './editor-text.js';
import { inLanguage } from './language.js';

/**
 * @typedef {import('./editor-text.js').TextBox} TextBox
 * @typedef {{name: string, exists: boolean, version: string, encoding: string, text: string, signs: string[]}} Stored
 * @typedef {{stored: Stored, box: TextBox}} Work
 */

const t = inLanguage(strings);
const PATIENT = { timeoutMs: 120_000 }; // a fleet may take long to compile, and jobs wait their turn

/** @param {string} greeting */
const starter = (greeting) => `sign { size 128x32 }

program {
  area {
    size 128x16
    align center
    text "${greeting}"
  }
  area { at 0,16; align center; color green; text "\\DH:\\DM:\\DS" }
}
`;

/** @type {Work | undefined} It outlasts the view, so that a look at the signs loses nothing. */
let work;

const isUnsaved = () => work !== undefined && work.box.text !== work.stored.text;

addEventListener('beforeunload', (event) => isUnsaved() && event.preventDefault());

/** @returns {Promise<Stored>} */
const readSource = (/** @type {AbortSignal} */ signal) =>
  fetchJson('api/editor/source', { ...PATIENT, signal });

/**
 * Takes the file as it now is, unless there are changes that have not been saved.
 * @param {HTMLElement} root
 * @param {AbortSignal} signal
 */
async function resume(root, signal) {
  const stored = await readSource(signal);
  const box = work?.box ?? (await makeTextBox(stored.exists ? stored.text : starter(t.greeting)));
  const keepsText = work === undefined || isUnsaved();

  signal.throwIfAborted();
  work ??= { stored, box };
  work.stored = keepsText ? { ...work.stored, signs: stored.signs } : stored;
  new Editor(work, root, signal);
  if (!keepsText) box.replace(stored.text);
}

class Editor {
  #work;
  #signal;
  #preview;
  #busy = false;
  #state = element('span');
  #news = element('p', { role: 'status' });
  #problems = element('div', { class: 'problems', 'aria-live': 'polite' });
  #listed = '';
  #saveButton = element(
    'button',
    { click: () => this.#act(() => this.#save(), t.notSaved) },
    t.save,
  );
  #deployButton = element('button', {
    class: 'primary',
    click: () => this.#act(() => this.#deploy(), t.notDeployed),
  });

  /**
   * @param {Work} work
   * @param {HTMLElement} root
   * @param {AbortSignal} signal
   */
  constructor(work, root, signal) {
    const { box, stored } = work;

    this.#work = work;
    this.#signal = signal;
    this.#preview = new Preview(box, signal);
    this.#preview.ondiagnostics = (diagnostics) => this.#showProblems(diagnostics);
    box.onchange = (typed) => {
      this.#tell('');
      this.#showState();
      this.#preview.redraw(typed);
    };
    fill(
      root,
      element(
        'div',
        { class: 'tools row' },
        element('h1', {}, stored.name),
        this.#state,
        this.#news,
        element(
          'div',
          { class: 'row actions' },
          element('button', { click: () => box.undo() }, t.undo),
          this.#saveButton,
          this.#deployButton,
        ),
      ),
      this.#preview.element,
      element('section', { class: 'panel text' }, box.element, this.#problems),
      this.#preview.choices.element,
    );
    addEventListener('keydown', (event) => this.#onKey(event), { signal });
    box.show(t.source);
    this.#setSigns(stored.signs);
    this.#showState();
  }

  /** @param {string[]} signs */
  #setSigns(signs) {
    this.#preview.choices.setSigns(signs);
    this.#deployButton.hidden = signs.length === 0;
    this.#saveButton.classList.toggle('primary', signs.length === 0);
    this.#preview.redraw();
  }

  #showState() {
    const unsaved = isUnsaved();

    this.#state.className = `badge ${unsaved ? 'warn' : ''}`;
    setText(this.#state, unsaved ? t.unsaved : t.saved);
    setText(this.#deployButton, unsaved ? t.saveAndDeploy : t.deploy);
    // A disabled button would drop the keyboard's focus.
    this.#saveButton.ariaDisabled = String(this.#busy || !unsaved);
    this.#deployButton.ariaDisabled = String(this.#busy);
    document.title = `${unsaved ? '• ' : ''}${this.#work.stored.name} · bxc`;
  }

  /** @param {import('./editor-text.js').Diagnostic[]} diagnostics */
  #showProblems(diagnostics) {
    const { box } = this.#work;
    const listed = JSON.stringify(diagnostics);

    box.mark(diagnostics);
    if (listed === this.#listed) return;
    this.#listed = listed;
    fill(
      this.#problems,
      diagnostics.length > 0
        ? problemList(diagnostics, (from, to) => box.reveal(from, to, true))
        : element('p', { class: 'good' }, t.noProblems),
    );
  }

  /**
   * @param {string} tone
   * @param {import('./dom.js').Child[]} news
   */
  #tell(tone, ...news) {
    this.#news.className = tone && `note ${tone}`;
    fill(this.#news, ...news);
  }

  /** @param {KeyboardEvent} event */
  #onKey(event) {
    const key = (event.ctrlKey || event.metaKey) && !event.altKey && event.key.toLowerCase();
    const onArea = event.target instanceof Element && event.target.matches('.area');

    if (key === 's') this.#act(() => this.#save(), t.notSaved);
    else if (onArea && (key === 'y' || (key === 'z' && event.shiftKey))) this.#work.box.redo();
    else if (onArea && key === 'z') this.#work.box.undo();
    else return;
    event.preventDefault();
  }

  /**
   * Runs one action at a time, and says why if it is refused.
   * @param {() => Promise<unknown>} action
   * @param {string} failure
   */
  async #act(action, failure) {
    if (this.#busy) return;
    this.#busy = true;
    this.#showState();
    try {
      await action().catch((error) => this.#showRefusal(error, failure));
    } catch (error) {
      if (!this.#signal.aborted) throw error;
    } finally {
      this.#busy = false;
      if (!this.#signal.aborted) this.#showState();
    }
  }

  /**
   * @param {unknown} error
   * @param {string} title
   */
  async #showRefusal(error, title) {
    if (!(error instanceof ApiError)) throw error;

    const why =
      error.body.errors > 0
        ? problemList(error.body.diagnostics)
        : element('p', {}, error.status === 0 ? t.noAnswer : error.message);
    this.#tell('');
    await ask(title, [why], { signal: this.#signal });
  }

  /**
   * A request about the stored version. It gives nothing if the file has changed on disk. It is not
   * called off when the view is left, since a save must be heard of.
   * @param {string} path
   * @param {object} [json]
   */
  async #send(path, json) {
    try {
      return await fetchJson(path, {
        ...PATIENT,
        json: { ...json, version: this.#work.stored.version },
      });
    } catch (error) {
      if (!(error instanceof ApiError) || error.status !== 409) throw error;
    }

    const help = element('p', {}, t.changedHelp);
    this.#tell('');
    if (await ask(t.changed, [help], { agree: t.load, signal: this.#signal })) {
      this.#work.stored = await readSource(this.#signal);
      this.#work.box.replace(this.#work.stored.text);
    }
    return undefined;
  }

  /** Resolves to whether the file now has the text. */
  async #save() {
    const { stored, box } = this.#work;
    const { text } = box;

    if (!isUnsaved()) return true;

    const saved = await this.#send('api/editor/save', { text });
    if (!saved) return false;
    this.#work.stored = { ...stored, ...saved, text, exists: true };
    if (!this.#signal.aborted) this.#showState();
    if (saved.encoding !== stored.encoding) this.#tell('warn', t.recoded(stored.encoding));
    else if (stored.signs.length > 0) this.#tell('good', t.savedOnly);
    return true;
  }

  async #deploy() {
    const signal = this.#signal;

    if (!(await this.#save())) return;

    const recoded = this.#news.matches('.warn') && this.#news.cloneNode(true);
    this.#tell('busy', t.planning);

    const plan = await this.#send('api/editor/plan');
    this.#tell('');
    if (
      !plan ||
      !(await ask(t.plan, [recoded, ...describePlan(plan)], { agree: t.confirm, signal }))
    )
      return;

    await fetchJson('api/editor/deploy', { ...PATIENT, json: { plan: plan.plan } });
    this.#tell('good', t.deployed, ' ', element('a', { href: '#/wall' }, t.watch));
    this.#work.stored.signs = plan.signs.map((/** @type {any} */ { name }) => name);
    this.#setSigns(this.#work.stored.signs);
  }
}

/** @param {import('./shell.js').Visit} visit */
export async function open({ root, signal }) {
  try {
    await resume(root, signal);
  } catch (error) {
    if (!(error instanceof ApiError) || error.status !== 422) throw error;
    fill(
      root,
      element(
        'div',
        { class: 'empty' },
        element('h1', {}, t.unreadable),
        element('p', {}, error.message),
      ),
    );
  }
}
