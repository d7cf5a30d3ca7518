import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import axe from 'axe-core';
import { chromium } from 'playwright-core';
import sharp from 'sharp';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { render } from '../../src/index.js';
import { rasterise } from '../../src/render-png/index.js';
import { exampleFile, folderWith, hasCorpus, ufdl } from '../support/forms.js';
import { AXE_OPTIONS, CORPUS_FORMS, EXAMPLES, renderHtml, summaryOf } from '../support/html.js';

const WIDE = { width: 2400, height: 1400 };
const NARROW = { width: 320, height: 640 };

const AWKWARD = ufdl(
  `a = new label { value = "Centred lines\\n\\nof several\\nlengths"; justify = "center"; }
  b = new field { label = "Mixed"; value = "Ticked ✓ then שלום עולם and on to a second line"; size = ["24", "3"]; }
  c = new field { label = "Arabic"; value = "مرحبا بالعالم 123 مرحبا بالعالم مرحبا بالعالم"; size = ["20", "3"]; }
  d = new field { label = "Condensed"; value = "Somewhat too wide for this"; size = ["18", "1"]; }
  e = new field { label = "Unbroken"; value = "${'W'.repeat(70)}"; size = ["40", "4"]; }
  g = new field { label = "Cut"; value = "${'Too much to fit. '.repeat(30)}"; size = ["20", "1"]; }
  h = new button { value = "Elsewhere"; type = "link"; url = ["https://example.org/"]; }
  f = new field { label = "Long"; value = "${'Line after line. '.repeat(400)}"; size = ["60", "140"]; }`,
  'bgcolor = ["white"];',
);

let browser;
beforeAll(async () => {
  browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? '/usr/bin/chromium' });
});
afterAll(() => browser?.close());

/** Opens the page from a file. `faults` gathers what the browser complains of, and requests for anything else. */
async function open(input, options = {}, change = undefined) {
  const result = await renderHtml(input, options, change);
  const folder = folderWith(Object.fromEntries(result.files.map(({ path, bytes }) => [path ?? 'page.html', bytes])));
  const page = await browser.newPage({ viewport: WIDE, offline: true });
  onTestFinished(() => page.close());
  const url = pathToFileURL(join(folder, 'page.html')).href;
  const faults = [];
  page.on('console', (message) => faults.push(message.text()));
  page.on('request', (request) => {
    const allowed = request.url() === url || (options.assets && request.url().startsWith(dirname(url)));
    if (!allowed && !request.url().startsWith('data:')) faults.push(request.url());
  });
  await page.goto(url);
  const refused = await page.evaluate(async () => {
    await Promise.allSettled([...document.fonts].map((font) => font.load()));
    return [...document.fonts].filter(({ status }) => status !== 'loaded').map(({ family }) => `${family} is refused`);
  });
  return { ...result, page, faults: [...faults, ...refused] };
}

/** Runs in the browser: for each sheet, the box of each item and of each of its lines, from the window's corner. */
function measureSheets() {
  return [...document.querySelectorAll('.window')].map((window) => {
    const origin = window.getBoundingClientRect();
    const boxOf = ({ x, y, width, height }) => ({ x: x - origin.x, y: y - origin.y, width, height });
    const linesOf = (block) => {
      const range = document.createRange();
      const ends = [...block.querySelectorAll(':scope > br, :scope > .wrap'), undefined];
      return ends.map((end, index) => {
        range.selectNodeContents(block);
        if (index > 0) range.setStartAfter(ends[index - 1]);
        if (end) range.setEndBefore(end);
        return { text: range.toString(), ...boxOf(range.getBoundingClientRect()) };
      });
    };
    const measure = (item) => ({
      box: boxOf(item.getBoundingClientRect()),
      lines: [...item.querySelectorAll('.lines')].flatMap(linesOf).filter(({ text }) => text.trim()),
    });
    return [...window.querySelectorAll('.item')].map((item) => [item.dataset.ref, measure(item)]);
  });
}

function straysFrom(sheet, measured) {
  const strays = [];
  const compare = (what, actual, expected, tolerance = 1) => {
    if (!(Math.abs(actual - expected) <= tolerance)) strays.push(`${what}: ${actual} for ${expected}`);
  };
  const items = new Map(measured);
  const { x: left, y: top } = sheet.window;
  const stretch = sheet.transform.scaleY / sheet.transform.scaleX;
  for (const { ref, box, drawings } of sheet.readingOrder) {
    const item = items.get(ref);
    const wanted = { x: box.x - left, y: (box.y - top) * stretch, width: box.width, height: box.height * stretch };
    for (const key of Object.keys(wanted)) compare(`${ref} ${key}`, item.box[key], wanted[key]);
    const all = drawings.filter(({ kind, text }) => kind === 'text' && text.trim());
    const lines = ['label', 'value'].flatMap((part) => all.filter((line) => line.part === part));
    expect(
      item.lines.map(({ text }) => text),
      ref,
    ).toEqual(lines.map(({ text }) => text));
    lines.forEach((line, index) => {
      const { x, y, width } = item.lines[index];
      const ascent = Math.max(...line.runs.map(({ face }) => face.ascent)) * line.size;
      compare(`${ref} line ${index} x`, x, line.x - left);
      compare(`${ref} line ${index} width`, width, line.width);
      compare(`${ref} line ${index} top`, y, (line.y - ascent - top) * stretch);
    });
  }
  return strays;
}

async function violationsOn(page) {
  await page.evaluate(axe.source);
  return summaryOf(await page.evaluate(async (all) => (await window.axe.run(all)).violations, AXE_OPTIONS));
}

/** Each sheet of a PDF in grey, and blurred by shrinking, so that two rasterisers' letters look alike. */
async function thumbnails(pdf) {
  const sheets = [];
  for await (const { data, width, height } of rasterise(pdf, 120)) {
    const small = sharp(data, { raw: { width, height, channels: 4 } }).resize(200, 200, { fit: 'fill' });
    sheets.push({ width, height, grey: await small.removeAlpha().greyscale().raw().toBuffer() });
  }
  return sheets;
}

if (!hasCorpus) test.skip('the corpus in Chromium');

describe.each([...EXAMPLES, ['awkward text', AWKWARD], ...CORPUS_FORMS])('%s', (_, input) => {
  test('wide: loads cleanly, matches the layout, and passes axe', async () => {
    const { page, faults, layout, messages } = await open(input);
    expect(faults).toEqual([]);
    const measured = await page.evaluate(measureSheets);
    expect(layout.sheets.flatMap((sheet, index) => straysFrom(sheet, measured[index]))).toEqual([]);
    // A form's own poor colours stay on this view, unless the reader asks for more contrast.
    if (messages.some(({ code }) => code === 'low-contrast')) await page.emulateMedia({ contrast: 'more' });
    expect(await violationsOn(page)).toEqual([]);
  });

  test('narrow: never scrolls sideways, and passes axe', async () => {
    const { page } = await open(input);
    for (const width of [1280, 900, 890, NARROW.width]) {
      await page.setViewportSize({ ...NARROW, width });
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(width);
    }
    expect(await violationsOn(page)).toEqual([]);
  });

  test('printed: gives the sheets of the PDF', async () => {
    const { page } = await open(input);
    const printed = await thumbnails(await page.pdf({ preferCSSPageSize: true }));
    const wanted = await thumbnails((await render(input)).files[0].bytes);
    expect(printed).toHaveLength(wanted.length);
    wanted.forEach(({ width, height, grey }, index) => {
      const sheet = printed[index];
      expect(Math.abs(sheet.width - width) + Math.abs(sheet.height - height)).toBeLessThanOrEqual(2);
      const different = grey.filter((value, at) => Math.abs(value - sheet.grey[at]) > 48).length;
      expect(different / grey.length, `sheet ${index + 1}`).toBeLessThan(0.002);
    });
  });
});

test('a page with shared assets loads them', async () => {
  const { page, faults, layout } = await open(exampleFile('timesheet.xfdl'), { assets: 'shared files' });
  expect(faults).toEqual([]);
  expect(straysFrom(layout.sheets[0], (await page.evaluate(measureSheets))[0])).toEqual([]);
});

test('a phrase is found and copied across a wrap', async () => {
  const value = 'one two three four five six seven';
  const { page } = await open(ufdl(`f = new field { label = "F"; value = "${value}"; size = ["15", "5"]; }`));
  expect(await page.evaluate((text) => window.find(text) && getSelection().toString(), value)).toBe(value);
});

test('poor contrast is mended when narrow and on request, and only then', async () => {
  const form = ufdl('l = new label { value = "pale"; fontcolor = ["255", "160", "0"]; }', 'bgcolor = ["white"];');
  const { page } = await open(form);
  const color = () => page.locator('.lines').evaluate((text) => getComputedStyle(text).color);
  expect(await color()).toBe('rgb(255, 160, 0)');
  await page.setViewportSize(NARROW);
  expect(await violationsOn(page)).toEqual([]);
  const mended = await color();
  expect(mended).not.toBe('rgb(255, 160, 0)');
  await page.setViewportSize(WIDE);
  await page.emulateMedia({ contrast: 'more' });
  expect(await color()).toBe(mended);
});

test('on a narrow screen, a reader can switch to the exact sheets and back', async () => {
  const { page, layout } = await open(exampleFile('timesheet.xfdl'));
  await page.setViewportSize(NARROW);
  const [{ width, height }] = layout.sheets;
  const isExact = async () => {
    const box = await page.locator('.sheet').first().boundingBox();
    return (
      Math.abs(box.width / box.height - width / height) < 0.01 && (await page.locator('.layer').first().isVisible())
    );
  };
  expect(await isExact()).toBe(false);
  await page.getByLabel('Show the exact sheets').check();
  expect(await isExact()).toBe(true);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(NARROW.width);
  await page.getByLabel('Show the exact sheets').uncheck();
  expect(await isExact()).toBe(false);
});

test('an enclosed page is saved, not shown', async () => {
  const bytes = Buffer.from('<script>document.title = "ran"</script>');
  const attachments = [{ name: 'note.html', mimeType: 'text/html', bytes, kind: 'enclosure', description: '' }];
  const { page } = await open(ufdl(''), {}, (layout, context) => [layout, { ...context, attachments }]);
  const [download] = await Promise.all([page.waitForEvent('download'), page.click('a[download]')]);
  expect([download.suggestedFilename(), readFileSync(await download.path())]).toEqual(['note.html.txt', bytes]);
});

test.each([WIDE, NARROW])(
  "the browser's accessibility tree has names, values and states at $width px",
  async (size) => {
    const { page } = await open(
      ufdl(`f = new field { label = "Town"; value = "Upper Slaughter on the Eye"; size = ["15", "3"]; help = "h"; }
      h = new help { value = "Where you live"; }
      c = new check { label = "Resident"; value = "on"; }
      l = new list { label = "Fruit"; group = "g"; value = "b"; size = ["20", "3"]; }
      a = new cell { group = "g"; value = "Apple"; } b = new cell { group = "g"; value = "Pear"; }`),
    );
    await page.setViewportSize(size);
    const { nodes } = await (await page.context().newCDPSession(page)).send('Accessibility.getFullAXTree');
    const controls = nodes
      .filter(
        ({ role, name }) => ['textbox', 'checkbox'].includes(role?.value) && name.value !== 'Show the exact sheets',
      )
      .map(({ name, value, description, properties }) => ({
        name: name.value,
        value: value?.value.replace(/\s+/g, ' '),
        description: description?.value,
        ...Object.fromEntries(properties.map((property) => [property.name, property.value.value])),
      }));
    expect(controls).toMatchObject([
      { name: 'Town', value: 'Upper Slaughter on the Eye', description: 'Where you live', readonly: true },
      { name: 'Resident', checked: 'true' },
      { name: 'Fruit', value: 'Pear', readonly: true },
    ]);
  },
);

test('a character that no font has leaves ink', async () => {
  const { page } = await open(ufdl('l = new label { value = "\u{10fffd}"; }', 'bgcolor = ["white"];'));
  const { channels } = await sharp(await page.locator('.item').screenshot()).stats();
  expect(channels[0].min).toBeLessThan(200);
});
