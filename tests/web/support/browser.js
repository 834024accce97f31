// Headless Chromium, one for each file of tests. $CHROMIUM names it, if it is not on the PATH.

import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { after } from 'node:test';
import { chromium } from 'playwright-core';

import { PATIENCE_MS } from './programs.js';

export const PHONE = { viewport: { width: 360, height: 740 }, isMobile: true, hasTouch: true };

function findChromium() {
  const found =
    process.env.CHROMIUM ??
    process.env.PATH.split(delimiter)
      .flatMap((folder) => [join(folder, 'chromium'), join(folder, 'chromium-browser')])
      .find(existsSync);

  assert.ok(found, 'install chromium, or set CHROMIUM to its path');
  return found;
}

const browser = await chromium.launch({
  executablePath: findChromium(),
  args: ['--disable-gpu', '--disable-quic', '--disable-background-networking', '--disable-sync'],
});
after(() => browser.close());

/**
 * Opens an address in a profile of its own; `options` are those of Playwright's newContext(). The
 * test fails if the page throws, breaks its content security policy, or asks another host for
 * anything.
 */
export async function openPage(t, url, options = {}) {
  const context = await browser.newContext({ locale: 'en-GB', ...options });
  const page = await context.newPage();
  const faults = [];

  context.setDefaultTimeout(PATIENCE_MS);
  page.on('pageerror', (error) => faults.push(error.stack));
  page.on('console', (message) => {
    if (message.text().includes('Content Security Policy')) faults.push(message.text());
  });
  page.on('request', (request) => {
    if (new URL(request.url()).origin !== new URL(url).origin) faults.push(request.url());
  });
  t.after(async () => {
    await context.close();
    assert.deepEqual(faults, []);
  });
  await page.goto(url);
  return page;
}
