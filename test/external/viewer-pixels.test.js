// The viewer's PDF of each real form and example, held against the command's.
import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { render } from '../../src/index.js';
import { hash } from '../../src/platform/hashes.js';
import { rasterise } from '../../src/render-png/index.js';
import { corpusFile, corpusForms, exampleFile } from '../support/forms.js';
import { faultsIn } from '../support/verapdf.js';
import { choose, launchViewer, savedBy } from '../support/viewer.js';

const EXAMPLES = ['expense-claim.ufdl', 'hand-receipt.ufdl', 'timesheet.xfdl', 'delivery-note.xfdl'];
const FORMS = [
  ...EXAMPLES.map((name) => [name, exampleFile(name)]),
  ...corpusForms().map((name) => [name, corpusFile(name)]),
];

let viewer;
let page;
beforeAll(async () => {
  viewer = await launchViewer();
  // A small window keeps the page's own drawing cheap.
  ({ page } = await viewer.newPage({ viewport: { width: 400, height: 500 }, timezoneId: 'UTC' }));
});
afterAll(() => viewer?.close());

async function pixelsOf(pdf) {
  const sheets = [];
  for await (const { data, width } of rasterise(pdf, 96)) sheets.push(`${width} ${hash('sha1', data, 'hex')}`);
  return sheets;
}

const [saved, written] = [{}, {}];

test.each(FORMS)("%s has the command's pixels and verdict", async (name, path) => {
  const bytes = readFileSync(path);
  const [{ files, verdict, reasons }] = await Promise.all([render({ name, bytes }), choose(page, { [name]: bytes })]);
  expect(await page.textContent('#refusal')).toBe('');
  const key = `${name}.pdf`;
  [saved[key], written[key]] = [(await savedBy(page, 'Save PDF')).bytes, files[0].bytes];
  expect(await pixelsOf(saved[key])).toEqual(await pixelsOf(written[key]));
  expect(await page.locator(`.verdict.${verdict}`).count()).toBe(1);
  const shown = await page.locator('.verdict h4').allTextContents();
  expect(shown.map((reason) => reason.toLowerCase())).toEqual(reasons);
});

test("the saved PDFs pass veraPDF where the command's do", () => {
  expect(Object.keys(saved).length).toBeGreaterThan(0);
  const faults = faultsIn(saved);
  // The command's are validated only where one of the viewer's fails.
  const failed = Object.entries(written).filter(([name]) => faults.some((line) => line.includes(name)));
  expect(faults).toEqual(failed.length > 0 ? faultsIn(Object.fromEntries(failed)) : []);
});
