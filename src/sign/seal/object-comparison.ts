import { LIMITS, pastLimit } from '../../base/limits.js';
import {
  type Dictionary,
  isDictionary,
  Name,
  type ParsedPdf,
  PdfString,
  type PdfValue,
  Reference,
  Stream,
} from '../../read/pdf/index.js';

/** Counts the steps of comparison over all revisions of one file, so that they can be limited. */
export interface StepCount {
  steps: number;
}

type Pair = readonly [PdfValue | undefined, PdfValue | undefined];

/**
 * Compares values of two revisions, with all that they refer to. So an object counts wherever it is used, and a new one
 * counts when a reference that led nowhere finds it.
 */
export class ObjectComparison {
  /** Whether strings are compared as text, in any encoding. It must be false where they can be bytes, as on a page. */
  readsText = false;
  /** Whether an object was replaced by an equal copy. That can matter, since layers are identified by object number. */
  hasCopies = false;
  readonly #compared = new Set<string>();
  readonly #freeKeys = new Map<Dictionary, readonly string[]>();

  constructor(
    readonly before: ParsedPdf,
    readonly after: ParsedPdf,
    readonly stepCount: StepCount,
  ) {}

  /** Lets these entries of a dictionary of the earlier revision differ. */
  free(dictionary: Dictionary, keys: readonly string[]): void {
    this.#freeKeys.set(dictionary, keys);
  }

  /** References to this object are not followed, as the caller compares it by itself. */
  skip(value: PdfValue | undefined): void {
    if (value instanceof Reference) this.#compared.add(`${idOf(value)} ${idOf(value)}`);
  }

  /** The first key, other than those excepted, whose values differ. An absent dictionary is an empty one. */
  changedKey(old: Dictionary | undefined, now: Dictionary | undefined, except: readonly string[]): string | undefined {
    return keysOf(old, now).find((key) => !except.includes(key) && !this.same(old?.get(key), now?.get(key)));
  }

  same(old: PdfValue | undefined, now: PdfValue | undefined): boolean {
    const waiting: Pair[] = [[old, now]];
    for (let pair = waiting.pop(); pair; pair = waiting.pop()) {
      if (!this.#sameOnTheSurface(pair[0] ?? null, pair[1] ?? null, waiting)) return false;
    }
    return true;
  }

  #sameOnTheSurface(old: PdfValue, now: PdfValue, waiting: Pair[]): boolean {
    if (old instanceof Reference || now instanceof Reference) {
      const [oldId, nowId] = [idOf(old), idOf(now)];
      if (oldId !== nowId) this.hasCopies = true;
      if (this.#compared.has(`${oldId} ${nowId}`)) return true;
      if (++this.stepCount.steps > LIMITS.steps) throw pastLimit('steps', 'the PDF has too many objects to compare');
      if (oldId && nowId) this.#compared.add(`${oldId} ${nowId}`);
      waiting.push([this.before.get(old), this.after.get(now)]);
    } else if (old instanceof Stream) {
      if (!(now instanceof Stream) || !(old === now || old.encoded.equals(now.encoded))) return false;
      waiting.push([old.dictionary, now.dictionary]);
    } else if (isDictionary(old)) {
      if (!isDictionary(now)) return false;
      const free = this.#freeKeys.get(old);
      for (const key of keysOf(old, now)) if (!free?.includes(key)) waiting.push([old.get(key), now.get(key)]);
    } else if (Array.isArray(old)) {
      if (!Array.isArray(now) || old.length !== now.length) return false;
      for (const [index, element] of old.entries()) waiting.push([element, now[index]]);
    } else if (old instanceof Name) return now instanceof Name && old.text === now.text;
    else if (old instanceof PdfString) {
      return now instanceof PdfString && (old.bytes.equals(now.bytes) || (this.readsText && old.text === now.text));
    } else return old === now;
    return true;
  }
}

const idOf = (value: PdfValue) => (value instanceof Reference ? `${value.number} ${value.generation}` : undefined);

function keysOf(old: Dictionary | undefined, now: Dictionary | undefined): string[] {
  return [...new Set([...(old?.keys() ?? []), ...(now?.keys() ?? [])])];
}
