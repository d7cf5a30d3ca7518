// Follows docs/getting-started/tutorial.md, and cuts its pictures out of the files that it leaves. Needs a build, OpenSSL and poppler.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import sharp from 'sharp';
import { follow } from '../test/support/manual.js';

const PICTURES = {
  first: ['first.pdf'],
  total: ['total.pdf'],
  filled: ['printed/Grace Hopper.pdf'],
  signed: ['archived.pdf'],
  archived: ['archived.pdf', 2],
  difference: ['report/differences/trip.ufdl-1.difference.png'],
};

const folder = mkdtempSync(join(tmpdir(), 'formpress-'));
try {
  const { status, stderr } = follow('docs/getting-started/tutorial.md', folder);
  if (status !== 0) throw new Error(stderr);
  for (const [name, [file, sheet = 1]] of Object.entries(PICTURES)) {
    const path = join(folder, file);
    const whole = file.endsWith('.pdf')
      ? execFileSync('pdftoppm', ['-png', '-r', '110', '-f', `${sheet}`, '-l', `${sheet}`, path])
      : path;
    await sharp(whole)
      .trim({ lineArt: true })
      .extend({ top: 12, bottom: 12, left: 12, right: 12, background: 'white' })
      .png({ palette: true, colours: 32 })
      .toFile(fileURLToPath(new URL(`../docs/getting-started/tutorial/${name}.png`, import.meta.url)));
  }
} finally {
  rmSync(folder, { recursive: true });
}
