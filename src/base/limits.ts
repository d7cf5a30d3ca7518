import { MAX_STRING_LENGTH } from '../platform/bytes.js';
import { createCallStorage } from '../platform/call-storage.js';
import { inheritedSetting, setInheritedSetting } from '../platform/threads.js';
import { type FormError, fatal, quote, type Span } from './messages.js';
import { didYouMean } from './suggest.js';

const BUILT_IN = {
  /** Bytes of one form, include or `mimedata`, once unpacked. */
  unpackedBytes: 200 * 2 ** 20,
  /** Depth of arrays, elements and expressions. */
  nesting: 200,
  includeDepth: 32,
  includeCount: 10_000,
  /** ZIP files within each other. */
  zipDepth: 8,
  /** Entries of one ZIP file, with those of the ZIP files within it. */
  zipEntries: 1_000_000,
  imagePixels: 100_000_000,
  /** Seconds for recognising the wording of one picture page. */
  ocrSeconds: 120,
  sheets: 10_000,
  /** How often one compute may run before its cycle counts as never settling. */
  computeRuns: 1000,
  /** Work in loading a form, or in filling in one record. Reading a short value or adding two numbers is one step. */
  steps: 10_000_000,
  /** Added to `steps` for each compute that the form has. */
  stepsPerCompute: 100,
  /** Iterations of one `for` loop. */
  loopTurns: 100_000,
  /** Depth of `for` loops within each other. */
  loopNesting: 50,
  /** Items that `duplicate` may add. */
  duplicatedItems: 50_000,
  /** Items on one page once its tables have their rows, and nodes that XForms actions may add. */
  tableItems: 1_000_000,
  /** The highest position at which `set` may add an array element. */
  arrayLength: 10_000,
  /** Characters in a computed value. */
  computedLength: 10_000_000,
  /** Characters in one record of a CSV file. */
  csvRecordLength: 4 * 2 ** 20,
};

export type Limits = typeof BUILT_IN;
export type LimitName = keyof Limits;

/** The highest value that each limit may be given. Above it, the engine's string length or stack runs out first. */
const CEILINGS: Partial<Limits> = {
  unpackedBytes: MAX_STRING_LENGTH,
  nesting: 500,
  includeDepth: 500,
  zipDepth: 100,
  loopNesting: 200,
  computedLength: 100_000_000,
  csvRecordLength: 100_000_000,
};

export interface LimitOptions {
  /** Limits for this call alone. The others are those of `setLimits`. */
  limits?: Partial<Limits> | undefined;
}

/** The name under which new threads inherit the default limits. */
const INHERITED = 'formpress limits';
const defaults: Limits = { ...BUILT_IN, ...(inheritedSetting(INHERITED) as Limits | undefined) };
/** The limits of the running call, available across its awaits, so that no stage has to pass them on. */
const ofThisCall = createCallStorage<Limits | undefined>();

/**
 * What a form may use. Past a limit, formpress refuses with a message instead of running out of time or memory.
 * Each read gives the limit of the call that is running, so do not copy one into a module's constant.
 */
export const LIMITS = {} as Readonly<Limits>;
for (const name of Object.keys(BUILT_IN) as LimitName[]) {
  Object.defineProperty(LIMITS, name, { enumerable: true, get: () => (ofThisCall.getStore() ?? defaults)[name] });
}

/** Changes the defaults, for calls without `limits` of their own. Gives the defaults as they were before. */
export function setLimits(changes: Partial<Limits>): Limits {
  const before = { ...defaults };
  setInheritedSetting(INHERITED, Object.assign(defaults, limitsWith(changes)));
  return before;
}

/** Runs `work`, and all that it awaits, under these limits. No other call sees them. */
export function withLimits<T>(changes: Partial<Limits> | undefined, work: () => T): T {
  // Tracking a call across awaits slows every promise in the process, so it starts only when a call has its own limits.
  if (!changes && !ofThisCall.getStore()) return work();
  return ofThisCall.run(changes && limitsWith(changes), work);
}

/** The defaults with these changes applied. Throws for an unknown name or a value out of range. */
export function limitsWith(changes: Partial<Limits> | undefined): Limits {
  if (changes && typeof changes !== 'object') throw fatal('usage', 'limits must be an object, as in { sheets: 100 }');
  const given = Object.entries(changes ?? {}).filter(([, value]) => value !== undefined);
  for (const [name, value] of given) {
    if (!Object.hasOwn(BUILT_IN, name)) {
      throw fatal('usage', `there is no limit ${quote(name)}`, { hint: didYouMean(name, Object.keys(BUILT_IN)) });
    }
    if (!Number.isInteger(value) || value < 1 || value > ceilingOf(name as LimitName)) {
      throw fatal('usage', `the limit ${name} must be a whole number from 1 to ${ceilingOf(name as LimitName)}`);
    }
  }
  return { ...defaults, ...Object.fromEntries(given) };
}

export function ceilingOf(name: LimitName): number {
  return CEILINGS[name] ?? Number.MAX_SAFE_INTEGER;
}

/** A limit's name on the command line. */
export function flagNameOf(name: LimitName): string {
  return name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
}

export function limitHint(name: LimitName): string {
  const flagName = flagNameOf(name);
  if (LIMITS[name] >= ceilingOf(name)) return `the limit ${flagName} cannot be raised further`;
  return `if the file is sound, raise the limit with --limit ${flagName}=${name === 'unpackedBytes' ? 'SIZE' : 'N'}`;
}

export function pastLimit(name: LimitName, message: string, at?: Span): FormError {
  return fatal('limit', message, { at, hint: limitHint(name) });
}

export function sizeText(bytes: number): string {
  return bytes % 2 ** 20 === 0 ? `${bytes / 2 ** 20} MiB` : `${bytes} bytes`;
}

export function isStackOverflow(error: unknown): boolean {
  return error instanceof RangeError && error.message.includes('call stack');
}
