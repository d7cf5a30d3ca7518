import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Report } from '../../src/base/messages.js';
import { compile } from '../../src/evaluate/index.js';
import { fill } from '../../src/fill/index.js';
import { shownValue, textOf } from '../../src/form/options.js';
import { ufdl } from '../support/forms.js';
import { fatalOf, itemOf, readForm, settled } from '../support/settling.js';

const RUNS = { seed: 20_240_229, numRuns: 150 };
const INPUTS = 4;
const small = fc.integer({ min: -50, max: 50 });

/** Each shape as UFDL, and as the JavaScript that says what it should give. */
const SHAPES = [
  [(a, b) => `${a} + ${b}`, (a, b) => a + b],
  [(a, b, c) => `${a} - ${b} - ${c}`, (a, b, c) => a - b - c],
  [(a, b, c) => `${a} < ${b} ? ${c} : ${a} * "2"`, (a, b, c) => (a < b ? c : a * 2)],
  [(a, b, c) => `get(${a} > "0" ? "${b}" : "${c}")`, (a, b, c) => (a > 0 ? b : c)],
  [(a) => `abs(${a})`, (a) => Math.abs(a)],
];
const inputs = fc.array(small, { minLength: INPUTS, maxLength: INPUTS });
const rules = fc.array(fc.tuple(fc.constantFrom(...SHAPES), fc.nat(), fc.nat(), fc.nat()), {
  minLength: 1,
  maxLength: 25,
});
const record = fc.array(fc.tuple(fc.nat(INPUTS - 1), small), { maxLength: 6 });
const pairsIn = (changes) => changes.map(([at, value]) => [`n${at}`, value]);

function definitions(values, list) {
  return [
    ...values.map((value, at) => `n${at} = new field { value = "${value}"; }`),
    ...list.map(([[write], ...picks], at) => {
      return `n${INPUTS + at} = new label { value = ${write(...picks.map((pick) => `n${pick % (INPUTS + at)}.value`))}; }`;
    }),
  ];
}

function expected(values, list) {
  const all = [...values];
  for (const [[, work], ...picks] of list) all.push(work(...picks.map((pick) => all[pick % all.length])));
  return Object.fromEntries(all.map((value, at) => [`n${at}`, String(value)]));
}

const stateOf = (form) => Object.fromEntries(form.pages[0].items.map((item) => [item.tag, shownValue(item)]));

function filler(input) {
  const compiled = compile(readForm(input), new Report(), { filling: true, now: '2024-01-01' });
  return (pairs, report = new Report()) => compiled.settle(fill(compiled.form, pairs, report), report);
}

test('the order of definitions does not change the settled state', () => {
  const property = fc.property(inputs, rules, fc.infiniteStream(fc.nat()), (values, list, keys) => {
    const keyed = definitions(values, list).map((text) => [keys.next().value, text]);
    const shuffled = keyed.sort(([a], [b]) => a - b).map(([, text]) => text);
    expect(stateOf(settled(ufdl(shuffled.join('\n'))).form)).toEqual(expected(values, list));
  });
  fc.assert(property, RUNS);
});

test('a refill equals a fresh evaluation, and shares every item that it does not change', () => {
  const property = fc.property(inputs, rules, fc.array(record, { maxLength: 5 }), (values, list, records) => {
    const refill = filler(ufdl(definitions(values, list).reverse().join('\n')));
    const base = refill([]);
    for (const changes of records) {
      const now = Object.assign([...values], Object.fromEntries(changes));
      const form = refill(pairsIn(changes));
      expect(stateOf(form)).toEqual(stateOf(settled(ufdl(definitions(now, list).join('\n'))).form));
      expect(stateOf(form)).toEqual(expected(now, list));
      for (const item of form.pages[0].items) {
        const before = itemOf(base, item.tag);
        expect(item === before).toBe(shownValue(item) === shownValue(before));
      }
    }
  });
  fc.assert(property, RUNS);
});

test('records do not affect each other, whatever their computes do', () => {
  const input = ufdl(`n0 = new field {} n1 = new field { value = n0 * "2"; } n2 = new field {} n3 = new field {}
    log = new label { on_0 = toggle(n0.value) == "1" ? set("value", value +. n0 +. rand("0", "9")) +. set("list_of[" +. abs(n0) +. "]", "x") : "";
      on_1 = n1 > "20" ? set("n3.value", n2) : ""; }
    copier = new label { value = "6" / n3;
      on_2 = toggle(n2.value) == "1" ? (n2 > "0" ? duplicate("log", "item", "log", "item", "after_sibling") : destroy("spare", "item")) : ""; }
    spare = new label { value = n1; format = ["integer", range = ["0", "30"]]; }`);
  const outcome = (refill, changes) => {
    const report = new Report();
    const { items } = refill(pairsIn(changes), report).pages[0];
    const options = items.map(({ tag, options }) => [
      tag,
      ...[...options].map(([name, option]) => `${name}=${textOf(option)}`),
    ]);
    return [options, report.messages];
  };
  const shared = filler(input);
  fc.assert(
    fc.property(record, (changes) => {
      expect(outcome(shared, changes)).toEqual(outcome(filler(input), changes));
    }),
    RUNS,
  );
});

test('a record that runs away leaves the form fit for the next', () => {
  const refill = filler(
    ufdl(
      'a = new field {} b = new label { value = a == "loop" ? strlen(value) +. c : a; } c = new label { value = b; }',
    ),
  );
  expect(fatalOf(() => refill([['a', 'loop']])).code).toBe('compute-cycle');
  expect(stateOf(refill([['a', 'fine']]))).toEqual({ a: 'fine', b: 'fine', c: 'fine' });
});

test('a compute that reads a formatted number gets the number back', () => {
  const flags = fc.subarray(['"add_ds"', '"bracket_negative"']);
  const delimiter = fc.constantFrom('"comma_delimit"', '"space_delimit"', '"void"');
  const property = fc.property(fc.integer(), flags, delimiter, (cents, chosen, grouping) => {
    const form = ufdl(
      `a = new field { format = [${['"dollar"', grouping, ...chosen]}]; } b = new label { value = a * "100"; }`,
    );
    const first = settled(form, { a: (cents / 100).toFixed(2) });
    expect([first.get('b'), settled(form, { a: first.shown('a') }).get('b')]).toEqual([String(cents), String(cents)]);
  });
  fc.assert(property, RUNS);
});
