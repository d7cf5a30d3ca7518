import { FormError, quote } from '../base/messages.js';
import { Captions, type Input, oneForEachColumn } from '../captions/index.js';
import { type Target, Targets } from '../fill/index.js';
import { headingsOf } from '../fill/rows/index.js';
import type { LayoutOptions } from '../options.js';
import { nodeHost } from '../platform/host.js';
import type { FormInput } from '../read/index.js';
import { call } from './call.js';
import { inspectForm } from './inspect.js';

/** The text of a map with a line for each input, in which the columns of `rows` that match one are entered. */
export function mapTemplate(
  input: FormInput,
  rows: Parameters<typeof headingsOf>[0] | undefined,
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
    const headings = rows === undefined ? [] : await headingsOf(rows, isKnown, options.host ?? nodeHost, report);
    const columns = new Map<string, string>();
    for (const heading of headings) {
      const item = itemFor(heading);
      if (item !== undefined && !columns.has(item)) columns.set(item, heading);
      else {
        const message = `the map gives the column ${quote(heading)} to no item yet`;
        report.warning('column-unused', message, { hint: captions.advice(heading) });
      }
    }
    const notes = new Map(inputs.map((each) => [each.name, noteOn(each)]));
    const lines = [...new Set([...notes.keys(), ...columns.keys()])].map((name) => {
      const [item, column, caption] = [name, columns.get(name), notes.get(name)].map((text) => jsonOf(text ?? ''));
      return `  ${item}: { "column": ${column}, "caption": ${caption} }`;
    });
    return { text: ['{', lines.join(',\n'), '}'].join('\n') };
  });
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
