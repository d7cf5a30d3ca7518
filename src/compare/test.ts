import { basename, dirname, join } from 'node:path';
import { FormError, fatal, Report, reporting } from '../base/messages.js';
import type { FormInput } from '../read/index.js';
import { behaviourChanges } from './behaviour.js';
import { findCases } from './cases.js';
import { Goldens } from './goldens.js';
import { otherRelease, thisRelease } from './release.js';
import { writeReport } from './report.js';
import { type CaseResult, explainCase, hasFailed, REPORT_FILE, type TestResult, tally } from './results.js';
import { type ComparedSheet, Comparer, type ToleranceOptions } from './sheets.js';
import { type SheetSourceOptions, sheetsOfForm } from './snapshots.js';

/** The clock of a test, unless it is given another. Stored goldens depend on it, so it never changes. */
const TEST_TIME = '2025-01-15T12:00:00Z';

interface GoldenOptions extends ToleranceOptions {
  /** The folder of the goldens; by default `golden` inside the folder of the forms. */
  golden?: string;
  /** Accepts what the forms look like now. */
  update?: boolean;
  /** A folder for the HTML report and the difference images. */
  output?: string;
}

export interface TestOptions extends GoldenOptions, Omit<SheetSourceOptions, 'data' | 'set'> {
  /** Fails a case on any message, and keeps its goldens as they are. */
  strict?: boolean;
  /** Called as each case ends. */
  onCase?(result: CaseResult): void;
}

export interface AssertGoldenOptions extends GoldenOptions, SheetSourceOptions {
  /** Names the goldens; by default the form's file name. Each set of data needs a name of its own. */
  name?: string;
}

interface TestRun {
  readonly goldens: Goldens;
  readonly comparer: Comparer;
  readonly update: boolean;
  readonly strict?: boolean;
}

export function testForms(folder: string, options: TestOptions = {}): Promise<TestResult> {
  return reporting(async (report) => {
    const { golden = join(folder, 'golden'), update = false, strict, output, onCase, host, includeDirs } = options;
    const found = findCases(folder, { host, includeDirs, leaveOut: output ? [golden, output] : [golden] }, report);
    if (found.length === 0) {
      throw fatal('no-cases', `there is no form beneath ${folder}`, {
        hint: 'forms end in .ufdl, .xfdl, .frm or .xfd',
      });
    }
    const run = { goldens: new Goldens(golden), comparer: new Comparer(options), update, strict };
    const cases: CaseResult[] = [];
    const finish = (result: CaseResult) => {
      cases.push(result);
      onCase?.(result);
    };

    for (const each of found) {
      const own = { ...options, data: each.data, now: options.now ?? TEST_TIME };
      finish({ ...each, ...(await runCase(each.name, run, (messages) => sheetsOfForm(each.form, own, messages))) });
    }

    const names = new Set(found.map(({ name }) => name));
    for (const name of run.goldens.names.filter((each) => !names.has(each))) {
      if (update) await run.goldens.accept(name, [], []);
      finish({ name, status: update ? 'deleted' : 'left-over', sheets: [], changes: [], messages: [] });
    }
    for (const path of run.goldens.strayImages) report.warning('stray-golden', `${path} is the golden of no case`);
    run.comparer.reportUnusedIgnores(report);

    if (output) await writeReport(output, { title: `formpress test ${folder}`, summary: tally(cases), cases });
    return { passed: !cases.some(hasFailed) && !(strict && report.messages.length > 0), cases };
  });
}

export async function assertGolden(form: FormInput, options: AssertGoldenOptions = {}): Promise<CaseResult> {
  const path = typeof form === 'string' ? form : undefined;
  const name = options.name ?? (path && basename(path));
  const golden = options.golden ?? (path && join(dirname(path), 'golden'));
  if (!name || !golden) throw fatal('bad-option', 'a form that is given as bytes needs the options name and golden');

  const run = { goldens: new Goldens(golden), comparer: new Comparer(options), update: options.update ?? false };
  const result = await runCase(name, run, (report) =>
    sheetsOfForm(form, { ...options, now: options.now ?? TEST_TIME }, report),
  );
  if (!hasFailed(result)) return result;

  const lines = explainCase(result, 20);
  if (options.output) {
    // Tests run side by side, so each has a report of its own.
    const folder = join(options.output, name);
    await writeReport(folder, { title: name, summary: tally([result]), cases: [result], stem: 'sheet' });
    lines.push(`see ${join(folder, REPORT_FILE)}`);
  }
  throw new Error([`${name} does not match its golden`, ...lines].join('\n  '));
}

async function runCase(
  name: string,
  run: TestRun,
  render: (report: Report) => Promise<ComparedSheet[]>,
): Promise<CaseResult> {
  const { goldens, comparer, update } = run;
  const report = new Report();
  const { messages } = report;
  try {
    const now = await render(report);
    if (run.strict && messages.length > 0)
      throw fatal('strict', `--strict allows no message, and ${name} has ${messages.length}`);
    // An update replaces what it cannot read, so it gives no warning.
    const old = goldens.load(name, update ? new Report() : report);
    const { same, sheets, changes } = await comparer.compare(old, now).catch((error) => {
      if (update && error instanceof FormError && error.code === 'bad-golden') return comparer.compare([], now);
      throw error;
    });
    const updated = update && (await goldens.accept(name, now, sheets));
    const [stored, behaviour] = [old[0]?.dump, now[0]?.dump?.behaviour];
    const isSameRelease = stored?.madeBy === thisRelease();
    const otherChanges =
      stored?.behaviour && behaviour ? behaviourChanges(stored.behaviour, behaviour, isSameRelease) : [];
    const matches = same && otherChanges.length === 0;
    const status = updated ? 'updated' : matches ? 'passed' : old.length === 0 ? 'missing' : 'failed';
    const madeBy = status === 'failed' ? otherRelease(old, sheets) : undefined;
    return {
      name,
      status,
      sheets,
      changes,
      messages,
      ...(madeBy && { madeBy }),
      ...(otherChanges.length > 0 && { otherChanges }),
    };
  } catch (error) {
    if (!(error instanceof FormError)) throw error;
    return { name, status: 'error', sheets: [], changes: [], messages: [...messages, ...error.messages] };
  }
}
