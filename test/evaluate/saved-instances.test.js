import { describe, expect, test } from 'vitest';
import { clockOf } from '../../src/evaluate/index.js';
import { nodeHost } from '../../src/platform/host.js';
import { ufdl, xfdl } from '../support/forms.js';
import { computed, fatalOf, settled } from '../support/settling.js';

const hostAt = (time) => ({ ...nodeHost, now: () => new Date(time) });

describe('stored results', () => {
  test('one that differs is replaced, with a warning that has both', () => {
    const { get, messages } = settled(ufdl('a = new label { value<"5"> = "2" + "2"; }'));
    expect(get('a')).toBe('4');
    expect(messages).toMatchObject([{ code: 'stored-value-differs', message: expect.stringMatching(/"5".*"4"/) }]);
  });

  test('an empty one, the same number or its formatted self is no difference', () => {
    const form = ufdl(`a = new label { value = "2" + "2"; } b = new label { value<"4.00"> = a; }
      c = new label { value<"$4.00"> = a; format = ["dollar", "add_ds"]; }`);
    expect(settled(form).codes).toEqual([]);
  });

  test('an entered value that a set overwrites on loading is a difference too', () => {
    expect(settled(ufdl('a = new field { value = "mine"; do_it = set("value", "x"); }')).codes).toEqual([
      'stored-value-differs',
    ]);
  });

  test('a compute that needs a missing function keeps its result, and writes nothing', () => {
    const { get, codes } = settled(
      ufdl('a = new label { value<"kept"> = set("b.value", my_own.thing()); } b = new field { value = "mine"; }'),
    );
    expect([get('a'), get('b'), codes]).toEqual(['kept', 'mine', ['unknown-function']]);
  });

  test('a signed compute is frozen, and neither set nor data can change it', () => {
    const form = ufdl('a = new label { value<"5"> = "2" + "2"; } b = new label { value = set("a.value", "6"); }');
    const settings = { isFrozen: (item) => item.tag === 'a' };
    const { get, codes } = settled(form, {}, settings);
    expect([get('a'), get('b'), codes]).toEqual(['5', '0', []]);
    expect(fatalOf(() => settled(form, { a: 7 }, settings)).code).toBe('signed-value');
  });

  test('nothing is activated, whatever was saved', () => {
    expect(settled(ufdl('a = new button { activated = "on"; } b = new label { value = a.activated; }')).get('b')).toBe(
      'off',
    );
  });

  test('a write-only value is in no message', () => {
    const { messages } = settled(
      ufdl(`pin = new field { editstate = "writeonly"; value<"secret1"> = "secret" +. "2"; format = ["integer"]; }
        copy = new label { value<"old"> = pin.value; label = set(pin.value +. ".value", "x"); }`),
    );
    expect(messages.length).toBeGreaterThan(2);
    expect(JSON.stringify(messages)).not.toContain('secret');
  });
});

describe('the clock', () => {
  const form = ufdl(
    'a = new field {} when = new label { value<"1999"> = year(now()); } fresh = new label { value = year(now()); }',
  );
  const host = hostAt('2031-05-05');
  const years = ({ get, codes }) => [get('when'), get('fresh'), ...codes];

  test('a saved date stays, but one that was never computed is', () => {
    expect(years(settled(form, {}, { host }))).toEqual(['1999', '2031']);
  });

  test('filling or a given time lets it run', () => {
    expect(years(settled(form, { a: 'x' }, { host }))).toEqual(['2031', '2031']);
    expect(years(settled(form, {}, { now: '2020-12-31T23:30:00-02:00' }))).toEqual(['2020', '2020']);
  });

  test('a time stamp stays until its toggle fires again', () => {
    const stamped = ufdl(
      'a = new field {} b = new field {} at = new label { value<"5"> = toggle(a.value) == "1" ? now() : ""; }',
    );
    const stampAfter = (data) => settled(stamped, data, { host: hostAt(60_000) }).get('at');
    expect([{}, { b: 'x' }, { a: 'x' }].map(stampAfter)).toEqual(['5', '5', '60']);
  });

  test('it seeds rand', () => {
    const dice = ufdl(
      'a = new label { value = rand("1", "1000000"); } b = new label { value = rand("1", "1000000"); }',
    );
    const roll = (now) => ['a', 'b'].map((tag) => settled(dice, {}, { now }).get(tag));
    expect(roll('2020-01-01')).toEqual(roll('2020-01-01'));
    expect(new Set([...roll('2020-01-01'), ...roll('2020-01-02')]).size).toBe(4);
  });

  test('a time is in UTC unless it has an offset, and must exist', () => {
    expect(clockOf('1970-01-01T01:00', nodeHost)).toEqual({ time: 3_600_000, utcOffset: 0 });
    expect(clockOf('1970-01-01T05:30:00+05:30', nodeHost)).toEqual({ time: 0, utcOffset: 330 });
    for (const bad of ['2025-02-30', 'noon', new Date(Number.NaN)])
      expect(fatalOf(() => clockOf(bad, nodeHost)).code).toBe('usage');
  });
});

describe('formats', () => {
  const dollars = 'format = ["dollar", "add_ds", "comma_delimit"];';

  test('a formatted value counts as its number, and joins as its text', () => {
    const { get, shown, codes } = settled(
      ufdl(`a = new field { value = "$1,200.50"; ${dollars} } b = new field { value = "1000"; ${dollars} }
        sum = new label { value = a + b; ${dollars} } copy = new label { value = sum; }
        twice = new label { value = copy * "2"; } plain = new label { value = sum; format = ["float"]; }
        words = new label { value = "Pay " + sum; } whole = new label { value = floor(sum); }
        large = new label { value = sum > "999"; }`),
    );
    expect([get('sum'), ...['sum', 'copy', 'twice', 'plain', 'words', 'whole', 'large'].map(shown), codes]).toEqual([
      '2200.5',
      '$2,200.50',
      '$2,200.50',
      '4401',
      '2200.50',
      'Pay $2,200.50',
      '2200',
      '1',
      [],
    ]);
  });

  test('a total adds up the amounts as they are printed', () => {
    const third = (tag) => `${tag} = new label { value = "1" / "3"; ${dollars} }`;
    expect(
      settled(ufdl(`${third('a')} ${third('b')} sum = new label { value = a + b; ${dollars} }`)).shown('sum'),
    ).toBe('$0.66');
  });

  test('a value that fails is shown as entered, with a message', () => {
    const { shown, messages } = settled(ufdl('a = new field { format = ["integer", message = "Digits only"]; }'), {
      a: 'ten',
    });
    expect(shown('a')).toBe('ten');
    expect(messages).toMatchObject([{ severity: 'error', code: 'format-failed', hint: 'Digits only' }]);
  });

  test('a computed format follows what it reads', () => {
    const form = ufdl(
      'loud = new check {} a = new label { value = "hi"; format = ["string", loud == "on" ? "upper_case" : "void"]; }',
    );
    expect([settled(form).shown('a'), settled(form, { loud: 'x' }).shown('a')]).toEqual(['hi', 'HI']);
  });

  test("a popup's format applies to its cells", () => {
    const { shown, get } = settled(
      ufdl(`p = new popup { group = "g"; ${dollars} } c = new cell { group = "g"; value = "1500"; }
        twice = new label { value = p.value->value * "2"; }`),
      { p: '1500' },
    );
    expect([shown('c'), get('twice')]).toEqual(['$1,500.00', '3000']);
  });
});

describe('xmlmodel', () => {
  const bind = (name, option) =>
    `<bind><instanceid>main</instanceid><ref>[custom:data][custom:${name}]</ref><boundoption>${option}</boundoption></bind>`;
  const settings = `<xmlmodel xmlns:xforms="http://www.w3.org/2003/xforms"><instances>
    <xforms:instance id="main"><data><name>Ada</name><town/><sum/></data></xforms:instance></instances>
    <bindings>${bind('name', 'P.a.value')}${bind('name', 'P.b.value')}${bind('town', 'P.town.value')}
    ${bind('sum', 'P.sum.value')}${bind('sum', 'P.echo.value')}</bindings></xmlmodel>`;
  const path = (name) => `get('global.global.xmlmodel[instances][0][custom:data][custom:${name}]')`;
  const form = xfdl(
    `<field sid="a"><value/></field><field sid="b"/><field sid="town"><value>Bath</value></field><field sid="echo"/>
     <label sid="sum">${computed('value', 'strlen(a.value)')}</label>
     <label sid="seen">${computed('value', `${path('name')} +. ' of ' +. ${path('town')}`)}</label>`,
    { settings },
  );
  const values = ({ get, codes }) => [...['a', 'b', 'echo', 'seen'].map((tag) => get(tag)), ...codes];

  test('data flows both ways on loading', () => {
    expect(values(settled(form))).toEqual(['Ada', 'Ada', '3', 'Ada of Bath']);
  });

  test('a filled value reaches the instance and all that is bound to it', () => {
    expect(values(settled(form, { b: 'Grace' }))).toEqual(['Grace', 'Grace', '5', 'Grace of Bath']);
  });
});

describe('messages', () => {
  const form = Buffer.from(`version = "4.0.1";
    P = new page { a = new label { value = Q.feeds.my_part; } }
    Q = new page { feeds = new label { my_part = "1" / "0"; } idle = new label { value = "x" * "2"; } }`);

  test('for a print are those that reach its pages', () => {
    expect(settled(form).codes).toEqual(['division-by-zero', 'not-a-number']);
    expect(settled(form, {}, { printedPages: () => ['P'] }).codes).toEqual(['division-by-zero']);
  });

  test('of one kind are summed up', () => {
    const labels = Array.from({ length: 60 }, (_, at) => `n${at} = new label { value = my_own.thing(); }`);
    expect(settled(ufdl(labels.join(' '))).messages.map(({ message }) => message)).toEqual([
      'P.n0.value keeps its stored result: the function my_own.thing is not available',
      '59 more like this (my_own.thing), in P.n1.value, P.n2.value, P.n3.value, …',
    ]);
  });

  test('go once the data has cured their cause', () => {
    const quotient = ufdl('a = new field {} b = new label { value = "6" / a; }');
    expect([settled(quotient).codes, settled(quotient, { a: 2 }).codes]).toEqual([['division-by-zero'], []]);
  });
});
