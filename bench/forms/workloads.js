// The inputs of the benchmark. They are made once, and kept in bench/.cache.
import { createHash } from 'node:crypto';
import { copyFileSync, existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { chooseFields, sparseRecordOf, writeRows } from '../batch/workload.js';
import { ROOT } from '../support/builds.js';
import { corpusFile } from '../support/corpus.js';

const hash = (text) => createHash('sha256').update(text).digest('hex').slice(0, 8);

/** Under another name until it is whole, so that an interrupted run leaves nothing that is taken for it. */
async function kept(name, write) {
  const path = join(ROOT, 'bench/.cache', name);
  if (existsSync(path)) return path;
  mkdirSync(join(ROOT, 'bench/.cache'), { recursive: true });
  rmSync(`${path}.partial`, { recursive: true, force: true });
  await write(`${path}.partial`);
  renameSync(`${path}.partial`, path);
  return path;
}

export async function fieldsOf(form) {
  const write = async (path) => writeFileSync(path, JSON.stringify(await chooseFields(corpusFile(form))));
  return JSON.parse(readFileSync(await kept(`${form}.json`, write), 'utf8'));
}

/** A row with no value at all is no record, so the next one takes its place. */
export function sparseValuesOf(fields, record) {
  const values = sparseRecordOf(fields, record).map(([, value]) => value);
  return values.some(Boolean) || fields.length === 0 ? values : sparseValuesOf(fields, record + 1);
}

export const rowsOf = (form, count) =>
  kept(`${form}.${count}.csv`, async (path) => writeRows(path, await fieldsOf(form), count, sparseValuesOf));

/** formpress does not save XFDL before version 6, so the values are put into the text here. */
function earlySaverOf({ global: { source }, pages }, fields) {
  const items = pages.flatMap(({ items }) => items);
  return (number) => {
    const values = new Map(sparseRecordOf(fields, number));
    let [text, at] = ['', 0];
    for (const { page, tag, start, end } of items) {
      const value = values.get(`${page}.${tag}`);
      if (!value) continue;
      const item = source.text.slice(start, end).replace(/<value\b[^>]*\/>|<value\b.*?<\/value>/s, '');
      text += source.text.slice(at, start) + item.replace('>', `><value>${value}</value>`);
      at = end;
    }
    return Buffer.from((text + source.text.slice(at)).replace(/encoding="[^"]*"/, 'encoding="UTF-8"'));
  };
}

/** Gives the form as a viewer saves it: with a record and the new results of its computes, and packed anew. */
async function saverOf(form) {
  const load = (path) => import(`../../dist/${path}.js`);
  const [{ Report }, { Pipeline }, { editorOf, FILLING }] = await Promise.all(
    ['base/messages', 'pipeline', 'save/save-form'].map(load),
  );
  const [path, fields] = [corpusFile(form), await fieldsOf(form)];
  const pipeline = new Pipeline(path, { now: '2020-01-01' }, new Report(), { evaluate: { filling: true } });
  if (Number.parseFloat(pipeline.form.version) < 6) return earlySaverOf(pipeline.form, fields);
  const editor = editorOf(pipeline.form, FILLING);
  return (number) => {
    const report = new Report();
    const settled = pipeline.settle(report, pipeline.fill(report, sparseRecordOf(fields, number)));
    return editor.save(editor.editsToStore(settled));
  };
}

/** `count` saved instances of each form. Their names are hashes: they shuffle the files, and tell nothing. */
export const archiveOf = (forms, count) =>
  kept(`archive-${count}-${hash(forms.join())}`, async (folder) => {
    mkdirSync(folder);
    for (const form of forms) {
      const save = await saverOf(form);
      for (let number = 1; number <= count; number++)
        writeFileSync(join(folder, `${hash(`${form} ${number}`)}.xfdl`), save(number));
    }
  });

export const folderOf = (forms) =>
  kept(`once-${hash(forms.join())}`, (folder) => {
    mkdirSync(folder);
    for (const form of forms) copyFileSync(corpusFile(form), join(folder, `${form}.xfdl`));
  });
