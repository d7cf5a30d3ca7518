import { reporting } from '../base/messages.js';
import { nodeHost } from '../platform/host.js';
import type { FormInput } from '../read/index.js';
import { writeReport } from './report.js';
import { type CaseResult, type DiffResult, summarise } from './results.js';
import { Comparer, type ToleranceOptions } from './sheets.js';
import { inputName, type SheetSourceOptions, sheetsOfFile } from './snapshots.js';

export interface DiffOptions extends SheetSourceOptions, ToleranceOptions {
  /** A folder for the HTML report and the difference images. */
  output?: string;
}

export function diff(before: FormInput, after: FormInput, options: DiffOptions = {}): Promise<DiffResult> {
  return reporting(async (report) => {
    const comparer = new Comparer(options);
    const host = options.host ?? nodeHost;
    // Both sides get the same time from the host. Setting `now` instead would replace the dates that saved forms hold.
    const start = host.now();
    const inputs: string[] = [];
    const readFile = (path: string) => {
      inputs.push(path);
      return host.readFile(path);
    };
    const shared = { ...options, host: { ...host, readFile, now: () => start } };
    const old = await sheetsOfFile(before, shared, report);
    const comparison = await comparer.compare(old, await sheetsOfFile(after, shared, report));
    comparer.reportUnusedIgnores(report);

    if (options.output) {
      const name = `${inputName(before)} → ${inputName(after)}`;
      const result: CaseResult = { ...comparison, name, status: comparison.same ? 'passed' : 'failed', messages: [] };
      const content = { title: 'formpress diff', summary: summarise(comparison), cases: [result] };
      await writeReport(options.output, { ...content, stem: 'sheet' }, inputs);
    }
    return comparison;
  });
}
