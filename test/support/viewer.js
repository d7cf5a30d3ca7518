// Drives the viewer in Chromium, from a file: address.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { viewer } from '../../src/operations/viewer.js';

export async function launchViewer() {
  const folder = mkdtempSync(join(tmpdir(), 'formpress-'));
  const path = join(folder, 'formpress.html');
  writeFileSync(path, (await viewer()).bytes);
  const url = pathToFileURL(path).href;
  const browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? '/usr/bin/chromium' });
  return {
    /** `faults` gathers what the browser complains of, and requests for anything else. */
    async newPage(options) {
      const page = await browser.newPage({ viewport: { width: 1280, height: 800 }, offline: true, ...options });
      page.setDefaultTimeout(120_000);
      const faults = [];
      page.on('console', (message) => faults.push(message.text()));
      page.on('pageerror', (error) => faults.push(error.message));
      page.on(
        'request',
        (request) => request.url() === url || /^(blob|data):/.test(request.url()) || faults.push(request.url()),
      );
      await page.goto(url);
      return { page, faults };
    },
    async close() {
      await browser.close();
      rmSync(folder, { recursive: true });
    },
  };
}

/** Waits until the form that is shown has its first sheet and all its text, or is refused. */
export async function settled(page) {
  await page.waitForSelector('.sheet canvas, #refusal:not([hidden])');
  await page.waitForSelector('.sheet:last-child .text, #refusal:not([hidden])', { state: 'attached' });
}

/** Chooses files, given by their names with their content. */
export async function choose(page, files) {
  const payloads = Object.entries(files).map(([name, content]) => ({
    name,
    mimeType: '',
    buffer: Buffer.from(content.bytes ?? content),
  }));
  await page.setInputFiles('#files', payloads);
  await settled(page);
}

/** The file that a button saves. */
export async function savedBy(page, name) {
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.locator('button', { hasText: name }).press('Enter'),
  ]);
  return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
}
