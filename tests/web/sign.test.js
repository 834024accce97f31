import assert from 'node:assert/strict';
import { test } from 'node:test';

import { openPage, PHONE } from './support/browser.js';
import { until } from './support/programs.js';
import { pixelsOf, startSigns, tileOf, untilRedrawn } from './support/site.js';

const ROWS = [{ name: 'east' }, { name: '西门 1/2?#%' }];

const untilValue = (field, text) => until(text, async () => (await field.inputValue()) === text);

test('a value is previewed, sent, and found on the card', async (t) => {
  const { url, sim, api } = await startSigns(t, ROWS);
  const page = await openPage(t, url);
  const field = page.getByLabel('free');
  const [screen, preview] = [page.locator('.screen img').first(), page.locator('.preview img')];

  await tileOf(page, ROWS[1].name).click();
  await page.getByText('No value').waitFor();
  await field.fill('4711');

  const [before, first] = [await pixelsOf(screen), await pixelsOf(preview)];
  await field.fill('4242');
  await untilRedrawn(preview, first);
  assert.doesNotMatch(sim.output, /live \d+: .*(4711|4242)/);

  await field.press('Enter');
  await sim.printed(/sign2.*live \d+: .*4242/);
  await page.getByText('Set just now').waitFor();
  await untilRedrawn(screen, before);
  assert.equal(await preview.isVisible(), false);
  assert.deepEqual((await api('signs/east')).values, { free: null });
});

test('a field follows the feed until it is typed in, and keeps what was typed', async (t) => {
  const { url, api } = await startSigns(t, ROWS);
  const page = await openPage(t, `${url}/#/sign/east`);
  const field = page.getByLabel('free');

  await api('values', { free: 1 });
  await untilValue(field, '1');
  await field.fill('é☃');
  await page.getByText('This will not show just as it was typed.').waitFor();

  await api('values', { free: 2 });
  await page.getByRole('button', { name: '中文' }).click();
  await page.getByText('尚未发送', { exact: true }).waitFor();
  assert.equal(await field.inputValue(), 'é☃');
  await page.getByRole('button', { name: '放弃修改' }).click();
  await untilValue(field, '2');
});

test('a value that could not be sent stays in its field', async (t) => {
  const { url, server, again, sim } = await startSigns(t, ROWS);
  const page = await openPage(t, `${url}/#/sign/east`);
  const field = page.getByLabel('free');

  await field.fill('31');
  await server.stop();
  await field.press('Enter');
  await page.getByText('may not have been sent').waitFor();
  await page.getByText('Unknown').waitFor();
  await again();
  await page.locator('header').getByText('Online').waitFor();
  await page.getByRole('button', { name: 'Send to the sign' }).click();
  await sim.printed(/live \d+: .*31/);
});

test('power and brightness reach the card, and are among the events', async (t) => {
  const { url, api } = await startSigns(t, ROWS);
  const page = await openPage(t, `${url}/#/sign/east`);
  const events = page.getByRole('region', { name: 'Recent events' });
  const cure = page.getByText('Switch it on or raise its brightness');

  await page.getByRole('row', { name: /P000 Program \d+ B On the sign/ }).waitFor();
  await events.getByText('Sending E000, P000', { exact: true }).waitFor();

  await page.getByRole('button', { name: 'Off', exact: true }).click();
  await cure.waitFor();
  assert.equal((await api('signs/east')).power, false);
  await page.getByRole('button', { name: 'On', exact: true, pressed: false }).click();
  await cure.waitFor({ state: 'hidden' });

  await page.getByRole('button', { name: 'On', exact: true, pressed: true }).waitFor();
  await page.getByLabel('Brightness', { exact: true }).focus();
  for (let i = 0; i < 3; i++) await page.keyboard.press('ArrowLeft');
  await events.getByText('Brightness set to 12', { exact: true }).waitFor();
  assert.equal((await api('signs/east')).brightness, 12);

  await page.getByRole('button', { name: '中文' }).click();
  for (const words of ['在线', '已关屏', '已开屏', "提示 'off' 已解除", '亮度已设为 12'])
    await page.getByRole('cell', { name: words, exact: true }).waitFor();
});

test('a sign that is offline keeps a value for later, and takes no settings', async (t) => {
  const { url } = await startSigns(t, ROWS, { simArgs: ['--dead', 'sign1'] });
  const page = await openPage(t, `${url}/#/sign/east`);

  await page.getByRole('heading', { name: 'The sign is not answering' }).waitFor();
  await page.getByRole('row', { name: /P000.*Not confirmed/ }).waitFor();
  assert.ok(await page.getByRole('button', { name: 'Off', exact: true }).isDisabled());
  await page.getByLabel('free').fill('5');
  await pixelsOf(page.locator('.preview img'));
  await page.keyboard.press('Enter');
  await page.getByText('The sign will get it when it is back.').waitFor();

  await page.goto(`${url}/#/sign/gone`);
  await page.getByText('This server has no sign of that name.').waitFor();
});

test('on a phone nothing is wider than the screen, in either language', async (t) => {
  const long = 'W'.repeat(60);
  const { url } = await startSigns(t, [{ name: long, [long]: long }], { token: 'secret' });

  for (const locale of ['en-GB', 'zh-CN']) {
    const page = await openPage(t, url, { ...PHONE, locale });
    const fits = async () =>
      assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);

    await page.locator('[type=password]').fill('secret');
    await page.keyboard.press('Enter');
    await pixelsOf(page.locator('.tile img'));
    assert.equal(await page.locator('html').getAttribute('lang'), locale);
    await fits();
    await page.locator('.tile').tap();
    await page.getByLabel('free').fill(long);
    await pixelsOf(page.locator('.preview img'));
    await fits();
  }
});
