import js from '@eslint/js';
import globals from 'globals';

const READS_MARKUP = [
  'innerHTML',
  'outerHTML',
  'insertAdjacentHTML',
  'setHTMLUnsafe',
  'createContextualFragment',
  'parseFromString',
  'srcdoc',
];

export default [
  { ignores: ['build/'] },
  js.configs.recommended,
  {
    languageOptions: { globals: globals.browser },
    rules: {
      eqeqeq: 'error',
      'no-eval': 'error',
      'no-implied-eval': 'error',
      'no-new-func': 'error',
      'no-var': 'error',
      'prefer-const': 'error',
      'no-restricted-properties': [
        'error',
        { object: 'document', property: 'write' },
        ...READS_MARKUP.map((property) => ({ property, message: 'Text stays text: use dom.js.' })),
      ],
    },
  },
  { files: ['tests/web/**'], languageOptions: { globals: globals.node } },
];
