import { expect, test } from 'vitest';
import { isRight, SAMPLE } from '../support/caption-sample.js';
import { corpusFile, hasCorpus } from '../support/forms.js';
import { layOut } from '../support/layout.js';
import { isNamedByCaption, NAME_SAMPLE } from '../support/name-sample.js';

test('a caption is right with all the labels that it needs, and no others but those that it may add', () => {
  const judged = (printedCaption) => {
    const labels = Object.entries({ a: 'Box', b: 'no.', c: '(a)' }).map(([ref, value]) => [ref, { value }]);
    return isRight(
      { control: 'f', caption: ['a', 'b'], mayAdd: ['c'] },
      new Map([...labels, ['f', { printedCaption }]]),
    );
  };
  expect(['Box no.', 'Box no. (a)'].map(judged)).toEqual([true, true]);
  expect(['Box', 'no. Box', '(a)', 'Box no. Total', undefined].some(judged)).toBe(false);
});

test.skipIf(!hasCorpus)('97% of 200 controls of real forms have the right caption', { timeout: 120_000 }, async () => {
  const wrong = [];
  for (const [name, controls] of Object.entries(SAMPLE)) {
    // Only the pages with controls: the charts of one form would take longer than all the rest.
    const pages = [...new Set(controls.map(({ control }) => control.split('.')[0]))];
    const { groups } = await layOut(corpusFile(name), { pages });
    const byRef = new Map(groups.map((group) => [group.ref, group]));
    for (const entry of controls) if (!isRight(entry, byRef)) wrong.push(`${name} ${entry.control}`);
  }
  expect(Object.values(SAMPLE).flat()).toHaveLength(200);
  expect(wrong.length, wrong.join('\n')).toBeLessThanOrEqual(6);
});

test.skipIf(!hasCorpus)(
  'four in five controls of forms that were set aside are named by their captions',
  { timeout: 120_000 },
  async () => {
    const wrong = [];
    for (const [name, controls] of Object.entries(NAME_SAMPLE)) {
      const { groups } = await layOut(corpusFile(name));
      const byRef = new Map(groups.map((group) => [group.ref, group]));
      for (const entry of controls) if (!isNamedByCaption(entry, byRef)) wrong.push(`${name} ${entry.control}`);
    }
    expect(Object.values(NAME_SAMPLE).flat()).toHaveLength(85);
    expect(wrong.length, wrong.join('\n')).toBeLessThanOrEqual(17);
  },
);
