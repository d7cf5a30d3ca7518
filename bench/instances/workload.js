// Folders of saved instances, made once and kept in bench/.cache.
import { existsSync, mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { Report } from '../../dist/base/messages.js';
import { Pipeline } from '../../dist/pipeline.js';
import { applyEdits } from '../../dist/save/edits.js';
import { editorOf, FILLING } from '../../dist/save/index.js';
import { chooseFields, realForm, sparseRecordOf } from '../batch/workload.js';
import { ROOT } from '../support/builds.js';

export const FORMS = ['da4856.xfdl', 'da2062.xfdl', 'da638.xfdl', 'da6.xfdl'].map((name) => realForm(name));

const HEADER = 'application/vnd.xfdl;content-encoding="base64-gzip"\n';

/** Gives the text of the form as it is saved with a record in it, and with the new results of its computes. */
async function saverOf(path) {
  const fields = await chooseFields(path);
  const pipeline = new Pipeline(path, { now: '2020-01-01' }, new Report(), { evaluate: { filling: true } });
  const editor = editorOf(pipeline.form, FILLING);
  return (number) => {
    const report = new Report();
    const settled = pipeline.settle(report, pipeline.fill(report, sparseRecordOf(fields, number)));
    return applyEdits(pipeline.form.global.source, editor.editsToStore(settled));
  };
}

/** As a viewer does, it packs the whole text anew. */
function packed(text) {
  const bytes = Buffer.from(text.replace(/encoding="[^"]*"\?>/, 'encoding="UTF-8"?>'));
  return (
    HEADER +
    gzipSync(bytes)
      .toString('base64')
      .replace(/.{1,76}/g, '$&\n')
  );
}

/** Other items, under another title, with other wording. */
function asAnotherForm(text, kind) {
  return text
    .replace(/<title>/, `<title>${kind} `)
    .replace(/<label sid="([^"]*)"/g, `<label sid="$1_${kind}"`)
    .replace(/<value>(?=[A-Z])/g, `<value>${kind} `);
}

/** `count` instances in mixed order. With `kinds`, they are of so many different forms. */
export async function folderOfInstances(count, kinds) {
  const folder = join(ROOT, 'bench/.cache', `instances-${count}${kinds ? `-of-${kinds}` : ''}`);
  if (existsSync(folder)) return folder;
  console.log(`writing ${basename(folder)}`);
  const partial = `${folder}.partial`;
  rmSync(partial, { recursive: true, force: true });
  mkdirSync(partial, { recursive: true });
  const savers = await Promise.all(FORMS.map(saverOf));
  for (let number = 0; number < count; number++) {
    // Each run of four has every form, and the runs differ in their order.
    const form = kinds ? number % 4 : (number * (number & 4 ? 3 : 1) + (number >> 3)) % 4;
    const text = savers[form](number + 1);
    const name = `${String(number).padStart(6, '0')}-${basename(FORMS[form])}`;
    writeFileSync(join(partial, name), packed(kinds ? asAnotherForm(text, number % kinds) : text));
  }
  renameSync(partial, folder);
  return folder;
}
