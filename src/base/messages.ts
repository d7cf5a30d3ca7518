import { memoize } from './memoize.js';

/** A file's decoded text. */
export interface Source {
  readonly name: string;
  readonly text: string;
  /** The file as it was read, before unpacking and decoding. */
  readonly bytes?: Uint8Array;
  /** When the file was last changed. */
  readonly modified?: Date | undefined;
}

/** A range in a source's text, in UTF-16 offsets. */
export interface Span {
  readonly source: Source;
  readonly start: number;
  readonly end: number;
}

/** The UFDL specification's three levels: a warning and an error still give output, a fatal error gives none. */
export type Severity = 'warning' | 'error' | 'fatal';

export interface Location {
  file: string;
  /** Counted from 1, as is the column. */
  line: number;
  column: number;
}

export interface Message {
  severity: Severity;
  /** Stable across releases; docs/reference/messages.md lists them. */
  code: string;
  message: string;
  location?: Location;
  /** For a syntax error: the line itself, cut to a window when it is long, and the fault's offset in that text. */
  excerpt?: { text: string; offset: number };
  hint?: string;
  /** Set when this message does not make the verdict `review`, as its code usually does: it changes no print. */
  harmless?: true;
  /** Only in a summary: the messages that it replaces. */
  summed?: Message[];
}

export interface Details {
  at?: Span | undefined;
  hint?: string | undefined;
  harmless?: boolean | undefined;
}

/** Thrown on a fatal error. `messages` holds all that was reported, the fatal one last. */
export class FormError extends Error {
  override readonly name = 'FormError';
  readonly code: string;
  messages: Message[];

  constructor(fatal: Message) {
    const at = fatal.location;
    super(at ? `${at.file}:${at.line}:${at.column}: ${fatal.message}` : fatal.message);
    this.code = fatal.code;
    this.messages = [fatal];
  }
}

export function fatal(code: string, message: string, details: Details = {}): FormError {
  return new FormError(createMessage('fatal', code, message, details));
}

/** Only syntax errors quote the source: elsewhere the line could hold a `writeonly` value. */
export function syntaxError(message: string, at: Span, hint: string): FormError {
  return new FormError({ ...createMessage('fatal', 'syntax', message, { at, hint }), excerpt: excerptOf(at) });
}

/** Collects the warnings and errors of one run. A message with the same text as an earlier one is dropped. */
export class Report {
  readonly messages: Message[] = [];
  readonly #seen = new Set<string>();

  warning(code: string, message: string, details: Details = {}): void {
    this.add('warning', code, message, details);
  }

  error(code: string, message: string, details: Details = {}): void {
    this.add('error', code, message, details);
  }

  add(severity: Severity, code: string, message: string, details: Details = {}): void {
    if (this.#seen.has(message)) return;
    this.#seen.add(message);
    this.messages.push(createMessage(severity, code, message, details));
  }

  /** Like `add`, for an existing message. */
  include(message: Message): void {
    if (this.#seen.has(message.message)) return;
    this.#seen.add(message.message);
    this.messages.push(message);
  }
}

/** Runs `work` with a new report, and adds the report's messages to the result or to the `FormError` that is thrown. */
export async function reporting<T>(work: (report: Report) => Promise<T>): Promise<T & { messages: Message[] }> {
  const report = new Report();
  try {
    return { ...(await work(report)), messages: report.messages };
  } catch (error) {
    if (error instanceof FormError) error.messages = [...report.messages, ...error.messages];
    throw error;
  }
}

/** A user's text for use inside a message: quoted, on one line, and not too long. */
export function quote(text: string, longest = 60): string {
  return JSON.stringify(shortened(text, longest));
}

export function shortened(text: string, longest: number): string {
  return text.length > longest ? `${text.slice(0, longest)}…` : text;
}

/** The first few names, such as "a, b and 3 more". */
export function shortList(names: readonly string[], most: number): string {
  const rest = names.length - most;
  return names.slice(0, most).join(', ') + (rest > 0 ? ` and ${rest} more` : '');
}

export function createMessage(severity: Severity, code: string, message: string, details: Details): Message {
  const { at, hint, harmless } = details;
  return {
    severity,
    code,
    message,
    ...(at && { location: locate(at) }),
    ...(hint && { hint }),
    ...(harmless && { harmless }),
  };
}

const lineStartsOf = memoize(({ text }: Source): number[] => {
  const starts = [0];
  // Searching for one character is several times faster than a pattern.
  const lines = text.includes('\r') ? text.replace(/\r(?!\n)/g, '\n') : text;
  for (let end = lines.indexOf('\n'); end >= 0; end = lines.indexOf('\n', end + 1)) starts.push(end + 1);
  return starts;
});

export function locate({ source, start }: Span): Location {
  const starts = lineStartsOf(source);
  let low = 0;
  for (let high = starts.length; high - low > 1; ) {
    const middle = (low + high) >> 1;
    if ((starts[middle] ?? 0) <= start) low = middle;
    else high = middle;
  }
  return { file: source.name, line: low + 1, column: start - (starts[low] ?? 0) + 1 };
}

const EXCERPT_REACH = 80;

function excerptOf(span: Span): { text: string; offset: number } {
  const column = locate(span).column - 1;
  const offset = Math.min(column, EXCERPT_REACH);
  const window = span.source.text.slice(span.start - offset, span.start + EXCERPT_REACH);
  const line = window.split(/[\r\n]/)[0] ?? '';
  return offset < column ? { text: `…${line}`, offset: offset + 1 } : { text: line, offset };
}
