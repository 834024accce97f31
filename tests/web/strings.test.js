import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { test } from 'node:test';

const folder = new URL('../../server/web/', import.meta.url);

/** Every key, with how many arguments its string takes. */
function shape(strings) {
  if (typeof strings === 'function') return strings.length;
  if (typeof strings === 'string') return strings === '' ? 'empty' : 'text';
  return Object.fromEntries(Object.entries(strings).map(([key, value]) => [key, shape(value)]));
}

for (const name of readdirSync(folder).filter((name) => name.endsWith('strings.js'))) {
  test(`${name} has the same strings in both languages`, async () => {
    const { en, zh } = await import(new URL(name, folder));

    assert.ok(Object.keys(en).length > 0);
    assert.deepEqual(shape(zh), shape(en));
  });
}
