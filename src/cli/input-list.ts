import { type Input, oneForEachColumn } from '../captions/index.js';
import type { Fillable } from '../fill/index.js';
import { formatTable, type Terminal } from './terminal.js';

const LONGEST_CAPTION = 60;
const CHOICES_SHOWN = 8;

/** A table of the printed inputs and one of the rest, each under a heading. An empty one is left out. */
export function describeInputs(list: readonly Fillable[], terminal: Terminal): string[] {
  const inputs = oneForEachColumn(list);
  const dimHeadings = (cell: string, row: number): string => (row === 0 ? terminal.paint('dim', cell) : cell);
  return [true, false].flatMap((isPrinted) => {
    const rows = inputs.filter(({ printed }) => printed === isPrinted).map(rowOf);
    const table = formatTable([['name', 'type', isPrinted ? 'caption' : 'label', 'choices'], ...rows], dimHeadings);
    const title = isPrinted ? 'can be filled' : 'can be filled, but is not printed';
    return rows.length === 0 ? [] : `${terminal.paint('bold', title)}\n${table}`;
  });
}

function rowOf({ name, type, format, mandatory, readOnly, label, caption, choices = [], cells, inTable }: Input) {
  const rows = cells ? `${cells.length} rows` : inTable && 'any rows';
  const traits = [type, format !== 'string' && format, mandatory && 'mandatory', readOnly && 'read-only', rows];
  const words = caption ?? label;
  return [
    cells ? `${name} … ${cells.at(-1)}` : name,
    traits.filter(Boolean).join(', '),
    words.length > LONGEST_CAPTION ? `${words.slice(0, LONGEST_CAPTION)}…` : words,
    choices
      .slice(0, CHOICES_SHOWN)
      .map((choice) => choice.value || choice.label || choice.tag)
      .join(' | ') + (choices.length > CHOICES_SHOWN ? ` and ${choices.length - CHOICES_SHOWN} more` : ''),
  ];
}
