import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Report } from '../../src/base/messages.js';
import { formatOf, isMandatory, presentItem } from '../../src/evaluate/format/index.js';
import { evaluate } from '../../src/evaluate/index.js';
import { optionText, shownValue } from '../../src/form/options.js';
import { allItems } from '../../src/form/references.js';
import { corpusFile, corpusForms, hasCorpus, ufdl, xfdl } from '../support/forms.js';
import { readForm } from '../support/reading.js';

const formatIn = (input) => formatOf(readForm(input).item('A').options.get('format'));

/** The draft's spelling, in which bare words get their quotes here: `date long range=["1","2"]`. */
function flags(text) {
  const elements = text.match(/\w+=(\[.*?\]|".*?")|\w+/g).map((each) => (each.includes('=') ? each : `"${each}"`));
  return formatIn(ufdl(`A = new field { format = [${elements.join(', ')}]; }`));
}

const xml = (settings) =>
  Object.entries(settings)
    .flatMap(([name, value]) =>
      [value].flat().map((each) => `<${name}>${typeof each === 'object' ? xml(each) : each}</${name}>`),
    )
    .join('');

/** The spelling of XFDL 7. */
function named(datatype, presentation = {}, constraints = {}, locale = '') {
  return formatIn(
    xfdl(
      xml({ field: { format: { datatype, presentation, constraints, locale } } }).replace('<field', '<field sid="A"'),
      {
        version: '7.7',
      },
    ),
  );
}

/** The result also stays as it is, since saved forms hold formatted values. */
function expectShown(format, value, text) {
  expect(format.faults).toEqual([]);
  expect(format.present(value)).toEqual({ text });
  expect(format.present(text)).toEqual({ text });
}

function expectProblem(format, value, words) {
  expect(format.present(value)).toEqual({ text: value, problem: expect.stringContaining(words) });
}

describe('the flags of the draft', () => {
  test.each([
    ['string', ' As typed ', ' As typed '],
    ['string upper_case', 'straße', 'STRASSE'],
    ['string lower_case', 'ÉCOLE', 'école'],
    ['string title_case', "éMILE'S 2ND mid-term", "Émile's 2nd Mid-Term"],
    ['integer', '+1,200', '1200'],
    ['integer', '-0', '0'],
    ['integer', '02134', '02134'],
    ['integer', '12.0', '12'],
    ['integer', '-2147483648', '-2147483648'],
    ['integer comma_delimit', '-1234567', '-1,234,567'],
    ['integer space_delimit bracket_negative', '-1234567', '(1 234 567)'],
    ['integer add_ds upper_case long', '5', '5'],
    ['float', '.50', '0.50'],
    ['float comma_delimit', '12345678901234567890.123456789', '12,345,678,901,234,567,890.123456789'],
    ['dollar', '23', '23.00'],
    ['dollar', '1.005', '1.01'],
    ['dollar', '-0.004', '0.00'],
    ['dollar', '$-1,200.5', '-1200.50'],
    ['dollar add_ds comma_delimit', '23000', '$23,000.00'],
    ['dollar add_ds comma_delimit', '-999.999', '-$1,000.00'],
    ['dollar add_ds bracket_negative', '-5', '($5.00)'],
    ['date', '19951225', '25 Dec 1995'],
    ['date', '3 Mar 96', '3 Mar 1996'],
    ['date', 'Wednesday, April 29, 1998', '29 Apr 1998'],
    ['date', '4/5/1998', '5 Apr 1998'],
    ['date', '4.5.1998', '4 May 1998'],
    ['date', '29/4/98', '29 Apr 1998'],
    ['date', '2024-02-29T00:00:00.000Z', '29 Feb 2024'],
    ['date', '15 March 44 BC', '15 Mar 0044 B.C.'],
    ['date short', '29 Apr 1998', '1998-04-29'],
    ['date long', '1998-04-29', '29th April 1998'],
    ['date long', '1998-08-01', '1st August 1998'],
    ['date numeric', '2005/01/31', '20050131'],
    ['date numeric', '29 Apr 1998 B.C.', '-19980429'],
    ['date presentation="YY/MM/DD"', '23 Dec 1998', '98/12/23'],
    ['date presentation="yy/mm/dd"', '2003-04-05', '03/04/05'],
    ['date presentation="YYYYMMDD"', '23 May 2007', '20070523'],
    ['date presentation="DD/MM/YYYY"', '4/5/1998', '04/05/1998'],
    ['date presentation="MMDDYYYY"', '19980504', '05041998'],
    ['date presentation="DDMMYYYY"', '20111201', '01122011'],
    ['date presentation="day D of MMMM YYYY"', '19980504', 'day 4 of May 1998'],
    ['date presentation="MMM YYYY"', '19980304', 'Mar 1998'],
    ['day_of_week', '5', 'Thu'],
    ['day_of_week short', 'sunday', '1'],
    ['day_of_week long', 'Mon', 'Monday'],
    ['day_of_week numeric', 'Sat', '07'],
    ['month', '3', 'Mar'],
    ['month long', 'sept', 'September'],
    ['month numeric', 'March', '03'],
    ['day_of_month', '03', '3'],
    ['day_of_month long', '22', '22nd'],
    ['day_of_month long', '13', '13th'],
    ['day_of_month numeric', '3rd', '03'],
    ['year', "'96", '1996'],
    ['year', '-2000', '2000 B.C.'],
    ['year short', '1998', "'98"],
    ['year numeric', '1995 B.C.', '-1995'],
    ['time', '23:23', '11:23 P.M.'],
    ['time', '12:59 pm', '12:59'],
    ['time short', '11:30 P.M.', '23:30'],
    ['time short', '09:39:16', '9:39:16'],
    ['time long', '0:05', '12:05 A.M.'],
    ['time numeric', '2330', '23.30'],
    ['integer range=["10","1000"]', '1000', '1000'],
    ['integer range=["0","9999999999"]', '10', '10'],
    ['month range=["Feb","Apr"]', '3', 'Mar'],
    ['string range=["a","m"] case_insensitive', 'Kim', 'Kim'],
    ['string length=["2","2"]', 'é😀', 'é😀'],
    ['string template=["###-####","@@#"]', 'ab1', 'ab1'],
    ['string template=["ID-%"] case_insensitive', 'id-12', 'id-12'],
    ['string upper_case template=["ID-%"]', 'id-12', 'ID-12'],
    ['dollar range=["1","2"] ignore_checks', '5', '5.00'],
    ['dollar void', '5', '5.00'],
    ['dollar mandatory fail_checks', '', ''],
  ])('%s shows %j as %j', (format, value, text) => expectShown(flags(format), value, text));

  test.each([
    ['integer', '23.2', 'not a whole number'],
    ['integer', '2147483648', 'too large'],
    ['integer ignore_checks', 'x', 'not a whole number'],
    ...['1,20', '0,125', '1.2.3', '1e5', '--1', '(-1)', '$', '12 apples', '1,234 567'].map((value) => [
      'dollar',
      value,
      'not a number',
    ]),
    ...[
      '19980230',
      '1900-02-29',
      '13/13/1998',
      'Mon 29 Apr 1998',
      '1998',
      'Apr 1998',
      '1998-04-29 10:00',
      '1 2 345',
    ].map((value) => ['date', value, 'not a date']),
    ['day_of_week', '8', 'not a day of the week'],
    ['month', 'Ju', 'not a month'],
    ['day_of_month', '32', 'not a day of the month'],
    ['year', '19x8', 'not a year'],
    ['time', '24:00', 'not a time'],
    ['time', '13:00 PM', 'not a time'],
    ['integer comma_delimit range=["10","1000"]', '1001', 'from 10 to 1000'],
    ['integer range=["10","1000"]', '9', 'out of range'],
    ['date range=["1 Jan 1998","31 Dec 1998"]', '19990101', 'out of range'],
    ['day_of_week range=["Mon","Fri"]', 'Sunday', 'out of range'],
    ['string range=["a","m"]', 'Kim', 'out of range'],
    ['dollar add_ds comma_delimit length=["0","9"]', '23000', 'at most 9 characters'],
    ['string upper_case template=["###-##-####"]', 'abc', 'must be'],
    ['string template=["ID-%"]', 'id-12', 'must be'],
    ['string upper_case fail_checks', 'abc', 'every value'],
  ])('%s leaves %j as entered', (format, value, words) => expectProblem(flags(format), value, words));

  test('a string past 32K fails, and stays whole', () => expectProblem(flags('string'), 'x'.repeat(32769), 'longer'));

  test('void turns the whole format off', () => expect(flags('void mandatory fail_checks')).toBeUndefined());

  test.each([
    ['string', false],
    ['string mandatory', true],
    ['string length=["1","5"]', true],
    ['string length=["0","5"]', false],
    ['string template=["###"]', true],
    ['string optional template=["###"]', false],
  ])('%s is mandatory: %s', (format, mandatory) => expect(flags(format).mandatory).toBe(mandatory));

  test.each([
    ['fraction', 'no data type'],
    ['integer comma_delimited', 'no flag'],
    ['integer range=["10","1"]', 'high to low'],
    ['date range=["a","b"]', 'not of the data type'],
    ['string length=["a","5"]', 'length'],
  ])('%s has a fault', (format, words) => expect(flags(format).faults).toEqual([expect.stringContaining(words)]));

  test('the message is kept', () => expect(flags('string message="Try again"').message).toBe('Try again'));
});

describe('the settings of XFDL 7', () => {
  const german = { groupingseparator: '.', decimalseparator: ',' };
  const phone = [
    { patternrefs: { patternref: '($1) $2-$3' } },
    { patterns: { pattern: '(\\d{3})-?(\\d{3})-?(\\d{4})' } },
  ];

  test.each([
    ['string', { casetype: 'upper' }, 'abc', 'ABC'],
    ['integer', {}, '1234', '1,234'],
    ['integer', { groupingseparator: 'none' }, '1234', '1234'],
    ['integer', { pad: 5 }, '-42', '-00042'],
    ['integer', { pad: 5, padcharacter: '*' }, '42', '***42'],
    ['integer', german, '1234', '1.234'],
    ['float', { fractiondigits: 3 }, '2.5', '2.500'],
    ['float', { significantdigits: 3 }, '12.345', '12.3'],
    ['float', { fractiondigits: 0, round: 'up' }, '2.5', '3'],
    ['float', { fractiondigits: 0, round: 'down' }, '2.5', '2'],
    ['float', { fractiondigits: 0, round: 'half_even' }, '4.5', '4'],
    ['float', { fractiondigits: 0, round: 'floor' }, '-2.1', '-3'],
    ['float', { fractiondigits: 0, round: 'ceiling' }, '2.1', '3'],
    ['float', { ...german, fractiondigits: 2 }, '1234.5', '1.234,50'],
    ['float', { groupingseparator: ' ', decimalseparator: ',' }, '1234,5', '1 234,5'],
    ['float', { negativeindicator: { prefix: '', suffix: ' CR' } }, '-1.5', '1.5 CR'],
    ['float', { pattern: '#,##0.0#' }, '-1234', '-1,234.0'],
    ['float', { pattern: '#,##,##0' }, '12345678', '1,23,45,678'],
    ['float', { pattern: '0.0%' }, '0.125', '12.5%'],
    ['float', { pattern: "0.00' kg'" }, '3', '3.00 kg'],
    ['currency', {}, '1200.5', '$1,200.50'],
    ['currency', { showcurrency: 'off' }, '$1200.5', '1,200.50'],
    ['currency', { currencylocale: 'en_GB' }, '-3', '-£3.00'],
    ['currency', { negativeindicator: { prefix: '(', suffix: ')' } }, '-3', '($3.00)'],
    ['currency', { pattern: '¤#,##0.00;(¤#,##0.00)' }, '-1200', '($1,200.00)'],
    ['date', {}, '2024-03-04', '4 Mar 2024'],
    ['date', { style: 'long' }, '2024-03-04', '4 March 2024'],
    ['date', { style: 'full' }, '2024-03-04', 'Monday, 4 March 2024'],
    ['date', { pattern: 'dd.MM.yyyy' }, '2024-03-04', '04.03.2024'],
    ['date', { pattern: 'ddMMMyy', casetype: 'upper' }, '20240304', '04MAR24'],
    ['date', { pattern: "EEE, MMMM d ''yy" }, '20240304', "Mon, March 4 '24"],
    ['date', { pattern: 'yyyy-DDD' }, '20240304', '2024-064'],
    ['time', {}, '15:04', '3:04 PM'],
    ['time', {}, '15:04:09', '3:04:09 PM'],
    ['time', { pattern: "HH'h'mm" }, '3:04 pm', '15h04'],
    ['date_time', {}, '2024-03-04T15:04', '4 Mar 2024 3:04 PM'],
    ['date_time', { style: 'short' }, '4 Mar 2024 3:04 PM', '2024-03-04 15:04'],
    ['date_time', { pattern: 'dd/MM/yyyy hh:mm a' }, '2024-03-04 00:04', '04/03/2024 12:04 AM'],
  ])('%s %j shows %j as %j', (type, presentation, value, text) => expectShown(named(type, presentation), value, text));

  test.each([
    ['de-DE', 'currency', {}, '-1200.5', '-1.200,50\u00a0€'],
    ['en-GB', 'currency', {}, '1200.5', '£1,200.50'],
    ['ru-RU', 'currency', {}, '1 200,5', '1\u00a0200,50'],
    ['ru-RU', 'float', { decimalseparator: '.', groupingseparator: 'none' }, '1200.5', '1200.5'],
    ['no locale', 'float', {}, '1200.5', '1,200.5'],
    ['ru-RU', 'date', {}, '04.03.2024', '04.03.2024'],
    ['ru-RU', 'date', { style: 'long' }, '4 марта 2024 г.', '4 марта 2024 г.'],
    ['de-DE', 'date', { pattern: 'd. MMMM yyyy' }, '4. März 2024', '4. März 2024'],
    ['ru-RU', 'date', { pattern: 'dd.MM.yyyy' }, '20240304', '04.03.2024'],
    ['en-GB', 'date', { pattern: 'd MMMM yyyy' }, '4/3/2024', '4 March 2024'],
  ])('in %s, %s %j shows %j as %j', (locale, type, presentation, value, text) => {
    expectShown(named(type, presentation, {}, locale), value, text);
  });

  test('patternrefs rewrite what a pattern matches', () => {
    expectShown(named('string', ...phone), '250555-0199', '(250) 555-0199');
    expectProblem(named('string', ...phone), '(250) 555-019', 'pattern');
  });

  test('a pattern must match the whole value, in any case unless it says otherwise', () => {
    const patterns = { pattern: ['(да)|(нет)', '\\u0041\\d'] };
    expectShown(named('string', {}, { patterns }), 'НЕТ', 'НЕТ');
    expectShown(named('string', {}, { patterns }), 'A1', 'A1');
    expectProblem(named('string', {}, { patterns }), 'дата', 'pattern');
    expectProblem(named('string', {}, { patterns, casesensitive: 'on' }), 'НЕТ', 'pattern');
  });

  test('constraints', () => {
    expect(named('string', {}, { mandatory: 'on' }).mandatory).toBe(true);
    expectProblem(named('string', {}, { length: { min: 0, max: 3 } }), 'abcd', 'at most 3');
    expectProblem(named('float', {}, { range: { min: 1.5 } }), '1', 'at least 1.5');
    expectProblem(named('string', {}, { template: '##-##' }), '1234', 'must be');
    expectProblem(named('string', {}, { checks: 'fail' }), 'a', 'every value');
    expectShown(named('string', {}, { template: '__/__' }), '12/34', '12/34');
    expectShown(named('string', {}, { checks: 'ignore', patterns: { pattern: 'x' } }), 'a', 'a');
    expectShown(named('float', {}, { groupingseparators: { groupingseparator: "'" } }), "1'234.5", '1,234.5');
  });

  test('a point that may be either separator is not guessed at', () => {
    const format = named('float', { ...german, fractiondigits: 3 });
    expectProblem(format, '1.234', 'decimal or as a thousands');
    expect(format.present('1.234', true)).toEqual({ text: '1,234' });
  });

  test('a pattern cannot backtrack without end', () => {
    const format = named('string', {}, { patterns: { pattern: '(a+)+b' } });
    expectProblem(format, 'a'.repeat(5000), 'does not match');
    expectProblem(format, 'a'.repeat(5_000_000), 'limit');
  });

  test.each([
    ['string', {}, { patterns: { pattern: '(a' } }, 'a'],
    ['string', {}, { patterns: { pattern: '(a)\\1' } }, 'a'],
    ['string', {}, { patterns: { pattern: '((a{1000}){1000}){1000}' } }, 'a'],
    ['integer', { pad: 999999999 }, {}, '1'],
    ['float', { fractiondigits: 999999999 }, {}, '1.5'],
    ['float', { pattern: '0.0E0' }, {}, '1.5'],
    ['date', { pattern: 'yyyy QQQ' }, {}, '20240304'],
  ])('%s %j %j is a fault that leaves the value alone', (type, presentation, constraints, value) => {
    const format = named(type, presentation, constraints);
    expect(format.faults).toHaveLength(1);
    expect(format.present(value)).toEqual({ text: value });
  });

  test('reading a formatted number gives the number back', () => {
    const formats = [
      ...['', 'comma_delimit', 'space_delimit'].flatMap((grouping) =>
        ['float', 'dollar', 'dollar add_ds'].flatMap((type) => [
          flags(`${type} ${grouping}`),
          flags(`${type} ${grouping} bracket_negative`),
        ]),
      ),
      named('currency', german),
      named('float', german),
      named('float', { pad: 12, groupingseparator: ',', negativeindicator: { suffix: '-' } }),
      named('float', { pad: 12, padcharacter: '*' }),
      named('float', { pattern: '#,##,##0.00;(#)' }),
      named('float', { pattern: '#,##0%' }),
    ];
    const cents = fc.oneof(fc.bigInt(-200_000n, 200_000n), fc.bigInt(-(10n ** 30n), 10n ** 30n));
    const readsBack = fc.property(fc.constantFrom(...formats), cents, (format, amount) => {
      const plain =
        (amount < 0 ? '-' : '') +
        String(amount < 0 ? -amount : amount)
          .padStart(3, '0')
          .replace(/..$/, '.$&');
      const { text, problem } = format.present(plain);
      expect(problem).toBeUndefined();
      const [whole, fraction = ''] = format.readNumber(text).split('.');
      expect(BigInt(whole + fraction.padEnd(2, '0'))).toBe(amount);
      expect(format.present(text)).toEqual({ text });
    });
    fc.assert(readsBack, { seed: 3, numRuns: 1500 });
  });
});

test('reading a formatted date gives the date back', () => {
  const formats = [
    ...['', 'short', 'long', 'numeric', 'presentation="DDMMYYYY"', 'presentation="M/D/YYYY"'].map((flag) =>
      flags(`date ${flag}`),
    ),
    named('date', { style: 'full' }),
    named('date', { pattern: 'yyyy.dd.MM G' }),
  ];
  const days = fc.date({ min: new Date('1600-01-01'), max: new Date('2400-01-01'), noInvalidDate: true });
  const readsBack = fc.property(fc.constantFrom(...formats), days, (format, day) => {
    const { text } = format.present(day.toISOString().slice(0, 10));
    expect(format.readDate(text)).toMatchObject({
      year: day.getUTCFullYear(),
      month: day.getUTCMonth() + 1,
      day: day.getUTCDate(),
    });
  });
  fc.assert(readsBack, { seed: 4, numRuns: 2000 });
});

describe('items', () => {
  const { form, item } = readForm(
    ufdl(`price = new popup { group = "prices"; value = "low"; format = ["dollar", "add_ds", "mandatory"]; }
      low = new cell { group = "prices"; value = "5"; }
      free = new cell { group = "prices"; value = "gratis"; }
      none = new cell { group = "prices"; value = ""; }
      total = new label { value = "7"; format = ["dollar", "add_ds", "mandatory"]; }
      sign = new button { value = "sign"; format = ["string", "upper_case", "mandatory"]; }`),
  );

  test('a popup formats its cells, not the tag that is its value', () => {
    const shown = evaluate(form, new Report()).pages[0].items.slice(0, 4).map(shownValue);
    expect(shown).toEqual(['low', '$5.00', 'gratis', '']);
  });

  test('a label is formatted, and a button can only be mandatory', () => {
    expect(presentItem(item('total'))).toEqual({ text: '$7.00' });
    expect(presentItem(item('sign'))).toBeUndefined();
    expect([isMandatory(item('sign')), isMandatory(item('low'))]).toEqual([true, false]);
  });

  test('equal formats are compiled once', () => {
    expect(formatOf(item('price').options.get('format'))).toBe(formatOf(item('total').options.get('format')));
  });
});

test.skipIf(!hasCorpus)(
  'real forms have no faulty format, and their stored values stay as they are',
  () => {
    let values = 0;
    for (const name of corpusForms()) {
      for (const item of allItems(readForm(readFileSync(corpusFile(name))).form)) {
        expect(formatOf(item.options.get('format'))?.faults ?? []).toEqual([]);
        const shown = presentItem(item);
        if (!shown?.text) continue;
        expect(shown, `${name} ${item.tag}`).toEqual({ text: optionText(item, 'value') });
        values++;
      }
    }
    expect(values).toBeGreaterThan(100);
  },
  60_000,
);
