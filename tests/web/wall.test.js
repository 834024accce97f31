import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { test } from 'node:test';

import * as statusStrings from '../../server/web/status-strings.js';
import { heightOf, rowAt, stretchBetween, topOf } from '../../server/web/wall-layout.js';
import { openPage, PHONE } from './support/browser.js';
import { BXC, Site, until } from './support/programs.js';
import {
  namesOn,
  pixelsOf,
  SOURCE,
  startSigns,
  tileOf,
  untilNames,
  untilRedrawn,
} from './support/site.js';

const ROWS = [
  { name: 'east', zone: 'north', title: '东门' },
  { name: 'west', zone: 'north', title: '西门' },
  { name: 'yard', zone: 'south', title: 'North-facing' },
];

test('a sign is seen to go offline and to return', async (t) => {
  const site = new Site(t, { 'site.led': SOURCE });
  const [east, west] = [await site.sim(), await site.sim()];

  site.write({ 'signs.csv': `name,target\neast,${east.address}\nwest,${west.address}\n` });
  const server = await site.serve(['site.led', '--fleet', 'signs.csv', '--timeout', '500ms']);
  const page = await openPage(t, server.address);
  const tile = tileOf(page, 'west');

  await page.getByRole('button', { name: 'Fine 2' }).waitFor();
  await page.getByText('not from a camera').waitFor();
  await untilNames(page, 'east', 'west');

  await west.stop();
  await tile.getByText('Offline').waitFor();
  await tile.getByText('Check its power').waitFor();
  await untilNames(page, 'west', 'east');
  assert.equal(await page.title(), '(1) Signs · bxc');

  await site.sim([], west.address);
  await tile.getByText('Online').waitFor();
  await untilNames(page, 'east', 'west');
  assert.equal(await tile.getByText('Check its power').isVisible(), false);
});

test('a picture is fetched again only when it has changed', async (t) => {
  const { url, api, sim } = await startSigns(t, ROWS);
  const page = await openPage(t, url);
  const image = tileOf(page, 'west').locator('img');
  const twoPolls = async () => {
    for (let i = 0; i < 2; i++) await page.waitForResponse(/api\/wall/);
  };

  await sim.printed(/(live \d+: .*){3}/s);
  for (const { name } of ROWS) await pixelsOf(tileOf(page, name).locator('img'));
  await twoPolls();

  const before = await pixelsOf(image);
  const fetched = [];
  page.on('request', (request) => fetched.push(...(request.url().match(/\w+\/screen.png/) ?? [])));
  await api('signs/west/values', { free: 88 });
  await untilRedrawn(image, before);
  await twoPolls();
  assert.deepEqual(fetched, ['west/screen.png']);
});

test('an upload shows its progress', async (t) => {
  const { url } = await startSigns(t, [ROWS[0]], {
    source: `${SOURCE}font O000 { size 16x16; from "WenQuanYi Zen Hei" }\n`,
    simArgs: ['--baud', '19200'],
    serveArgs: ['--timeout', '5s'],
    settles: false,
  });
  const page = await openPage(t, url);

  await page.getByText(/^Sending [1-9]\d?%$/).waitFor();
  assert.ok((await page.getByRole('progressbar').evaluate((bar) => bar.position)) > 0);
  await page.getByRole('button', { name: 'Updating 1' }).waitFor();
});

test('the wall is searched by any column, from the keyboard', async (t) => {
  const { url, api } = await startSigns(t, ROWS);
  const page = await openPage(t, url);
  const search = page.getByRole('searchbox');

  await untilNames(page, 'east', 'west', 'yard');
  await page.keyboard.press('/');
  await page.keyboard.type('zone=north');
  await untilNames(page, 'east', 'west');
  await search.fill('NORTH\u3000西');
  await untilNames(page, 'west');
  await search.fill('a b c d e f g h i');
  await page.getByText('limit of 8 words').waitFor();
  await search.fill('nowhere&count=1');
  await page.getByText('No sign matches.').waitFor();
  await page.getByRole('button', { name: 'Show all signs' }).press('Enter');
  await untilNames(page, 'east', 'west', 'yard');

  await api('signs/yard/settings', { brightness: 0 });
  await page.getByRole('button', { name: 'Trouble 1' }).press('Enter');
  await untilNames(page, 'yard');
  await page.getByText('The screen is dark').waitFor();
});

test('the focus stays with a sign as it moves, and returns to it', async (t) => {
  const { url, api } = await startSigns(t, ROWS);
  const page = await openPage(t, url);

  await tileOf(page, 'east').focus();
  await page.keyboard.press('Tab');
  await page.keyboard.press('ArrowRight');
  await api('signs/yard/settings', { power: false });
  await untilNames(page, 'yard', 'east', 'west');
  await page.keyboard.press('Enter');
  await page.getByRole('heading', { level: 1, name: 'yard' }).waitFor();
  await page.goBack();
  await page.locator('.tile:focus', { hasText: 'yard' }).waitFor();
});

test('no state is shown as current while the server is silent or gone', async (t) => {
  const { url, server, again } = await startSigns(t, [ROWS[0]]);
  const page = await openPage(t, url);
  const alarm = page.getByText('The server is not answering.');

  await page.getByText('Online').waitFor();
  server.signal('SIGSTOP');
  await page.getByText('Unknown').waitFor();
  await alarm.waitFor();
  await page.getByRole('button', { name: 'Fine ?' }).waitFor();
  server.signal('SIGCONT');
  await page.getByText('Online').waitFor();

  await server.stop();
  await alarm.waitFor();
  await page.getByText('Unknown').waitFor();
  assert.equal(await page.getByText('Heard').count(), 0);
  await again();
  await page.getByText('Online').waitFor();
  assert.equal(await alarm.count(), 0);
});

test('1,000 signs keep the document and the traffic small', async (t) => {
  const rows = Array.from({ length: 1000 }, (_, i) => ({ name: `gate-${i + 1}` }));
  const { url } = await startSigns(t, rows, { serveArgs: ['--timeout', '20s'] });
  const page = await openPage(t, url);
  const isSmall = async () => assert.ok((await page.locator('*').count()) < 600);
  const inView = (name) =>
    until(`${name} to be in view`, async () => {
      const box = await tileOf(page, name).boundingBox();

      return box.y > 0 && box.y < page.viewportSize().height;
    });
  let pictures = 0;

  page.on('request', (request) => (pictures += request.url().includes('screen.png')));
  await page.getByRole('button', { name: 'Fine 1000' }).waitFor();
  await pixelsOf(tileOf(page, 'gate-1').locator('img'));
  await isSmall();
  assert.ok((await (await page.waitForResponse(/api\/wall/)).body()).length < 20_000);

  await page.keyboard.press('End');
  await inView('gate-1000');
  await pixelsOf(tileOf(page, 'gate-1000').locator('img'));
  await isSmall();
  assert.ok(!(await namesOn(page)).includes('gate-1'));
  assert.ok(pictures < 300);

  await tileOf(page, 'gate-1000').click();
  await page.getByRole('link', { name: 'All signs' }).click();
  await inView('gate-1000');
  await page.getByRole('searchbox').fill('gate-777');
  await untilNames(page, 'gate-777');
  await inView('gate-777');
});

test('any part of the wall that is in view is in the stretch that it asks for', () => {
  for (const columns of [1, 3, 4]) {
    for (const troubleCount of [0, 1, 4, 50]) {
      const layout = { columns, troubleCount, count: 50, rowPx: 200, tallRowPx: 290 };

      for (let y = -100; y < heightOf(layout); y += 37) {
        const { first, count } = stretchBetween(layout, y, y + 700);
        const row = rowAt(layout, y);

        assert.ok(y < 0 || (topOf(layout, row) <= y && y < topOf(layout, row + 1)));
        assert.ok(topOf(layout, first / columns) <= Math.max(y, 0));
        assert.ok(topOf(layout, (first + count) / columns) > y + 700);
      }
    }
  }
});

test('every kind of notice has its cure, which fits a phone in both languages', async (t) => {
  const table = readFileSync('uploader/notices.c', 'utf8');
  const kinds = [...table.matchAll(/\{"([a-z-]+)", BXC_NOTICE_/g)].map((match) => match[1]);
  const { url } = await startSigns(t, [ROWS[0]]);

  assert.deepEqual(
    Object.keys(statusStrings.en.troubles).sort(),
    [...kinds, 'changed', 'failed', 'offline'].sort(),
  );
  for (const [locale, { troubles }] of [
    ['en-GB', statusStrings.en],
    ['zh-CN', statusStrings.zh],
  ]) {
    const page = await openPage(t, url, {
      ...PHONE,
      viewport: { width: 360, height: 3000 },
      locale,
    });

    // No one card can be brought to have all of these, so the server's answer is added to.
    await page.route(/api\/wall/, async (route) => {
      const json = await (await route.fetch()).json();
      const [tile] = json.tiles;

      json.tiles = Object.keys(troubles).map((kind) => ({
        ...tile,
        picture: null,
        sign: { ...tile.sign, name: kind, notices: [{ kind, message: 'm' }] },
      }));
      json.counts.all = json.counts.trouble = json.tiles.length;
      await route.fulfill({ json });
    });
    for (const [kind, { title, cure }] of Object.entries(troubles)) {
      const note = tileOf(page, kind).locator('.note');
      const fits = (box) =>
        box.scrollHeight <= box.clientHeight && box.scrollWidth <= box.clientWidth;

      assert.equal(await note.textContent(), title + cure);
      assert.ok(await note.evaluate(fits), cure);
      assert.ok(
        await note.locator('strong').evaluate((line) => line.scrollWidth <= line.clientWidth),
        title,
      );
    }
    await page.unrouteAll({ behavior: 'wait' });
  }
});

test('with no signs it opens on the editor, and the wall says why it is empty', async (t) => {
  const server = await new Site(t, { 'site.led': SOURCE }).serve(['site.led']);
  const page = await openPage(t, server.address);

  await page.waitForURL(/#\/editor$/);
  await page.getByRole('link', { name: 'Signs' }).click();
  await page.getByText('This server has no signs.').waitFor();
});

test('samples/wall shows nine signs, and leaves nothing running', async (t) => {
  const wall = await new Site(t).start(resolve('samples/wall'), [BXC, '127.0.0.1:0']);
  const page = await openPage(t, wall.address);

  await page.getByRole('button', { name: 'Fine 8' }).waitFor();
  await tileOf(page, 'market').getByText('Offline').waitFor();
  assert.deepEqual(await wall.stop(), [0, null]);
  await page.getByText('The server is not answering.').waitFor();
});
