import { FormError, type Message } from '../base/messages.js';

const STYLES = { bold: '1', dim: '2', red: '1;31', green: '1;32', yellow: '1;33', cyan: '36' } as const;
export type TerminalStyle = keyof typeof STYLES;
export type Paint = (style: TerminalStyle, text: string) => string;

/** Colour only on a terminal, and not when NO_COLOR is set. */
function painterFor(stream: NodeJS.WriteStream): Paint {
  const colored = stream.isTTY && stream.hasColors();
  return (style, text) => (colored ? `\x1b[${STYLES[style]}m${text}\x1b[0m` : text);
}

const CONTROLS = /[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]/g;
const SHORT_ESCAPES: Record<string, string> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };
const unicodeEscape = (character: string) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;

/** A user's text on one line, with nothing in it that a terminal would act on. */
export function printable(text: string): string {
  return text.replace(CONTROLS, (character) => SHORT_ESCAPES[character] ?? unicodeEscape(character));
}

export function formatMessage({ severity, code, message, location, excerpt, hint }: Message, paint: Paint): string {
  const color = severity === 'warning' ? 'yellow' : 'red';
  const label = `${severity === 'warning' ? 'warning' : 'error'}[${code}]`;
  const lines = [`${paint(color, label)}: ${message.split('\n').map(printable).join('\n    ')}`];
  const number = excerpt && location ? String(location.line) : ' ';
  const margin = ' '.repeat(number.length);
  if (location) {
    lines.push(`${margin} ${paint('cyan', '┌─')} ${printable(location.file)}:${location.line}:${location.column}`);
  }
  if (excerpt) {
    const shown = (text: string) => printable(text.replaceAll('\t', '  '));
    const indent = ' '.repeat([...shown(excerpt.text.slice(0, excerpt.offset))].length);
    const bar = paint('cyan', `${margin} │`);
    lines.push(bar, `${paint('cyan', `${number} │`)} ${shown(excerpt.text)}`, `${bar} ${indent}${paint(color, '^')}`);
  }
  if (hint) {
    lines.push(`${margin} ${paint('cyan', '= hint:')} ${hint.split('\n').map(printable).join(`\n${margin}         `)}`);
  }
  return `${lines.join('\n')}\n`;
}

/** Rows as aligned columns. `decorate` may colour a cell, which by then is escaped and padded. */
export function formatTable(
  rows: readonly (readonly string[])[],
  decorate: (cell: string, row: number, column: number) => string,
): string {
  const cells = rows.map((row) => row.map(printable));
  const widths: number[] = [];
  for (const row of cells) {
    for (const [column, cell] of row.entries()) widths[column] = Math.max(widths[column] ?? 0, cell.length);
  }
  const pad = (cell: string, column: number) => (column < widths.length - 1 ? cell.padEnd(widths[column] ?? 0) : cell);
  return cells
    .map((row, index) => row.map((cell, column) => decorate(pad(cell, column), index, column)).join('  '))
    .map((line) => line.trimEnd())
    .join('\n');
}

/** Results go to standard output; messages and progress go to standard error. */
export class Terminal {
  readonly json: boolean;
  readonly quiet: boolean;
  readonly strict: boolean;
  /** Colours text for standard output. */
  readonly paint = painterFor(process.stdout);

  constructor(flags: Record<string, unknown> = {}) {
    this.json = flags.json === true;
    this.quiet = flags.quiet === true;
    this.strict = flags.strict === true;
  }

  /** Prints a result and a line feed. Pass users' text through `printable` first. */
  print(text: string): void {
    process.stdout.write(`${text}\n`);
  }

  printJson(value: unknown, indent = 2): void {
    // JSON.stringify escapes only the first 32 control characters.
    this.print(
      JSON.stringify(value, null, indent).replace(CONTROLS, (each) => (each === '\n' ? each : unicodeEscape(each))),
    );
  }

  /** Prints a status line, unless `--quiet`. */
  status(text: string): void {
    if (!this.quiet) process.stderr.write(`${printable(text)}\n`);
  }

  /** Prints messages. `--quiet` leaves out the warnings, unless `--strict` makes them the cause of a failure. */
  report(messages: readonly Message[]): void {
    const paint = painterFor(process.stderr);
    for (const message of messages) {
      if (this.quiet && !this.strict && message.severity === 'warning') continue;
      process.stderr.write(formatMessage(message, paint));
    }
  }

  /** Call before writing anything: prints the messages or, under `--strict`, fails with them. */
  accept(messages: readonly Message[]): void {
    if (this.strict && messages.length > 0) {
      const message = `--strict allows no message, and there ${messages.length > 1 ? `are ${messages.length}` : 'is one'}`;
      const error = new FormError({ severity: 'fatal', code: 'strict', message });
      error.messages = [...messages, ...error.messages];
      throw error;
    }
    this.report(messages);
  }
}
