/** The summary of failures and reasons for review that `batch` prints before its last line. */
import type { BatchSummary, Counts } from '../batch/index.js';
import { count } from './progress.js';

const MOST_LINES = 9;
const MOST_FAILURES = 3;

type Line = readonly [count: number, label: string, words: string];

export function summaryLines(summary: BatchSummary, columns = 120): string[] {
  const { signatures, withEnclosures, passedOver } = summary;
  const others: Line[] = [
    [signatures.total, signatures.total === 1 ? 'signature' : 'signatures', listOf(signatures)],
    [withEnclosures, 'with enclosures', ''],
    [passedOver.total, 'passed over', listOf(passedOver)],
  ];
  const last = others.filter(([number]) => number > 0);
  const reasons = summary.reasons.map(
    ([reason, kinds]): Line => [kinds.total, 'to review', `${reason}: ${listOf(kinds)}`],
  );
  const room = MOST_LINES - last.length;
  const failures = summary.failed.mostFirst().map(([why, number]): Line => [number, 'failed', why]);
  const first = fitted(failures, Math.max(MOST_FAILURES, room - reasons.length));
  const lines = [...first, ...fitted(reasons, room - first.length), ...last];

  const numberWidth = Math.max(...lines.map(([number]) => count(number).length));
  const labelWidth = Math.max(...lines.map(([, label, words]) => (words ? label.length : 0)));
  return lines.map(([number, label, words]) => {
    const line = [...`  ${count(number).padStart(numberWidth)} ${label.padEnd(labelWidth)}  ${words}`.trimEnd()];
    return line.length < columns ? line.join('') : `${line.slice(0, columns - 2).join('')}…`;
  });
}

/** Cuts the list to `room` lines. The last line then sums up the rest. */
function fitted(lines: Line[], room: number): Line[] {
  if (lines.length <= room) return lines;
  const rest = lines.slice(room - 1);
  const total = rest.reduce((sum, [number]) => sum + number, 0);
  return [...lines.slice(0, room - 1), [total, rest[0]?.[1] ?? '', `for ${rest.length} other reasons`]];
}

function listOf(counts: Counts): string {
  const named = counts.mostFirst().map(([name, number]) => (counts.size > 1 ? `${name} (${count(number)})` : name));
  return named.slice(0, 20).join('; ');
}
