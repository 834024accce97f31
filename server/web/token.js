// The server's token: keeping it, and asking for it.

import { element } from './dom.js';
import { inLanguage } from './language.js';
import * as strings from './shell-strings.js';
import { recall, remember } from './storage.js';

const t = inLanguage(strings);
const KEY = 'bxc.token';

export let token = recall(KEY);

/** @type {Promise<void> | null} */
let asking = null;

export function forgetToken() {
  token = null;
  remember(KEY, null);
}

/** @param {() => void} done */
function showDialog(done) {
  const field = element('input', {
    type: 'password',
    required: true,
    autocomplete: 'current-password',
  });
  const keep = element('input', { type: 'checkbox' });
  const form = element(
    'form',
    { class: 'stack' },
    element('h2', { id: 'token-title' }, t.tokenTitle),
    element('p', { class: 'muted' }, t.tokenHelp),
    element('label', { class: 'field' }, t.token, field),
    token !== null && element('p', { class: 'note bad', role: 'alert' }, t.tokenWrong),
    element('label', { class: 'row' }, keep, t.tokenKeep),
    element('button', { class: 'primary' }, t.tokenSend),
  );
  const dialog = element('dialog', { 'aria-labelledby': 'token-title' }, form);

  // Nothing behind it works without the token, so Escape does not dismiss it.
  dialog.addEventListener('close', () => dialog.isConnected && dialog.showModal());
  form.addEventListener('submit', (event) => {
    event.preventDefault();
    token = field.value.trim();
    remember(KEY, token, keep.checked);
    dialog.remove();
    done();
  });
  forgetToken();
  document.body.append(dialog);
  dialog.showModal();
}

/**
 * Resolves when there is another token to try. Requests that were refused together share one
 * question.
 * @param {string | null} refused the token that the request had
 */
export async function replaceToken(refused) {
  if (asking === null && refused === token)
    asking = new Promise((resolve) => showDialog(() => resolve(undefined))).then(() => {
      asking = null;
    });
  await asking;
}
