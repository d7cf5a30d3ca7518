import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';

export { CORPUS_FOLDERS, corpusFile, corpusForms, hasCorpus } from '../../bench/support/corpus.js';

export const ROOT = fileURLToPath(new URL('../../', import.meta.url));
export const exampleFile = (name) => join(ROOT, 'examples', name);

/** A UFDL form with one page, `P`. */
export function ufdl(items, settings = '') {
  return { name: 'test.ufdl', bytes: Buffer.from(`version = "4.0.1";\n${settings}\nP = new page {\n${items}\n}\n`) };
}

/** An XFDL form with one page, `P`. */
export function xfdl(items, { settings = '', version = '6.5' } = {}) {
  const base = version < '7' ? 'http://www.PureEdge.com/XFDL' : 'http://www.ibm.com/xmlns/prod/XFDL';
  const text = `<?xml version="1.0" encoding="UTF-8"?>
<XFDL xmlns="${base}/${version}" xmlns:xfdl="${base}/${version}" xmlns:custom="${base}/Custom">
<globalpage sid="global"><global sid="global">${settings}</global></globalpage>
<page sid="P"><global sid="global"/>
${items}
</page>
</XFDL>
`;
  return { name: 'test.xfdl', bytes: Buffer.from(text) };
}

/** A folder with these files in it, which is removed when the test ends. */
export function folderWith(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'formpress-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

export const codesOf = ({ messages }) => messages.map(({ code }) => code);
