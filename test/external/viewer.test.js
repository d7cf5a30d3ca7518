// The viewer from end to end, in Chromium and from a file: address.
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { gzipSync } from 'node:zlib';
import axe from 'axe-core';
import { strFromU8, unzipSync, zipSync } from 'fflate';
import sharp from 'sharp';
import { afterAll, afterEach, beforeAll, expect, onTestFinished, test } from 'vitest';
import { render, sign } from '../../src/index.js';
import { rasterise } from '../../src/render-png/index.js';
import { exampleFile, folderWith, ufdl, xfdl } from '../support/forms.js';
import { AXE_OPTIONS, summaryOf } from '../support/html.js';
import { makeIdentity } from '../support/keys.js';
import { pageTexts } from '../support/pdf-text.js';
import { choose, launchViewer, savedBy, settled } from '../support/viewer.js';

const example = (name) => readFileSync(exampleFile(name));
const at = (x, y) => `itemlocation = [["absolute", "${x}", "${y}"]];`;
const base64 = (bytes) => Buffer.from(bytes).toString('base64');

const TROUBLED = `version = "4.0.1";
printsettings = [pages = ["keep", "one"]];
one = new page {
  title = new label { value = "Claim for travel"; }
  total = new field { label = "Total"; value = "412.60"; ${at(100, 800)} }
  cover = new box { bgcolor = ["black"]; size = ["50", "4"]; ${at(90, 790)} }
  pin = new field { label = "PIN"; value = "secret-4711"; editstate = "writeonly"; ${at(100, 100)} }
  paid = new check { label = "Paid"; value = "on"; ${at(100, 200)} }
  file = new data { filename = "receipt.txt"; mimetype = "text/plain"; mimedata = "${base64('Taxi, 12.50')}"; }
}
two = new page { remark = new field { label = "Remark"; value = "Only on screen"; } }`;

// Most tests share one page, as a person would.
let viewer;
let page;
let faults;
beforeAll(async () => {
  viewer = await launchViewer();
  ({ page, faults } = await viewer.newPage());
});
afterEach(() => expect(faults.splice(0)).toEqual([]));
afterAll(() => viewer?.close());

const press = (name) => page.getByRole('button', { name, exact: true }).click();

async function violations() {
  await page.evaluate(axe.source);
  return summaryOf((await page.evaluate((options) => window.axe.run(options), AXE_OPTIONS)).violations);
}

async function firstSheet(pdf, dpi) {
  for await (const raster of rasterise(pdf, dpi)) return raster;
}

test('the first view is clean under axe, and the example opens by keyboard alone', async () => {
  expect(await violations()).toEqual([]);
  for (const key of ['Tab', 'Tab', 'Enter']) await page.keyboard.press(key);
  await settled(page);
  expect(await page.textContent('#status')).toBe('expense-claim.ufdl: 1 sheet. Complete.');
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.keyboard.press('Tab').then(() => page.keyboard.press('Enter')),
  ]);
  expect(download.suggestedFilename()).toBe('expense-claim.pdf');
  expect((await pageTexts(readFileSync(await download.path())))[0]).toContain('Jonas Achterberg');
});

test("a dropped form shows the pixels of the command's PDF, at any zoom", async () => {
  const text = example('timesheet.xfdl').toString();
  await page.evaluate((text) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([text], 'timesheet.xfdl'));
    document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
  }, text);
  await settled(page);
  const { files } = await render(exampleFile('timesheet.xfdl'));
  while ((await page.textContent('#zoom')) !== '150%') await press('Zoom in');
  const expected = await firstSheet(files[0].bytes, 144);
  const canvas = await page.waitForSelector(`.sheet:first-child canvas[width="${expected.width}"]`);
  const png = Buffer.from((await canvas.evaluate((each) => each.toDataURL())).split(',')[1], 'base64');
  expect((await sharp(png).ensureAlpha().raw().toBuffer()).equals(expected.data)).toBe(true);
});

test('text is selected where it is drawn, and found across lines', async () => {
  const words = 'Commissioning of two tide gauges (1+1) at Astoria, and two more';
  await choose(page, {
    'trip.ufdl': ufdl(
      `a = new label { value = "Kilimanjaro"; } b = new field { value = "${words}"; size = ["20", "5"]; }`,
    ),
  });
  const [word, sheet] = [
    await page.getByText('Kilimanjaro').last().boundingBox(),
    await page.locator('.sheet').boundingBox(),
  ];
  const { bytes } = await savedBy(page, 'Save PDF');
  const boxes = execFileSync('pdftotext', ['-bbox', 'a.pdf', '-'], { cwd: folderWith({ 'a.pdf': bytes }) }).toString();
  const [left, top, right, bottom] = /<word (.*)>Kilimanjaro/
    .exec(boxes)[1]
    .match(/[\d.]+/g)
    .map((points) => (points * sheet.width) / 612);
  expect(Math.abs(word.x - sheet.x - left) + Math.abs(word.width - (right - left))).toBeLessThan(2);
  await page.mouse.dblclick(sheet.x + (left + right) / 2, sheet.y + (top + bottom) / 2);
  expect(await page.evaluate(() => `${getSelection()}`.trim())).toBe('Kilimanjaro');

  await page.fill('#query', 'TWO');
  await page.keyboard.press('Enter');
  expect(await page.textContent('#matches')).toBe('2 of 2');
  await page.fill('#query', 'of two tide gauges (1+1) at');
  expect(await page.textContent('#matches')).toBe('1 of 1');
  expect(await page.locator('.match').count()).toBeGreaterThan(1);
  await page.fill('#query', 'absent');
  expect([await page.textContent('#matches'), await page.locator('.match').count()]).toEqual(['None', 0]);
});

test('a reason leads to its place, also on a page that the form does not print', async () => {
  await choose(page, { 'troubled.ufdl': TROUBLED });
  expect(await page.textContent('.verdict h3')).toBe('Needs a look');
  const isMarked = async (text) => {
    const [mark, line] = [
      await page.locator('.mark').boundingBox(),
      await page.locator('.line', { hasText: text }).first().boundingBox(),
    ];
    return mark.y > 0 && mark.y < 800 && line.y >= mark.y && line.y < mark.y + mark.height;
  };
  await page.getByRole('button', { name: /value of one\.total is covered/ }).click();
  expect(await isMarked('412.60')).toBe(true);
  expect(await page.textContent('#sheets')).toContain('Paid: ticked');
  expect(await page.textContent('#sheets')).not.toContain('Only on screen');
  await page.getByRole('button', { name: /two is not printed/ }).click();
  await settled(page);
  expect([await isMarked('Only on screen'), await page.isChecked('#all-pages')]).toEqual([true, true]);
  await page.uncheck('#all-pages');
  await settled(page);
  expect(await page.textContent('#sheets')).not.toContain('Only on screen');
});

test('enclosures and values are saved, without what is write-only', async () => {
  await choose(page, { 'troubled.ufdl': TROUBLED });
  expect(await savedBy(page, 'Save receipt.txt')).toEqual({ name: 'receipt.txt', bytes: Buffer.from('Taxi, 12.50') });
  const { name, bytes } = await savedBy(page, 'Save values');
  const xml = Object.values(unzipSync(bytes))
    .map((part) => strFromU8(part))
    .join();
  expect(name).toBe('troubled.xlsx');
  for (const text of ['one.total', 'Total', '412.60', 'Only on screen', 'withheld']) expect(xml).toContain(`>${text}<`);
  expect(xml + (await page.textContent('main'))).not.toContain('secret-4711');
});

test.each([
  [1280, 'light'],
  [320, 'dark'],
])('at %i px, %s, it is clean under axe and nothing sticks out', async (width, colorScheme) => {
  onTestFinished(() => page.setViewportSize({ width: 1280, height: 800 }));
  await page.setViewportSize({ width, height: 800 });
  await page.emulateMedia({ colorScheme });
  await choose(page, { 'troubled.ufdl': TROUBLED });
  expect(await violations()).toEqual([]);
  const excess = () =>
    [document.documentElement, document.querySelector('#sheets')].map((each) => each.scrollWidth - each.clientWidth);
  expect(await page.evaluate(excess)).toEqual([0, 0]);
});

test('each sheet is printed at its true size', async () => {
  const wide =
    'two = new page { printsettings = [dialog = [orientation = "landscape"]]; b = new label { value = "Wide"; } }';
  const form = `version = "4.0.1"; one = new page { a = new box { bgcolor = ["black"]; size = ["30", "9"]; ${at(300, 500)} } } ${wide}`;
  await choose(page, { 'two.ufdl': form });
  const printed = page.evaluate(() => new Promise((resolve) => Object.assign(window, { print: resolve })));
  await press('Print');
  await printed;
  const inkOf = async (pdf) => {
    const sheets = [];
    for await (const { data, width, height } of rasterise(pdf, 72)) {
      const image = sharp(data, { raw: { width, height, channels: 4 } }).trim({ background: 'white', threshold: 100 });
      const { info } = await image.toBuffer({ resolveWithObject: true });
      sheets.push(width, height, info.width, info.height, info.trimOffsetLeft, info.trimOffsetTop);
    }
    return sheets;
  };
  const expected = await inkOf((await render(Buffer.from(form))).files[0].bytes);
  expect([expected.slice(0, 2), expected.slice(6, 8)]).toEqual([
    [612, 792],
    [792, 612],
  ]);
  expect(await inkOf(await page.pdf({ preferCSSPageSize: true }))).toEqual(
    expected.map((points) => expect.closeTo(points, -0.5)),
  );
});

test.each(['rsa', 'ec'])('a signature by an %s key holds, until the form is changed', async (type) => {
  const { p12: key, password } = await makeIdentity({ type });
  const { bytes } = await sign(exampleFile('expense-claim.ufdl'), {
    data: exampleFile('expense-claim.json'),
    button: 'sign',
    key,
    password,
  });
  await choose(page, { 'signed.ufdl': bytes });
  expect(await page.textContent('.signatures .valid')).toMatch(/^Ada SignerWhat was signed is unchanged/);
  expect(await page.textContent('.verdict h3')).toBe('Complete');
  await choose(page, { 'changed.ufdl': Buffer.from(bytes).toString('latin1').replace('Field engineering', 'Sales') });
  expect(await page.textContent('.signatures .invalid')).toContain('Not valid');
  expect(await page.textContent('.verdict h4')).toBe('A signature is not valid');
});

test('pictures are converted, and a TIFF or a damaged one is named', async () => {
  const red = () => sharp({ create: { width: 60, height: 40, channels: 3, background: '#c02020' } });
  const formWith = (bytes) =>
    ufdl(`a = new label { image = "d"; } d = new data { mimetype = "image/x"; mimedata = "${base64(bytes)}"; }`);
  for (const image of [red().gif(), red().png({ progressive: true }), red().withMetadata({ orientation: 6 }).jpeg()]) {
    const bytes = await image.toBuffer();
    await choose(page, { 'picture.ufdl': formWith(bytes) });
    const ours = await firstSheet((await savedBy(page, 'Save PDF')).bytes, 72);
    const theirs = await firstSheet((await render(formWith(bytes))).files[0].bytes, 72);
    expect(theirs.data.some((sample) => sample < 0x30)).toBe(true);
    expect(ours.data.every((sample, index) => Math.abs(sample - theirs.data[index]) <= 4)).toBe(true);
    await choose(page, { 'cut.ufdl': formWith(bytes.subarray(0, -16)) });
    expect(await page.textContent('.verdict.review')).toContain('image is damaged');
  }
  await choose(page, { 'fax.ufdl': formWith(await red().tiff().toBuffer()) });
  expect(await page.textContent('.verdict.review')).toContain('it is a TIFF image');
});

test('what the stages load on demand is there: code pages, patterns, symbols, and text from right to left', async () => {
  const items = `<field sid="a"><value>\xcf\xf0\xe8\xe2\xe5\xf2 &#x5e9;&#x5dc;&#x5d5;&#x5dd; &#x2713;</value></field>
    <label sid="b"><value>o</value><fontinfo><ae>Wingdings</ae><ae>10</ae></fontinfo></label>
    <field sid="c"><value>12</value><format><datatype>string</datatype><constraints><patterns><pattern>\\d+</pattern></patterns></constraints></format></field>`;
  const bytes = Buffer.from(
    `<?xml version="1.0" encoding="windows-1251"?>${xfdl(items, { version: '7.5' })
      .bytes.toString()
      .replace(/^<\?xml.*?\?>/, '')}`,
    'latin1',
  );
  await choose(page, { 'mixed.xfdl': bytes });
  expect(await page.textContent('#sheets')).toContain('Привет שלום');
  const { files } = await render(bytes);
  expect(await pageTexts((await savedBy(page, 'Save PDF')).bytes)).toEqual(await pageTexts(files[0].bytes));
});

test('includes are found among the files that were chosen with a form', async () => {
  const form = { 'purchase-order.ufdl': example('purchase-order.ufdl') };
  await choose(page, form);
  expect(await page.textContent('#refusal')).toMatch(/needs another file.*letterhead\.inc/);
  await choose(page, { 'letterhead.inc': example('parts/letterhead.inc'), ...form });
  expect(await page.textContent('#status')).toBe('purchase-order.ufdl: 3 sheets. Complete.');
});

test.each([
  ['a.pdf', '%PDF-1.7\n', /This is a PDF, not a form.*PDF reader/],
  ['forms.zip', zipSync({ 'a.ufdl': Buffer.from('a') }), /This is a ZIP file.*Unpack it/],
  ['notes.txt', 'Dear Sir', /This is a text file.*Choose an XFDL/],
  ['empty.xfdl', '', /This is an empty file.*download failed/],
  ['login.xfdl', '<!DOCTYPE html><html><body>Log in</body></html>', /This is an HTML page.*download failed/],
  ['cut.xfdl', gzipSync(example('timesheet.xfdl')).subarray(0, 900), /damaged.*another copy/],
  ['half.xfdl', example('timesheet.xfdl').subarray(0, 3000), /damaged.*another copy/],
])('%s gets a sentence that says what it is and what to do', async (name, content, words) => {
  await choose(page, { [name]: content });
  expect(await page.textContent('#refusal')).toMatch(words);
  expect(await page.isVisible('#save-pdf')).toBe(false);
});

test('a large form shows its progress and can be stopped, while another is read', async () => {
  const fields = Array.from({ length: 60_000 }, (_, index) => `f${index} = new field { value = "Value ${index}"; }`);
  await choose(page, {
    'small.ufdl': ufdl('a = new label { value = "Small"; }'),
    'large.ufdl': ufdl(fields.join('\n')),
  });
  expect(await page.textContent('#sheets')).toContain('Small');
  await page.getByRole('button', { name: 'large.ufdl Reading…' }).click();
  await page.waitForFunction(() => document.querySelector('progress').value > 0);
  await press('Stop');
  expect(await page.textContent('#refusal')).toContain('Reading was stopped');
  await choose(page, { 'next.ufdl': ufdl('a = new label { value = "Next"; }') });
  expect(await page.textContent('#sheets')).toContain('Next');
});

test("a form's text stays text", async () => {
  const text = '</script><img src=x onerror=alert(1)><b id=made>';
  const items = `a = new field { label = "${text}"; value = "${text}"; size = ["70", "1"]; fontinfo = ["${text}", "9", "plain"]; }
    d = new data { filename = "${text}"; mimetype = "text/html"; mimedata = "${base64(text)}"; }`;
  await choose(page, { '<b id=made>.ufdl': ufdl(items, `formid = [title = "${text}"];`) });
  await page.click('.verdict summary');
  await page.waitForSelector('.verdict details li');
  expect(await page.textContent('#sheets')).toContain(text);
  expect(await page.locator('#made, main img').count()).toBe(0);
});

test('neither the page nor a worker can reach a server', async () => {
  let requests = 0;
  const server = createServer((_, response) => response.end(`${++requests}`)).listen(0, '127.0.0.1');
  onTestFinished(() => server.close());
  await once(server, 'listening');
  const address = `http://127.0.0.1:${server.address().port}/`;
  const { page: online } = await viewer.newPage({ offline: false });
  await choose(online, { 'a.ufdl': ufdl('a = new label { value = "A"; }') });
  const scopes = [online, ...online.workers()];
  const tryFetch = (url) =>
    fetch(url, { mode: 'no-cors' }).then(
      () => 'reached',
      () => 'refused',
    );
  expect(await Promise.all(scopes.map((scope) => scope.evaluate(tryFetch, address)))).toEqual([
    'refused',
    'refused',
    'refused',
  ]);
  expect(requests).toBe(0);
  // Without the policy, the same request does arrive.
  await online.goto('about:blank');
  await online.goto(address);
  expect(requests).toBeGreaterThan(0);
});
