// The account's share of the time for one record, from its values to the bytes of its PDF.
import { basename } from 'node:path';
import { AccountBuilder } from '../dist/account/index.js';
import { Report } from '../dist/base/messages.js';
import { Pipeline } from '../dist/pipeline.js';
import { chooseFields, FORM, recordOf, sparseRecordOf } from './batch/workload.js';
import { cpuSeconds } from './support/figures.js';

const RECORDS = 1000;
const fields = await chooseFields(FORM);
const KINDS = {
  'every cell filled': (record) => recordOf(fields, record).map((value, column) => [fields[column].ref, value]),
  'some cells empty': (record) => sparseRecordOf(fields, record),
};

let accounting = 0;
const { account } = AccountBuilder.prototype;
AccountBuilder.prototype.account = async function (...args) {
  const start = cpuSeconds();
  const result = await account.apply(this, args);
  accounting += cpuSeconds() - start;
  return result;
};

for (const [kind, dataOf] of Object.entries(KINDS)) {
  const pipeline = new Pipeline(FORM, {}, new Report(), { evaluate: { filling: true } });
  const records = Array.from({ length: 2 * RECORDS }, (_, at) => dataOf(at + 1));
  for (const record of records.slice(0, RECORDS)) await pipeline.print(new Report(), record);
  accounting = 0;
  const start = cpuSeconds();
  for (const record of records.slice(RECORDS)) await pipeline.print(new Report(), record);
  if (accounting === 0) throw new Error('the account was never asked');
  const [part, whole] = [accounting, cpuSeconds() - start].map((seconds) => (1000 * seconds) / RECORDS);
  const share = ((100 * part) / whole).toFixed(0);
  console.log(`${basename(FORM)}, ${kind}: ${part.toFixed(2)} of ${whole.toFixed(2)} ms of CPU a record, ${share}%`);
}
