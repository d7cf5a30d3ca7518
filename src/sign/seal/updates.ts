/** Judges what was appended to a sealed PDF, revision by revision. */
import { FormError, quote } from '../../base/messages.js';
import { formFields, type ParsedPdf, revisionsAfter } from '../../read/pdf/index.js';
import { coversMarks } from './covered-areas.js';
import type { StepCount } from './object-comparison.js';
import { type Additions, Update } from './update-rules.js';

/** How long the pages of one file may take to draw, in all. */
const DRAWING_TIME = 30_000;

/** Judges the updates of one file, each once, however many seals lie before it. */
export class Updates {
  readonly #stepCount: StepCount = { steps: 0 };
  readonly #drawing = { milliseconds: DRAWING_TIME };
  readonly #judged = new Map<number, Additions>();

  constructor(readonly pdf: ParsedPdf) {}

  /** Judges every update after the first `length` bytes. A change counts even if a later update reverts it. */
  async after(length: number): Promise<Additions> {
    const all: Additions[] = [];
    try {
      let before = this.pdf.revision(length);
      for (const after of revisionsAfter(before, this.pdf)) {
        const additions = this.#judged.get(before.bytes.length) ?? (await this.#judge(before, after));
        this.#judged.set(before.bytes.length, additions);
        all.push(additions);
        before = after;
      }
    } catch (error) {
      all.push(unread(error));
    }
    const faults = all.flatMap(({ fault }) => fault ?? []);
    return {
      added: [...new Set(all.flatMap(({ added }) => added))],
      warnings: all.flatMap(({ warnings }) => warnings),
      fault: faults.find(({ kind }) => kind === 'change') ?? faults.find(({ kind }) => kind === 'unread') ?? faults[0],
    };
  }

  async #judge(before: ParsedPdf, after: ParsedPdf): Promise<Additions> {
    const update = new Update(before, after, this.#stepCount);
    const additions = update.judge();
    const { drawn } = update;
    if (additions.fault || drawn.length === 0) return additions;
    const doubt = (text: string): Additions => ({ ...additions, fault: { kind: 'doubt', text } });
    // A field may be added in one revision and signed in the next.
    const signed = new Set(
      formFields(this.pdf).flatMap(({ name, inherited }) => (inherited('V') === null ? [] : name)),
    );
    const unsigned = drawn.find(({ name }) => !signed.has(name));
    if (unsigned) return doubt(`draws the field ${quote(unsigned.name)} on a page, and nobody has signed it`);
    const covers = await coversMarks(before, drawn, this.#drawing);
    const warnings = [...additions.warnings];
    for (const [index, { name, number, box }] of drawn.entries()) {
      const signature = `the signature ${quote(name)}`;
      if (covers?.[index] !== false) {
        return doubt(`draws ${signature} on page ${number}, ${covers ? 'over' : 'and may cover'} text or other marks`);
      }
      const size = [box[2] - box[0], box[3] - box[1]].map((points) => Math.round((points * 25.4) / 72)).join(' by ');
      warnings.push(
        `${signature} was drawn later, in a blank space of ${size} mm on page ${number}; what it shows is not sealed`,
      );
    }
    return { ...additions, warnings };
  }
}

export function unread(error: unknown): Additions {
  if (!(error instanceof FormError)) throw error;
  const text = error.message.replace('the PDF cannot be read: ', '');
  const fault = error.code === 'limit' ? { kind: 'doubt' as const, text: `cannot be checked: ${text}` } : undefined;
  return { added: [], warnings: [], fault: fault ?? { kind: 'unread', text } };
}
