/** The functions that do not access the form: strings, mathematics, time, and the user's own packages. */

import { fatal, quote } from '../../base/messages.js';
import type { Form } from '../../form/model.js';
import { type Definitions, define } from './define.js';
import { MATH_FUNCTIONS } from './math.js';
import { STRING_FUNCTIONS, XFDL_REPLACE } from './strings.js';
import { timeFunctions } from './time.js';
import type { FormFunction, FunctionPackage } from './types.js';
import { UTILITY_FUNCTIONS } from './utility.js';

export { seededRandom } from './random.js';
export type { CallContext, FormFunction, FunctionPackage } from './types.js';

function systemTable(definitions: Definitions): ReadonlyMap<string, FormFunction> {
  const table = new Map<string, FormFunction>();
  for (const [name, definition] of Object.entries(definitions)) {
    const run = define(name, definition);
    table.set(name, run).set(`system.${name}`, run);
  }
  return table;
}

const COMMON = { ...STRING_FUNCTIONS, ...MATH_FUNCTIONS, ...UTILITY_FUNCTIONS };
const SYSTEM = {
  ufdl: systemTable({ ...COMMON, ...timeFunctions(1) }),
  xfdl: systemTable({ ...COMMON, ...timeFunctions(2), replace: XFDL_REPLACE }),
};

/** The functions whose arguments are numbers, so that a formatted value (`$1,200.50`) should reach them as its number. */
export const NUMERIC_FUNCTIONS: ReadonlySet<string> = new Set(
  Object.keys({ ...MATH_FUNCTIONS, ...timeFunctions(1) }).filter((name) => name !== 'dateToSeconds'),
);

/** Every function that does not need the form, under each name that a compute may call it by. */
export function functionTable(
  packages: readonly FunctionPackage[] = [],
  language: Form['language'] = 'ufdl',
): ReadonlyMap<string, FormFunction> {
  if (packages.length === 0) return SYSTEM[language];
  const table = new Map(SYSTEM[language]);
  for (const { name: packageName, functions } of packages) {
    if (!/^(?=.*_)[A-Za-z_]\w*$/.test(packageName)) {
      throw fatal('function-package', `${quote(String(packageName))} cannot be the name of a function package`, {
        hint: 'use letters, digits and at least one underscore, as in acme_tax',
      });
    }
    for (const [functionName, run] of Object.entries(functions ?? {})) {
      const name = `${packageName}.${functionName}`;
      if (typeof run !== 'function') throw fatal('function-package', `${name} is not a function`);
      if (table.has(name)) throw fatal('function-package', `${name} is registered twice`);
      table.set(name, run);
    }
  }
  return table;
}
