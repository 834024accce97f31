// Writing an area's new place into the source. The server says where its statements are.

/**
 * @typedef {{x: number, y: number, width: number, height: number}} Box in LEDs
 * @typedef {'included' | 'damaged' | 'variable'} Lock
 * @typedef {{from?: number, to?: number, path?: string}} Place
 * @typedef {Place & {stated: boolean, conditional: boolean, lock?: Lock}} Setting
 * @typedef {Box & {program?: string, live?: string, block: Place & {body?: number}, at: Setting, size: Setting}} Area
 * @typedef {{from: number, to: number, text: string}} Edit
 */

/**
 * The server counts bytes of UTF-8. This makes its places indexes of the string.
 * @param {string} text
 * @param {Record<string, any>[]} places
 */
export function toIndexes(text, places) {
  const indexes = new Uint32Array(3 * text.length + 1);
  let [bytes, index] = [0, 0];

  for (const character of text) {
    const code = character.codePointAt(0) ?? 0;

    indexes[bytes] = index;
    bytes += code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
    index += character.length;
  }
  indexes.fill(index, bytes);
  for (const place of places) {
    for (const key of ['from', 'to', 'body'])
      if (key in place) place[key] = indexes[place[key]] ?? index;
  }
}

/**
 * Which statements must be written. An area with no `size` takes the rest of the sign, so it needs
 * one in order to move.
 * @param {Area} area
 * @param {Box} box
 */
function needs(area, box) {
  const at = box.x !== area.x || box.y !== area.y;
  const resized = box.width !== area.width || box.height !== area.height;

  return { at, size: resized || (at && !area.size.stated) };
}

/**
 * The statement that keeps the area from becoming that box, if one does.
 * @param {Area} area
 * @param {Box} box
 */
export function obstacle(area, box) {
  const needed = needs(area, box);

  return /** @type {const} */ (['at', 'size']).find((key) => needed[key] && area[key].lock);
}

/**
 * New statements at the start of a block, on lines of their own if the block's are.
 * @param {string} text
 * @param {Area} area
 * @param {string[]} statements
 * @returns {Edit}
 */
function insertFirst(text, { block }, statements) {
  const body = block.body ?? 0;
  const [, rest, indent] =
    /^([ \t]*(?:[#＃].*)?)\n+([ \t]*)/.exec(text.slice(body, block.to)) ?? [];

  if (rest === undefined) return { from: body, to: body, text: ` ${statements.join('; ')};` };

  const end = body + rest.length;
  return { from: end, to: end, text: statements.map((line) => `\n${indent}${line}`).join('') };
}

/**
 * A new `size` after the area's `at`, where people write it.
 * @param {string} text
 * @param {Setting} at
 * @param {string} statement
 * @returns {Edit}
 */
function insertAfter(text, { from = 0, to = 0 }, statement) {
  const before = text.slice(text.lastIndexOf('\n', from) + 1, from);
  const [, indent] = (text[to] === '\n' && /^([ \t]*)\S+\s+$/.exec(before)) || [];

  return {
    from: to,
    to,
    text: indent === undefined ? `; ${statement}` : `\n${indent}${statement}`,
  };
}

/**
 * @param {string} text
 * @param {Area} area
 * @param {Box} box
 */
function editsFor(text, area, box) {
  const needed = needs(area, box);
  const values = { at: `${box.x},${box.y}`, size: `${box.width}x${box.height}` };
  /** @type {Edit[]} */
  const edits = [];
  const added = [];

  for (const key of /** @type {const} */ (['at', 'size'])) {
    const { stated, from = 0, to = 0 } = area[key];

    if (needed[key] && stated) edits.push({ from, to, text: values[key] });
    else if (needed[key]) added.push(`${key} ${values[key]}`);
  }
  if (added.length === 0) return edits;

  const besideAt = area.at.to !== undefined && !area.at.conditional;
  return [
    ...edits,
    besideAt ? insertAfter(text, area.at, added[0]) : insertFirst(text, area, added),
  ];
}

/**
 * The text that the areas were found in, with some of them made other boxes.
 * @param {string} text
 * @param {Iterable<[Area, Box]>} moves
 */
export function rewrite(text, moves) {
  return [...moves]
    .flatMap(([area, box]) => editsFor(text, area, box))
    .sort((a, b) => b.from - a.from)
    .reduce((all, edit) => all.slice(0, edit.from) + edit.text + all.slice(edit.to), text);
}

/**
 * The one edit that makes a text another, with what they share at both ends left alone.
 * @param {string} before
 * @param {string} after
 * @returns {Edit}
 */
export function difference(before, after) {
  const most = Math.min(before.length, after.length);
  const isTrailing = (/** @type {number} */ index) => /[\udc00-\udfff]/.test(before[index] ?? '');
  let [head, tail] = [0, 0];

  while (head < most && before[head] === after[head]) head++;
  if (isTrailing(head)) head--;
  while (tail < most - head && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  if (isTrailing(before.length - tail)) tail--;
  return { from: head, to: before.length - tail, text: after.slice(head, after.length - tail) };
}
