import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { corpusFile, hasCorpus, ROOT } from './support/forms.js';

test.skipIf(!hasCorpus)('the real forms are the files that the manual lists', () => {
  const listed = readFileSync(join(ROOT, 'docs/internals/real-forms.md'), 'utf8').match(/^[0-9a-f]{64} {2}.*/gm);
  const found = listed.map((line) => {
    const [, name] = line.split('  ');
    const hash = createHash('sha256').update(readFileSync(corpusFile(name)));
    return `${hash.digest('hex')}  ${name}`;
  });
  expect(found).toEqual(listed);
});
