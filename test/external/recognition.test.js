import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { render } from '../../src/index.js';
import { corpusFile, folderWith, hasCorpus, ROOT } from '../support/forms.js';

const run = (program, ...words) => execFileSync(program, words, { maxBuffer: 2 ** 27, stdio: 'pipe' });

test.skipIf(!hasCorpus)(
  'a real picture page can be searched where its words stand, looks the same, and is PDF/A',
  async () => {
    const folder = folderWith({});
    const options = { pages: ['Page1'], set: { NamedInsured_FullName_A: 'Holt Towing' }, limits: { ocrSeconds: 900 } };
    const [plain, recognised] = [join(folder, 'plain.pdf'), join(folder, 'recognised.pdf')];
    const form = corpusFile('picture-garage.xfdl');
    writeFileSync(plain, (await render(form, options)).files[0].bytes);
    writeFileSync(recognised, (await render(form, { ...options, ocr: true })).files[0].bytes);

    const [before, after] = [plain, recognised].map((pdf) => run('pdftoppm', '-r', '72', pdf));
    expect(after.equals(before)).toBe(true);
    // In points: the top right of the sheet.
    const corner = run('pdftotext', '-x', '290', '-y', '30', '-W', '320', '-H', '30', recognised, '-');
    expect(String(corner).trim()).toBe('TOW TRUCK OPERATOR QUESTIONNAIRE');
    expect(String(run('pdfinfo', '-struct-text', recognised))).toMatch(
      /P "Recognised text".*\s+"Business Trade Name"\s+Form\s+"Holt Towing/,
    );
    expect(String(run(join(ROOT, 'scripts/verapdf/validate-pdf'), '3a', recognised))).not.toContain('FAIL');
  },
  900_000,
);
