// Colouring and completing a source. This knows only the language's punctuation: the words are the
// compiler's, from api/editor/vocabulary.

/**
 * @typedef {{keyword: string, block: boolean, example?: string, values?: string[], spellings?: string[]}} Keyword
 * @typedef {Record<string, Keyword[]>} Vocabulary by kind of block
 *
 * @typedef {object} State
 * @property {string[]} blocks the kinds that are open
 * @property {string} keyword of the latest statement
 * @property {boolean} begun whether that statement goes on
 * @property {string} quote that ends the open string, or ''
 */

const WORD = /^(?:(?!\$\{)[^\s{};#"｛｝；＃“”])+/;
const VARIABLE = /^\$\{[^}]*\}?/;
const ESCAPE = /^\\(?:[CD].|F\w{4}|W\w{3}|T[^|"]*\||.)/;

/** @param {string} word */
const fold = (word) =>
  word.normalize('NFKC').toLowerCase().replaceAll('_', '-').replace('colour', 'color');

/**
 * @param {Vocabulary} vocabulary
 * @param {State} state
 */
const keywordsOf = (vocabulary, { blocks }) =>
  Object.hasOwn(vocabulary, blocks[blocks.length - 1]) ? vocabulary[blocks[blocks.length - 1]] : [];

/**
 * @param {Vocabulary} vocabulary
 * @param {State} state
 */
const statementOf = (vocabulary, state) =>
  keywordsOf(vocabulary, state).find(({ keyword }) => keyword === state.keyword);

/**
 * @param {CodeMirror.StringStream} stream
 * @param {State} state
 */
function inString(stream, state) {
  if (stream.match(VARIABLE)) return 'variable';
  if (stream.match(ESCAPE)) return 'escape';
  if (stream.next() === state.quote) state.quote = '';
  return 'string';
}

/**
 * @param {Vocabulary} vocabulary
 * @param {string} word
 * @param {State} state
 */
function styleOfWord(vocabulary, word, state) {
  if (!state.begun) {
    Object.assign(state, { keyword: word, begun: true });

    const statement = statementOf(vocabulary, state);
    return statement ? (statement.block ? 'keyword' : 'property') : null;
  }

  const { values = [], spellings = [] } = statementOf(vocabulary, state) ?? {};
  if ([...values, ...spellings].some((value) => fold(value) === word)) return 'atom';
  return /^[-+]?\d/.test(word) ? 'number' : null;
}

/**
 * @param {Vocabulary} vocabulary
 * @param {CodeMirror.StringStream} stream
 * @param {State} state
 */
function token(vocabulary, stream, state) {
  if (stream.sol()) Object.assign(state, { begun: false, quote: '' });
  if (state.quote) return inString(stream, state);
  if (stream.match(/^[#＃].*/)) return 'comment';
  if (stream.match(VARIABLE)) return 'variable';
  if (stream.match(WORD)) return styleOfWord(vocabulary, fold(stream.current()), state);

  const mark = fold(stream.next() ?? '');
  if (mark === '"' || mark === '“') {
    state.quote = mark === '"' ? mark : '”';
    return 'string';
  }
  // A `when` takes the statements of the block that it stands in.
  if (mark === '{')
    state.blocks.push(state.keyword === 'when' ? (state.blocks.at(-1) ?? '') : state.keyword);
  if (mark === '}' && state.blocks.length > 1) state.blocks.pop();
  if (/[{};]/.test(mark)) state.begun = false;
  return null;
}

/**
 * @param {Vocabulary} vocabulary
 * @returns {CodeMirror.Mode<State> & {electricInput: RegExp}}
 */
export function modeFor(vocabulary) {
  return {
    startState: () => ({ blocks: ['source'], keyword: '', begun: false, quote: '' }),
    token: (stream, state) => token(vocabulary, stream, state),
    indent: ({ blocks }, line) => 2 * Math.max(blocks.length - (/^[}｝]/.test(line) ? 2 : 1), 0),
    electricInput: /^\s*[}｝]$/,
    lineComment: '#',
  };
}

/**
 * What may be typed at the cursor, and how many characters before it that replaces.
 * @param {Vocabulary} vocabulary
 * @param {string[]} variables
 * @param {CodeMirror.Editor} editor
 */
export function completions(vocabulary, variables, editor) {
  const { line, ch } = editor.getCursor();
  const before = editor.getLine(line).slice(0, ch);
  const [, variable] = /\$\{([^\s{}:|]*)$/.exec(before) ?? [];
  const typed = variable ?? /[^\s{};#"｛｝；＃“”]*$/.exec(before)?.[0] ?? '';
  const start = ch - typed.length;
  const { state, type } = editor.getTokenAt({ line, ch: start }, true);
  const matching = (/** @type {{text: string, example?: string}[]} */ options) => ({
    typed,
    options: options.filter(({ text }) => fold(text).startsWith(fold(typed))),
  });
  const words = (/** @type {string[]} */ list) => matching(list.map((text) => ({ text })));

  if (variable !== undefined) return words(variables);
  if (start > 0 && (state.quote || type === 'comment')) return words([]);
  if (start === 0 || !state.begun)
    return matching(
      keywordsOf(vocabulary, state).map(({ keyword, example }) => ({ text: keyword, example })),
    );
  if (state.keyword === 'when') return words(variables);

  const { values = [], spellings = [] } = statementOf(vocabulary, state) ?? {};
  const named = words(values);
  return named.options.length > 0 ? named : words(spellings);
}
