// The frame around the views: the bar, the language, and which view the address stands for.
//
// A view is a module that exports open(), and is a row of VIEWS. The address #/sign/gate opens
// sign.js with the argument "gate".

import { contact } from './api.js';
import { element, fill, load } from './dom.js';
import { inLanguage, language, locale, switchLanguage } from './language.js';
import * as strings from './shell-strings.js';
import { forgetToken, token } from './token.js';

/**
 * @typedef {object} Visit What a view's open() is given.
 * @property {HTMLElement} root empty, and as tall as the rest of the window at least
 * @property {string} argument
 * @property {AbortSignal} signal aborts when the view is left, or opened again in the other
 *   language. What must outlast that, such as a draft, belongs in the view's module.
 */

/** Each has NAME.js and NAME.css. The first is the default; `tab` is the one that it stands under. */
const VIEWS = [
  { name: 'wall', tab: 'wall' },
  { name: 'sign', tab: 'wall' },
  { name: 'editor', tab: 'editor' },
];
const TABS = /** @type {const} */ (['wall', 'editor']);

const t = inLanguage(strings);
const bar = element('header', { class: 'bar' });
const alarm = element('div', { class: 'alarm', role: 'alert' });
const signOut = element('button', {
  click() {
    forgetToken();
    location.reload();
  },
});
let root = element('main');
let visit = new AbortController();

function readAddress() {
  const [, name, argument = ''] = location.hash.split('/');

  try {
    return {
      view: VIEWS.find((view) => view.name === name) ?? VIEWS[0],
      argument: decodeURIComponent(argument),
    };
  } catch {
    return { view: VIEWS[0], argument: '' };
  }
}

/** @param {string} current */
function drawBar(current) {
  const tabs = TABS.map((tab) =>
    element('a', { href: `#/${tab}`, 'aria-current': tab === current && 'page' }, t[tab]),
  );
  const other = element(
    'button',
    {
      id: 'language',
      lang: language === 'zh' ? 'en' : 'zh-CN',
      async click() {
        switchLanguage();
        await openView();
        document.getElementById('language')?.focus();
      },
    },
    t.otherLanguage,
  );

  fill(signOut, t.tokenForget);
  fill(
    bar,
    element('span', { class: 'brand' }, element('img', { src: 'web/icon.svg', alt: '' }), 'bxc'),
    element('nav', { 'aria-label': t.views }, ...tabs),
    signOut,
    other,
  );
}

function drawContact() {
  signOut.hidden = token === null;
  if (!contact.lost) fill(alarm);
  else if (!alarm.hasChildNodes())
    fill(alarm, element('strong', {}, t.unreachable), ' ', t.unreachableHelp);
}

/** @param {unknown} error */
function showFailure(error) {
  const again = element('button', { click: () => location.reload() }, t.tryAgain);

  console.error(error);
  fill(root, element('div', { class: 'empty' }, element('p', {}, t.cannotOpen), again));
}

async function openView() {
  const { view, argument } = readAddress();
  const left = root;

  visit.abort();
  visit = new AbortController();
  root = element('main', { class: view.name, tabindex: -1 });
  left.replaceWith(root);
  document.documentElement.lang = locale();
  document.title = 'bxc';
  drawBar(view.tab);
  fill(alarm);
  drawContact();

  const { signal } = visit;
  try {
    const [module] = await Promise.all([import(`./${view.name}.js`), load(`${view.name}.css`)]);

    if (signal.aborted) return;
    root.focus({ preventScroll: true });
    await module.open({ root, argument, signal });
  } catch (error) {
    if (!signal.aborted) showFailure(error);
  }
}

document.body.append(element('div', { class: 'top' }, bar, alarm), root);
contact.onchange = drawContact;
window.addEventListener('hashchange', openView);
openView();
