import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { LIMITS } from '../../src/base/limits.js';
import { FormError } from '../../src/base/messages.js';
import { FUNCTIONS } from '../../src/evaluate/formulas/campground/functions.js';
import { checkFormula, formatFormula } from '../../src/evaluate/formulas/index.js';
import { BUILT_INS } from '../../src/evaluate/formulas/xfl/functions/index.js';
import { tokensOf } from '../../src/evaluate/formulas/xfl/syntax.js';
import { runnerFor } from '../support/formulas.js';
import { SCALE, SEED, turns, useLowLimits } from './fuzz.js';

useLowLimits();

const ROW = { Qty: '4', Name: 'Ada', None: '', Due: '2025-04-01', Tags: ['b', 'a'] };

const LANGUAGES = {
  xfl: {
    // The loops leave by themselves: one that damage had made endless would take the test a second.
    samples: [
      'DEFINE F(a; b) := @If(a > b; a : b; -a ** 2); ALIAS G := F; G(Qty; 2)[1]; UNDEFINE F',
      'v := "a":\'b\':{c}; v[2] := @Left(Name; 1); REM {x}; FIELD Out := @Implode(v; "-") + DEFAULT Z := "z"',
      'n := 0; @If((n := n + 1) < 3 & !None; @Goto(b); @Gosub(b)); LABEL b; @Return(GLOBAL n)',
      '@For(i := 1; i < 3; i := 3; @Return(@Eval("@Text(@Adjust([1/2/2003 4:05]; i;0;0;0;0;0))")))',
      'OBJECT o := @Nothing; CALL doc.Qty; Qty?; @Sort(Tags; [Descending])',
    ],
    pieces: '( ) [ ] { } " \' \\ ; : := ? . @ * - ! 1e999 0 REM FIELD GLOBAL DEFINE CALL ORIGINAL \0 \ud800 é'.split(
      ' ',
    ),
    names: [...BUILT_INS.values()].map(({ name }) => `@${name}`).filter((name) => !/While|For$/.test(name)),
    values:
      '0 (-1) 2.5 1e300 (-1e300) 1e-300 "" "a" "😀{" (1:2) Tags None Name Due Missing [1/2/03] [4:05] [Ok] @Nothing doc'.split(
        ' ',
      ),
    separator: ';',
    nests: [
      ['(', ')'],
      ['-', ''],
      ['!', ''],
      ['@Abs(', ')'],
      ['a := ', ''],
      ['', '[1]'],
      ['1[', ']'],
      ['@If(1;', ';0)'],
    ],
  },
  campground: {
    samples: [
      'iif(Resv:Qty >= 2 AND NOT Empty(Cust:Name), "a\\x41" + Upper(\'b\'), DateToText({Mar 5, 2007} + 1))',
      'EvalQ(\'SetVar("n", -2 ^ 3 % 5)\', \'iifq(n <> 1 || .F., "Str(n)", "ThisResv()")\')',
      'FieldDate(ThisResv(), "Due") - Today() > N(EvalQ("1.5")) * (3 / 4)',
    ],
    pieces: '( ) { } " \' \\ , : . .T. ^ - ! = 0 99999999999 NOT AND \0 \ud800 é'.split(' '),
    names: [...FUNCTIONS.values()].map(({ name }) => name),
    values:
      '0 -1 2.5 (10^300) -(10^300) "" "Qty" "😀" .T. {1/2/03} {4:05} Resv:None Resv:Name Resv:Due NullRecord() ThisResv()'.split(
        ' ',
      ),
    separator: ',',
    nests: [
      ['(', ')'],
      ['-', ''],
      ['Abs(', ')'],
      ['1+(', ')'],
    ],
  },
};

function mutationsOf({ samples, pieces }) {
  const edit = fc.tuple(fc.nat(), fc.nat(6), fc.constantFrom('', ' ', ...pieces));
  return fc.tuple(fc.constantFrom(...samples), fc.array(edit, { minLength: 1, maxLength: 3 })).map(([sample, edits]) =>
    edits.reduce((text, [place, cut, piece]) => {
      const at = place % (text.length + 1);
      return text.slice(0, at) + piece + text.slice(at + cut);
    }, sample),
  );
}

describe.each(Object.entries(LANGUAGES))('%s', (language, grammar) => {
  const { run, fault } = runnerFor(language);

  /** Tries these texts, and counts those with a result. Each of the others must have a message with a place. */
  function resultsAmong(texts) {
    return texts.filter((text) => {
      try {
        expect(run(text, ROW), text).not.toMatch(/undefined|NaN|Infinity|\[object/);
        return true;
      } catch (error) {
        if (!(error instanceof FormError)) throw new Error(`${JSON.stringify(text)}: ${error?.stack ?? String(error)}`);
        expect(error.messages[0].location, text).toBeDefined();
        return false;
      }
    }).length;
  }

  test('a damaged formula gives a result or a message', () => {
    expect(resultsAmong(grammar.samples)).toBe(grammar.samples.length);
    expect(resultsAmong(fc.sample(mutationsOf(grammar), { seed: SEED, numRuns: 2000 * SCALE }))).toBeGreaterThan(20);
  });

  test('so does every function with odd arguments', () => {
    const call = fc
      .tuple(fc.constantFrom(...grammar.names), fc.array(fc.constantFrom(...grammar.values), { maxLength: 3 }))
      .map(([name, args]) => `${name}(${args.join(grammar.separator)})`);
    expect(resultsAmong(fc.sample(call, { seed: SEED, numRuns: turns(6000) }))).toBeGreaterThan(100);
  });

  test.each(grammar.nests)('nesting with %s…%s ends at the limit', (open, close) => {
    const nested = (depth) => `${open.repeat(depth)}1${close.repeat(depth)}`;
    expect(run(nested(LIMITS.nesting - 2))).toMatch(/^\d+$/);
    for (const depth of [LIMITS.nesting + 2, 20_000]) {
      expect(fault(nested(depth)).message).toBe(`the formula nests deeper than the limit of ${LIMITS.nesting}`);
    }
  });
});

test('the formatter changes only white space, and has nothing to change the second time', () => {
  const language = 'xfl';
  const words = (text) => tokensOf({ name: '', text }).map((token) => token.text);
  const texts = fc.sample(mutationsOf(LANGUAGES.xfl), { seed: SEED, numRuns: turns(3000) });
  const sound = texts.filter((text) => checkFormula(text, { language }).length === 0);
  expect(sound.length).toBeGreaterThan(100);
  for (const text of [...sound, '1 .a', 'a = !b', 'a * -b', 'a - -b', 'a.b . c']) {
    const laidOut = formatFormula(text, { language });
    expect(words(laidOut), text).toEqual(words(text));
    expect(formatFormula(laidOut, { language })).toBe(laidOut);
  }
});
