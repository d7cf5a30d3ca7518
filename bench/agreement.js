// How many of the results that the original software stored in real forms are the ones that formpress computes.

import { readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Report } from '../dist/base/messages.js';
import { callsIn } from '../dist/evaluate/stored-results.js';
import { isExternalType } from '../dist/form/item-types.js';
import { textOf } from '../dist/form/options.js';
import { allItems, findItem } from '../dist/form/references.js';
import { Pipeline } from '../dist/pipeline.js';
import { signedOptions } from '../dist/sign/index.js';
import { CORPUS_FOLDERS } from './support/corpus.js';

/** A compute that calls one of these may keep its stored result, which would agree without proving anything. */
const FROM_OUTSIDE = /^(now|date|time|rand)$|\./;
const PRINTED_OPTIONS = /^(value|label|visible|printvisible|itemlocation|size|format|fontinfo|active)$/;

/** Each compute of a saved form, with its stored result and whether settling the form gives the same text. */
export function compareStoredResults(path) {
  const report = new Report();
  const pipeline = new Pipeline(path, {}, report);
  const form = pipeline.settle(report);
  const signed = signedOptions(pipeline.form);
  const isPrintable = (item, name) => {
    const inToolbar = /within|TOOLBAR/.test(textOf(item.options.get('itemlocation')));
    return name === 'printsettings' || (isExternalType(item.type) && !inToolbar && PRINTED_OPTIONS.test(name));
  };
  // As a form is read, the items in a pane or table are elements of its options. Of a table, the first row counts.
  const nested = new Map();
  for (const item of [...allItems(form)].filter(({ parent }) => parent !== undefined).reverse()) {
    for (const [name, option] of item.options) nested.set(option.start, { item, name, option });
  }
  const results = [];
  const compare = (saved, settled, ref, printable, isSigned) => {
    const inner = settled ? undefined : nested.get(saved.start);
    if (inner?.name === saved.name) {
      const { item, name, option } = inner;
      return compare(saved, option, `${item.page}.${item.tag}.${name}`, isPrintable(item, name), isSigned);
    }
    const stored = textOf(saved);
    const mayBeKept =
      isSigned || (saved.compute && [...callsIn(saved.compute)].some((name) => FROM_OUTSIDE.test(name)));
    if (saved.compute) results.push({ ref, printable, mayBeKept, stored, agrees: stored === textOf(settled) });
    else
      saved.elements?.forEach(
        (each, at) => void compare(each, settled?.elements?.[at], `${ref}[${at}]`, printable, isSigned),
      );
  };
  for (const item of allItems(pipeline.form)) {
    const settled = findItem(form, item.page, item.tag);
    for (const [name, option] of item.options) {
      const ref = `${item.page}.${item.tag}.${name}`;
      compare(option, settled?.options.get(name), ref, isPrintable(item, name), signed?.(item, name));
    }
  }
  return { results, messages: report.messages };
}

function printRates(folders) {
  const rate = (list) => {
    const agreeing = list.filter(({ agrees }) => agrees).length;
    return `${agreeing} of ${list.length}${list.length > 0 ? ` (${((100 * agreeing) / list.length).toFixed(1)}%)` : ''}`;
  };
  const describe = (name, all) => {
    const results = all.filter(({ mayBeKept }) => !mayBeKept);
    const stored = results.filter(({ stored }) => stored !== '');
    const printable = results.filter(({ printable }) => printable);
    console.log(
      `${name.padEnd(30)} ${String(all.length).padStart(4)} computes; compared ${rate(results)}, not empty ${rate(stored)}, printable ${rate(printable)}`,
    );
    return all;
  };
  const paths = folders
    .flatMap((folder) => readdirSync(folder).map((name) => join(folder, name)))
    .filter((path) => /\.(xfdl|xml)$/.test(path));
  describe(
    'total',
    paths.flatMap((path) => describe(basename(path), compareStoredResults(path).results)),
  );
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const folders = process.argv.length > 2 ? process.argv.slice(2) : CORPUS_FOLDERS;
  if (folders.length > 0) printRates(folders);
  else console.log('skipped: name a folder of saved forms');
}
