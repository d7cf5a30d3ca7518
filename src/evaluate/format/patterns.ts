import type { RE2JS } from 're2js';
import { quote } from '../../base/messages.js';
import { requireFrom } from '../../platform/lazy.js';
import type { Rules } from './rules.js';

const LONGEST_PATTERN = 5000;
/** Instructions in one compiled pattern. Matching costs at most this much for each character. */
const LARGEST_PROGRAM = 20_000;

export interface Patterns {
  /** The work for each character of a value. */
  readonly size: number;
  /** The text rewritten by the `patternref` of the first pattern that matches. Undefined if none matches. */
  apply(text: string): string | undefined;
}

/** Uses RE2, which runs in linear time, so that a form's pattern cannot backtrack catastrophically. */
function compilePattern(source: string, ignoreCase: boolean): RE2JS | undefined {
  if (source.length > LONGEST_PATTERN) return undefined;
  const { RE2JS: engine }: typeof import('re2js') = requireFrom(import.meta.url)('re2js');
  try {
    const translated = source.replace(/\\u([\da-f]{4})|\\./gis, (all, hex?: string) => (hex ? `\\x{${hex}}` : all));
    const pattern = engine.compile(translated, engine.DOTALL | (ignoreCase ? engine.CASE_INSENSITIVE : 0));
    return pattern.programSize() <= LARGEST_PROGRAM ? pattern : undefined;
  } catch {
    return undefined;
  }
}

/** The source of each capturing group, after that of the whole pattern. */
function groupSources(source: string): string[] {
  const groups = [source];
  const open: { start: number; group: number | undefined }[] = [];
  for (const { 0: token, index } of source.matchAll(/\\.|\[(?:\\.|[^\]\\])*\]|\(\??|\)/gs)) {
    if (token[0] === '(') open.push({ start: index + 1, group: token === '(' ? groups.push('') - 1 : undefined });
    const closed = token === ')' ? open.pop() : undefined;
    if (closed?.group) groups[closed.group] = source.slice(closed.start, index);
  }
  return groups;
}

/** A pattern that matches the output of `ref`, since a saved form holds values that are already rewritten. */
function resultPattern(source: string, ref: string): string {
  const groups = groupSources(source);
  return ref.replace(/\$(\d)|\\?([^\w\s])/gu, (_, group?: string, mark?: string) =>
    group ? `(?:${groups[Number(group)] ?? ''})` : `\\x{${mark?.codePointAt(0)?.toString(16)}}`,
  );
}

/** Undefined if there are no patterns, or if any is unusable, since a value might have matched that one. */
export function compilePatterns({
  patterns = [],
  patternRefs = [],
  ignoreCase = false,
  faults,
  checkFaults,
}: Rules): Patterns | undefined {
  const entries: { input: RE2JS; ref: string | undefined; result: RE2JS | undefined }[] = [];
  for (const [at, source] of patterns.entries()) {
    const input = compilePattern(source, ignoreCase);
    if (!input) {
      // A pattern changes how a value is shown only by way of `patternrefs`.
      (patternRefs.length > 0 ? faults : checkFaults).push(
        `the pattern ${quote(source)} is malformed, past the size limit, or uses look-around or a back-reference`,
      );
      return undefined;
    }
    const ref = patternRefs[at]?.slice(0, LONGEST_PATTERN);
    entries.push({ input, ref, result: ref ? compilePattern(resultPattern(source, ref), ignoreCase) : undefined });
  }
  if (entries.length === 0) return undefined;
  return {
    size: entries.reduce(
      (sum, { input, ref = '', result }) => sum + input.programSize() + ref.length + (result?.programSize() ?? 0),
      0,
    ),
    apply(text) {
      if (entries.some(({ result }) => result?.matches(text))) return text;
      for (const { input, ref } of entries) {
        const matcher = input.matcher(text);
        if (!matcher.matches()) continue;
        const group = (number: number): string => (number <= matcher.groupCount() && matcher.group(number)) || '';
        return (
          ref?.replace(/\$(\d)|\\([^\w\s])/gu, (_, number?: string, mark?: string) => mark ?? group(Number(number))) ??
          text
        );
      }
      return undefined;
    },
  };
}
