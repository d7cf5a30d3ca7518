import type { DataValue } from '../fill/index.js';

/** What fills one record. The rows of a table share `names`, so all that follows from those is worked out once. */
export interface Values {
  /** Of items or, with a map, of columns. */
  readonly names: readonly string[];
  readonly values: readonly DataValue[];
}

export type Pairs = readonly (readonly [string, DataValue])[];

export const NO_VALUES: Values = { names: [], values: [] };

export const toPairs = ({ names, values }: Values): Pairs => names.map((name, at) => [name, values[at] as DataValue]);

export function fromPairs(pairs: Pairs): Values {
  return { names: pairs.map(([name]) => name), values: pairs.map(([, value]) => value) };
}
