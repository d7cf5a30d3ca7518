import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { FUNCTIONS } from '../../../src/evaluate/formulas/campground/functions.js';
import { checkFormula } from '../../../src/evaluate/formulas/index.js';
import { cases, runnerFor } from '../../support/formulas.js';

const { run, fault } = runnerFor('campground');
const gives = (formula, result) => expect(run(formula)).toBe(result);

describe('operators and values', () => {
  test.each(cases`
    7 + .25 - 2*3 ==> 1.25
    1 / 8 ==> 0.125
    17 % 5 ==> 2
    3 ^ 4 ==> 81
    2 ^ 3 ^ 2 ==> 64
    -3 ^ 2 ==> 9
    2 * 3 ^ 2 ==> 18
    +4 - -Len("ab") ==> 6
    ( (9 + 2) * (6-1) ) % 4 ==> 3
    4 > 3 AND 3 < 4 && 4 >= 4 and 4 <= 4 ==> .T.
    1 = 1 AND 1 == 1 AND 1 != 2 AND 1 <> 2 ==> .T.
    .T. OR .F. AND .F. ==> .T.
    .f. || 1 = 2 ==> .F.
    NOT .T. OR .T. ==> .T.
    !Empty("a") ==> .T.
    .T. = 2 >= 1 ==> .T.
    "ab" < "b" ==> .T.
    "Pitch " + 'nine' ==> Pitch nine
    'a "b"' + " \"c\" " + '\'' ==> a "b" "c" '
    "up\\right \x41 \q" ==> up\right A \q
    Len("\r\n\t") ==> 3
    {2/20/24} + 10 ==> {3/1/2024}
    10 + {2/20/24} = {3/1/24} ==> .T.
    {1/5/2024} - 5 ==> {12/31/2023}
    {3/1/24} - {2/1/24} ==> 29
    {3/1/24} + 0.5 ==> {3/1/2024 12:00:00}
    "Due " + DateToText( TODAY() + 1 ) ==> Due 3/13/2025
    TimeToText(Now()) + Str(Year(Now()) + Month(Now()) + Day(TextToDate("1/2/03"))) ==> 14:30:052030
    Round(Pi() * (3 ^ 2), 3) ==> 28.274
    Pi() ==> 3.14159265358979
    Percent( 3/8 ) + Percent(2/3, 1) ==> 37.5%66.7%
    Upper("fir") + Lower("X") + Trim(" y ") + Left("abc", 2.9) + Right("abc", 1) ==> FIRxyabc
    Str(2.5) + Str(2, 2) + Str(Val("4") + Abs(-1) + Int(2.7)) ==> 2.52.007
    Empty(" ") AND Empty(0) AND Empty(NullRecord()) ==> .T.
    iif(5 > 6, "Yes", "No") ==> No
    ThisSite() != NullRecord() ==> .T.
    NullRecord() ==> #0
    Str(-0.01, 1) ==> 0.0
  `)('%s', gives);

  test.each([
    'Sep 4, 2011',
    'SEP 04, 11',
    '9/4/11',
    '09-04-2011',
    '9.4.2011',
    'sep/4/2011',
    'Sep-04-11',
    '2011/09/04',
    '2011.9.4',
    '2011/sEp/4',
    '2011-Sep-04',
  ])('{%s} is a date', (date) => expect(run(`{${date}}`)).toBe('{9/4/2011}'));

  test('the day may come first', () => expect(run('{25/3/07} + 7', {}, { dateOrder: 'dmy' })).toBe('{1/4/2007}'));

  test('each level of quotes takes one level of escapes', () => {
    expect(run(String.raw`EvalQ('"a\\tb"')`)).toBe('a\tb');
    expect(run(`EvalQ("EvalQ('Str(8)')")`)).toBe('8');
    expect(run(`EvalQ("Str(8) + ' tents'")`)).toBe('8 tents');
  });
});

describe('what parsing finds', () => {
  const codeOf = (text) => checkFormula(text, { language: 'campground' })[0]?.code;

  test.each([
    '3 + "3"',
    '{1/1/20} + {1/1/20}',
    '5 - {1/1/20}',
    '1 AND .T.',
    'NOT 1 = 2',
    '1 < 2 < 3',
    '-"a"',
    'Upper(1)',
    'Upper()',
    'N("1")',
    'iif(1, 2, 3)',
    'iif(.T., 1, "a")',
    'iif(.T., 1, 2 + "x")',
    'ThisResv() > NullRecord()',
    'Macro("m") + 1',
    'Upper(EvalQ("1"))',
    'Resv:Nights * "a"',
  ])('%s has a fault of types', (text) => expect(codeOf(text)).toBe('formula-type'));

  test.each([
    '- 5',
    '12,000',
    '4.1E+3',
    'Upper ("a")',
    '"a "b" c"',
    '{25/3/07}',
    '{2/30/2020}',
    '{March 3, 2020}',
    '{45/3/2}',
    '(1',
    '',
  ])('%s has a fault of syntax', (text) => expect(codeOf(text)).toBe('syntax'));

  test('a fault has its place', () => {
    expect(fault('1 +\n Len(2)')).toMatchObject({ at: '2:6', message: 'Len needs text, not a number' });
    expect(fault('Uper("a")')).toMatchObject({ code: 'formula-unavailable', hint: 'did you mean Upper?' });
    expect(fault('4 + 1 / 0')).toMatchObject({ at: '1:7', message: 'division by zero' });
  });

  test('nothing runs when a type is wrong or a variable is missing', () => {
    let calls = 0;
    const functions = { Touch: () => ++calls };
    expect(fault('Eval(Touch(), SetVar("k", 1), k)', {}, { functions }).message).toBe('there is no variable "k"');
    expect(fault('Eval(Touch(), g + 1)', {}, { functions, globals: { g: 'text' } }).code).toBe('formula-type');
    expect(calls).toBe(0);
  });
});

describe('variables and sub-expressions', () => {
  test.each(cases`
    EvalQ('SetVar ("Side", 3)', 'sIDE ^ 2') ==> 9
    EvalQ('SetVar("n", 1)', 'EvalQ("SetVar(\'n\', n + 1)")', 'n') ==> 2
    Eval(SetVar("n", 4), N(EvalQ("n")) + 1) ==> 5
    Eval(EvalQ('SetVarGlobal("g", 1)'), EvalQ('EvalQ("SetVar(\'g\', 7)")'), EvalQ("g")) ==> 7
    EvalQ('SetVar("v", 1)', 'SetVarGlobal("v", 2)', 'v') ==> 1
    Eval(EvalQ('SetVar("v", 1)', 'SetVarGlobal("v", 2)', 'SetVar("v", 3)'), EvalQ("v")) ==> 2
    EvalQ('SetVar("n", 0)', 'iif(.T., 1, SetVar("n", 5))', 'n') ==> 5
    EvalQ('SetVar("n", 0)', 'iifq(.T., "1", "SetVar(\'n\', 5)")', 'n') ==> 0
    EvalQ('SetVar("n", 0)', '.T. OR SetVar("n", 5) > 1', 'n') ==> 5
    iifq(.F., "not even ( parsed", "2 * 4") ==> 8
    C(EvalQ("'a'")) + DateToText(D(EvalQ("{1/2/03}"))) ==> a1/2/2003
    L(EvalQ(".T.")) AND R(EvalQ("NullRecord()")) = NullRecord() ==> .T.
  `)('%s', gives);

  test.each([
    [`Eval(EvalQ('SetVar("inner", 1)'), EvalQ('inner'))`, 'there is no variable "inner"'],
    [`Eval(SetVar("n", 1), SetVar("N", "a"))`, 'holds a number, and cannot take text'],
    ['SetVar("2x", 1)', 'cannot be the name of a variable'],
    [`N(EvalQ('"a"'))`, 'expected a number, not text'],
    [`Eval(SetVar("again", "EvalQ(again)"), EvalQ("EvalQ(again)"))`, 'nest deeper than the limit of 200'],
  ])('%s fails', (text, words) => expect(fault(text).message).toContain(words));
});

describe('fields', () => {
  const row = {
    Resv_Adults: '3',
    Resv_Kids: '10',
    Resv_Pets: '',
    Resv_First_Date: '2025-07-01',
    Resv_Paid: 'Yes',
    Resv_ID: '88',
  };
  const more = { 'Cust:Name': 'Okafor', Name: 'Pitch 4', Zip: '01234', Fee: '1,200' };
  test.each(cases`
    iif(Resv:Resv_Adults > 2, "large", "small") ==> large
    Resv:Resv_Adults + resv:RESV_KIDS + Resv:Resv_Pets ==> 13
    Resv:Resv_Adults < Resv:Resv_Kids ==> .T.
    "Guest: " + Cust:Name + ", " + Site:Name ==> Guest: Okafor, Pitch 4
    Cust:Zip = FieldText(ThisCust(), "Zip") ==> .T.
    Cust:Zip + Resv:Resv_Adults ==> 012343
    FieldDate(ThisResv(), "Resv_First_Date") ==> {7/1/2025}
    Resv:Resv_First_Date + Resv:Resv_Adults ==> {7/4/2025}
    Resv:Resv_First_Date - Today() ==> 111
    FieldNumber(ThisResv(), "Resv_Kids") / 4 ==> 2.5
    FieldBool(ThisResv(), "Resv_Paid") AND Resv:Resv_Paid AND Empty(Resv:Resv_Pets) ==> .T.
    FieldValue(ThisResv(), "Resv_Kids") * Resv_Adults ==> 30
    Eval(SetFieldValue(ThisResv(), "Resv_Pets", 2), Resv:Resv_Pets * 2) ==> 4
    ThisResv() ==> #88
  `)('%s', (text, result) => expect(run(text, { ...row, ...more })).toBe(result));

  test('that are missing or of another type are refused', () => {
    expect(fault('Resv:Resv_Adult', row)).toMatchObject({ code: 'formula-failed', hint: 'did you mean Resv_Adults?' });
    expect(fault('A < B', { A: '13/04/2025', B: '20/03/2025' }).hint).toContain('dmy');
    for (const text of ['Cust:Name * 2', 'Resv:Fee + Resv:Resv_Kids', 'FieldDate(ThisResv(), "Resv_Pets")']) {
      expect(fault(text, { ...row, ...more }).code).toBe('formula-type');
    }
  });
});

describe('what is registered', () => {
  test('functions, records and macros stand in for the program', () => {
    const shown = [];
    const guests = [{ id: 7, Surname: 'Lund', Nights: 2 }];
    const formulas = {
      functions: {
        MessageBox: (text) => void shown.push(text),
        ThisCust: () => guests[0],
        ThisSite: () => null,
        ThisListRec: (index) => guests[index - 1],
        Greeting: () => 'Hej',
      },
      macros: { Double: 'SetVar("n", n * 2)' },
    };
    const gave = (text) => run(text, {}, formulas);
    gave(String.raw`EvalQ('MessageBox(Greeting() + "\\r" + FieldText(ThisCust(), "surname"))')`);
    expect(shown).toEqual(['Hej\rLund']);
    expect(gave(`EvalQ('SetVar("at", 1)', 'ThisListRec(at)')`)).toBe('#7');
    expect(gave('ThisSite() = NullRecord() AND ThisListRec(1) = ThisCust() AND ThisListRec(2) = NullRecord()')).toBe(
      '.T.',
    );
    expect(gave('Eval(SetFieldValue(ThisCust(), "Nights", 5), Cust:Nights + 1)')).toBe('6');
    expect(gave(`EvalQ('SetVar("n", 3)', 'CallScript("double")', 'N(Macro("Double")) + 1')`)).toBe('13');
    expect(fault('FieldText(ThisCust(), "constructor")', {}, formulas).message).toContain('no member');
  });

  test.each(['MessageBox("a")', 'ThisListRec(1)', 'Macro("m")', 'CallScript("toString")', 'constructor()'])(
    'without it, %s says so',
    (text) => expect(fault(text, {}, { macros: {}, functions: {} }).code).toBe('formula-unavailable'),
  );
});

test('the manual lists every function', () => {
  const manual = readFileSync(new URL('../../../docs/reference/campground.md', import.meta.url), 'utf8');
  expect([...FUNCTIONS.values()].map(({ name }) => name).filter((name) => !manual.includes(`\`${name}(`))).toEqual([]);
});
