// Needs bagit.py, the Library of Congress's validator. Unless it is on the PATH, scripts/install-bagit fetches it.
import { execFileSync, spawnSync } from 'node:child_process';
import { appendFileSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ARCHIVE, COVERED, SOUND } from '../support/archive.js';
import { NOW } from '../support/batch.js';
import { formpress } from '../support/cli.js';
import { folderWith, ROOT } from '../support/forms.js';
import { faultsIn } from '../support/verapdf.js';

const INSTALLED = join(ROOT, 'node_modules/.cache/bagit');

function bagit(args, cwd) {
  const env = { ...process.env, PYTHONWARNINGS: 'ignore', PATH: `${process.env.PATH}:${join(INSTALLED, 'bin')}` };
  const run = () => spawnSync('bagit.py', ['--quiet', ...args], { cwd, env, encoding: 'utf8' });
  const first = run();
  if (!first.error) return first;
  execFileSync(join(ROOT, 'scripts/install-bagit'), [INSTALLED]);
  return run();
}

test('bagit.py accepts a finished bag, also a resumed one, and refuses a damaged one', () => {
  const awkward = { 'in/100% é\n.xfdl': SOUND, 'in/申請/ a*b .xfdl': SOUND };
  const cwd = folderWith({ ...ARCHIVE, ...awkward });
  const args = [
    'batch',
    'in',
    '-o',
    'bag',
    '--bag',
    '--report',
    'bag/report.html',
    '--index',
    'bag/index.csv',
    '-j',
    '1',
  ];
  for (const more of [[], ['--resume']]) {
    formpress([...args, ...more], { cwd });
    expect(bagit(['--validate', 'bag'], cwd)).toMatchObject({ status: 0, stderr: '' });
    expect(formpress(['verify', 'bag', '--strict'], { cwd }).status).toBe(0);
  }
  appendFileSync(join(cwd, 'bag/index.csv'), '\n');
  expect(bagit(['--validate', 'bag'], cwd).status).toBe(1);
  expect(formpress(['verify', 'bag'], { cwd })).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/^changed +index\.csv\n$/),
  });
});

test('verify checks a bag that bagit.py made of an output folder', () => {
  const cwd = folderWith({ 'in/a.xfdl': SOUND });
  formpress(['batch', 'in', '-o', 'out', '-j', '1'], { cwd });
  expect(bagit(['--md5', '--sha512', 'out'], cwd).status).toBe(0);
  expect(existsSync(join(cwd, 'out/data/a.pdf'))).toBe(true);
  expect(formpress(['verify', 'out', '--sources', 'in', '--strict'], { cwd }).status).toBe(0);
  appendFileSync(join(cwd, 'out/data/a.pdf'), '\n');
  expect(formpress(['verify', 'out'], { cwd }).status).toBe(1);
});

test('a PDF with its provenance is PDF/A, alone and merged, and poppler reads it', () => {
  const cwd = folderWith({ 'in/a.xfdl': SOUND, 'in/b.xfdl': COVERED });
  formpress(['batch', 'in', '-o', 'out', '-j', '1', '--now', NOW], { cwd });
  formpress(['batch', 'in', '-o', 'all.pdf', '--merge'], { cwd });
  const printed = (program, ...args) => execFileSync(program, args, { cwd, encoding: 'utf8' });
  const [digest] = printed('sha256sum', 'in/a.xfdl').split(' ');
  expect(printed('pdfinfo', '-meta', 'out/a.pdf')).toContain(`<formpress:SourceSHA256>${digest}<`);
  const merged = printed('pdfinfo', '-meta', 'all.pdf');
  expect(merged).toContain('<formpress:Verdict>review<');
  expect(merged).not.toContain('<formpress:SourceSHA256>');
  expect(
    faultsIn({ 'a.pdf': readFileSync(join(cwd, 'out/a.pdf')), 'all.pdf': readFileSync(join(cwd, 'all.pdf')) }),
  ).toEqual([]);
});
