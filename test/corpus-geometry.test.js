import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { Report } from '../src/base/messages.js';
import { FORMATS } from '../src/options.js';
import { Pipeline } from '../src/pipeline.js';
import { crossings, followersOf, gluedLabels, gluedWords, htmlText, labelLines } from './support/collisions.js';
import { corpusFile, corpusForms, hasCorpus } from './support/forms.js';
import { layOut } from './support/layout.js';
import { pageLetters, pageTexts } from './support/pdf-text.js';
import { sweepForms } from './support/sweep.js';

const FORMS = corpusForms();

describe.skipIf(!hasCorpus)('real forms', () => {
  test("95% of the lines of ACORD 83 start within 1 pt of where its publisher's PDF has them", async () => {
    const { sheets } = await layOut(corpusFile('acord83.xfdl'));
    const published = await pageLetters(readFileSync(corpusFile('acord83-publisher.pdf')));
    expect(sheets).toHaveLength(published.length);

    const hits = sheets.flatMap((sheet, page) => {
      const { left, top, scaleX, scaleY } = sheet.transform;
      const lines = labelLines(sheet);
      // A label that runs on from another, where the font changes, starts no line.
      const runOn = new Set(lines.flatMap((line) => followersOf(line, lines, 1)));
      const letters = published[page];
      const text = letters.map(({ letter }) => letter).join('');
      return lines
        .filter((line) => !runOn.has(line))
        .map((line) => {
          const start = line.text.replace(/\s/g, '').slice(0, 8);
          const isNear = ({ x, y }) =>
            Math.abs(left + line.left * scaleX - x) <= 1 && Math.abs(top + line.y * scaleY - y) <= 1;
          return letters.some((letter, at) => isNear(letter) && text.startsWith(start, at));
        });
    });
    expect(hits.length).toBeGreaterThan(500);
    expect(hits.filter(Boolean).length / hits.length).toBeGreaterThanOrEqual(0.95);
  });

  test.each(sweepForms(FORMS))('in %s no label meets a rule, and no words are glued together', async (name) => {
    const report = new Report();
    const pipeline = new Pipeline(corpusFile(name), {}, report);
    const { document } = await pipeline.layOut(report);
    const groups = document.sheets.flatMap((sheet) => sheet.groups);
    const bytesOf = async (format) =>
      (await pipeline.write(document, report, undefined, await FORMATS[format].backEnd({})))[0].bytes;
    expect({
      crossings: document.sheets.flatMap(crossings),
      sheet: document.sheets.flatMap(gluedLabels),
      pdf: gluedWords((await pageTexts(await bytesOf('pdf'))).join('\n'), { groups }),
      html: gluedWords(htmlText(Buffer.from(await bytesOf('html')).toString()), { groups }),
    }).toEqual({ crossings: [], sheet: [], pdf: [], html: [] });
  });
});
