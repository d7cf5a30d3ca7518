import { execFile, execFileSync } from 'node:child_process';
import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { expect, onTestFinished, test } from 'vitest';
import { zip } from '../support/batch.js';
import { folderWith, ROOT } from '../support/forms.js';
import { purposes, startAuthority } from '../support/revocation.js';
import { startClock } from '../support/time-stamps.js';

const PROGRAM = `
import { type BackEnd, batch, FormError, inspect, render } from 'formpress';

const counter: BackEnd = {
  write: async ({ sheets }) => [{ bytes: new TextEncoder().encode(String(sheets.length)) }],
};
const { files } = await render('forms/purchase-order.ufdl', { format: counter, paper: 'a4' });
const { pages } = await inspect('forms/purchase-order.ufdl');
// @ts-expect-error The types are real, not any.
export const wrong = () => render('form', { paper: 'a5' });
console.log(new TextDecoder().decode(files[0]?.bytes), pages.length, typeof batch, FormError.name);
`;

// What npm sets for its own scripts would point the inner npm back at this package.
const inherited = Object.entries(process.env).filter(
  ([name]) => !/^npm_(package|lifecycle|config_local_prefix)/.test(name),
);
const env = { ...Object.fromEntries(inherited), FORMPRESS_KEY_PASSWORD: 'secret' };
const run = (cwd, program, ...args) => execFileSync(program, args, { cwd, encoding: 'utf8', stdio: 'pipe', env });

const SOURCES = {
  // The other tests use dist/, so it is packed as it is and not built again.
  tarball: (folder) =>
    join(
      folder,
      JSON.parse(run(ROOT, 'npm', 'pack', '--json', '--ignore-scripts', '--pack-destination', folder))[0].filename,
    ),
  'git URL': () => `git+${pathToFileURL(ROOT).href.replace(/\/$/, '')}#${run(ROOT, 'git', 'rev-parse', 'HEAD').trim()}`,
};

// Modules that load on demand, threads and templates are what the joined command or the package's `files` could lose.
test.each(Object.keys(SOURCES))('installs from a %s, and works there', { timeout: 900_000 }, async (source) => {
  const ca = await startAuthority();
  const clock = await ca.issue({ name: 'Clock', extensions: [purposes(8)] });
  const stamps = await startClock(() => clock);
  onTestFinished(() => Promise.all([ca.close(), stamps.close()]));
  const folder = folderWith({
    'package.json': '{ "private": true, "type": "module" }',
    'program.ts': PROGRAM,
    'rows.csv': 'name\nAda\nGrace\n',
    'key.p12': (await ca.issue({ password: env.FORMPRESS_KEY_PASSWORD })).p12,
    'root.pem': ca.root.pem,
    'words.json': '{ "nl": { "Page": "Bladzijde" } }',
  });
  cpSync(join(ROOT, 'examples'), join(folder, 'forms'), { recursive: true });
  run(folder, 'npm', 'install', '--prefer-offline', SOURCES[source](folder));
  run(folder, 'npm', 'ls', '--all');
  expect(existsSync(join(folder, 'node_modules/bullmq'))).toBe(false);

  // This process answers for the authorities meanwhile.
  const formpress = async (words) =>
    (await promisify(execFile)(join(folder, 'node_modules/.bin/formpress'), words.split(' '), { cwd: folder, env }))
      .stdout;
  const json = async (words) => JSON.parse(await formpress(`${words} --json`));
  const read = (path) => readFileSync(join(folder, path), 'utf8');
  expect((await formpress('--version')).trim()).toBe(JSON.parse(readFileSync(join(ROOT, 'package.json'))).version);

  await formpress('render forms/purchase-order.ufdl --seal key.p12 -o out/order.pdf');
  await formpress('render forms/purchase-order.ufdl --lang nl --words words.json -o out/order.html');
  await formpress('render forms/expense-claim.ufdl -o out/claim.png');
  await formpress('render forms/timesheet.xfdl --fillable -o out/timesheet.pdf');
  await formpress('batch forms/expense-claim.ufdl --data rows.csv --name {{name}} --jobs 2 -o out');
  expect(readdirSync(join(folder, 'out')).sort().join(' ')).toBe(
    'Ada.pdf Grace.pdf claim.png manifest.jsonl order.html order.pdf timesheet.pdf',
  );
  expect(read('out/order.html')).toContain('Bladzijde');
  expect(run(folder, 'pdfinfo', 'out/timesheet.pdf')).toMatch(/Form: +AcroForm/);
  expect(run(folder, 'pdftotext', 'out/Grace.pdf', '-')).toContain('Grace');

  await formpress(`renew out/order.pdf --trust root.pem --timestamp-url ${stamps.url} -o renewed.pdf`);
  expect((await json('verify renewed.pdf --trust root.pem')).signatures).toMatchObject(
    Array(2).fill({ status: 'valid', trusted: true, revocation: 'good' }),
  );

  await formpress('fill forms/expense-claim.ufdl --set name=Edsger --set miles=12 -o filled.ufdl');
  await formpress('sign filled.ufdl --button sign --key key.p12 -o old/signed.ufdl');
  writeFileSync(join(folder, 'old/more.zip'), zip({ 'timesheet.xfdl': read('forms/timesheet.xfdl') }));
  expect(await json('batch old -o converted --report report.html --jobs 2')).toMatchObject({ written: 2, failed: 0 });
  expect(read('report.html')).toContain('signed.ufdl');
  await formpress('extract old out/Grace.pdf --jobs 2 -o values.jsonl');
  expect(read('values.jsonl').match(/Edsger|"Grace"/g)).toEqual(['Edsger', '"Grace"']);

  await formpress('viewer -o formpress.html');
  expect(read('formpress.html').includes('Arimo_400Regular.ttf')).toBe(true);

  expect(await json('check forms/timesheet.xfdl')).toMatchObject({ ok: true });
  await formpress('test old --golden golden --update');
  expect(await json('test old --golden golden')).toMatchObject({ passed: true });
  await expect(formpress('diff filled.ufdl forms/expense-claim.ufdl -o changes')).rejects.toMatchObject({
    code: 1,
  });
  expect(read('changes/index.html')).toContain('Edsger');

  run(
    folder,
    join(ROOT, 'node_modules/.bin/tsc'),
    ...'--strict --module nodenext --target es2023 program.ts'.split(' '),
  );
  expect(run(folder, process.execPath, 'program.js')).toBe('3 3 function FormError\n');
});
