import assert from 'node:assert/strict';
import { test } from 'node:test';

import { openPage } from './support/browser.js';
import { pixelsOf, startSigns, tileOf } from './support/site.js';

const markup = (word) => `<u class="planted">${word}</u>&amp;`;
const hasNoMarkup = async (page) => assert.equal(await page.locator('u').count(), 0);

test('markup in a name, a column or a value is text', async (t) => {
  const row = { name: markup('name'), [markup('heading')]: markup('cell') };
  const { url, api } = await startSigns(t, [row]);
  const page = await openPage(t, url);

  await api('values', { free: markup('value') });
  await tileOf(page, row.name).getByText(markup('cell')).waitFor();
  await hasNoMarkup(page);

  await tileOf(page, row.name).click();
  await page.getByRole('heading', { level: 1, name: row.name }).waitFor();
  await page.getByRole('rowheader', { name: markup('heading') }).waitFor();
  assert.equal(await page.getByLabel('free').inputValue(), markup('value'));
  assert.equal(await page.title(), `${row.name} · bxc`);
  await hasNoMarkup(page);
});

// A card's file names have four characters, and the server words its own notices, so these are
// planted in its answers.
test('markup in a file name, a notice, an error or an event is text', async (t) => {
  const { url } = await startSigns(t, [{ name: 'east' }]);
  const page = await openPage(t, url);

  await page.route(/api\/wall|details/, async (route) => {
    const json = await (await route.fetch()).json();
    const { sign } = json.tile ?? json.tiles[0];

    sign.notices = [{ kind: 'of-a-later-release', message: markup('notice') }];
    json.counts &&= { ...json.counts, trouble: 1 };
    if (json.tile) {
      Object.assign(sign, { state: 'failed', error: markup('error') });
      sign.values = { [markup('variable')]: null };
      json.files[0].name = markup('file');
      json.events[0].message = `offline: $& ${markup('event')}`;
    }
    await route.fulfill({ json });
  });
  await page.getByText(markup('notice')).waitFor();
  await hasNoMarkup(page);

  await tileOf(page, 'east').click();
  for (const word of ['error', 'variable', 'file', 'notice'])
    await page.locator('main.sign').getByText(markup(word)).first().waitFor();
  await page.getByText(`Offline: $& ${markup('event')}`, { exact: true }).waitFor();
  await hasNoMarkup(page);
  await page.unrouteAll({ behavior: 'wait' });
});

test('the token is asked for, used for pictures too, and kept only if wanted', async (t) => {
  const token = 'open sesame 芝麻';
  const { url, sim } = await startSigns(t, [{ name: 'east' }], { token });
  const page = await openPage(t, url);
  const field = page.getByLabel('Token', { exact: true });
  const addresses = [];
  const newTab = async () => {
    const tab = await page.context().newPage();

    await tab.goto(url);
    return tab;
  };

  page.on('request', (request) => addresses.push(request.url()));
  await field.fill('wrong');
  await page.keyboard.press('Enter');
  await page.getByText('The server did not accept that token.').waitFor();
  await page.keyboard.press('Escape');
  await field.fill(token);
  assert.equal(await page.locator('.tile').count(), 0);
  await field.press('Enter');
  await pixelsOf(tileOf(page, 'east').locator('img'));

  await page.reload();
  await tileOf(page, 'east').click();
  await page.getByLabel('free').fill('64');
  await pixelsOf(page.locator('.preview img'));
  await page.keyboard.press('Enter');
  await sim.printed(/live \d+: .*64/);
  assert.ok(!addresses.some((address) => address.includes('sesame')));

  const second = await newTab();
  await second.getByLabel('Token', { exact: true }).fill(token);
  await second.getByLabel('Remember it').check();
  await second.getByRole('button', { name: 'Continue' }).click();

  const third = await newTab();
  await tileOf(third, 'east').waitFor();
  await third.getByRole('button', { name: 'Sign out' }).click();
  await third.getByRole('dialog').waitFor();
  assert.equal(await third.locator('.tile').count(), 0);
});

test('a server with no token asks for none', async (t) => {
  const { url } = await startSigns(t, [{ name: 'east' }]);
  const page = await openPage(t, url);

  await tileOf(page, 'east').waitFor();
  assert.equal(await page.getByRole('dialog').count(), 0);
  assert.equal(await page.getByRole('button', { name: 'Sign out' }).count(), 0);
});
