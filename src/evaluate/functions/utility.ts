import { packageVersion } from '../../platform/host.js';
import { digits } from '../dates.js';
import { formatOf, type ValueFormat } from '../format/index.js';
import { type Definitions, fail } from './define.js';
import type { CallContext } from './types.js';

/** Major, minor and maintenance number. */
function version(): number[] {
  return packageVersion()
    .split('.', 3)
    .map((part) => Number.parseInt(part, 10));
}

/** Undefined for a `void` format. */
function referencedFormat(reference: string, text: string, context: CallContext): ValueFormat | undefined {
  const option = context.read(reference);
  if (!option || (!option.elements && option.literal.trim() === '')) fail('needs a reference to a format');
  const format = formatOf(option, context.utcOffset);
  if (format?.faults[0]) fail(`was given a format in which ${format.faults[0]}`);
  context.spend(format?.stepsFor(text) ?? 0);
  return format;
}

/** The functions of the UFDL draft, section 7.3. `set` and `toggle` need the form, and are in form-functions/. */
export const UTILITY_FUNCTIONS: Definitions = {
  applicationName: [0, 0, () => 'formpress'],
  applicationVersion: [
    0,
    0,
    () =>
      version()
        .map((part) => digits(part, 2))
        .join('.'),
  ],
  applicationVersionNum: [0, 0, () => version().reduce((sum, part) => (sum + part) * 256, 0)],
  formatString: [
    2,
    4,
    ([value, reference], context) => {
      const { text, problem } = referencedFormat(reference, value, context)?.present(value) ?? { text: value };
      if (problem) context.complain('bad-argument', `formatString left its text as it is, since it ${problem}`);
      return text;
    },
  ],
  isValidFormat: [
    2,
    4,
    ([value, reference], context) => {
      const format = referencedFormat(reference, value, context);
      return (value.trim() === '' ? format?.mandatory : format?.present(value).problem) ? 0 : 1;
    },
  ],
};
