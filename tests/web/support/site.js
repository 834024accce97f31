// Simulated signs behind a server, for the tests of the wall.

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';

import { Site, until } from './programs.js';

export const SOURCE = `sign { model BX-6K3; size 128x32 }
font E000 { size 8x16; from "DejaVu Sans Mono" }
program { area { size 128x16; text "Spaces" } }
live spaces { at 0,16; text "\${free|--}" }
`;

const quoted = (cell) => `"${cell.replaceAll('"', '""')}"`;

/**
 * Serves a card for each row, such as {name: 'east', zone: 'north'}, and waits until none is
 * updating. `again()` starts the server anew on the same port.
 */
export async function startSigns(t, rows, options = {}) {
  const { source = SOURCE, simArgs = [], serveArgs = [], token = '', settles = true } = options;
  const site = new Site(t, { 'site.led': source });
  const sim = await site.sim([
    '--count',
    `${rows.length}`,
    '--write-fleet',
    'cards.csv',
    ...simArgs,
  ]);
  const targets = readFileSync(site.path('cards.csv'), 'utf8').match(/127\.0\.0\.1:\d+/g);
  const table = [
    ['target', ...Object.keys(rows[0])],
    ...rows.map((row, i) => [targets[i], ...Object.values(row)]),
  ];

  site.write({ 'signs.csv': table.map((row) => `${row.map(quoted)}\n`).join('') });

  const args = ['site.led', '--fleet', 'signs.csv', '--timeout', '500ms', ...serveArgs];
  const server = await site.serve(args, { token });
  const again = () => site.serve(args, { token, listen: new URL(server.address).host });

  /** Asks the server as another program would. */
  async function api(path, json) {
    const response = await fetch(`${server.address}/api/${path}`, {
      method: json === undefined ? 'GET' : 'POST',
      headers: {
        'Content-Type': 'application/json',
        Authorization: `Bearer ${Buffer.from(token).toString('latin1')}`,
      },
      body: JSON.stringify(json),
    });

    assert.equal(response.status, 200);
    return response.json();
  }

  if (settles)
    await until('the uploads', async () => (await api('wall?count=0')).counts.updating === 0);
  return { site, sim, server, url: server.address, again, api };
}

export const tileOf = (page, name) =>
  page.locator('.tile', { has: page.getByRole('heading', { name, exact: true }) });

export const namesOn = (page) => page.locator('.tile h2').allTextContents();

export const untilNames = (page, ...names) =>
  until(`the wall to be ${names}`, async () => `${await namesOn(page)}` === `${names}`);

/** The pixels of a picture, once it is showing. */
export const pixelsOf = async (image) => {
  await image.waitFor();
  return image.evaluate(async (shown) => {
    const canvas = document.createElement('canvas');

    if (!shown.complete) await new Promise((resolve) => shown.addEventListener('load', resolve));
    canvas.width = shown.naturalWidth;
    canvas.height = shown.naturalHeight;
    canvas.getContext('2d').drawImage(shown, 0, 0);
    return canvas.toDataURL();
  });
};

export const untilRedrawn = (image, before) =>
  until('a new picture', async () => (await pixelsOf(image)) !== before);
