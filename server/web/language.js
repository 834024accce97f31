// Chinese or English.
//
// Each view has a module of strings, VIEW-strings.js, that exports `en` and `zh` with the same
// keys. A string with a part that varies is a function. The shell opens the view again when the
// language changes, so a view need not watch for that.

import { recall, remember } from './storage.js';

const KEY = 'bxc.language';

/** @type {'en' | 'zh'} */
export let language = /^zh\b/i.test(recall(KEY) ?? navigator.language) ? 'zh' : 'en';

/** For `lang` and for Intl. */
export const locale = () => (language === 'zh' ? 'zh-CN' : 'en-GB');

export function switchLanguage() {
  language = language === 'zh' ? 'en' : 'zh';
  remember(KEY, language);
}

/**
 * A view's strings, in whichever language is chosen when each is read.
 * @template {object} Strings
 * @param {{en: Strings, zh: Strings}} strings
 * @returns {Strings}
 */
export function inLanguage(strings) {
  return new Proxy(strings.en, { get: (_, key) => Reflect.get(strings[language], key) });
}
