import type { Source } from '../../../base/messages.js';
import { Cursor, type FormulaToken } from '../tokens.js';
import { endsOperand, type TokenKind, tokensOf } from './syntax.js';

const INDENT = '  ';
const WIDTH = 80;
/** Functions whose parameters are statements, and so get a line each. */
const ALWAYS_BROKEN = /^@?(if|for|while|dowhile|do)$/i;

/** Lays out a formula that parses. Only white space changes. */
export function formatCode(source: Source): string {
  return statements(new Cursor(tokensOf(source)), '').join('\n');
}

/** Formats the statements up to a closing parenthesis or the end, each with its semicolon. */
function statements(cursor: Cursor<TokenKind>, indent: string): string[] {
  const all: string[] = [];
  while (!cursor.at(')') && cursor.peek().kind !== 'end') {
    all.push(statement(cursor, indent) + (cursor.accept(';') ? ';' : ''));
  }
  return all;
}

function statement(cursor: Cursor<TokenKind>, indent: string): string {
  let text = '';
  let previous: FormulaToken<TokenKind> | undefined;
  let omitsSpace = true;
  while (!cursor.at(';') && !cursor.at(')') && cursor.peek().kind !== 'end') {
    const token = cursor.next();
    const isSuffix =
      endsOperand(previous) && /^[([\].?]$/.test(token.text) && !(token.text === '.' && previous?.kind === 'number');
    text += (omitsSpace || isSuffix ? '' : ' ') + token.text;
    omitsSpace = token.text === '[' || token.text === '.' || (!endsOperand(previous) && /^[-+!]$/.test(token.text));
    if (token.text === '(') text += parenthesised(cursor, indent, isSuffix ? previous?.text : undefined);
    previous = cursor.peek(-1);
  }
  return text;
}

function parenthesised(cursor: Cursor<TokenKind>, indent: string, name: string | undefined): string {
  const inner = indent + INDENT;
  const parts = statements(cursor, inner);
  cursor.next();
  const line = parts.join(' ');
  const holdsStatements = name === undefined ? parts.length > 1 : ALWAYS_BROKEN.test(name);
  const fits = !holdsStatements && !line.includes('\n') && inner.length + line.length <= WIDTH;
  return fits || parts.length === 0 ? `${line})` : `\n${inner}${parts.join(`\n${inner}`)}\n${indent})`;
}
