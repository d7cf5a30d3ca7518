import { basename } from 'node:path';
import { orFault } from '../base/attempt.js';
import { FormError, fatal, Report } from '../base/messages.js';
import type { Input } from '../captions/index.js';
import { type DataPairs, type DataRecord, foldHeading, pairsOf, Targets } from '../fill/index.js';
import { type DataTable, openTable, type Row } from '../fill/rows/index.js';
import type { Form } from '../form/model.js';
import type { RenderOptions } from '../options.js';
import { Pipeline } from '../pipeline.js';
import { type Host, nodeHost } from '../platform/host.js';
import type { FormInput } from '../read/index.js';
import { signedOptions } from '../sign/index.js';
import { Columns } from './columns.js';
import { ComposedColumns } from './composed-columns.js';
import { type Mapping, mapperOf, readMap } from './map.js';
import { NameTemplate } from './names.js';
import type { BatchOptions, Records } from './options.js';
import { contentOf, FORM_EXTENSION, identityOf, type PendingRecord, type RecordSource } from './source.js';
import { fromPairs } from './values.js';

/** What setting up the batch has worked out. */
export interface SharedByRecords {
  readonly rendering: RenderOptions;
  /** Records what the form is read from. */
  readonly host: Host;
  readonly extension: string;
  /** Whether the format can join several copies of the form in one file. */
  readonly canMerge: boolean;
  readonly time: number;
  readonly report: Report;
  /** For one form of a packet: its share of the map, and whether a column fills another of the forms. */
  readonly inPacket?: { readonly map: readonly Mapping[] | undefined; fillsAnother(heading: string): boolean };
}

export interface FormRecords extends RecordSource {
  records(): AsyncIterable<PendingRecord>;
  readCaptions(): Promise<unknown>;
  /** Whether a column fills anything in this form. */
  fills(heading: string): boolean;
}

export const formNameOf = ({ sources }: Form): string =>
  basename(sources[0]?.name ?? 'form').replace(FORM_EXTENSION, '');

/** One form, filled with each row of the data, or with each group of rows. */
export function recordSource(input: FormInput, options: BatchOptions, shared: SharedByRecords): FormRecords {
  const { rendering, host, extension, canMerge, time, report, inPacket } = shared;
  const fillsAnother = inPacket?.fillsAnother;
  const { data, merge, groupBy, host: dataHost = nodeHost } = options;
  // The form's own messages are dropped here, since each record reports them.
  const pipeline = new Pipeline(input, { ...rendering, host }, new Report(), { evaluate: { filling: true } });
  const { form } = pipeline.compile(new Report());
  // A fault in `set` would fail every record, so it stops the batch here.
  pipeline.fill(new Report());

  const formName = formNameOf(form);
  const template = new NameTemplate(options.name ?? `{{form}}${merge ? ' ' : '-'}{{${groupBy ?? 'row'}}}`, formName);
  if (!merge) template.checkStaysInside();
  const map =
    inPacket?.map ?? (options.map === undefined ? undefined : readMap(options.map, options.formulas, dataHost, report));
  const aboutGroup = map?.find(({ source }) => source === 'group');
  if (aboutGroup && groupBy === undefined) throw fatal('bad-map', `${aboutGroup.name} needs --group-by`);
  const targets = new Targets(form);
  const composed = new ComposedColumns(map, formName);
  let columns = new Columns(targets, composed, template.columns, options);
  const fixed = [...(rendering.set as DataPairs)].map(([name]) => name);
  const setsSecret = fixed.some((name) => targets.find(name).isSecret);
  const file = typeof data === 'string' || (data && 'bytes' in data) ? data : undefined;
  const dataName = typeof file === 'string' ? file : (file?.name ?? 'data');
  let table: DataTable = { rows: () => rowsOf(data as Records) };
  let inputs: Input[] | undefined;
  let grouped: PendingRecord[] | undefined;

  /** Captions need a layout, so they are read only for groups, packets and ticks, or when a heading has matched no name. */
  async function readCaptions(): Promise<Input[]> {
    if (inputs) return inputs;
    const { Captions, inputsOf, oneForEachColumn } = await import('../captions/index.js');
    const settled = pipeline.settle(new Report());
    const document = await pipeline.layout.document(settled, new Report());
    inputs = oneForEachColumn(inputsOf(settled, document, signedOptions(pipeline.form)));
    columns = new Columns(targets, composed, template.columns, options, {
      matching: { captions: new Captions(inputs), inputs, report },
      fillsAnother,
    });
    return inputs;
  }

  const wantsCaptions = (error: unknown): boolean =>
    !inputs && !map && error instanceof FormError && error.messages.some(({ code }) => code === 'unknown-column');

  async function* composedRows(): AsyncGenerator<Row> {
    let number = 0;
    for await (const row of table.rows()) yield composed.extend(row, ++number, (each) => columns.cellNamed(row, each));
  }
  const rows = () => (composed.all.length > 0 ? composedRows() : table.rows());

  function survey(all: AsyncIterable<Row> | Iterable<Row>): Promise<number> {
    const headings = table.columns ? composed.under(table.columns).headings : [];
    return columns.survey(all, headings, table.hasSemicolons ?? false, report);
  }

  const nameOf = (number: number, cell: (column: string) => string): string =>
    merge ? template.fill(number, cell).trim() || `${formName} ${number}` : template.stem(number, cell, extension);

  /** A group's rows may lie anywhere in the data, so all of it is held in memory. */
  async function surveyGroups(heading: string, inputs: readonly Input[]): Promise<number> {
    const all: Row[] = [];
    for await (const row of rows()) all.push(row);
    await survey(all);
    const firstGiven = (members: readonly Row[], column: string) =>
      members.map((row) => columns.cellNamed(row, column)).find((text) => text.trim()) ?? '';
    grouped = (await import('./grouped-records.js')).groupedRecords(all, {
      ...{ heading, columns, inputs, targets, fixed, dataName, formName, isMerged: merge ?? false },
      joinsCopies: inPacket !== undefined || (!merge && canMerge),
      needsGrid: !inPacket,
      keyOf: (row) => columns.cellNamed(row, foldHeading(heading)),
      mapped: mapperOf(columns.map, options, time, dataHost),
      nameOf: (number, members) => nameOf(number, (column) => firstGiven(members, column)),
    });
    return grouped.length;
  }

  /** Whether a column fills an item that is not `writeonly`. One that only formulas use counts as secret. */
  function isPublic(name: string): boolean {
    const mappings = columns.map?.filter(
      ({ source, text }) => source === 'column' && foldHeading(text) === foldHeading(name),
    );
    return (mappings?.map(({ item }) => item) ?? [name]).some((item) => !targets.find(item).isSecret);
  }

  function pendingOf(row: Row, number: number): PendingRecord {
    const own = new Report();
    const name = orFault(() => nameOf(number, (column) => columns.cellNamed(row, column)));
    const work = name instanceof FormError ? name : orFault(() => columns.read(row, own));
    return {
      input: dataName,
      line: row.line,
      name: name instanceof FormError ? `${formName} ${number}` : name,
      messages: own.messages,
      work,
      content: work instanceof FormError || work.hasSecrets || setsSecret ? undefined : contentOf(work),
      identity: work instanceof FormError ? undefined : identityOf(work, work.hasSecrets ? isPublic : undefined),
    };
  }

  return {
    // A group's rows are mapped here, to be compared.
    map: groupBy === undefined ? columns.map : undefined,
    fixedFolder: template.fixedFolder,
    namesByPosition: template.columns.length === 0,
    readCaptions,
    fills: (heading) => columns.fills(heading),
    async survey() {
      if (columns.fillsTicks) await readCaptions();
      const grouping = groupBy === undefined ? undefined : ([groupBy, await readCaptions()] as const);
      if (file) table = await openTable(file, options, columns.isKnown, dataHost, report);
      if (grouping) return surveyGroups(...grouping);
      // Only a file or an array can be iterated twice.
      if (!file && !Array.isArray(data)) return undefined;
      try {
        return await survey(rows());
      } catch (error) {
        if (!wantsCaptions(error)) throw error;
        await readCaptions();
        return survey(rows());
      }
    },
    async *records() {
      if (grouped) return yield* grouped;
      let number = 0;
      for await (const row of rows()) {
        let pending = pendingOf(row, ++number);
        if (wantsCaptions(pending.work)) {
          await readCaptions();
          pending = pendingOf(row, number);
        }
        yield pending;
      }
    },
  };
}

async function* rowsOf(records: Records): AsyncGenerator<Row> {
  for await (const record of records) yield rowOf(record);
}

function rowOf(record: DataRecord | DataPairs): Row {
  const read =
    typeof record === 'object' && record
      ? orFault(() => fromPairs(pairsOf(record)))
      : fatal('bad-data', 'the record is not an object of names and values');
  if (read instanceof FormError) return { line: undefined, columns: [], cells: [], fault: read };
  return { line: undefined, columns: read.names, cells: read.values };
}
