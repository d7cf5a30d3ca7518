import { expect, test } from 'vitest';
import { Report } from '../../src/base/messages.js';
import { nodeHost } from '../../src/index.js';
import { kindNameOf, titleOf } from '../../src/layout/index.js';
import { readForm } from '../../src/pipeline.js';
import { ufdl } from '../support/forms.js';

let tags = 0;
const label = (words, points = 8, more = '') =>
  `L${++tags} = new label { value = "${words}"; fontinfo = ["Helvetica", "${points}", "plain"]; ${more} }`;

/** The kind of form and the document's title. */
function namesOf(items, title = '', name = 'claim 7.ufdl') {
  const input = { name, bytes: ufdl(items.join('\n'), `label = "${title}";`).bytes };
  const form = readForm(input, { host: nodeHost }, new Report());
  return [kindNameOf(form), titleOf(form)];
}
const both = (name) => [name, name];

test("a title that is only the publisher's name gains the form's number and heading", () => {
  const cited = [label('Attach to ABC 125'), label('ABC 101'), label('ABC 130 MUST BE SENT WITH THIS FORM')];
  const own = [label('ABC 83 NY (2016/04)'), label('Umbrella application', 14)];
  expect(namesOf([...cited, ...own], 'ABC')).toEqual(both('ABC 83 NY (2016/04): Umbrella application'));
  expect(namesOf([label('Name'), label('Notice of loss', 14)], 'ABC')).toEqual(both('ABC: Notice of loss'));
  expect(namesOf([label('Invoice', 14)], 'INVOICE')).toEqual(both('Invoice'));
});

test('any other stated title stands', () => {
  expect(namesOf([label('Claim 1'), label('Harbour office', 20)], 'Claim')).toEqual(both('Claim'));
});

test('an untitled form is called by the label that stands out, unless that is hidden or computed', () => {
  const computed = 'C = new label { value = "Dear " + F.value; fontinfo = ["Helvetica", "30", "plain"]; }';
  const items = [label('Name'), label('Draft', 40, 'active = "on"; visible = "off";'), computed, label('Leave', 18)];
  expect(namesOf([...items, 'F = new field { }'])).toEqual(both('Leave'));
});

test("without a heading the title is the file's name, unless nobody gave it one", () => {
  const items = [label('Name', 12), label('Street', 12)];
  const [kind, title] = namesOf(items);
  expect([kind, title]).toEqual([expect.stringMatching(/^Untitled form \w{6}: “Name”$/), 'claim 7']);
  expect(namesOf(items, '', 'form')).toEqual(both(kind));
  const [[one], [same], [other]] = ['A', 'A', 'B'].map((tag) => namesOf([`${tag} = new field { }`]));
  expect([one === same, one === other]).toEqual([true, false]);
});
