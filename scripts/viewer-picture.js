// Takes docs/viewer.png, the picture of the viewer with our own examples. Needs a build and Chromium.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import sharp from 'sharp';
import { sign, viewer } from '../dist/index.js';
import { makeIdentity } from '../test/support/keys.js';

const folder = mkdtempSync(join(tmpdir(), 'formpress-'));
const browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? '/usr/bin/chromium' });
try {
  const [path, claim] = [join(folder, 'formpress.html'), join(folder, 'expense-claim.ufdl')];
  const { p12: key, password } = await makeIdentity({ name: 'Jonas Achterberg' });
  const options = { data: 'examples/expense-claim.json', button: 'sign', key, password };
  writeFileSync(claim, (await sign('examples/expense-claim.ufdl', options)).bytes);
  writeFileSync(path, (await viewer()).bytes);
  const page = await browser.newPage({ viewport: { width: 1200, height: 720 }, deviceScaleFactor: 1.5 });
  await page.goto(pathToFileURL(path).href);
  await page.setInputFiles('#files', [claim, 'examples/timesheet.xfdl', 'examples/delivery-note.xfdl']);
  await page.waitForSelector('#forms li:last-child .complete');
  await page.waitForSelector('.sheet:first-child canvas');
  const picture = sharp(await page.screenshot()).extend({
    top: 1,
    bottom: 1,
    left: 1,
    right: 1,
    background: '#dcdfe5',
  });
  await picture.png({ palette: true }).toFile('docs/viewer.png');
} finally {
  await browser.close();
  rmSync(folder, { recursive: true });
}
