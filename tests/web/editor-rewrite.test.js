import assert from 'node:assert/strict';
import { test } from 'node:test';

import { difference, obstacle, rewrite, toIndexes } from '../../server/web/editor-rewrite.js';

const BOX = { x: 0, y: 0, width: 64, height: 16 };

/** The area of a text that is one block, as the server would describe it. */
function areaOf(text) {
  const setting = (keyword) => {
    const [, [from, to] = []] =
      new RegExp(`\\b${keyword} +([\\d,x]+)`, 'd').exec(text)?.indices ?? [];

    return {
      stated: from !== undefined,
      conditional: text.slice(0, from).includes('when'),
      from,
      to,
    };
  };
  const block = { from: 0, body: text.indexOf('{') + 1, to: text.length };

  return { ...BOX, block, at: setting('at'), size: setting('size') };
}

test('only at and size are written, in the style of the block', () => {
  const [moved, narrowed] = [{ x: 8 }, { width: 32 }];

  for (const [before, change, after] of [
    ['area { size 64x16; at  0,0 } # at', moved, 'area { size 64x16; at  8,0 } # at'],
    ['area { text "a" }', narrowed, 'area { size 32x16; text "a" }'],
    ['area { text "a" }', moved, 'area { at 8,0; size 64x16; text "a" }'],
    ['area { at 0,0 }', moved, 'area { at 8,0; size 64x16 }'],
    ['area { size 64x16 }', { x: 8, width: 8 }, 'area { at 8,0; size 8x16 }'],
    ['area { # top\n\ttext "a"\n}', moved, 'area { # top\n\tat 8,0\n\tsize 64x16\n\ttext "a"\n}'],
    ['area {\n  at 0,0\n}', narrowed, 'area {\n  at 0,0\n  size 32x16\n}'],
    ['area {\n  at 0,0 # top\n}', narrowed, 'area {\n  at 0,0; size 32x16 # top\n}'],
    ['live { when a = b { at 0,0 } }', moved, 'live { size 64x16; when a = b { at 8,0 } }'],
    ['area { text "a" }', {}, 'area { text "a" }'],
  ])
    assert.equal(rewrite(before, [[areaOf(before), { ...BOX, ...change }]]), after);
});

test('a locked statement stops only the changes that need it', () => {
  const area = areaOf('area { at 0,0; size 64x16 }');

  area.at.lock = 'variable';
  assert.equal(obstacle(area, { ...BOX, x: 1 }), 'at');
  assert.equal(obstacle(area, { ...BOX, width: 1 }), undefined);
});

test('offsets in bytes become indexes', () => {
  const places = [{ from: 1, body: 3, to: 6 }, { from: 10, to: 11 }, { path: 'other.led' }];

  toIndexes('aé门😀b', places);
  assert.deepEqual(places, [
    { from: 1, body: 2, to: 3 },
    { from: 5, to: 6 },
    { path: 'other.led' },
  ]);
});

test('a difference is least, and splits no character', () => {
  assert.deepEqual(difference('at 1,0', 'at 11,0'), { from: 4, to: 4, text: '1' });
  assert.deepEqual(difference('a😀b', 'a😁b'), { from: 1, to: 3, text: '😁' });
  assert.deepEqual(difference('\u{1F600}', '\u{1FA00}'), { from: 0, to: 2, text: '\u{1FA00}' });
});
