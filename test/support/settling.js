import { Report } from '../../src/base/messages.js';
import { evaluate } from '../../src/evaluate/index.js';
import { fill, pairsOf } from '../../src/fill/index.js';
import { shownValue, textOf } from '../../src/form/options.js';
import { findItem } from '../../src/form/references.js';
import { nodeHost } from '../../src/platform/host.js';
import { read } from '../../src/read/index.js';

export const readForm = (input, includeDirs = [], report = new Report()) => read(input, includeDirs, nodeHost, report);

/** The item `ITEM` of the page P, or `PAGE.ITEM`. */
export function itemOf(form, ref) {
  const [page, tag] = ref.includes('.') ? ref.split('.') : ['P', ref];
  return findItem(form, page, tag);
}

/** Reads, fills and settles a form, without laying it out. */
export function settled(input, data = {}, settings = {}) {
  const report = new Report();
  const unsettled = readForm(input, [], report);
  const form = evaluate(unsettled, report, { ...settings, entries: fill(unsettled, pairsOf(data), report) });
  return {
    form,
    messages: report.messages,
    codes: report.messages.map(({ code }) => code),
    get: (ref, option = 'value') => textOf(itemOf(form, ref).options.get(option)),
    shown: (ref) => shownValue(itemOf(form, ref)),
  };
}

/** The fatal message that `work` throws. */
export function fatalOf(work) {
  try {
    work();
  } catch (error) {
    if (error.name === 'FormError') return error.messages.at(-1);
    throw error;
  }
  throw new Error('there was no fatal error');
}

/** An XFDL element with a compute and its stored result. */
export const computed = (name, compute, stored = '') =>
  `<${name} xfdl:compute="${compute.replaceAll('&', '&amp;').replaceAll('<', '&lt;')}">${stored}</${name}>`;
