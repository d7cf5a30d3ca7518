import { spawnSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { Report } from '../../../src/base/messages.js';
import { compileFormula } from '../../../src/evaluate/formulas/index.js';
import { compile } from '../../../src/evaluate/index.js';
import { fill } from '../../../src/fill/index.js';
import { findItem } from '../../../src/form/references.js';
import { evaluateExpression, inspect, nodeHost } from '../../../src/index.js';
import { read } from '../../../src/read/index.js';
import { formpress, invoke } from '../../support/cli.js';
import { folderWith, ROOT, ufdl, xfdl } from '../../support/forms.js';
import { recordOf, runnerFor } from '../../support/formulas.js';

const field = (tag, value, more = '') => `${tag} = new field { value = "${value}"; ${more} }`;
const computed = (tag, call, text) => `${tag} = new field { value = ${call}.eval(${JSON.stringify(text)}); }`;
const xfl = (tag, text) => computed(tag, 'xfl_formula', text);
const campground = (tag, text) => computed(tag, 'campground_expr', text);

async function settled(form, options) {
  const { pages, messages } = await inspect(Array.isArray(form) ? ufdl(form.join('\n')) : form, options);
  return { messages, ...Object.fromEntries(pages.flatMap(({ items }) => items.map(({ tag, value }) => [tag, value]))) };
}

describe('in a form', () => {
  const order = [
    campground('NOTE', 'iif(Resv:Total > 20, "large", "small")'),
    xfl('TOTAL', 'price * @GetField("q" + "ty")'),
    field('PRICE', '2.5'),
    field('QTY', '4'),
  ];

  test('a formula waits for the items that it reads, and follows them', async () => {
    expect(await settled(order)).toMatchObject({ TOTAL: '10', NOTE: 'small', messages: [] });
    expect(await settled(order, { data: { QTY: '9' } })).toMatchObject({ TOTAL: '22.5', NOTE: 'large', messages: [] });
  });

  test('one record leaves nothing to the next', () => {
    const items = [
      field('N', '1'),
      xfl('OUT', 'GLOBAL sum := @If(@IsAvailable(GLOBAL sum); GLOBAL sum; 0) + N; GLOBAL sum'),
    ];
    const report = new Report();
    const form = compile(read(ufdl(items.join('\n')), [], nodeHost, report), report);
    const outOf = (N) =>
      findItem(form.settle(fill(form.form, [['N', N]], report), report), 'P', 'OUT').options.get('value').literal;
    expect(['5', '7', '5'].map(outOf)).toEqual(['5', '7', '5']);
  });

  test('formats, check boxes, popups and other pages read as their values', async () => {
    const items = [
      field('FEE', '1200.5', 'format = ["dollar", "comma_delimit", "add_ds"];'),
      field('DAY', '2025-04-03', 'format = ["date", "long"];'),
      'PAID = new check { value = "on"; }',
      'KIND = new popup { group = "G"; value = "C1"; } C1 = new cell { group = "G"; value = "Tent"; }',
      xfl('OUT', '(Fee * 2) : ("" + Fee) : @Month(Day) : @If(Paid; Kind; "") : Far : @GetField("q.far")'),
      `} Q = new page { ${field('FAR', 'away')}`,
    ];
    expect((await settled(items)).OUT).toBe('2401; $1,200.50; 4; Tent; away; away');
  });

  test('FIELD and SetFieldValue change items', async () => {
    const items = [
      field('NAME', 'ada'),
      field('COPY', ''),
      'SEEN = new check {}',
      xfl('A', 'FIELD Name := @UpperCase(Name); FIELD Seen := @True; FIELD A := "own"'),
      campground('B', 'SetFieldValue(ThisResv(), "Copy", Resv:Name + "!")'),
    ];
    const messages = [{ code: 'stored-value-differs' }];
    expect(await settled(items)).toMatchObject({ NAME: 'ADA', SEEN: 'on', A: 'own', COPY: 'ADA!', messages });
  });

  test('XFDL can call both, with what is registered and the clock', async () => {
    const form = xfdl(`<field sid="A"><value compute="xfl_formula.eval('@Rate * @Year(@Today)')"/></field>
      <field sid="B"><value compute="campground_expr.eval('Rate() + Resv:A')"/></field>`);
    const options = { now: '2030-01-01', formulas: { functions: { Rate: () => 2 } } };
    expect(await settled(form, options)).toMatchObject({ A: '4060', B: '4062' });
  });

  test('a registered function sees no value that is still to change', async () => {
    const seen = [];
    const items = [xfl('A', '@See(B)'), 'B = new field { value = "1" + "1"; }'];
    await settled(items, { formulas: { functions: { See: (value) => seen.push(value) } } });
    expect(seen).toEqual(['2']);
  });

  test('a fault names the item and the place in the formula', async () => {
    const { messages, A } = await settled([xfl('A', '1 + (2'), campground('B', '1 + "a"')]);
    expect(A).toBe('');
    expect(messages).toMatchObject([
      { code: 'formula-syntax', message: expect.stringContaining('P.A.value: at 1:7 of the formula') },
      { code: 'formula-type', message: expect.stringContaining('P.B.value: at 1:3 of the formula') },
    ]);
  });

  test.each(['1; @While(1; 2)', '1; @While(1; @Sqrt(4))'])('%s ends at a limit, with both places', async (text) => {
    await expect(settled([xfl('A', text)])).rejects.toThrow(
      /^test.ufdl:4:\d+: P.A.value: at 1:4 of the formula, .* limit/,
    );
  });

  test('computes that feed each other are a cycle', async () => {
    await expect(settled([xfl('A', 'B + 1'), xfl('B', 'A + 1')])).rejects.toMatchObject({ code: 'compute-cycle' });
  });

  test('a write-only value is in no message', async () => {
    const secret = field('PIN', '4711', 'editstate = "writeonly";');
    const leaks = [
      '@Error(Pin; Pin)',
      '@Eval("1 " + Pin)',
      '@Eval("@F" + Pin)',
      '@Goto("a" + Pin)',
      '@GetField("a" + Pin) * 2',
    ];
    const { messages } = await settled([secret, ...leaks.map((text, at) => xfl(`A${at}`, text))]);
    expect(messages).toHaveLength(leaks.length);
    expect(JSON.stringify(messages)).not.toContain('4711');
    expect((await evaluateExpression('Pin', { language: 'xfl', form: ufdl(secret) })).value).toBe('****');
  });

  test('a language is loaded only when a form calls it', () => {
    const script = `import { createRequire } from 'node:module';
      import { evaluateExpression } from './dist/index.js';
      const loaded = () => Object.keys(createRequire(import.meta.url).cache).join().match(/xfl|campground/g);
      await evaluateExpression('"1" + "1"');
      const before = loaded();
      await evaluateExpression('xfl_formula.eval("1")');
      console.log(JSON.stringify([before, loaded()]));`;
    const { stdout, stderr } = spawnSync(process.execPath, ['--input-type=module', '-e', script], {
      cwd: ROOT,
      encoding: 'utf8',
    });
    expect([JSON.parse(stdout), stderr]).toEqual([[null, ['xfl']], '']);
  });
});

describe('over rows', () => {
  const compiled = (language, text) => compileFormula(language, { name: 'f', text });

  test.each([
    ['xfl', 'GLOBAL seen := N; DEFINE F := 1; FIELD Extra := 2', 'GLOBAL seen * F + Extra', '7'],
    ['campground', 'SetVarGlobal("seen", Resv:N)', 'seen + 3', '8'],
  ])('%s globals last for one record', (language, first, second, result) => {
    const [setter, getter] = [compiled(language, first), compiled(language, second)];
    const record = recordOf({ N: '5' });
    setter.text(record);
    expect(getter.text(record)).toBe(result);
    expect(() => getter.text(recordOf({ N: '5' }))).toThrow(/seen/);
  });

  test('local variables last for one formula', () => {
    const record = recordOf();
    compiled('campground', 'SetVar("mine", 1)').text(record);
    compiled('xfl', 'mine := 1').text(record);
    expect(() => compiled('campground', 'mine').text(record)).toThrow('there is no variable');
    expect(compiled('xfl', '@IsAvailable(mine)').text(record)).toBe('0');
  });

  test('UFDL reads columns as items', () => {
    const { run, fault } = runnerFor('ufdl');
    const row = { Qty: '3', 'Unit price': '1.5', Name: 'fir' };
    expect(run('toupper(name) +. Qty.value * get("Unit price")', row)).toBe('FIR4.5');
    expect(fault('Qtty', row)).toMatchObject({ message: 'there is no column "Qtty"', hint: 'did you mean Qty?' });
    expect(fault('Qty / "0"', row).message).toBe('division by zero');
  });
});

describe('formpress eval', () => {
  const evaluate = (language, ...args) => invoke(['eval', '--language', language, ...args]);

  test('prints a list one element a line, and @Print on standard error', async () => {
    expect(await evaluate('xfl', '@Print("busy"); "a":"b"')).toMatchObject({
      status: 0,
      stdout: 'a\nb\n',
      stderr: 'busy\n',
    });
    expect((await evaluate('xfl', '1:2', '--json')).json).toEqual({
      value: '1\n2',
      elements: ['1', '2'],
      messages: [],
    });
  });

  test('reads a filled form, the clock and the order of dates', async () => {
    const cwd = folderWith({ 'a.ufdl': ufdl(field('NIGHTS', '1')).bytes });
    const args = ['Today() + Resv:Nights', '--form', `${cwd}/a.ufdl`, '--set', 'NIGHTS=3', '--now', '2025-01-30'];
    expect((await evaluate('campground', ...args, '--date-order', 'dmy')).stdout).toBe('{2/2/2025}\n');
    expect((await evaluate('campground', '{13/2/25}', '--date-order', 'dmy')).stdout).toBe('{13/2/2025}\n');
  });

  test.each([
    ['latin1', ''],
    ['utf16le', '\ufeff'],
  ])('reads standard input in %s', (encoding, mark) => {
    const input = Buffer.from(`${mark}@UpperCase("Zoë")`, encoding);
    expect(formpress(['eval', '--language', 'xfl', '-'], { input }).stdout).toBe('ZOË\n');
  });

  test('fails with the place of a fault', async () => {
    expect(await evaluate('campground', '1 + .T.')).toMatchObject({
      status: 1,
      stdout: '',
      stderr: expect.stringContaining('expression:1:3'),
    });
  });

  test('checks and lays out without running', async () => {
    expect(await evaluate('xfl', '--check', '1 / 0')).toMatchObject({ status: 0, stdout: '', stderr: '' });
    expect((await evaluate('xfl', '--check', '(1')).status).toBe(1);
    expect((await evaluate('xfl', '--reformat', 'a:=1;a/0')).stdout).toBe('a := 1;\na / 0\n');
    expect((await evaluate('campground', '--reformat', '1')).status).toBe(2);
  });
});
