import assert from 'node:assert/strict';
import { readFileSync, symlinkSync } from 'node:fs';
import { test } from 'node:test';

import { openPage, PHONE } from './support/browser.js';
import { Site, until } from './support/programs.js';

const SOURCE = `sign { size 128x32 }  # 门口 😀
program {
  area { at 0,0; size 64x16; text "Open" }
  area {
    at 0,16
    color green
    text "Today"
  }
}
`;

/** What a test does in the editor, with either kind of box. */
class Editor {
  /** Serves the first of the files. */
  static async open(t, files, { plain = false, args = async () => [], context } = {}) {
    const site = new Site(t, files);
    const server = await site.serve([Object.keys(files)[0], ...(await args(site))]);
    const page = await openPage(t, `${server.address}/#/wall`, context);

    // What a server that was built without CodeMirror answers.
    if (plain) await page.route('**/codemirror.js', (route) => route.fulfill({ status: 404 }));
    await page.locator('nav a[href="#/editor"]').click();
    await page.locator(plain ? 'textarea.source' : '.CodeMirror').waitFor();

    const editor = Object.assign(new Editor(), { site, server, page });
    await editor.drawn();
    return editor;
  }

  drawn() {
    return this.page.locator('.preview[aria-busy=false]').waitFor();
  }

  text() {
    return this.page
      .locator('.source')
      .evaluate((box) => box.value ?? box.firstChild.CodeMirror.getValue());
  }

  /** Selects the first such text, and gives the box the keyboard. */
  async select(old) {
    const from = (await this.text()).indexOf(old);

    assert.ok(from >= 0, old);
    await this.page.locator('.source').evaluate(
      (box, range) => {
        const code = box.firstChild?.CodeMirror;

        (code ?? box).focus();
        if (code) code.setSelection(...range.map((index) => code.posFromIndex(index)));
        else box.setSelectionRange(...range);
      },
      [from, from + old.length],
    );
  }

  async change(old, text) {
    const expected = (await this.text()).replace(old, () => text);

    await this.select(old);
    await this.page.keyboard.insertText(text);
    await until('the change', async () => (await this.text()) === expected);
    await this.drawn();
  }

  area(index) {
    return this.page.locator('.area').nth(index);
  }

  /** From the middle of the target, by so many LEDs of a sign that is 128 wide. */
  async path(target, right, down) {
    const pitch = (await this.page.locator('.board').boundingBox()).width / 128;
    const { x, y, width, height } = await target.boundingBox();
    const start = { x: x + width / 2, y: y + height / 2 };

    return [start, { x: start.x + right * pitch, y: start.y + down * pitch }];
  }

  async drag(target, right, down) {
    const [start, end] = await this.path(target, right, down);

    await this.page.mouse.move(start.x, start.y);
    await this.page.mouse.down();
    await this.page.mouse.move(end.x, end.y, { steps: 4 });
    await this.page.mouse.up();
    await this.drawn();
  }

  picture() {
    return this.page.locator('.board canvas').evaluate((canvas) => canvas.toDataURL());
  }

  button(name) {
    return this.page.getByRole('button', { name, exact: true });
  }

  sees(text) {
    return this.page.getByText(text).first().waitFor();
  }

  file(name = 'shop.led') {
    return readFileSync(this.site.path(name), 'utf8');
  }
}

for (const plain of [false, true]) {
  const kind = plain ? 'a plain box' : 'CodeMirror';

  test(`a mistake is shown at its line and mended, in ${kind}`, async (t) => {
    const editor = await Editor.open(t, { 'shop.led': SOURCE }, { plain });
    const { page } = editor;
    const green = await editor.picture();

    await editor.change('green', 'yelow');
    await page.locator('.stage.stale').waitFor();
    if (!plain) assert.equal(await page.locator('span.problem').innerText(), 'yelow');
    await page.getByRole('button', { name: /Line 6.*did you mean 'yellow'/ }).click();
    assert.ok(await page.locator('.source:focus-within').isVisible());
    await editor.change('yelow', 'yellow');
    await editor.sees('No problems');
    assert.equal(await page.locator('.problem, .stale').count(), 0);
    assert.notEqual(await editor.picture(), green);
  });

  test(`a drag rewrites at and size as one edit, in ${kind}`, async (t) => {
    const editor = await Editor.open(t, { 'shop.led': SOURCE }, { plain });
    const moved = SOURCE.replace('at 0,0', 'at 20,0');

    await editor.drag(editor.area(0), 20, -5);
    assert.equal(await editor.text(), moved);
    await editor.area(1).hover();
    await editor.drag(editor.area(1).locator('[data-corner=sw]'), 10, 0);
    assert.equal(await editor.text(), moved.replace('at 0,16', 'at 10,16\n    size 118x16'));
    await editor.page.keyboard.press('Control+z');
    assert.equal(await editor.text(), moved);
    await editor.button('Undo').click();
    assert.equal(await editor.text(), SOURCE);
  });
}

test('an area that is dragged over another can be brought back with the keyboard', async (t) => {
  const editor = await Editor.open(t, { 'shop.led': SOURCE });

  await editor.drag(editor.area(0), 0, 3);
  await editor.sees(/overlaps/);
  for (const key of ['ArrowUp', 'ArrowUp', 'ArrowUp', 'ArrowRight', 'Shift+ArrowLeft'])
    await editor.page.keyboard.press(key);
  await editor.sees('No problems');
  assert.equal(await editor.text(), SOURCE.replace('at 0,0; size 64x16', 'at 1,0; size 63x16'));
});

test('a finger drags an area on a phone, in Chinese', async (t) => {
  const context = { ...PHONE, locale: 'zh-CN' };
  const editor = await Editor.open(t, { 'shop.led': SOURCE }, { context });
  const device = await editor.page.context().newCDPSession(editor.page);
  const [start, end] = await editor.path(editor.area(0), 30, 0);

  await device.send('Input.dispatchTouchEvent', { type: 'touchStart', touchPoints: [start] });
  await device.send('Input.dispatchTouchEvent', { type: 'touchMove', touchPoints: [end] });
  await device.send('Input.dispatchTouchEvent', { type: 'touchEnd', touchPoints: [] });
  await editor.sees('未保存');
  assert.equal(await editor.text(), SOURCE.replace('at 0,0', 'at 30,0'));
  assert.equal(await editor.page.evaluate(() => document.documentElement.scrollWidth), 360);
  await editor.drawn();
  await editor.drag(editor.area(0), 0, 4);
  await editor.sees('重叠');
});

test('a click finds the block, and a drag that cannot be written says why', async (t) => {
  const source = SOURCE.replace('at 0,0', 'at ${x|0},0') + 'include "more.led"\n';
  const files = { 'shop.led': source, 'more.led': 'live a { at 96,0; size 32x16; text "a" }' };
  const editor = await Editor.open(t, files);

  await editor.area(1).click();
  assert.match(
    (await editor.page.locator('.revealed').allInnerTexts()).join(''),
    /^area.*Today.*}$/,
  );
  await editor.drag(editor.area(0), 8, 0);
  await editor.sees('has a variable');
  await editor.drag(editor.area(2), -8, 0);
  await editor.sees('belongs in more.led');
  assert.equal(await editor.text(), source);
});

test('words are coloured and completed for the block that they are in', async (t) => {
  const editor = await Editor.open(t, { 'shop.led': SOURCE });
  const { page } = editor;
  const offered = (pattern) =>
    page.locator('.CodeMirror-hint-active', { hasText: pattern }).waitFor();

  assert.equal(await page.locator('.cm-atom').innerText(), 'green');
  await editor.select('color green');
  await page.keyboard.type('eff');
  await offered(/^effect/);
  await page.keyboard.press('Enter');
  await page.keyboard.type(' scroll-l');
  await offered(/^scroll-left/);
  await page.keyboard.press('Enter');
  assert.equal(await editor.text(), SOURCE.replace('color green', 'effect scroll-left'));
  await editor.change('text "Today"', 'text "Today"; hold 0s');

  const pictures = new Set();
  await until('movement', async () => pictures.add(await editor.picture()).size > 20);
});

test('the preview follows the chosen sign, time and values', async (t) => {
  const source = `sign { size \${width}x32 }
program P001 { hours 08:00..09:00; area { size 64x16; text "Day" } }
program P002 { hours 20:00..21:00; area { size 64x16; text "Night" } }
live spaces { size 32x16; at 0,16; text "\${free}"; when free = 0 { at 8,16 } }`;
  const args = async (site) => {
    const targets = [(await site.sim()).address, (await site.sim()).address];

    site.write({ 'signs.csv': `name,target,width\nin,${targets[0]},128\nout,${targets[1]},96\n` });
    return ['--fleet', 'signs.csv'];
  };
  const editor = await Editor.open(t, { 'shop.led': source }, { args });
  const { page } = editor;

  await page.locator('[name=sign]').selectOption('out');
  await page.locator('[name=time]').fill('2026-03-04T20:30');
  await editor.sees('96×32 · P002');
  await page.locator('[name=time]').fill('2026-03-04T12:00');
  await editor.sees('no program plays');
  await page.getByLabel('free').fill('0');
  await page.getByRole('button', { name: 'Live area spaces · at 8,16' }).waitFor();
});

test('save and deploy put the new program on the card, after the plan', async (t) => {
  const args = async (site) => ['--to', (await site.sim(['--store', 'card'])).address];
  const editor = await Editor.open(t, { 'shop.led': SOURCE }, { args });
  const cardHas = (text) => {
    try {
      return editor.file('card/P000').includes(text);
    } catch {
      return false;
    }
  };

  await until('the first program', () => cardHas('Open'));
  await editor.change('Open', 'Closed');
  await editor.button('Save').click();
  await editor.sees('Deploy it to change the signs');
  assert.equal(editor.file(), SOURCE.replace('Open', 'Closed'));
  await editor.button('Deploy…').click();
  await editor.page
    .getByRole('dialog')
    .getByText(/^P000 · \d+ B$/)
    .waitFor();
  assert.ok(cardHas('Open'));
  await editor.button('Deploy').click();
  await until('the new program', () => cardHas('Closed'));
});

test('a file that has changed on disk is not overwritten, and no version is lost', async (t) => {
  const editor = await Editor.open(t, { 'shop.led': SOURCE });

  await editor.change('Open', 'Mine');
  editor.site.write({ 'shop.led': SOURCE.replace('Open', 'Theirs') });
  await editor.page.keyboard.press('Control+s');
  await editor.button('Load their version').click();
  await until('their version', async () => (await editor.text()).includes('Theirs'));
  assert.match(editor.file(), /Theirs/);
  await editor.button('Undo').click();
  await editor.button('Save').click();
  await until('the save', () => editor.file().includes('Mine'));
});

test('unsaved changes outlast the other views, and leaving asks first', async (t) => {
  const editor = await Editor.open(t, { 'shop.led': SOURCE });
  const { page } = editor;

  await editor.change('Open', 'Mine');
  await page.getByRole('link', { name: 'Signs' }).click();
  await page.locator('#language').click();
  await page.getByRole('link', { name: '编辑器' }).click();
  await editor.sees('未保存');
  assert.match(await editor.text(), /Mine/);

  const asked = page.waitForEvent('dialog');
  await page.close({ runBeforeUnload: true });
  assert.equal((await asked).type(), 'beforeunload');
  await (await asked).dismiss();
});

test('markup in a file name or a diagnostic appears as text', async (t) => {
  const name = '<img src=x onerror=alert(1)>.led';
  const files = { [name]: `${SOURCE}include "<u>.led"\n`, '<u>.led': '<b>bold</b> 1' };
  const editor = await Editor.open(t, files);

  assert.equal(await editor.page.locator('h1').innerText(), name);
  await editor.sees('<u>.led:1');
  await editor.sees("unknown keyword '<b>bold</b>'");
  await editor.change('green', '<i>x</i>');
  await editor.sees("'<i>x</i>'");
  assert.equal(await editor.page.locator('main :is(img, b, i, u)').count(), 0);
});

test('a draft that names a file outside its folder is refused, and cannot be saved', async (t) => {
  const files = { 'site/shop.led': `${SOURCE}# end`, 'secret.led': 'hidden-words' };
  const editor = await Editor.open(t, files);

  symlinkSync('../secret.led', editor.site.path('site/link.led'));
  for (const line of ['include "../secret.led"', 'include "link.led"']) {
    await editor.change('# end', line);
    await editor.sees("outside the source's folder");
    await editor.button('Save').click();
    await editor.page.getByRole('dialog').getByText("outside the source's folder").waitFor();
    assert.doesNotMatch(await editor.page.content(), /hidden-words/);
    await editor.button('Close').click();
    await editor.change(line, '# end');
  }
  assert.equal(editor.file('site/shop.led'), files['site/shop.led']);
});
