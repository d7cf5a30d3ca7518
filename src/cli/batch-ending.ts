/** The summary of failures and reasons for review that `batch` prints before its last line. */
import type { BatchSummary, Counts } from '../batch/index.js';
import { count } from './progress.js';

type Line = readonly [count: number, label: string, words: string];

/** A line for each cause and reason. They come from fixed tables, so there are few however large the batch is. */
export function summaryLines(summary: BatchSummary, columns = 120): string[] {
  const { signatures, passedOver, duplicates } = summary;
  const all: Line[] = [
    ...summary.failed.mostFirst().map(([why, number]): Line => [number, 'failed', why]),
    ...summary.reasons.map(([reason, kinds]): Line => [kinds.total, 'to review', `${reason}: ${listOf(kinds)}`]),
    [summary.replacing, 'replaced', 'the output of another record or batch, which had the same name'],
    [signatures.total, signatures.total === 1 ? 'signature' : 'signatures', listOf(signatures)],
    [summary.withEnclosures, 'with enclosures', ''],
    [summary.unsearchable, 'with wording that cannot be searched', ''],
    [duplicates, duplicates === 1 ? 'duplicate' : 'duplicates', ''],
    [passedOver.total, 'passed over', listOf(passedOver)],
  ];
  const lines = all.filter(([number]) => number > 0);

  const numberWidth = Math.max(...lines.map(([number]) => count(number).length));
  const labelWidth = Math.max(...lines.map(([, label, words]) => (words ? label.length : 0)));
  return lines.map(([number, label, words]) => {
    const line = [...`  ${count(number).padStart(numberWidth)} ${label.padEnd(labelWidth)}  ${words}`.trimEnd()];
    return line.length < columns ? line.join('') : `${line.slice(0, columns - 2).join('')}…`;
  });
}

function listOf(counts: Counts): string {
  const named = counts.mostFirst().map(([name, number]) => (counts.size > 1 ? `${name} (${count(number)})` : name));
  return named.slice(0, 20).join('; ');
}
