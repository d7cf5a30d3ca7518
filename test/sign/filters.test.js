import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Report } from '../../src/base/messages.js';
import { nodeHost } from '../../src/platform/host.js';
import { read } from '../../src/read/index.js';
import { signedOptions } from '../../src/sign/index.js';
import { ufdl, xfdl } from '../support/forms.js';
import { edited, makeSigner, signed, statusesOf, ufdlButton, xfdlButton, xfdlFilter } from '../support/signing.js';
import { sweep } from '../support/sweep.js';

const ada = await makeSigner();

describe('the order of precedence', () => {
  const ITEMS = `
    name = new field { value = "a"; bgcolor = "red"; }
    note = new label { value = "b"; }
    yes = new radio { group = "vote"; value = "on"; }
    big = new radio { group = "P.size"; value = "on"; }
    file = new data { datagroup = ["mail", "misc"]; value = "c"; }
    logo = new data { value = "d"; }`;

  test.each([
    ['', 'name name.bgcolor note yes big file logo'],
    ['signitems = ["keep", "field", "label"];', 'name name.bgcolor note'],
    ['signitems = ["omit", "data"]; signdatagroups = ["keep", "mail"];', 'name name.bgcolor note yes big file'],
    [
      'signitems = ["omit", "data", "radio"]; signdatagroups = ["keep", "misc"]; signitemrefs = ["omit", "P.file"];',
      'name name.bgcolor note',
    ],
    ['signgroups = ["keep", "size"];', 'name name.bgcolor note big file logo'],
    ['signitems = ["keep", "radio"]; signgroups = ["omit", "P.vote"];', 'big'],
    ['signitemrefs = ["keep", "note"];', 'note'],
    ['signitems = ["keep", "label"]; signitemrefs = ["keep", "logo"];', 'note logo'],
    ['signoptions = ["keep", "bgcolor"];', 'name.bgcolor'],
    ['signoptions = ["omit", "value"]; signoptionrefs = ["keep", "note.value"];', 'name.bgcolor note'],
    ['signitemrefs = ["keep", "note"]; signoptionrefs = ["keep", "P.name.bgcolor"];', 'name.bgcolor note'],
    ['signitemrefs = ["keep", "name"]; signoptionrefs = ["omit", "name.bgcolor"];', 'name'],
    ['signoptionrefs = ["keep", "name.value"];', 'name'],
  ])('%s', (filters, expected) => {
    const input = ufdl(`${ITEMS} S = new signature { signer = "x"; ${filters} }`);
    const form = read(input, [], nodeHost, new Report());
    const covering = signedOptions(form);
    const covered = form.pages[0].items
      .slice(0, -1)
      .flatMap((item) =>
        ['value', 'bgcolor']
          .filter((name) => item.options.has(name) && covering(item, name))
          .map((name) => (name === 'value' ? item.tag : `${item.tag}.${name}`)),
      );
    expect(covered.join(' ')).toBe(expected);
  });
});

describe.each(['ufdl', 'xfdl'])('%s', (language) => {
  const TYPES = { A: 'field', B: 'field', C: 'label', D: 'label' };
  const OPTIONS = ['value', 'label', 'acclabel'];
  const tags = Object.keys(TYPES);
  const references = tags.flatMap((tag) => OPTIONS.map((option) => `${tag}.${option}`));
  const filter = (names, mode = fc.constantFrom('keep', 'omit')) =>
    fc.option(fc.record({ mode, names: fc.subarray(names) }), { freq: 3 });
  const filters = fc.record({
    signitems: filter(['field', 'label']),
    signitemrefs: filter(tags),
    signoptions: filter(OPTIONS),
    signoptionrefs: filter(references),
  });

  /** The draft's table, step by step. */
  function isSigned({ signitems, signitemrefs, signoptions, signoptionrefs }, tag, option) {
    const alone = (each, name) => !each || each.names.includes(name) === (each.mode === 'keep');
    const override = (kept, each, name) => (each?.names.includes(name) ? each.mode === 'keep' : kept);
    if (!signitems && !signitemrefs && !signoptions) return alone(signoptionrefs, `${tag}.${option}`);
    const item = signitems ? override(alone(signitems, TYPES[tag]), signitemrefs, tag) : alone(signitemrefs, tag);
    return override(item && alone(signoptions, option), signoptionrefs, `${tag}.${option}`);
  }

  function formWith(chosen) {
    const given = Object.entries(chosen).flatMap(([name, each]) => (each ? [[name, each.mode, ...each.names]] : []));
    const each = (spell, wrap) =>
      tags.map((tag) => wrap(tag, OPTIONS.map((name) => spell(name, `~${tag}.${name}~`)).join('')));
    if (language === 'xfdl') {
      const items = each(
        (name, text) => `<${name}>${text}</${name}>`,
        (tag, body) => `<${TYPES[tag]} sid="${tag}">${body}</${TYPES[tag]}>`,
      );
      return xfdl(items.join('\n') + xfdlButton(given.map((entries) => xfdlFilter(...entries)).join('')));
    }
    const items = each(
      (name, text) => `${name} = "${text}";`,
      (tag, body) => `${tag} = new ${TYPES[tag]} { ${body} }`,
    );
    return ufdl(
      items.join('\n') + ufdlButton(given.map(([name, ...rest]) => `${name} = ${JSON.stringify(rest)};`).join('')),
    );
  }

  test('changing a signed option breaks the signature, and changing an omitted one does not', async () => {
    const seen = new Set();
    const property = fc.asyncProperty(
      filters,
      fc.subarray(references, { minLength: 4, maxLength: 4 }),
      async (chosen, targets) => {
        const form = await signed(formWith(chosen), ada);
        for (const target of targets) {
          const expected = isSigned(chosen, ...target.split('.')) ? 'invalid' : 'valid';
          seen.add(expected);
          expect(await statusesOf(edited(form, `~${target}~`, 'changed'))).toEqual([expected]);
        }
      },
    );
    await fc.assert(property, { seed: 4, numRuns: sweep(40, 8) });
    expect(seen.size).toBe(2);
  });
});

describe("XFDL's own filters", () => {
  const after = async (form, from, to) => (await statusesOf(edited(form, from, to)))[0];

  test('pages', async () => {
    const second =
      '</page><page sid="Q"><field sid="B"><value>two</value></field><field sid="C"><value>three</value></field>';
    const filters = xfdlFilter('signpagerefs', 'keep', 'P') + xfdlFilter('signitemrefs', 'keep', 'Q.C');
    const form = await signed(xfdl(`<field sid="A"><value>one</value></field>${xfdlButton(filters)}${second}`), ada);
    expect([await after(form, 'one', '1'), await after(form, 'two', '2'), await after(form, 'three', '3')]).toEqual([
      'invalid',
      'valid',
      'invalid',
    ]);
  });

  test('a second sid does not pass an item off as an omitted one', async () => {
    const form = await signed(xfdl(`<field sid="A"/>${xfdlButton(xfdlFilter('signitemrefs', 'keep', 'A'))}`), ada);
    expect(await after(form, '<field', '<field sid="B"/><field')).toBe('valid');
    expect(await after(form, '<field', '<field sid="B" xfdl:sid="A"/><field')).toBe('invalid');
  });

  test('namespaces, which hide nothing that is printed', async () => {
    const uri = 'http://www.PureEdge.com/XFDL/Custom';
    const items =
      '<field sid="A" custom:mark="m1"><value>100</value><custom:note>n1</custom:note></field><custom:thing sid="T"><x>t1</x></custom:thing>';
    const form = await signed(xfdl(items + xfdlButton(xfdlFilter('signnamespaces', 'omit', uri))), ada);
    for (const free of ['"m1"', '>n1<', '>t1<']) expect(await after(form, free, free.replace('1', '2'))).toBe('valid');
    expect(await after(form, '100</value>', '100<custom:x>900</custom:x></value>')).toBe('invalid');
    expect(await after(form, '100</value>', `100</value><value xmlns="${uri}">900</value>`)).toBe('invalid');
  });

  test.each(['keep', 'omit'])('instances, with %s', async (mode) => {
    const settings = `<xformsmodels><xforms:model xmlns:xforms="http://www.w3.org/2002/xforms">
      <xforms:instance id="i" xmlns=""><order><row>r~1</row><row>r~2</row><sum>s~1</sum></order></xforms:instance>
      </xforms:model></xformsmodels>`;
    const filter = (path) =>
      `<signinstance><filter>${mode}</filter><dataref><model/><ref>${path}</ref></dataref></signinstance>`;
    const formWith = (path) => xfdl(xfdlButton(filter(path)), { settings, version: '7.5' });
    const [named, other] = mode === 'keep' ? ['invalid', 'valid'] : ['valid', 'invalid'];
    for (const path of ["instance('i')/row[2]", '/order/row[2]', 'row[2]']) {
      const form = await signed(formWith(path), ada);
      expect([await after(form, 'r~2', 'x'), await after(form, 'r~1', 'x')]).toEqual([named, other]);
    }
    await expect(signed(formWith('//row[. > 1]'), ada)).rejects.toMatchObject({ code: 'signature-filter' });
  });
});
