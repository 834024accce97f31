// Requests to the server. Paths are relative, as in 'api/signs', so that a proxy may put the page
// under a prefix. A request that is refused for want of the token asks for it and is sent again.

import { language } from './language.js';
import { replaceToken, token } from './token.js';

const TIMEOUT_MS = 10_000;
const PROXY_FAILURES = [502, 503, 504];

/** The server refused a request or, with a status of 0, did not answer it. */
export class ApiError extends Error {
  /**
   * @param {string} message
   * @param {number} status
   * @param {any} [body] the refusal's JSON
   */
  constructor(message, status, body = {}) {
    super(message);
    this.status = status;
    this.body = body;
  }
}

/** Whether the latest request was answered. `onchange` is the shell's. */
export const contact = { lost: false, onchange: () => {} };

/** @param {boolean} lost */
function noteContact(lost) {
  contact.lost = lost;
  contact.onchange();
}

/**
 * @typedef {object} Options
 * @property {unknown} [json] a body, which makes it a POST
 * @property {AbortSignal} [signal] when it aborts, the request fails with its reason
 * @property {number} [timeoutMs] for work that may take longer than a look-up
 */

/**
 * A header holds bytes, and the server compares them with the UTF-8 of its token.
 * @param {string} text
 */
const asBytes = (text) => String.fromCharCode(...new TextEncoder().encode(text));

/**
 * One try. The time limit covers the body too, since a connection may fall silent at any point.
 * @param {string} path
 * @param {Options} options
 */
async function exchange(path, { json, signal, timeoutMs = TIMEOUT_MS }) {
  const limit = new AbortController();
  const abort = () => limit.abort();
  const timer = setTimeout(abort, timeoutMs);

  signal?.addEventListener('abort', abort);
  try {
    signal?.throwIfAborted();
    const response = await fetch(path, {
      method: json === undefined ? 'GET' : 'POST',
      headers: {
        'Bxc-Language': language,
        ...(token !== null && { Authorization: `Bearer ${asBytes(token)}` }),
        ...(json !== undefined && { 'Content-Type': 'application/json' }),
      },
      body: JSON.stringify(json),
      signal: limit.signal,
    });
    const body = await response.blob();

    // The server's own refusals are JSON, so this one is from a proxy that cannot reach it.
    if (PROXY_FAILURES.includes(response.status) && body.type !== 'application/json')
      throw new Error(response.statusText);
    noteContact(false);
    return { response, body };
  } catch (error) {
    signal?.throwIfAborted();
    noteContact(true);
    throw new ApiError(String(error), 0);
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener('abort', abort);
  }
}

/**
 * The body of the answer, such as a picture. Fails with an ApiError.
 * @param {string} path
 * @param {Options} [options]
 * @returns {Promise<Blob>}
 */
export async function fetchBlob(path, options = {}) {
  for (;;) {
    const offered = token;
    const { response, body } = await exchange(path, options);

    if (response.ok) return body;
    if (response.status !== 401) {
      const refusal = body.type === 'application/json' ? JSON.parse(await body.text()) : {};

      throw new ApiError(refusal.error ?? response.statusText, response.status, refusal);
    }
    await replaceToken(offered);
  }
}

/**
 * @param {string} path
 * @param {Options} [options]
 * @returns {Promise<any>}
 */
export async function fetchJson(path, options = {}) {
  const text = await (await fetchBlob(path, options)).text();

  options.signal?.throwIfAborted();
  return JSON.parse(text);
}

/**
 * Shows a picture from fetchBlob(). An <img> cannot fetch it by itself, as it would send no token.
 * @param {HTMLImageElement} image
 * @param {Blob} picture
 */
export async function showPicture(image, picture) {
  const url = URL.createObjectURL(picture);

  image.src = url;
  await image.decode().catch(() => {}); // It fails if another has already replaced it.
  URL.revokeObjectURL(url);
}
