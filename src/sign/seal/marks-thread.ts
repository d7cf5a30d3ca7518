// The thread of covered-areas.ts. It is given a PDF, and answers with whether each page has marks.

import { rasterise } from '../../base/rasterise.js';
import { answerParent } from '../../platform/threads.js';
import { DPI, hasMarks } from './marks.js';

await answerParent(async (pdf) => {
  const found = [];
  for await (const page of rasterise(pdf, DPI)) found.push(hasMarks(page));
  return found;
});
