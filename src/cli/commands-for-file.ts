/** For `formpress FILE`: which commands would open that file. */
import { type Stats, statSync } from 'node:fs';
import { attempt } from '../base/attempt.js';
import { quote } from '../base/messages.js';
import { UsageError } from './command.js';

type Suggestion = readonly [words: string, purpose: string];

function suggestionsFor(path: string, stats: Stats): Suggestion[] {
  const file = shellWord(path);
  if (stats.isDirectory() || /\.(zip|eml|msg|mbox)$/i.test(path)) {
    return [
      [`batch ${file} -o pdfs`, 'convert the forms in it to PDF'],
      [`extract ${file} -o values.xlsx`, 'take their values out'],
    ];
  }
  if (/\.pdf$/i.test(path)) {
    return [
      [`extract ${file} -o values.xlsx`, 'take the values out of a PDF that formpress made'],
      [`verify ${file}`, 'check its seal'],
    ];
  }
  return [
    [`render ${file} --open`, 'make a PDF of it, and show that'],
    [`inspect ${file}`, 'list its items and values'],
    ['viewer --open', 'open a page in your browser to drop it on'],
  ];
}

function shellWord(text: string): string {
  if (/^[\p{L}\p{N}_./:@+-]+$/u.test(text)) return text;
  return process.platform === 'win32' ? `"${text}"` : `'${text.replaceAll("'", "'\\''")}'`;
}

/** Undefined when there is no such file. */
export function commandsForFile(path: string): UsageError | undefined {
  const stats = attempt(() => statSync(path));
  if (!stats) return undefined;
  const suggestions = suggestionsFor(path, stats);
  const width = Math.max(...suggestions.map(([words]) => words.length));
  const lines = suggestions.map(([words, purpose]) => `formpress ${words.padEnd(width)}  # ${purpose}`);
  const message = `${quote(path)} is a ${stats.isDirectory() ? 'folder' : 'file'}, not a command`;
  return new UsageError(message, ['say what to do with it:', ...lines].join('\n'));
}
