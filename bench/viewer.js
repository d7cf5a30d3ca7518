// The viewer's size, and how long it takes in a newly started Chromium: to be ready, and then to show a form's first sheet.
// `node bench/viewer.js FORM...` times other forms than DA 4856.
import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { viewer } from '../dist/index.js';
import { corpusFile } from './support/corpus.js';
import { median, printTable } from './support/figures.js';

const RUNS = 5;
const EXAMPLE = fileURLToPath(new URL('../examples/timesheet.xfdl', import.meta.url));
const forms = process.argv.length > 2 ? process.argv.slice(2) : [[corpusFile('da4856.xfdl'), EXAMPLE].find(existsSync)];

/** In seconds, by the page's own clock. The form is chosen as soon as the page is ready, so the workers are still starting. */
async function measure(url, form) {
  const browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? '/usr/bin/chromium' });
  try {
    const page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
    await page.addInitScript(() => {
      addEventListener('change', () => performance.mark('chosen'), true);
      const observer = new MutationObserver(() => document.querySelector('.sheet canvas') && performance.mark('shown'));
      addEventListener('DOMContentLoaded', () => observer.observe(document.body, { childList: true, subtree: true }));
    });
    await page.goto(url);
    await page.setInputFiles('#files', form);
    await page.waitForSelector('.sheet canvas');
    const [ready, chosen, shown] = await page.evaluate(() =>
      ['ready', 'chosen', 'shown'].map((name) => performance.getEntriesByName(name)[0].startTime / 1000),
    );
    return [ready, shown - chosen];
  } finally {
    await browser.close();
  }
}

const folder = mkdtempSync(join(tmpdir(), 'formpress-'));
try {
  const [path, { bytes }] = [join(folder, 'formpress.html'), await viewer()];
  writeFileSync(path, bytes);
  console.log(
    `The page has ${(bytes.length / 1e6).toFixed(1)} MB. Seconds: the median of ${RUNS} runs, and the worst.`,
  );
  const rows = [['Form', 'Ready', 'First sheet']];
  for (const form of forms) {
    const runs = [];
    while (runs.length < RUNS) runs.push(await measure(pathToFileURL(path).href, form));
    const columns = [0, 1].map((column) => runs.map((run) => run[column]));
    rows.push([basename(form), ...columns.map((all) => `${median(all).toFixed(2)}, ${Math.max(...all).toFixed(2)}`)]);
  }
  printTable(rows);
} finally {
  rmSync(folder, { recursive: true });
}
