import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import * as library from '../src/index.js';
import { exampleFile, folderWith, ROOT } from './support/forms.js';
import { IS_LONG_RUN } from './support/sweep.js';

const { batch, check, createPool, FormError, nodeHost, open, render, setLimits } = library;
const now = '2025-03-31T12:00:00Z';
const CLAIM = readFileSync(exampleFile('expense-claim.ufdl'));
const formOf = (items) => Buffer.from(`version = "4.0.1"; PAGE1 = new page { ${items} }`);
const TWO_PAGES = Buffer.from(
  'version = "4.0.1"; A = new page { a = new field { value = "1"; } } B = new page { b = new field { value = "2"; } }',
);
/** With these limits its loops run for hours. */
const ENDLESS = formOf('a = new label { n = "0"; m = "0"; value = for("n", "1", "1000000000000"); x = set("m", n); }');
const UNLIMITED = { steps: 2 ** 50, loopTurns: 2 ** 50, computeRuns: 2 ** 50 };
const plain = ({ files, ...rest }) => ({
  ...rest,
  files: files.map(({ bytes }) => Buffer.from(bytes).toString('base64')),
});
const codesOf = ({ messages }) => messages.map(({ code }) => code);
const all = async (results) => {
  const list = [];
  for await (const result of results) list.push(result);
  return list;
};
/** A back end that writes the values of the fields. */
const values = {
  write: async ({ sheets }) => [
    {
      bytes: Buffer.from(
        sheets.flatMap((s) => s.readingOrder.filter((g) => g.role === 'field').map((g) => g.value)).join(),
      ),
    },
  ],
};

describe('open', () => {
  test.each([
    ['expense-claim.ufdl', [{ miles: 120 }, { miles: 'x' }, undefined, { miles: 7 }]],
    ['delivery-note.xfdl', [exampleFile('delivery-note.json'), undefined, exampleFile('delivery-note.json')]],
  ])('%s: renders at once are what render gives, and the file is read once', async (name, records) => {
    const [path, reads] = [exampleFile(name), []];
    const host = { ...nodeHost, readFile: (file) => reads.push(file) && nodeHost.readFile(file) };
    const form = await open(path, { now, paper: 'a4', host });
    const calls = [...records.map((data) => ({ data })), { data: records[0], format: 'html', paper: 'letter' }];
    const results = await Promise.all(calls.map((options) => form.render(options)));
    expect(reads.filter((file) => file === path)).toHaveLength(1);
    for (const [at, options] of calls.entries()) {
      expect(plain(results[at])).toEqual(plain(await render(path, { now, paper: 'a4', ...options })));
    }
  });

  test('it compiles once, and goes on after a record that is refused', async () => {
    let runs = 0;
    const packages = [{ name: 'my_own', functions: { count: () => String(++runs) } }];
    const form = await open(formOf('a = new field {} b = new field { value = my_own.count(); }'), {
      packages,
      format: values,
    });
    expect(runs).toBe(1);
    await expect(form.render({ data: { nobody: 1 } })).rejects.toThrow(FormError);
    for (const a of ['x', 'y']) expect(String((await form.render({ data: { a } })).files[0].bytes)).toBe(`${a},1`);
  });

  test('a form that stays open keeps up with the clock', async () => {
    let time = new Date(now);
    const host = { ...nodeHost, now: () => time };
    for (const source of [formOf('a = new field {} b = new field { value = date(); }'), formOf('a = new field {}')]) {
      const form = await open(source, { host, data: { a: 'x' } });
      for (const day of ['2025-04-01', '2026-01-02']) {
        time = new Date(day);
        expect(plain(await form.render())).toEqual(plain(await render(source, { host, data: { a: 'x' } })));
      }
    }
  });

  test('data counts as it was at the call, and a generator serves every render', async () => {
    const form = await open(formOf('a = new field {} b = new field {}'), {
      format: values,
      set: new Map([['b', 'z']]).entries(),
    });
    const data = {};
    const results = await Promise.all(['x', 'y'].map((a) => form.render({ data: Object.assign(data, { a }) })));
    expect(results.map(({ files }) => String(files[0].bytes))).toEqual(['x,z', 'y,z']);
  });

  test('a file that is no form is refused on opening', async () => {
    await expect(open(Buffer.from('%PDF-1.7'))).rejects.toMatchObject({ code: 'not-a-form' });
  });
});

describe('a pool', () => {
  const pool = createPool({ jobs: 1 });
  afterAll(() => pool.close());
  const goesOn = async () => expect((await pool.render(TWO_PAGES)).sheets).toHaveLength(2);

  test('gives what render gives, also when that throws', async () => {
    const options = { now, data: new URLSearchParams('miles=x'), papr: 'a4' };
    expect(plain(await pool.render(CLAIM, options))).toEqual(plain(await render(CLAIM, options)));
    const [own, expected] = await Promise.all(
      [pool.render, render].map((f) => f(Buffer.from('version = ;')).catch((e) => e)),
    );
    expect(own).toBeInstanceOf(FormError);
    expect([own.code, own.message, own.messages]).toEqual(['syntax', expected.message, expected.messages]);
  });

  test('a render that waits keeps the data of its call', async () => {
    const data = { miles: 1 };
    const [, waiting] = [goesOn(), pool.render(CLAIM, { now, data })];
    data.miles = 2;
    expect(plain(await waiting)).toEqual(plain(await render(CLAIM, { now, data: { miles: 1 } })));
  });

  test('a timeout frees the only thread for the render that waits', async () => {
    const stopped = pool.render(ENDLESS, { limits: UNLIMITED, timeout: 0.2 });
    await Promise.all([expect(stopped).rejects.toMatchObject({ code: 'timeout' }), goesOn()]);
  });

  test('a signal stops a render that runs, waits or has not begun', async () => {
    const [running, waiting] = [new AbortController(), new AbortController()];
    const [first, second] = [running, waiting].map(({ signal }) =>
      pool.render(ENDLESS, { limits: UNLIMITED, signal, timeout: 1e5 }),
    );
    waiting.abort(new Error('second'));
    await expect(second).rejects.toThrow('second');
    setTimeout(() => running.abort(new Error('first')), 50);
    await Promise.all([expect(first).rejects.toThrow('first'), goesOn()]);
    await expect(pool.render(CLAIM, { signal: AbortSignal.abort() })).rejects.toMatchObject({ name: 'AbortError' });
  });

  test("a render's limits do not outlast it, and the defaults are those of the moment", async () => {
    await expect(pool.render(TWO_PAGES, { limits: { sheets: 1 } })).rejects.toMatchObject({ code: 'limit' });
    await goesOn();
    const before = setLimits({ sheets: 1 });
    const refused = pool.render(TWO_PAGES);
    setLimits(before);
    await expect(refused).rejects.toMatchObject({ code: 'limit' });
  });

  test('refuses what it cannot do', async () => {
    expect(() => createPool({ jobs: 0 })).toThrow('jobs must be');
    for (const options of [{ host: nodeHost }, { format: values }, { timeout: -1 }]) {
      await expect(pool.render(CLAIM, options)).rejects.toMatchObject({ code: 'usage' });
    }
  });

  test('closing lets a render finish, and refuses the next', async () => {
    await Promise.all([goesOn(), pool.close()]);
    await expect(pool.render(CLAIM)).rejects.toThrow('the pool is closed');
  });
});

/** Each gives a result with messages. */
const CALLS = {
  render,
  check,
  inspect: library.inspect,
  verify: library.verify,
  open: async (form, options) => (await open(form, options)).render(),
  evaluateExpression: (form, options) => library.evaluateExpression('"1"', { form, ...options }),
  diff: (form, options) => library.diff(form, form, { dpi: 10, ...options }),
  assertGolden: (form, options) =>
    library.assertGolden(form, { name: 'a', golden: folderWith({}), update: true, dpi: 10, ...options }),
  batch: async (form, options) => (await all(batch(form, { jobs: 1, ...options })))[0],
};

describe.each(Object.entries(CALLS))('%s', (_, call) => {
  test('takes an ArrayBuffer, and warns of a misspelt option', async () => {
    const { messages } = await call(Uint8Array.from(TWO_PAGES).buffer, { includeDir: ['.'] });
    expect(messages.filter(({ code }) => code !== 'no-signature')).toEqual([
      {
        severity: 'warning',
        code: 'option-ignored',
        message: 'the option "includeDir" has no effect',
        hint: 'did you mean includeDirs?',
      },
    ]);
  });

  test('takes limits', async () => {
    const outcome = await call(TWO_PAGES, { limits: { unpackedBytes: 10 } }).catch((error) => error);
    expect(outcome.message ?? outcome.messages.at(-1).message).toMatch(/limit of 10 bytes/);
  });
});

test('calls that run at once keep their own limits, over the defaults', async () => {
  const outcomes = (...limits) =>
    Promise.all(
      limits.map((each) =>
        render(TWO_PAGES, { limits: each }).then(
          ({ verdict }) => verdict,
          ({ code }) => code,
        ),
      ),
    );
  expect(await outcomes({ sheets: 1 }, undefined, { sheets: 2 }, { sheet: 1 })).toEqual([
    'limit',
    'complete',
    'complete',
    'usage',
  ]);
  const before = setLimits({ sheets: 1 });
  const underDefault = await outcomes(undefined, { sheets: 2 }, { nesting: 50 });
  setLimits(before);
  expect(underDefault).toEqual(['limit', 'complete', 'limit']);
});

test("a batch's limits hold for each record, and not for the code that reads the results", async () => {
  const codes = [];
  for await (const result of batch([TWO_PAGES, TWO_PAGES], { format: values, limits: { sheets: 1 } })) {
    codes.push(codesOf(result).at(-1), (await render(TWO_PAGES)).verdict);
  }
  expect(codes).toEqual(['limit', 'complete', 'limit', 'complete']);
});

test('a formula has its own limits', () => {
  const options = { language: 'xfl', limits: { nesting: 2 } };
  expect(library.checkFormula('((((1))))', options)).toMatchObject([{ code: 'formula-limit' }]);
  expect(() => library.formatFormula('((((1))))', options)).toThrow('limit of 2');
  expect(library.checkFormula('((((1))))', { language: 'xfl' })).toEqual([]);
});

test('an ignored option changes no verdict, and fails no strict batch', async () => {
  const result = await render(TWO_PAGES, { timeout: 1, resume: true, unset: undefined });
  expect(result).toMatchObject({ verdict: 'complete', messages: [{ message: 'the option "timeout" has no effect' }] });
  expect(await CALLS.batch(TWO_PAGES, { format: values, strict: true, extra: 1 })).toMatchObject({ status: 'ok' });
});

test.each([undefined, 7, new Blob(['a']), { name: 'a' }])('%o is no form', async (form) => {
  await expect(render(form)).rejects.toMatchObject({ code: 'usage' });
});

function projectWith(files) {
  const cwd = folderWith(files);
  mkdirSync(join(cwd, 'node_modules'));
  symlinkSync(ROOT, join(cwd, 'node_modules/formpress'), 'junction');
  return cwd;
}
const tool = (name) => join(ROOT, 'node_modules/.bin', name);

test('output is a body for the type checker, and a back end may still give any Uint8Array', () => {
  const cwd = projectWith({
    'use.mts': `import { type BackEnd, batch, createPool, open, render, sign } from 'formpress';
      declare const [upload, bytes]: [ArrayBuffer, Uint8Array];
      const format: BackEnd = { write: async () => [{ bytes }] };
      new Response((await render(upload, { format, limits: { sheets: 1 } })).files[0].bytes);
      new Response((await (await open(upload)).render()).files[0].bytes);
      new Blob([(await createPool().render({ name: 'a', bytes: upload }, { timeout: 1 })).files[0].bytes]);
      new Response((await sign(upload, { button: 'a', key: bytes })).bytes);
      for await (const { files } of batch(upload)) new Response(files?.[0].bytes);
      // @ts-expect-error This is what the checker refuses.
      new Response(bytes);`,
  });
  const flags = '--noEmit --strict --skipLibCheck --module nodenext --target es2023 --lib es2023,dom'.split(' ');
  expect(spawnSync(tool('tsc'), [...flags, 'use.mts'], { cwd, encoding: 'utf8' })).toMatchObject({
    stdout: '',
    status: 0,
  });
});

test.runIf(IS_LONG_RUN)('the upload service of the docs, bundled as they say', async () => {
  const page = readFileSync(join(ROOT, 'docs/guides/service.md'), 'utf8');
  const cwd = projectWith({ 'server.mjs': /```js\n(\/\/ server\.mjs.*?)```/s.exec(page)[1] });
  execFileSync(tool('rolldown'), /^npx rolldown (.*)/m.exec(page)[1].split(' '), { cwd });
  const env = { ...process.env, PORT: '0' };
  const server = spawn(process.execPath, ['out/server.mjs'], { cwd, env, stdio: ['ignore', 'pipe', 'inherit'] });
  const exit = once(server, 'exit');
  try {
    const url = String((await Promise.race([once(server.stdout, 'data'), exit]))[0]).trim();
    const post = (body) => fetch(url, { method: 'POST', body });
    const bad = await post('version = ;');
    expect([bad.status, codesOf(await bad.json())]).toEqual([422, ['syntax']]);
    const good = await post(CLAIM);
    expect([good.status, good.headers.get('formpress-verdict')]).toEqual([200, 'complete']);
    expect(await good.text()).toMatch(/^%PDF-.*%%EOF\s*$/s);
    expect((await fetch(url)).status).toBe(405);
  } finally {
    server.kill('SIGTERM');
  }
  expect(await exit).toEqual([0, null]);
});
