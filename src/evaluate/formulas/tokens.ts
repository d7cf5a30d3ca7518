import { LIMITS, limitHint } from '../../base/limits.js';
import { quote, type Source, type Span } from '../../base/messages.js';
import { badSyntax, FormulaFault } from './fault.js';

export interface FormulaToken<Kind extends string = string> extends Span {
  readonly kind: Kind | 'end';
  /** As written. */
  readonly text: string;
}

/** Tries each sticky pattern in turn at each place. `patternsAfter` may choose them by the token before. */
export function tokenize<Kind extends string>(
  source: Source,
  patternsAfter: (previous: FormulaToken<Kind> | undefined) => readonly (readonly [Kind, RegExp])[],
  hintFor: (character: string) => string,
): FormulaToken<Kind>[] {
  const { text } = source;
  const tokens: FormulaToken<Kind>[] = [];
  const space = /\s*/y;
  for (;;) {
    space.lastIndex = tokens.at(-1)?.end ?? 0;
    space.test(text);
    const start = space.lastIndex;
    if (start === text.length) return [...tokens, { kind: 'end', text: '', source, start, end: start }];
    const found = patternsAfter(tokens.at(-1)).find(([, pattern]) => {
      pattern.lastIndex = start;
      return pattern.test(text);
    });
    if (!found) {
      const character = String.fromCodePoint(text.codePointAt(start) ?? 0);
      const problem = /["'{[]/.test(character) ? 'is never closed' : 'has no meaning here';
      throw badSyntax(`${quote(character)} ${problem}`, { source, start, end: start + 1 }, hintFor(character));
    }
    const [kind, { lastIndex: end }] = found;
    tokens.push({ kind, text: text.slice(start, end), source, start, end });
  }
}

/** A parser's place in its tokens, the last of which is the end. */
export class Cursor<Kind extends string> {
  readonly #tokens: readonly FormulaToken<Kind>[];
  #position = 0;
  #depth = 0;

  constructor(tokens: readonly FormulaToken<Kind>[]) {
    this.#tokens = tokens;
  }

  peek(ahead = 0): FormulaToken<Kind> {
    return this.#tokens[Math.min(this.#position + ahead, this.#tokens.length - 1)] as FormulaToken<Kind>;
  }

  next(): FormulaToken<Kind> {
    this.#position++;
    return this.peek(-1);
  }

  at(text: string): boolean {
    return this.peek().text === text;
  }

  accept(text: string): boolean {
    if (!this.at(text)) return false;
    this.#position++;
    return true;
  }

  expect(text: string, hint: string): void {
    if (!this.accept(text)) throw this.unexpected(quote(text), hint);
  }

  unexpected(wanted: string, hint: string): FormulaFault {
    const token = this.peek();
    const found = token.kind === 'end' ? 'the end of the formula' : quote(token.text, 30);
    return badSyntax(`expected ${wanted}, found ${found}`, token, hint);
  }

  /** From the start of the given span to the end of the last token consumed. */
  since({ source, start }: Span): Span {
    return { source, start, end: this.peek(-1).end };
  }

  nested<T>(parse: () => T): T {
    if (this.#depth++ > LIMITS.nesting) {
      const message = `the formula nests deeper than the limit of ${LIMITS.nesting}`;
      const hint = `split it up with variables; ${limitHint('nesting')}`;
      throw new FormulaFault('formula-limit', message, this.peek(), hint);
    }
    const result = parse();
    this.#depth--;
    return result;
  }
}
