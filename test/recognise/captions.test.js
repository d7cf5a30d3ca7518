import { describe, expect, test } from 'vitest';
import { addedGroup } from '../../src/layout/added.js';
import { RuledCells } from '../../src/layout/reading/cells.js';
import { readingOf } from '../../src/layout/reading/order.js';

const HELP = 'Enter text: as asked.';
const words = (text, x, y, width) => {
  const line = { kind: 'text', text, x, y: y + 11, width, size: 14, scaleX: 1, runs: [] };
  const box = { x, y, width, height: 14 };
  return addedGroup('P.w', 'label', { role: 'text', name: text, value: text, recognised: true, box, drawings: [line] });
};
const rule = (x, y, width, height) => {
  const box = { x, y, width, height };
  return addedGroup('', 'line', { recognised: true, box, drawings: [{ kind: 'rectangle', box, fill: [0, 0, 0] }] });
};
const input = (type, role, box) => addedGroup('P.X1', type, { role, name: HELP, hasOnlyHelp: true, box, drawings: [] });
const check = (x, y) => input('check', 'check', { x, y, width: 14, height: 14 });
const field = (x, y, width) => input('field', 'field', { x, y, width, height: 20 });

/** The names of the inputs, in the order given. */
function namesOf(...groups) {
  const { semantics } = readingOf(groups, [], new RuledCells(groups), 120);
  return groups.flatMap(({ name }, index) => (name === HELP ? [semantics.get(index).name] : []));
}

describe('among recognised words', () => {
  test('checks over one line of answers take them in order', () => {
    expect(namesOf(words('IS IT MOORED? YES NO', 0, 0, 220), check(125, 0), check(180, 0))).toEqual([
      'IS IT MOORED? YES',
      'IS IT MOORED? NO',
    ]);
  });

  test('an answer with a remark gets its question', () => {
    expect(
      namesOf(words('Is the crew trained?', 0, 0, 130), check(170, 0), words('N/A (no crew)', 188, 0, 90)),
    ).toEqual(['Is the crew trained? N/A (no crew)']);
  });

  test('a numbered question keeps its first line', () => {
    const question = [words('2. Has the vessel been', 0, 0, 300), words('surveyed this year?', 40, 18, 260)];
    expect(namesOf(...question, check(330, 18), words('Yes', 348, 18, 24))).toEqual([
      '2. Has the vessel been surveyed this year? Yes',
    ]);
  });

  test('a column of checks has its heading, and each the question with its own number', () => {
    const questions = [words('1 Is it owned? If not, explain', 80, 60, 200), words('2 Is it leased?', 80, 76, 100)];
    expect(namesOf(words('No', 20, 0, 16), ...questions, check(20, 60), check(20, 76))).toEqual([
      '1 Is it owned? If not, explain No',
      '2 Is it leased? No',
    ]);
  });

  test('fields on one blank share its caption', () => {
    expect(namesOf(words('Address:', 0, 3, 60), field(64, 0, 300), field(365, 0, 100))).toEqual([
      'Address:',
      'Address: (2)',
    ]);
  });

  test("a column's heading reaches past a row with other columns", () => {
    const rules = [0, 24, 48, 72].map((y) => rule(0, y, 400, 1));
    for (const x of [0, 400]) rules.push(rule(x, 0, 1, 72));
    for (const x of [100, 250]) rules.push(rule(x, 0, 1, 24), rule(x, 48, 1, 24));
    const printed = [words('Length', 110, 5, 50), words('Remarks', 4, 29, 60), words('Tender', 4, 53, 50)];
    expect(namesOf(...rules, ...printed, field(102, 50, 146))).toEqual(['Tender Length']);
  });
});
