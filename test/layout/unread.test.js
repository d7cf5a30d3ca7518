/** All that a form holds is acted on, is declared to change no print, or asks for review. */
import { describe, expect, test } from 'vitest';
import { judge } from '../../src/account/index.js';
import { Report } from '../../src/base/messages.js';
import { PRINT_SETTINGS, PRINTED_OPTIONS } from '../../src/form/option-table.js';
import { Pipeline } from '../../src/pipeline.js';
import { corpusFile, corpusForms, ufdl, xfdl } from '../support/forms.js';
import { sweepForms } from '../support/sweep.js';

async function print(input, options = {}) {
  const report = new Report();
  const { document } = await new Pipeline(input, options, report).layOut(report);
  return { document, messages: report.messages };
}

async function expectReview(input, word, options) {
  const { messages } = await print(input, options);
  expect(messages.map(({ message }) => message)).toEqual([expect.stringContaining(word)]);
  expect(judge(messages).verdict).toBe('review');
}

const expectSilence = async (input, options) => expect((await print(input, options)).messages).toEqual([]);
const edited = ({ name, bytes }, from, to) => ({ name, bytes: Buffer.from(String(bytes).replace(from, to)) });
const form = (items, settings = '') => xfdl(items, { settings, version: '8.2' });
const field = (options, value = '1') => `<field sid="F"><value>${value}</value>${options}</field>`;

const MODEL = `<xformsmodels><xforms:model><xforms:instance id="i"><d xmlns=""><a>1</a></d></xforms:instance>
  <xforms:bind nodeset="a" required="true()"/>
  <xforms:action ev:event="xforms-ready"><xforms:setvalue ref="a">1</xforms:setvalue></xforms:action>
</xforms:model></xformsmodels>`;
const PANE = `<pane sid="G"><xforms:group ref=".">
  <field sid="F"><xforms:input ref="a"><xforms:label>A</xforms:label></xforms:input></field>
  <popup sid="C"><xforms:select1 ref="a"><xforms:item><xforms:label>One</xforms:label><xforms:value>1</xforms:value>
  </xforms:item></xforms:select1></popup>
</xforms:group></pane>`;
const withXForms = (input) =>
  edited(
    input,
    '<XFDL',
    '$& xmlns:xforms="http://www.w3.org/2002/xforms" xmlns:ev="http://www.w3.org/2001/xml-events"',
  );

describe('a name that is planted in an element', () => {
  const RICH = withXForms(
    form(
      `<label sid="L"><value>A</value><itemlocation><x>5</x><y>5</y></itemlocation><size><width>9</width></size>
        <fontinfo><fontname>Arial</fontname><size>8</size><effect>bold</effect></fontinfo>
        <borderinfo><style>solid</style></borderinfo><gradient><type>none</type></gradient></label>
      <field sid="N"><value>5</value><format><datatype>integer</datatype>
        <presentation><negativeindicator><prefix>(</prefix></negativeindicator></presentation>
        <constraints><range><min>1</min></range></constraints></format></field>
      ${PANE.replace('<xforms:group', '<padding><left>1</left></padding>$&')}`,
      `<printsettings><dialog><copies>1</copies></dialog></printsettings>${MODEL}`,
    ),
  );
  const text = String(RICH.bytes);
  // The instance is the form's own data.
  const tags = [...text.matchAll(/<([\w:]+)[^<>]*?(\/?)>/g)].filter(([, name]) => !/^(d|a)$/.test(name));
  const planted = (at, addition) => edited(RICH, /^.*$/s, () => text.slice(0, at) + addition + text.slice(at));
  const reviews = async (input) => judge((await print(input)).messages).verdict === 'review';

  test('is not in the form to begin with', () => expectSilence(RICH));

  test('asks for review as an attribute', async () => {
    const missed = [];
    for (const { 1: name, index } of tags) {
      const { messages } = await print(planted(index + name.length + 1, ' zork="1"'));
      if (!messages.some(({ message }) => message.includes('zork')) || judge(messages).verdict !== 'review')
        missed.push(name);
    }
    expect(missed).toEqual([]);
  });

  test.each(['zork', 'xforms:zork'])('asks for review as the element %s', async (child) => {
    const missed = [];
    for (const { 0: tag, 1: name, 2: isEmpty, index } of tags) {
      const holdsElements = !isEmpty && /^\s*</.test(text.slice(index + tag.length));
      if (!holdsElements || name === 'xforms:instance') continue;
      if (child !== 'zork' && !/^(xforms|global$|field|label|pane|popup)/.test(name)) continue;
      if (!(await reviews(planted(index + tag.length, `<${child}>zork</${child}>`)))) missed.push(name);
    }
    expect(missed).toEqual([]);
  });

  test('is silent in a namespace of the form’s own', async () => {
    for (const { 1: name, index } of tags) await expectSilence(planted(index + name.length + 1, ' custom:zork="1"'));
  });
});

test.each([
  ...['active', 'display', 'editstate', 'justify', 'printvisible', 'suppresslabel', 'visible', 'writeonly'].map(
    (name) => `<${name}>zork</${name}>`,
  ),
  '<fontinfo><ae>Arial</ae><ae>8</ae><ae>zork</ae></fontinfo>',
  '<itemlocation><ae><ae>offset</ae><ae>1</ae><ae>1</ae><ae>zork</ae></ae></itemlocation>',
  '<format><ae>string</ae><ae>zork</ae></format>',
  '<format><ae>string</ae><zork>on</zork></format>',
  '<format><datatype>zork</datatype></format>',
  '<format><datatype>string</datatype><presentation><calendar>zork</calendar></presentation></format>',
])('%s asks for review', (option) => expectReview(form(field(option)), 'zork'));

test.each([
  ['<pagelayout>zork</pagelayout>', 'zork'],
  ['<printorientation>zork</printorientation>', 'zork'],
  ['<dialog><orientation>zork</orientation></dialog>', 'zork'],
  ['<pages><filter>zork</filter><pageref>P</pageref></pages>', 'zork'],
  ['<ae>zork</ae>', 'printsettings[0]'],
])('%s in printsettings asks for review', (setting, word) =>
  expectReview(form(field(''), `<printsettings>${setting}</printsettings>`), word),
);

test('so does a setting that stands where it is not read', async () => {
  await expectReview(form(field('<itemlocation>10 10</itemlocation>')), 'this form of itemlocation');
  await expectReview(edited(form(field('')), '</globalpage>', '<bgcolor>red</bgcolor>$&'), 'bgcolor');
});

test.each([
  ['is not printed', field('<zork>1</zork><visible>off</visible>', '')],
  ['is empty', field('<zork/>')],
  ['has no value to format', field('<format><datatype>zork</datatype></format>', '')],
  [
    'only checks',
    field('<format><datatype>string</datatype><constraints><mandatory>y</mandatory></constraints></format>'),
  ],
  ['changes no print', field('<scrollvert>zork</scrollvert><custom:zork><a>1</a></custom:zork>')],
])('what %s is silent', (_, item) => expectSilence(form(item)));

test('a format is judged for each record', async () => {
  const pipeline = new Pipeline(form(field('<format><datatype>zork</datatype></format>', '')), {}, new Report());
  const verdicts = [];
  for (const value of ['', 'a', '', 'b', 'c']) {
    const report = new Report();
    await pipeline.layOut(report, [['F', value]]);
    verdicts.push(judge(report.messages).verdict);
  }
  expect(verdicts).toEqual(['complete', 'review', 'complete', 'review', 'review']);
});

test('in UFDL, a name that no compute reads is no variable', async () => {
  const item = 'F = new field { value = "1"; zork = "2"; format = ["string", grue = "3"]; my_own = "4"; }';
  await expectSilence(ufdl(`${item} G = new label { value = F.zork + F.format[grue]; }`));
  await expectReview(ufdl(`${item} G = new label { value = F.zork; }`), 'format.grue');
  await expectReview(ufdl(`${item} G = new label { value = F.format[grue]; }`), 'zork');
  await expectReview(ufdl('F = new field { }', 'zork = "1";'), 'zork');
});

describe('an XForms handler that does not run', () => {
  const bound = withXForms(form(PANE, MODEL));
  const handled = (after, attributes) =>
    edited(bound, after, `$&<xforms:setvalue ${attributes} ref="/d/a">1</xforms:setvalue>`);
  const [GROUP, INPUT] = ['<xforms:group ref=".">', '<xforms:input ref="a">'];
  const filled = { data: { 'G/F': '1' } };

  test.each([
    [INPUT, 'ev:event="xforms-ready"', 'xforms-ready'],
    [INPUT, 'ev:event="zork"', 'zork'],
    [INPUT, '', 'xforms:setvalue'],
    ['<xforms:model>', 'ev:event="xforms-ready" ev:observer="x"', 'ev:observer'],
  ])('in %s with %s asks for review', (after, attributes, word) => expectReview(handled(after, attributes), word));

  test.each([
    [GROUP, 'DOMFocusIn'],
    [INPUT, 'DOMFocusOut'],
    ['<xforms:item>', 'xforms-select'],
  ])('in %s for %s does so once the form is filled', async (after, event) => {
    await expectSilence(handled(after, `ev:event="${event}"`));
    await expectReview(handled(after, `ev:event="${event}"`), event, filled);
  });

  test('is silent when it waits for a press', () => expectSilence(handled(INPUT, 'ev:event="DOMActivate"'), filled));
});

describe('each name that is declared to be acted on changes a print', () => {
  const PIXEL = 'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAIAAACQd1PeAAAADElEQVR4nGP4z8AAAAMBAQDJ/pLvAAAAAElFTkSuQmCC';
  const OTHERS = `<data sid="D"><mimedata>${PIXEL}</mimedata></data><cell sid="C"><group>G</group><value>c</value></cell>`;
  const item = (type, base) => (option) => form(`<${type} sid="I">${option}${base}</${type}><line sid="Z"/>${OTHERS}`);
  const captioned = item('field', '<value>a\nb</value><label>c</label><labelborder>on</labelborder>');
  const [bare, slider] = [item('field', '<label>c</label>'), item('slider', '<value>3</value>')];
  const container = (type, control) => (option) =>
    withXForms(
      form(
        `<${type} sid="I">${option}<xforms:${control} nodeset="a"><label sid="L"><value>a</value></label></xforms:${control}></${type}>`,
        MODEL,
      ),
    );
  const each = (names, ...sample) => Object.fromEntries(names.split(' ').map((name) => [name, sample]));
  const SAMPLES = {
    ...each('bgcolor bordercolor fontcolor printbgcolor printfontcolor', 'red'),
    ...each('labelbgcolor labelbordercolor labelfontcolor printlabelbgcolor printlabelfontcolor', 'red'),
    ...each('active border display printvisible visible', 'off'),
    ...each('borderwidth labelborderwidth', '4'),
    linespacing: ['4', item('label', '<value>a\nb</value>')],
    ...each('suppresslabel writeonly', 'on'),
    ...each('fontinfo labelfontinfo', '<fontname>Times</fontname>'),
    ...each('start end', '2', slider),
    ...each('value', 'a', bare),
    ...each('label', 'a', item('field', '')),
    borderinfo: ['<color>red</color>'],
    editstate: ['writeonly'],
    format: ['<ae>string</ae><ae>upper_case</ae>'],
    gradient: ['<type>linear</type><color>red</color>'],
    group: ['G', item('list', '')],
    image: ['D', item('label', '')],
    imagemode: ['resize', item('label', '<image>D</image><size><width>9</width><height>1</height></size>')],
    itemlocation: ['<x>50</x>'],
    justify: ['right'],
    labelborder: ['on', bare],
    layoutflow: ['inline', (option) => form(`<box sid="B"/>${field(option)}`)],
    orientation: ['rtl'],
    padding: ['9', container('pane', 'group')],
    printsettings: ['<border>on</border>', (option) => form(field(''), option)],
    rowpadding: ['9', container('table', 'repeat')],
    rtf: ['{\\rtf1 \\b a}', item('field', '<value>a</value><texttype>text/rtf</texttype>')],
    size: ['<width>3</width>'],
    step: ['5', slider],
    texttype: ['text/plain', item('field', '<value>a</value><rtf>{\\rtf1 \\b a}</rtf>')],
    thickness: ['4', item('line', '')],
    vfd_pagedpi: ['96', (option) => form(field(''), option)],
  };
  const page = (setting) => {
    const tall = '<box sid="B"><itemlocation><width>1100</width><height>2500</height></itemlocation></box>';
    return form(
      `${field('')}<radio sid="R"><value>on</value></radio>${tall}`,
      `<printsettings>${setting}</printsettings>`,
    );
  };
  const SETTINGS = {
    ...each('border singlelinefieldsaslines radiosaschecks radioswithoutvalues', 'on', page),
    ...each('header footer', 'a', page),
    borderwidth: ['1', page],
    dialog: ['<orientation>landscape</orientation>', page],
    printorientation: ['landscape', page],
    pagelayout: ['fitToPage', page],
    pages: ['<ae>omit</ae><ae>Q</ae>', (setting) => edited(page(setting), '</XFDL>', '<page sid="Q"/>$&')],
  };
  const lookOf = async (input) => {
    const { sheets } = (await print(input)).document;
    const drawn = sheets.map(({ width, groups }) => [width, groups.map(({ drawings }) => drawings)]);
    return JSON.stringify(drawn, (key, value) => (/^(face|picture)$/.test(key) ? (value.name ?? true) : value));
  };

  test('and none lacks a sample', () => {
    // The picture of a signature shows only on a signed button, which test/sign/ has.
    expect([...Object.keys(SAMPLES), 'signatureimage'].sort()).toEqual(Object.keys(PRINTED_OPTIONS).sort());
    const withoutEffect = ['outputformat', 'scrollbarsonfields'];
    expect([...Object.keys(SETTINGS), ...withoutEffect].sort()).toEqual(Object.keys(PRINT_SETTINGS.parts).sort());
  });

  test.each([...Object.entries(SAMPLES), ...Object.entries(SETTINGS)])(
    '%s',
    async (name, [content, formWith = captioned]) => {
      expect(await lookOf(formWith(`<${name}>${content}</${name}>`))).not.toBe(await lookOf(formWith('')));
    },
  );
});

test.each(sweepForms(corpusForms()))('nothing is passed over in %s', async (name) => {
  const { messages } = await print(corpusFile(name), { pages: 'all' });
  expect(messages.filter(({ code }) => /^(unsupported|bad-setting)/.test(code))).toEqual([]);
});
