import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { ByFamily } from '../../src/batch/by-family.js';
import { emptySnapshot } from '../../src/batch/snapshot.js';
import { render } from '../../src/index.js';
import { collect, NOW } from '../support/batch.js';
import { folderWith, ufdl, xfdl } from '../support/forms.js';

const HEADER = 'application/vnd.xfdl;content-encoding="base64-gzip"\n';
const plain = (tag, value) => xfdl(`<field sid="${tag}"><value>${value}</value></field>`).bytes;
const FAMILIES = {
  a: (value) => plain('A', value),
  b: (value) => Buffer.from(HEADER + gzipSync(plain('B', value)).toString('base64')),
  c: (value) => ufdl(`C = new field { value = "${value}"; }`).bytes,
  d: (value) => ufdl(`D = new field { value = "${value}"; }`).bytes,
};
const NAMES = 'a1 b1 c1 d1 b2 a2 c2 a3'.split(' ');
const bytesOf = (name) => FAMILIES[name[0]](name);
const taskOf = (name, bytes = bytesOf(name)) => ({ name, form: { input: { name, bytes }, snapshot: emptySnapshot() } });

function threadThatNotes() {
  const tasks = [];
  return { tasks, run: async (task) => ({ messages: [], number: tasks.push(task) }), close: async () => {} };
}
const noted = ({ tasks }) => tasks.map(({ name, form }) => name + (form.moreFollow ? '+' : '')).join(' ');

test.each([[['a1+ a2+ a3 b1+ b2 c1+ c2 d1']], [['a1+ a2+ a3 d1', 'b1+ b2 c1+ c2']]])(
  'a thread takes the instances of one form in a run: %j',
  async (expected) => {
    const threads = expected.map(threadThatNotes);
    const executor = new ByFamily(threads, 8);
    await Promise.all(NAMES.map((name) => executor.run(taskOf(name))));
    expect(threads.map(noted)).toEqual(expected);
  },
);

test('fewer files are taken ahead when they must wait in memory', async () => {
  const executor = new ByFamily([threadThatNotes()], 8);
  const large = Buffer.concat([plain('A', ''), Buffer.alloc(2 ** 20, ' ')]);
  expect(executor.tasksAhead).toBe(1000);
  await Promise.all(Array.from({ length: 70 }, () => executor.run(taskOf('a', large))));
  expect(executor.tasksAhead).toBe(64);
});

test('a file that changes while it waits is not printed', async () => {
  const [thread, snapshot] = [threadThatNotes(), emptySnapshot()];
  const input = join(folderWith({ 'a.xfdl': bytesOf('a1') }), 'a.xfdl');
  snapshot.files.set(input, readFileSync(input));
  const done = new ByFamily([thread], 8).run({ name: 'a', form: { input, snapshot } });
  writeFileSync(input, bytesOf('a2'));
  await done;
  expect(thread.tasks[0].form.snapshot.files.get(input)).toBe('it changed while the batch was running');
});

test('the results and the manifest keep the order of the files, and each PDF is what render writes', async () => {
  const files = NAMES.map((name, at) => [`${at}.xfdl`, bytesOf(name)]);
  const [folder, output] = [folderWith(Object.fromEntries(files)), folderWith()];
  const results = await collect(folder, { output, jobs: 1 });
  const lines = readFileSync(join(output, 'manifest.jsonl'), 'utf8').trim().split('\n').map(JSON.parse);
  for (const list of [results, lines])
    expect(list.map(({ output }) => output)).toEqual(NAMES.map((_, at) => `${at}.pdf`));
  for (const { input, output: name } of results) {
    const alone = await render(input, { now: NOW });
    expect(readFileSync(join(output, name)).equals(alone.files[0].bytes), name).toBe(true);
  }
});
