// What the browser keeps for us. One that is set to keep nothing throws at every use of its
// storage, and the page then merely forgets.

/** @param {string} key */
export function recall(key) {
  try {
    return sessionStorage.getItem(key) ?? localStorage.getItem(key);
  } catch {
    return null;
  }
}

/**
 * @param {string} key
 * @param {string | null} value null forgets it
 * @param {boolean} [lasting] whether it outlasts this tab
 */
export function remember(key, value, lasting = true) {
  try {
    sessionStorage.removeItem(key);
    localStorage.removeItem(key);
    if (value !== null) (lasting ? localStorage : sessionStorage).setItem(key, value);
  } catch {
    // See above.
  }
}
