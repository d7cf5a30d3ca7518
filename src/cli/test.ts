import { join } from 'node:path';
import type { CaseResult } from '../compare/index.js';
import { writeFiles } from '../io/files.js';
import { defineCommand, flagGroup } from './command.js';
import { COMPARE_FLAGS, MOST_CHANGES, withoutImages } from './compare-flags.js';
import { NOTATION_FLAGS } from './fill-flags.js';
import { FORM_FLAGS, LAYOUT_FLAGS, MESSAGE_FLAGS, PRINT_FLAGS } from './flags.js';
import { printable } from './terminal.js';

const GOLDEN_FLAGS = flagGroup({
  title: 'Goldens',
  flags: {
    golden: { value: 'DIR', help: 'Where the goldens are; FOLDER/golden by default' },
    update: { short: 'u', help: 'Accept the changes: write new goldens and delete left-over ones' },
    junit: { value: 'FILE', help: 'Write the results as JUnit XML' },
  },
  options: ({ golden, update }) => ({ golden, update }),
});

export const command = defineCommand({
  description:
    'Each form is rendered blank, and once for each data file beside it: claim.ufdl goes with claim.json and ' +
    'claim.NAME.json. The clock is fixed. Exits with 1 when a sheet differs from its golden, a case has a new error, a ' +
    'signature covers other items, a golden is missing ' +
    'or left over, a form does not render, or there is no form.',
  args: [{ name: 'FOLDER', help: 'A folder with forms in or beneath it' }],
  groups: [GOLDEN_FLAGS, COMPARE_FLAGS, NOTATION_FLAGS, FORM_FLAGS, LAYOUT_FLAGS, PRINT_FLAGS, MESSAGE_FLAGS],
  examples: [
    ['Record what the forms look like', 'test examples --golden golden --update'],
    ['Check them in CI', 'test examples --golden golden -o report --junit report/junit.xml'],
  ],
  async run({ args: [folder], flags, options, terminal }) {
    const { explainCase, hasFailed, junitOf, REPORT_FILE, tally, testForms } = await import('../compare/index.js');
    const onCase = (result: CaseResult) => {
      terminal.report(result.messages);
      if (terminal.json || (terminal.quiet && !hasFailed(result))) return;
      const color = hasFailed(result) ? 'red' : result.status === 'passed' ? 'green' : 'yellow';
      terminal.print(`${terminal.paint(color, result.status.padEnd(9))} ${printable(result.name)}`);
      if (result.status === 'error') return;
      for (const line of explainCase(result, MOST_CHANGES)) terminal.print(`${' '.repeat(12)}${printable(line)}`);
    };
    const result = await testForms(folder, { ...options, strict: terminal.strict, onCase });
    const { cases, passed } = result;
    terminal.report(result.messages);
    if (flags.junit !== undefined) {
      const inputs = cases.flatMap(({ form, data }) => [form ?? [], data ?? []].flat());
      writeFiles([{ path: flags.junit, bytes: junitOf(folder, cases) }], inputs);
    }

    if (terminal.json) terminal.printJson({ ...result, cases: cases.map(withoutImages) });
    else
      terminal.print(
        `${terminal.quiet && passed ? '' : '\n'}${terminal.paint(passed ? 'green' : 'red', tally(cases))}`,
      );
    if (options.output) terminal.status(`wrote ${join(options.output, REPORT_FILE)}`);
    if (cases.some((each) => hasFailed(each) && each.status !== 'error')) {
      terminal.status(`${options.output ? '' : '-o DIR shows the differences; '}--update accepts the changes`);
    }
    return passed ? 0 : 1;
  },
});
