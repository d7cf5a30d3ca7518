/** A packet: several forms that one row fills, and that go into one PDF. */
import { FormError, fatal, quote, Report } from '../base/messages.js';
import { type DataPairs, type DataRecord, Targets } from '../fill/index.js';
import { Pipeline } from '../pipeline.js';
import { nodeHost } from '../platform/host.js';
import type { FormInput } from '../read/index.js';
import { isOpen, readMap } from './map.js';
import type { BatchOptions, Records } from './options.js';
import type { PacketForm } from './plan.js';
import { type FormRecords, formNameOf, recordSource, type SharedByRecords } from './records.js';
import { identityOfText, type PendingRecord, type RecordSource } from './source.js';

export function packetSource(
  inputs: readonly FormInput[],
  options: BatchOptions,
  shared: SharedByRecords,
): RecordSource & { packet: PacketForm[] } {
  const { rendering, host, report } = shared;
  const forms = inputs.map((input) => {
    const pipeline = new Pipeline(input, { ...rendering, set: [], host }, new Report());
    const { form } = pipeline.compile(new Report());
    return { name: formNameOf(form), targets: new Targets(form) };
  });
  const whole = options.map && readMap(options.map, options.formulas, options.host ?? nodeHost, report);
  const mapped = (whole || []).filter((line) => !isOpen(line)).map((line) => ({ line, at: namesIn(forms, line.item) }));
  const fixed = [...(rendering.set as DataPairs)].map(([name, value]) => ({ value, at: namesIn(forms, name) }));

  const copiesOfData = shareData(options.data, inputs.length);
  const sets = inputs.map((_, part) =>
    fixed.flatMap(({ at, value }) => (at[part] ? [[at[part], value] as const] : [])),
  );
  const sources: FormRecords[] = inputs.map((input, part) => {
    const map = whole ? mapped.flatMap(({ line, at }) => (at[part] ? { ...line, item: at[part] } : [])) : undefined;
    const fillsAnother = (heading: string) => sources.some((other, at) => at !== part && other.fills(heading));
    const own = { ...shared, rendering: { ...rendering, set: sets[part] }, inPacket: { map, fillsAnother } };
    return recordSource(input, { ...options, data: copiesOfData[part] }, own);
  });
  const [first] = sources as [FormRecords];

  return {
    packet: sources.map(({ map }, part) => ({ form: inputs[part] as FormInput, map, set: sets[part] ?? [] })),
    fixedFolder: first.fixedFolder,
    namesByPosition: first.namesByPosition ?? false,
    async survey() {
      // A column is unknown only if no form has its caption, so all captions come first.
      for (const source of sources) await source.readCaptions();
      const counts = [];
      for (const source of sources) counts.push(await source.survey());
      return counts[0];
    },
    async *records() {
      const others = sources.slice(1).map((source) => source.records()[Symbol.asyncIterator]());
      for await (const record of first.records()) {
        const parts = [record];
        for (const other of others) parts.push((await other.next()).value);
        yield joined(parts);
      }
    },
  };
}

/** What a name in the map or in `set` is called in each form that has it. `FORM:NAME` means one form only. */
function namesIn(forms: readonly { name: string; targets: Targets }[], given: string): (string | undefined)[] {
  const only = forms.find(({ name }) => given.startsWith(`${name}:`))?.name;
  const name = only === undefined ? given : given.slice(only.length + 1);
  const names = forms.map((form) => ((only ?? form.name) === form.name && form.targets.has(name) ? name : undefined));
  if (names.some(Boolean)) return names;
  throw fatal('unknown-name', `no form of the packet has ${quote(given)}`, {
    hint: `to fill one form only, write its name first, as in ${forms[0]?.name}:NAME`,
  });
}

/** An iterator can be read only once. The forms take each record in turn, so the later ones get the first's. */
function shareData(data: BatchOptions['data'], count: number): BatchOptions['data'][] {
  if (typeof data === 'string' || Array.isArray(data) || (data && 'bytes' in data)) return Array(count).fill(data);
  let current: DataRecord | DataPairs;
  async function* first() {
    for await (current of data as Records) yield current;
  }
  function* later() {
    for (;;) yield current;
  }
  return [first(), ...Array.from({ length: count - 1 }, later)];
}

/** A fault in one form fails the whole packet. */
function joined(parts: readonly PendingRecord[]): PendingRecord {
  const [first] = parts as [PendingRecord];
  const messages = new Map(parts.flatMap((each) => each.messages).map((message) => [message.message, message]));
  const record = { ...first, messages: [...messages.values()] };
  const failed = parts.find(({ work }) => work instanceof FormError);
  if (failed) return { ...record, work: failed.work, content: undefined, identity: undefined };
  const copies = parts.flatMap(({ work }, part) =>
    work instanceof FormError
      ? []
      : [...(work.earlierCopies ?? []), work].map(({ names, values }) => ({ names, values, part })),
  );
  const contents = parts.map(({ content }) => content);
  const mostCopies = Math.max(...parts.map(({ group }) => group?.copies ?? 1));
  return {
    ...record,
    work: { ...(copies.at(-1) as (typeof copies)[number]), earlierCopies: copies.slice(0, -1) },
    content: contents.includes(undefined) ? undefined : JSON.stringify(contents),
    identity: identityOfText(parts.map(({ identity }) => identity).join()),
    group: first.group && { ...first.group, copies: mostCopies },
  };
}
