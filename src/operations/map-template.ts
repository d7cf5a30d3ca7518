import { FormError, quote } from '../base/messages.js';
import { Captions, chosenTicks, type Input, oneForEachColumn } from '../captions/index.js';
import { stateOfData, type Target, Targets } from '../fill/index.js';
import { columnsOf } from '../fill/rows/index.js';
import type { LayoutOptions } from '../options.js';
import { nodeHost } from '../platform/host.js';
import type { FormInput } from '../read/index.js';
import { call } from './call.js';
import { inspectForm } from './inspect.js';

/** The text of a map with a line for each input, in which the columns of `rows` that match one are entered. It starts with the columns that match none, each above its likely items. */
export function mapTemplate(
  input: FormInput,
  rows: Parameters<typeof columnsOf>[0] | undefined,
  options: LayoutOptions,
) {
  return call(options, async (report) => {
    const { form, fillable } = await inspectForm(input, options, report);
    const inputs = oneForEachColumn(fillable);
    const [captions, targets] = [new Captions(inputs), new Targets(form)];
    const named = (heading: string): Target | undefined => {
      try {
        return targets.find(heading);
      } catch (error) {
        if (error instanceof FormError) return undefined;
        throw error;
      }
    };
    const byPlace = new Map(inputs.map((each) => [named(each.name)?.place, each]));
    const itemFor = (heading: string): string | undefined => {
      const target = targets.mayHave(heading) ? named(heading) : undefined;
      const listed = target && byPlace.get(target.place);
      return ((listed?.printed ? listed : captions.match(heading)) ?? listed ?? target)?.name;
    };

    const isKnown = (heading: string) => itemFor(heading) !== undefined;
    const data = rows === undefined ? [] : await columnsOf(rows, isKnown, options.host ?? nodeHost, report);
    const columns = new Map<string, string>();
    const unmatched = new Map<string, readonly Input[]>();
    for (const [heading, values] of data) {
      const item = itemFor(heading);
      if (item !== undefined && !columns.has(item)) columns.set(item, heading);
      else {
        const message = `the map gives the column ${quote(heading)} to no item yet`;
        report.warning('column-unused', message, { hint: captions.advice(heading) });
        unmatched.set(heading, ticksNamedBy([...values], inputs) ?? captions.likely(heading));
      }
    }

    const notes = new Map(inputs.map((each) => [each.name, noteOn(each)]));
    const lineOf = (name: string, note = notes.get(name) ?? '') =>
      `  ${jsonOf(name)}: { "column": ${jsonOf(columns.get(name) ?? '')}, "caption": ${jsonOf(note)} }`;
    const listed = new Set<string>();
    const newLines = (names: Iterable<string>) =>
      [...names].flatMap((name) => (listed.has(name) || !listed.add(name) ? [] : lineOf(name)));
    const blocks = [...unmatched].map(([heading, likely]) => {
      const names = likely.map(({ name }) => name).filter((name) => !columns.has(name));
      const note = names.length > 0 ? `no item yet; likely: ${names.join(', ')}` : 'no item yet';
      // No item's name has brackets, and a line without a column fills nothing.
      return [lineOf(`(${heading})`, note), ...newLines(names)];
    });
    blocks.push(newLines(columns.keys()), newLines(notes.keys()));
    const text = blocks.flatMap((lines) => (lines.length > 0 ? lines.join(',\n') : [])).join(',\n\n');
    return { text: ['{', text, '}'].join('\n') };
  });
}

/** Where each value of a column is the caption of a check box: the first box for each. */
function ticksNamedBy(values: readonly string[], inputs: readonly Input[]): Input[] | undefined {
  if (values.length === 0 || values.some((value) => stateOfData(value))) return undefined;
  const ticks = inputs.filter(({ type, printed }) => type === 'check' && printed);
  const captions = ticks.map(({ caption, label }) => caption ?? label);
  const named = values.flatMap((value) => ticks[chosenTicks(captions, value)?.indexOf(true) ?? -1] ?? []);
  return named.length === values.length ? [...new Set(named)] : undefined;
}

/** Also escapes the control characters that JSON.stringify leaves, since the map may be printed to a terminal. */
const jsonOf = (text: string): string =>
  JSON.stringify(text).replace(
    /[\p{Cc}\p{Bidi_C}]/gu,
    (each) => `\\u${each.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );

function noteOn({ caption, label, printed, cells, inTable }: Input): string {
  const remark = !printed ? '[not printed]' : cells ? `[${cells.length} rows]` : inTable ? '[any rows]' : '';
  return `${caption ?? label} ${remark}`.trim();
}
