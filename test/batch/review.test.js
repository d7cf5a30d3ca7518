import { createHash } from 'node:crypto';
import { readFileSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Report } from '../../src/base/messages.js';
import { messageLines } from '../../src/batch/report/row-text.js';
import { openTable } from '../../src/fill/rows/index.js';
import { nodeHost } from '../../src/index.js';
import { COVERED, SOUND } from '../support/archive.js';
import { collect } from '../support/batch.js';
import { invoke } from '../support/cli.js';
import { folderWith } from '../support/forms.js';

// A batch with a host of its own prints in the caller's thread.
const host = { ...nodeHost, readAsset: (name) => nodeHost.readAsset(name) };
const sha256 = (bytes) => createHash('sha256').update(bytes).digest('hex');

const [UNREAD, LEFT_OUT] = ['a value cannot be read in its place', 'a page with values is not printed'];
const TWO_REASONS = Buffer.from(
  String(COVERED).replace(/\}\s*$/, '} Q = new page { N = new field { value = "Ada"; } }'),
);
const HEADER = 'source,kind,reason,by,at,note,sha256,all reasons\r\n';
const decision = (bytes, reason, reasons, by = 'Kim', note = '') =>
  `x,y,${reason},${by},2025-03-01T09:30:00Z,${note},${sha256(bytes)},${reasons.join('; ')}\r\n`;

/** Converts the folder with these decisions, or with none. */
function archive(files) {
  const folder = folderWith(files);
  const run = async (decisions, options) => {
    const [accept, messages] = [decisions && join(folder, 'in/decisions.csv'), []];
    if (accept) writeFileSync(accept, decisions);
    const onMessage = (message) => message.code === 'output-replaced' || messages.push(message);
    const all = { host, output: join(folder, 'out'), resume: true, accept, onMessage, ...options };
    const results = await collect(join(folder, 'in'), all);
    return { results, accepted: results.map(({ accepted }) => accepted), messages };
  };
  return { folder, run };
}

test('a record is accepted once each reason is looked at, stays to review, and is not printed again', async () => {
  const { folder, run } = archive({ 'in/a': COVERED, 'in/b': TWO_REASONS, 'in/copy': COVERED });
  await run();
  const some =
    HEADER + decision(COVERED, UNREAD, [UNREAD], 'Kim', "'=fine") + decision(TWO_REASONS, UNREAD, [UNREAD, LEFT_OUT]);
  const kim = { by: 'Kim', at: '2025-03-01T09:30:00Z', note: '=fine' };
  expect(await run(some)).toMatchObject({ accepted: [kim, undefined, kim], messages: [] });

  const { results } = await run(some + decision(TWO_REASONS, LEFT_OUT, [LEFT_OUT, UNREAD], 'Lou', 'a default'));
  expect(results[1]).toMatchObject({ kept: true, verdict: 'review', accepted: { by: 'Kim; Lou', note: 'a default' } });
  const lines = readFileSync(join(folder, 'out/manifest.jsonl'), 'utf8').trim().split('\n').map(JSON.parse);
  expect(lines.map(({ accepted }) => accepted.by)).toEqual(['Kim', 'Kim; Lou', 'Kim']);
  // A later run keeps them, until a file of decisions says otherwise.
  expect((await run()).accepted).toEqual(results.map(({ accepted }) => accepted));
  expect((await run(HEADER)).accepted).toEqual([undefined, undefined, undefined]);
});

test('a decision lapses, with a warning, when the source or its reasons change', async () => {
  const { folder, run } = archive({ 'in/a': TWO_REASONS });
  const decisions = HEADER + decision(TWO_REASONS, '', [UNREAD, LEFT_OUT]);
  expect((await run(decisions)).accepted[0].by).toBe('Kim');
  const lapsed = { accepted: [undefined], messages: [{ code: 'decision-lapsed' }] };
  expect(await run(decisions, { pages: 'all' })).toMatchObject(lapsed);
  writeFileSync(join(folder, 'in/a'), String(TWO_REASONS).replace('900', '901'));
  expect(await run(decisions)).toMatchObject(lapsed);
});

test('decisions are read as a spreadsheet saves them, and a faulty row stops the batch', async () => {
  const { run } = archive({ 'in/a': COVERED });
  const saved = `Note;By;All Reasons;SHA256;At\r\n"ok; see\r\nfile";Zoë;${UNREAD};${sha256(COVERED).toUpperCase()};01.03.2025\r\n;;;;\r\n`;
  const { accepted } = await run(Buffer.from(`\ufeff${saved}`, 'utf16le'));
  expect(accepted).toEqual([{ by: 'Zoë', at: '01.03.2025', note: 'ok; see\nfile' }]);
  await expect(run(HEADER + decision(COVERED, UNREAD, [UNREAD], ''))).rejects.toThrow(/line 2 .* no name under "by"/);
  await expect(run('name,amount\r\nKim,1\r\n')).rejects.toThrow(/has no column "by"/);
});

test.each(['index.csv', 'index.xlsx'])('%s lists every record, and its names stay text', async (name) => {
  const cwd = folderWith({ '=1+1': SOUND, 'in/copy': SOUND, 'in/cut.xfdl': SOUND.subarray(0, 300) });
  utimesSync(join(cwd, '=1+1'), 0, new Date('2004-03-01T09:30:00Z'));
  await invoke(['batch', '=1+1', 'in', '-o', 'out', '--jobs', '1', '--index', name], { cwd });
  const rows = [];
  const table = await openTable(join(cwd, name), {}, () => true, nodeHost, new Report());
  for await (const { columns, cells } of table.rows())
    rows.push(Object.fromEntries(columns.map((each, at) => [each, cells[at]])));
  const first = name === 'index.csv' ? "'=1+1" : '=1+1';
  expect(rows).toMatchObject([
    {
      source: first,
      kind: expect.stringContaining('“Receipt”'),
      date: '2004-03-01T09:30:00Z',
      verdict: 'complete',
      sha256: sha256(SOUND),
    },
    { output: 'in/copy.pdf', 'duplicate of': first },
    { verdict: 'failed', reasons: 'the form does not parse' },
  ]);
});

test('over a folder the terminal has the messages of failed files alone, and then the summary', async () => {
  const cwd = folderWith({ 'in/a': COVERED, 'in/b': TWO_REASONS, 'in/empty.xfdl': '' });
  writeFileSync(join(cwd, 'd.csv'), HEADER + decision(COVERED, UNREAD, [UNREAD]));
  const { status, stderr } = await invoke(['batch', 'in', '-o', 'out', '--jobs', '1', '--accept', 'd.csv'], { cwd });
  expect([status, stderr.match(/^\w+\[.*?\]/gm)]).toEqual([1, ['error[not-a-form]']]);
  expect(stderr).toContain(`1 to review  ${UNREAD}`);
  expect(stderr).toContain('2 to review (1 accepted, 1 still open)');
});

test('a card counts the messages that a summary stands for', () => {
  const message = (number) => ({ severity: 'warning', code: 'hidden-value', message: `P.F${number} is not printed` });
  const summary = { ...message(0), summed: Array.from({ length: 30 }, (_, at) => message(at + 3)) };
  const lines = messageLines([message(1), message(2), summary], 'a').more.split('\n');
  expect([lines[0], lines.length, lines.at(-1)]).toEqual(['and 31 more', 11, 'The other 22 are in the manifest.']);
});
