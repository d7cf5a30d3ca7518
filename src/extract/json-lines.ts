import { AtomicFile } from '../io/atomic-file.js';
import type { Field } from './fields.js';
import type { Extracted } from './options.js';
import { inTurn } from './replay.js';

/** Where the forms' values go. */
export interface ValuesFile {
  /** Throws for a form that this kind of file cannot hold. */
  check?(fields: readonly Field[]): void;
  add(line: Extracted, fields: readonly Field[]): void;
  /** Gives the paths that it wrote. */
  finish(): Promise<string[]>;
  discard(): void;
}

export function jsonLinesFile(path: string, inputs: readonly string[]): ValuesFile {
  const file = new AtomicFile(path, inputs);
  let isEmpty = true;
  return {
    add(line) {
      isEmpty = false;
      file.append(`${JSON.stringify(line)}\n`);
    },
    async finish() {
      if (isEmpty) return [];
      file.finish();
      return [path];
    },
    discard: () => file.discard(),
  };
}

interface Values {
  [name: string]: string | Values[];
}

/** The keys of a line that come from its fields. */
export function membersOf(fields: readonly Field[], hasCaptions: boolean) {
  const computed = fields.filter(({ role }) => role === 'computed');
  const captioned = hasCaptions && fields.filter(({ caption }) => caption);
  const withheld = fields.filter(({ role }) => role === 'withheld').map(({ name }) => name);
  const typed = fields.flatMap(({ name, role, typed }) =>
    typed === undefined || role === 'withheld' ? [] : [[name, typed] as const],
  );
  return {
    values: valuesOf(fields),
    computed: Object.fromEntries(computed.map(({ name, value }) => [name, value])),
    ...(typed.length > 0 && { typed: Object.fromEntries(typed) }),
    ...(captioned && { captions: Object.fromEntries(captioned.map(({ name, caption = '' }) => [name, caption])) }),
    ...(withheld.length > 0 && { withheld }),
  };
}

function valuesOf(fields: readonly Field[]): Values {
  const values: Values = {};
  const tables = new Map<string | undefined, Values[]>();
  for (const { name, role, value, table, turn } of inTurn(fields)) {
    if (role !== 'entered' && role !== 'table') continue;
    const member = role === 'table' ? Array.from({ length: Number(value) }, (): Values => ({})) : value;
    if (typeof member !== 'string') tables.set(name, member);
    const [number, ...path] = name.slice((table?.length ?? 0) + 1).split('/');
    // A field that must be entered later (see `Field.turn`) is listed by its full name, after the table.
    const row = turn ? undefined : tables.get(table)?.[Number(number) - 1];
    Object.defineProperty(row ?? values, row ? path.join('/') : name, {
      value: member,
      enumerable: true,
      writable: true,
      configurable: true,
    });
  }
  return values;
}
