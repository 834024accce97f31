// Building the document. Names, values and messages come from files, feeds and cards, so nothing
// here reads a string as markup, and eslint.config.js forbids the calls that would.

/** @typedef {Node | string | false | null | undefined} Child A string is text; the empty kinds are left out. */

/**
 * @typedef {Record<string, string | number | boolean | null | undefined | ((event: any) => unknown)>} Attributes
 * A function listens for the event of that name: `{click: save}`. True sets an attribute with no
 * value, and false, null and undefined leave it out. The content security policy forbids `style`:
 * use the element's own `style` property.
 */

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} [attributes]
 * @param {Child[]} children
 */
export function element(tag, attributes = {}, ...children) {
  const made = document.createElement(tag);

  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === 'function') made.addEventListener(name, value);
    else if (value === true) made.setAttribute(name, '');
    else if (value !== false && value !== null && value !== undefined)
      made.setAttribute(name, String(value));
  }
  fill(made, ...children);
  return made;
}

/**
 * Replaces all that is in an element.
 * @param {Element} parent
 * @param {Child[]} children
 */
export function fill(parent, ...children) {
  parent.replaceChildren(...children.flatMap((child) => (child ? [child] : [])));
}

/**
 * Leaves the same text alone, so that an update neither ends a selection nor is read out again.
 * @param {Element} target
 * @param {string} text
 */
export function setText(target, text) {
  if (target.textContent !== text) target.textContent = text;
}

/** @type {Map<string, Promise<void>>} */
const loads = new Map();

/**
 * Adds one of the server's style sheets or classic scripts to the document, once. Fails if the
 * server has no such file.
 * @param {string} name
 */
export function load(name) {
  const loading =
    loads.get(name) ??
    new Promise((resolve, reject) => {
      const outcomes = {
        load: () => resolve(undefined),
        error: () => {
          loads.delete(name);
          reject(new Error(`cannot load ${name}`));
        },
      };

      document.head.append(
        name.endsWith('.css')
          ? element('link', { rel: 'stylesheet', href: `web/${name}`, ...outcomes })
          : element('script', { src: `web/${name}`, ...outcomes }),
      );
    });

  loads.set(name, loading);
  return loading;
}
