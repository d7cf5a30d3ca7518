import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import axe from 'axe-core';
import { chromium } from 'playwright-core';
import { afterAll, expect, test } from 'vitest';
import { Listing } from '../../src/batch/report/listing.js';
import { pageOf } from '../../src/batch/report/page.js';
import { ARCHIVE, COVERED, MARKUP } from '../support/archive.js';
import { collect } from '../support/batch.js';
import { folderWith } from '../support/forms.js';

const browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? '/usr/bin/chromium' });
afterAll(() => browser.close());

async function violationsOn(page) {
  await page.evaluate(axe.source);
  return page.evaluate(async () =>
    (await window.axe.run()).violations.map(({ id, nodes }) => `${id} ${nodes[0].html}`),
  );
}

test('the report needs no other file, fits a narrow screen, and passes axe in light and dark', async () => {
  const folder = folderWith(ARCHIVE);
  const report = join(folder, 'report.html');
  await collect(join(folder, 'in'), { output: join(folder, 'out'), report, jobs: 1 });
  for (const [width, colorScheme] of [
    [1280, 'light'],
    [320, 'dark'],
  ]) {
    const page = await browser.newPage({ viewport: { width, height: 800 }, colorScheme });
    const heard = [];
    page.on('request', (request) => heard.push(request.url())).on('console', (message) => heard.push(message.text()));
    await page.goto(pathToFileURL(report).href);
    expect(heard).toEqual([pathToFileURL(report).href]);
    expect(await page.evaluate(() => [...document.images].map((image) => image.naturalWidth > 0))).toEqual(
      Array(5).fill(true),
    );
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
    await page.getByRole('searchbox').fill('onerror passed over');
    expect(await page.locator('#search .name').allTextContents()).toEqual([expect.stringContaining(MARKUP)]);
    expect(await violationsOn(page)).toEqual([]);
  }
});

test('of 100,000 records few are elements, and each can be reached', async () => {
  const report = join(folderWith(), 'report.html');
  const listing = new Listing(report, { output: join(report, '../out') });
  for (let row = 1; row <= 100_000; row++) {
    const messages = [{ severity: 'warning', code: 'hidden-value', message: `P.F${row % 50} is not printed` }];
    const names = { input: `in/${row}.xfdl`, output: `${row}.pdf`, form: `Form ${row % 30}` };
    const judged = row % 4 ? { verdict: 'complete' } : { verdict: 'review', reasons: ['a value is not printed'] };
    await listing.add({ row, ...names, ...judged, messages }, undefined, { digest: String(row).padStart(64, '0') });
  }
  writeFileSync(report, pageOf(listing, { inputs: ['in'], time: 0, manifest: 'out/manifest.jsonl' }));
  const page = await browser.newPage();
  await page.goto(pathToFileURL(report).href);
  expect(await page.locator('*').count()).toBeLessThan(10_000);
  const list = page.locator('section.review details').first();
  await list.getByRole('button', { name: 'Show more' }).click();
  expect(await list.locator('li').count()).toBe(225);
  await page.getByRole('searchbox').fill('/99999.');
  expect(await page.locator('#search a').getAttribute('href')).toBe('out/99999.pdf');
  await page.locator('#search button').click();
  expect(await page.locator('section.complete li:focus a').textContent()).toBe('in/99999.xfdl');
  expect(await violationsOn(page)).toEqual([]);
});

test('what is marked in the report is accepted by the next run, whose report starts from it', async () => {
  const twoReasons = String(COVERED).replace(/\}\s*$/, '} Q = new page { N = new field { value = "Ada"; } }');
  const folder = folderWith({ 'in/a': COVERED, 'in/revisa\u0303o': `${COVERED} `, 'in/two': twoReasons });
  const [report, accept] = [join(folder, 'report.html'), join(folder, 'decisions.csv')];
  const run = (options) => collect(join(folder, 'in'), { output: join(folder, 'out'), report, jobs: 1, ...options });
  await run();
  const page = await browser.newPage();
  await page.goto(pathToFileURL(report).href);
  const status = () => page.locator('#decisions [role=status]').textContent();
  for (const [query, found] of [
    ['REVISÃO', '1 found'],
    ['revisao', '1 found'],
    ['two printed', '1 found'],
    ['onerror', '3 found'],
  ]) {
    await page.getByRole('searchbox').fill(query);
    expect(await page.locator('#search [role=status]').textContent()).toBe(found);
  }

  const markAll = page.getByRole('button', { name: 'Mark all 3' });
  await markAll.click();
  expect(await status()).toBe('0 of 3 looked at');
  await page.getByLabel('Your name').fill('Zoë');
  await page.getByLabel('Note on all of these').fill('=1+1, "fine"');
  await markAll.click();
  expect(await status()).toBe('2 of 3 looked at; not saved yet');
  const [download] = await Promise.all([page.waitForEvent('download'), page.getByText('Save decisions').click()]);
  await download.saveAs(accept);
  expect(readFileSync(accept, 'utf8')).toContain(`"'=1+1, ""fine"""`);
  const zoe = { by: 'Zoë', at: expect.stringMatching(/^\d{4}-.*Z$/), note: '=1+1, "fine"' };
  expect((await run({ accept, resume: true })).map(({ accepted }) => accepted)).toEqual([zoe, zoe, undefined]);

  await page.reload();
  await page.getByLabel('Your name').fill('Kim');
  expect(await status()).toBe('2 of 3 looked at');
  await page.getByRole('checkbox', { checked: false }).click();
  expect(await status()).toBe('3 of 3 looked at; not saved yet');

  await page.getByRole('button', { name: 'Enlarge' }).click();
  await expect.poll(() => page.locator('dialog img').evaluate((image) => image.naturalHeight)).toBe(1300);
  expect(await violationsOn(page)).toEqual([]);
  await page.keyboard.press('Escape');
  await page.evaluate(() => dispatchEvent(new Event('beforeprint')));
  expect(await page.locator('details:not([open])').count()).toBe(0);
});
