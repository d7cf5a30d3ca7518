import * as fs from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { batch } from '../../src/index.js';
import { CLAIM, filesIn, manifestIn, numberedRows } from '../support/batch.js';
import { codesOf, folderWith, ufdl } from '../support/forms.js';
import { collectCheaply } from '../support/sweep.js';

/** Keeps a batch in this thread, and writes a file for each word of NAME, as PNG does for each sheet. */
const WORDS = {
  write: async ({ sheets }) =>
    (sheets[0].groups[0].value ?? '').split(' ').map((word) => ({ bytes: Buffer.from(word) })),
};

function office(files = {}) {
  const folder = folderWith({ 'claim.ufdl': CLAIM.bytes, ...files });
  const [form, output] = [join(folder, 'claim.ufdl'), join(folder, 'out')];
  const run = async (input, options) => {
    const general = [];
    const results = await collectCheaply(input, {
      output,
      format: WORDS,
      onMessage: (each) => general.push(each),
      ...options,
    });
    return { codes: results.map(codesOf), general: general.map(({ code, message }) => `${code}: ${message}`) };
  };
  const settings = (rows, { file = 'a.csv', ...options } = {}) => {
    fs.writeFileSync(join(folder, file), rows);
    return { data: join(folder, file), output, format: WORDS, ...options };
  };
  return {
    ...{ folder, form, output, settings },
    fill: (rows, options) => run(form, settings(rows, options)),
    convert: (box) => run(join(folder, box), { format: 'html' }),
    listed: () => manifestIn(output).map(({ output, earlier }) => (earlier ? `(${output})` : `${output}`)),
  };
}

describe('the manifest', () => {
  const label = (value) => ufdl(`L = new label { value = ${value}; }`).bytes;
  const BOXES = {
    'one/a.ufdl': label('"1" / "0"'),
    'one/broken.ufdl': 'P = new',
    'one/note.txt': 'Box one',
    'two/b.ufdl': label('"b"'),
  };

  test("keeps an earlier box's hashes, verdicts and failures, and the files that it passed over", async () => {
    const { output, convert } = office(BOXES);
    await convert('one');
    const first = manifestIn(output);
    expect(first).toMatchObject([{ verdict: 'review' }, { status: 'failed' }]);
    for (let runs = 0; runs < 2; runs++) {
      expect((await convert('two')).general).toEqual(['output-left-over: a.html is left from other batches']);
      expect(manifestIn(output).slice(1)).toEqual(first.map((line) => ({ ...line, earlier: true })));
      expect(manifestIn(output, 'passed-over.jsonl')).toMatchObject([{ what: 'a text file' }]);
    }
  });

  test('drops the line of a file that is gone, and the failure of a form that is', async () => {
    const { folder, output, convert, listed } = office(BOXES);
    await convert('one');
    await convert('two');
    for (const path of ['out/b.html', 'one/broken.ufdl', 'one/note.txt']) fs.rmSync(join(folder, path));
    expect((await convert('one')).general).toEqual([]);
    expect([listed(), filesIn(output)]).toEqual([['a.html'], ['a.html', 'manifest.jsonl']]);
  });

  test.each([false, true])('names the file that fewer rows leave, in every run (resume: %s)', async (resume) => {
    const { fill, listed } = office();
    await fill('NAME\nAda\nBob\n');
    for (let runs = 0; runs < 2; runs++) {
      expect((await fill('NAME\nBob\n', { resume })).general).toEqual([
        'output-left-over: claim-2 is left from an earlier run, and not part of this batch',
      ]);
      expect(listed()).toEqual(['claim-1', '(claim-2)']);
    }
  });

  test('lists a sheet that a shorter record leaves, with its own hash', async () => {
    const { output, fill, listed } = office();
    await fill('NAME\na b c\n');
    const [{ moreFiles }] = manifestIn(output);
    await fill('NAME\na b\n');
    expect(listed()).toEqual(['claim-1-1', '(claim-1-3)']);
    expect(manifestIn(output)[1]).toMatchObject({ sha256: moreFiles[1].sha256, key: null });
    expect(manifestIn(output)[1]).not.toHaveProperty('moreFiles');
  });

  test('keeps the line of the old file of a record that fails, and no old failure', async () => {
    const { output, fill, listed } = office();
    await fill('NAME,PAID\nAda,yes\n');
    for (let runs = 0; runs < 2; runs++) await fill('NAME,PAID\nAda,perhaps\n');
    expect(listed()).toEqual(['null', '(claim-1)']);
    expect(manifestIn(output)[0].staleFiles).toEqual(['claim-1']);
    await fill('NAME,PAID\nAda,yes\n');
    expect(listed()).toEqual(['claim-1']);
  });

  test('loses no line to a run that is stopped, or to a line that broke off', async () => {
    const { form, output, settings, fill, listed } = office();
    await fill(numberedRows(300).replaceAll('Person ', 'Größe'));
    const first = manifestIn(output);
    for (const resume of [false, true]) {
      fs.appendFileSync(join(output, 'manifest.jsonl'), '{"version":1,"ro');
      for await (const _ of batch(form, settings('NAME\nx\ny\n', { file: 'b.csv', name: '{{NAME}}', resume }))) break;
    }
    await fill('NAME\nz\n', { file: 'c.csv', name: '{{NAME}}' });
    expect(listed().sort()).toEqual(['z', '(x)', ...first.map(({ output }) => `(${output})`)].sort());
    expect(manifestIn(output).slice(1, 301)).toEqual(first.map((line) => ({ ...line, earlier: true })));
  });

  test.each([false, true])('that an editor has damaged loses no hash (resume: %s)', async (resume) => {
    const { output, fill } = office();
    const path = join(output, 'manifest.jsonl');
    await fill('NAME\nAda\nBob\n');
    const [first, second] = fs.readFileSync(path, 'utf8').split('\n');
    const damaged = second.replace('"row":2', '"row":two');
    fs.writeFileSync(path, `\ufeff${first}\r\n${damaged}\r\n${second.slice(0, -9)}`);
    await fill('NAME\n', { file: 'b.csv', resume });
    expect(fs.readFileSync(path, 'utf8')).toBe(`${first.slice(0, -1)},"earlier":true}\n${damaged}\n`);
  });

  test('of a later version keeps its lines', async () => {
    const { output, fill } = office({ 'out/manifest.jsonl': '{"version":2}\n' });
    await fill('NAME\nAda\n');
    expect(manifestIn(output)).toMatchObject([{ output: 'claim-1' }, { version: 2 }]);
  });
});

describe('new data at the same path', () => {
  test.each(['', '1234'])('is reported for each numbered file, and refused under strict (PIN %j)', async (pin) => {
    const { output, fill } = office();
    await fill(`NAME,PIN\nAda,${pin}\nBob,${pin}\n`);
    const rows = `PIN,NAME\n${pin && 9},Ada\n${pin},Cy\n`;
    const replaces = async (options) =>
      (await fill(rows, options)).codes.map((codes) => codes.includes('output-replaced'));
    expect(await replaces({ strict: true })).toEqual([false, true]);
    expect(fs.readFileSync(join(output, 'claim-2'), 'utf8')).toBe('Bob');
    expect(await replaces()).toEqual([false, true]);
    expect(await replaces()).toEqual([false, false]);
  });

  test('is reported once for the files that the data names', async () => {
    const { fill } = office();
    await fill('NAME,COUNT\nAda,1\nBob,1\n', { name: '{{NAME}}' });
    expect(await fill('NAME,COUNT\nBob,1\nAda,2\n', { name: '{{NAME}}', strict: true })).toEqual({
      codes: [[], []],
      general: ['output-replaced: Ada is replaced, as its record has changed since an earlier run'],
    });
  });

  test('is reported for a form that is converted', async () => {
    const { folder, convert } = office({ 'in/a.ufdl': CLAIM.bytes });
    await convert('in');
    fs.writeFileSync(join(folder, 'in/a.ufdl'), ufdl('L = new label { value = "Another"; }').bytes);
    expect((await convert('in')).general).toEqual([expect.stringMatching(/^output-replaced: a.html is replaced/)]);
  });

  test('is reported for a merged PDF, whose lines stay as long as it does', async () => {
    const { output, fill } = office();
    const merge = (rows, more) => fill(rows, { output: join(output, 'all.pdf'), merge: true, format: 'pdf', ...more });
    await merge('NAME\nAda\n');
    expect((await merge('NAME\nAda\nBob\n')).general).toEqual([]);
    await expect(merge('NAME\nCy\n', { strict: true })).rejects.toThrow();
    expect((await merge('NAME\nCy\n')).general).toEqual([expect.stringMatching(/replaces .* has 2 records whose/)]);
    const [line] = manifestIn(output, 'all.manifest.jsonl');
    expect((await merge('PAID\nperhaps\n')).general).toEqual([expect.stringMatching(/^output-left-over/)]);
    expect(manifestIn(output, 'all.manifest.jsonl')).toMatchObject([{ status: 'failed' }, { ...line, earlier: true }]);
  });
});
