import { memoize } from '../base/memoize.js';
import { LISTED } from '../base/message-summaries.js';
import { createMessage, FormError, fatal, type Message, quote, type Report, shortList } from '../base/messages.js';
import { didYouMean } from '../base/suggest.js';
import { type Captions, chosenTicks, type Input } from '../captions/index.js';
import {
  type DataValue,
  foldHeading,
  isSpreadsheetError,
  type Target,
  type Targets,
  unambiguous,
  ValueReader,
  type ValueSource,
} from '../fill/index.js';
import { BrokenCell, EXTRACTED, isBlank, isUnheaded, type Row, shownText } from '../fill/rows/index.js';
import type { ComposedColumns } from './composed-columns.js';
import { summedIn } from './group-texts.js';
import { isOpen, type Mapping, tickName } from './map.js';
import type { BatchOptions } from './options.js';
import type { Values } from './values.js';

interface Column extends ValueSource {
  /** The name that its values are filled in under: an item's name or, with a map, the heading. Undefined when it fills nothing. */
  readonly name: string | undefined;
  readonly place: string;
  /** Set when the column is an error, such as one that matches no item. */
  readonly fault?: FormError;
  /** The check boxes that the map gives it to. Its value chooses among them. */
  readonly ticks?: readonly { readonly name: string; readonly caption: string }[];
}

export interface ColumnContext {
  /** Set where headings may match captions. Each such match is reported. */
  readonly matching?:
    | { readonly captions: Captions; readonly inputs: readonly Input[]; readonly report: Report }
    | undefined;
  /** In a packet: whether a column fills one of the other forms. */
  readonly fillsAnother?: ((heading: string) => boolean) | undefined;
}

/** The columns under one list of headings. */
interface HeadedColumns {
  readonly columns: readonly Column[];
  /** The names of the columns that fill something. */
  readonly names: readonly string[];
}

/** Matches the data's columns to items, and reads each row into values in their standard spelling. */
export class Columns {
  readonly #targets: Targets;
  readonly #map: readonly (Mapping & { target: Target })[] | undefined;
  /** The headings that `name` and `groupBy` use, and those that the user said to ignore. Both are folded. */
  readonly #naming: ReadonlySet<string>;
  readonly #ignored: ReadonlySet<string>;
  /** The headings that the name, the grouping or a text in the map uses, folded. They need not match an item. */
  readonly #needed: ReadonlySet<string>;
  readonly #composed: ComposedColumns;
  readonly #matching: ColumnContext['matching'];
  readonly #fillsAnother: ColumnContext['fillsAnother'];
  readonly #columns = new Map<string, Column>();
  readonly #options: BatchOptions;
  #reader: ValueReader;
  /** The columns that `survey` has found. */
  readonly #seen = new Set<Column>();

  constructor(
    targets: Targets,
    composed: ComposedColumns,
    naming: readonly string[],
    options: BatchOptions,
    { matching, fillsAnother }: ColumnContext = {},
  ) {
    this.#targets = targets;
    this.#composed = composed;
    this.#matching = matching;
    this.#fillsAnother = fillsAnother;
    this.#map = composed.map
      ?.filter((each) => !isOpen(each))
      .map((each) => ({ ...each, target: targets.find(each.item) }));
    this.#naming = new Set([...naming, options.groupBy ?? []].flat().map(foldHeading));
    this.#needed = new Set([
      ...this.#naming,
      ...composed.all.flatMap(({ template }) => template.columns.map(foldHeading)),
    ]);
    this.#ignored = new Set([EXTRACTED.file, ...(options.ignoreColumns ?? [])].map(foldHeading));
    this.#options = options;
    this.#reader = new ValueReader(targets, options);
  }

  /** The map, with each item under the name that `fill` knows. */
  get map(): Mapping[] | undefined {
    return this.#map?.map(({ target, ...mapping }) => ({ ...mapping, item: target.name }));
  }

  isKnown = (heading: string): boolean => {
    if (this.#needed.has(foldHeading(heading)) || this.#ignored.has(foldHeading(heading))) return true;
    if (this.#fillsAnother?.(heading)) return true;
    if (this.#map) return this.#mappingsOf(heading).length > 0;
    return this.#targets.mayHave(heading) || this.#matching?.captions.match(heading) !== undefined;
  };

  /** Whether the map gives a column to a check box, whose caption is then needed. */
  get fillsTicks(): boolean {
    return this.#map?.some(isTick) ?? false;
  }

  fills(heading: string): boolean {
    if (this.#map) return this.#mappingsOf(heading).length > 0;
    return this.#targets.has(heading) || this.#matching?.captions.match(heading) !== undefined;
  }

  /** The names that a row's values are filled in under. */
  namesIn(row: Row): readonly string[] {
    return this.#columnsUnder(row.columns).names;
  }

  /** A first pass over the data: counts the rows, checks the columns, and detects how numbers and dates are written. */
  async survey(
    rows: AsyncIterable<Row> | Iterable<Row>,
    headings: readonly string[],
    hasSemicolons: boolean,
    report: Report,
  ) {
    this.#reader = new ValueReader(this.#targets, this.#options, hasSemicolons);
    for (const column of this.#columnsUnder(headings).columns) if (!isUnheaded(column.heading)) this.#seen.add(column);
    let count = 0;
    for await (const { columns, cells, fault } of rows) {
      count++;
      if (fault) continue;
      for (const [index, column] of this.#columnsUnder(columns).columns.entries()) {
        const cell = cells[index];
        if (columns !== headings || (column.fault && !isBlank(cell))) this.#seen.add(column);
        if (column.name !== undefined) this.#reader.observe(column, cell);
      }
    }
    if (count > 0 || headings.length > 0) this.#check(headings, report);
    return count;
  }

  /** Throws when the record cannot be filled in. */
  read(row: Row, report: Report): Values & { hasSecrets: boolean } {
    if (row.fault) throw row.fault;
    if (row.isShort)
      report.warning('short-row', 'the record has fewer cells than the header; the last ones stay empty');
    if (row.looksLikeTotal)
      report.warning('total-row', 'the last record looks like a row of totals, and is printed too');
    if (row.embeddedRecords)
      report.warning('stray-quotes', row.embeddedRecords, { hint: 'check that its quotes are meant' });
    const { columns, names } = this.#columnsUnder(row.columns);
    const values: DataValue[] = [];
    let hasSecrets = this.#map?.some(({ source, target }) => source !== 'column' && target.isSecret) ?? false;
    for (const [index, column] of columns.entries()) {
      const cell = row.cells[index];
      if (column.fault && !(isUnheaded(column.heading) && isBlank(cell))) throw column.fault;
      if (cell instanceof BrokenCell && (column.name !== undefined || this.#needed.has(foldHeading(column.heading)))) {
        throw fatal('bad-value', `the column ${quote(column.heading)} holds ${cell.reason}`, { hint: cell.hint });
      }
      if (column.name === undefined || cell instanceof BrokenCell) continue;
      hasSecrets ||= column.isSecret && !isBlank(cell);
      const isAsStored = row.isExtracted && typeof cell === 'string' && !this.#isRespelt(column, cell);
      values.push(isAsStored ? cell : this.#reader.read(column, cell ?? '', report));
      if (column.ticks) values.push(...tickStates(column, values.at(-1) as DataValue));
    }
    return { names, values, hasSecrets };
  }

  /** Whether a number or a date is not as `extract` wrote it: a spreadsheet may have saved the file in its own way. */
  #isRespelt({ format, kind }: Column, text: string): boolean {
    const asked = kind === 'date' ? this.#options.dateOrder : this.#options.decimal;
    return format !== undefined && (asked !== undefined || unambiguous(format, text) !== text);
  }

  /** A cell's text, for use in an output's name. `folded` is its heading after `foldHeading`. */
  cellNamed({ columns, cells }: Row, folded: string): string {
    const headed = this.#columnsUnder(columns).columns;
    const index = headed.findIndex(({ heading }) => foldHeading(heading) === folded);
    if (headed[index]?.isSecret) throw secretInName(folded);
    const text = shownText(cells[index]);
    if (headed[index]?.name !== undefined || !isSpreadsheetError(text)) return text;
    throw fatal('bad-value', `the column ${quote(folded)} holds the spreadsheet error ${quote(text)}`);
  }

  /** Memoized, because the rows of a table share one array of headings. */
  readonly #columnsUnder = memoize((headings: readonly string[]): HeadedColumns => {
    const places = new Map<string, string>();
    const columns = headings.map((heading) => {
      const column = this.#columns.get(heading) ?? this.#columnOf(heading);
      this.#columns.set(heading, column);
      const earlier = column.name === undefined ? undefined : places.get(column.place);
      places.set(column.place, heading);
      if (earlier === undefined) return column;
      const fault = fatal('repeated-column', `the columns ${quote(earlier)} and ${quote(heading)} name the same thing`);
      return { ...column, fault };
    });
    return {
      columns,
      names: columns.flatMap(({ name, ticks = [] }) =>
        name === undefined ? [] : [name, ...ticks.map((tick) => tick.name)],
      ),
    };
  });

  #columnOf(heading: string): Column {
    const unused = { heading, name: undefined, place: '', kind: 'text', isSecret: false } as const;
    if (this.#ignored.has(foldHeading(heading))) return unused;
    if (this.#map) {
      const mappings = this.#mappingsOf(heading);
      const kinds = mappings.map(({ source, target }) => (source === 'column' ? target.kind : 'operand'));
      const kind = (['number', 'date', 'time', 'operand'] as const).find((each) => kinds.includes(each)) ?? 'text';
      // A formula can work out the name of the column that it reads.
      const isUsed = mappings.length > 0 || this.#map.some(({ source }) => source !== 'column');
      const isSecret = mappings.some(({ target }) => target.isSecret);
      const only = mappings.length === 1 && mappings[0]?.source === 'column' ? mappings[0].target : undefined;
      const ticks = mappings.filter(isTick).map((mapping) => ({
        name: tickName(this.#map?.indexOf(mapping) ?? 0),
        caption: this.#captionOf(mapping.target) ?? mapping.item,
      }));
      return isUsed
        ? {
            ...only,
            heading,
            name: heading,
            place: foldHeading(heading),
            kind,
            isSecret,
            isColumn: true,
            ...(ticks.length > 0 && { ticks }),
          }
        : unused;
    }
    try {
      return { heading, ...this.#targets.find(heading), isColumn: true };
    } catch (error) {
      if (!(error instanceof FormError)) throw error;
      // A column that names or groups the records has a use already, so a loose match is not taken.
      const input = this.#matching?.captions.match(heading, { exactly: this.#naming.has(foldHeading(heading)) });
      if (input) {
        const caption = input.caption === undefined ? '' : `, ${quote(input.caption)}`;
        this.#matching?.report.warning('caption-matched', `the column ${quote(heading)} fills ${input.name}${caption}`);
        return { heading, ...this.#targets.find(input.name), isColumn: true };
      }
      if (this.#naming.has(foldHeading(heading)) || this.#fillsAnother?.(heading)) return unused;
      const hint = [
        /^did you mean .*\?$/.exec(error.messages[0]?.hint ?? '')?.[0],
        this.#matching?.captions.advice(heading),
        'to say what it fills, pass --map; formpress inspect FORM --map-template --data ROWS writes one to start from',
        `to leave it out, pass --ignore-column ${quote(heading)}`,
      ]
        .filter(Boolean)
        .join('\n');
      const message = isUnheaded(heading)
        ? `${heading} has values, but no heading`
        : `the column ${quote(heading)} matches no item of the form`;
      return { ...unused, fault: fatal('unknown-column', message, { hint }) };
    }
  }

  #captionOf({ place }: Target): string | undefined {
    const ticks = this.#matching?.inputs.filter(({ type }) => type === 'check');
    const tick = ticks?.find(({ name }) => this.#targets.find(name).place === place);
    return tick && (tick.caption ?? (tick.label || undefined));
  }

  /** The mappings that name the column, or whose formula has its heading as a word. */
  #mappingsOf(heading: string) {
    const words = (text: string) =>
      ` ${foldHeading(text)
        .replace(/[^\p{L}\p{N}]+/gu, ' ')
        .trim()} `;
    return (this.#map ?? []).filter(({ source, text }) =>
      source === 'column' || source === 'group'
        ? (source === 'group' ? summedIn(text) : [text]).some((each) => foldHeading(each) === foldHeading(heading))
        : words(text).includes(words(heading)),
    );
  }

  #check(headings: readonly string[], report: Report): void {
    const seen = [...this.#seen];
    const names = [...headings, ...seen.map(({ heading }) => heading)];
    const faults = seen.flatMap(({ fault }) => fault ?? []);
    const mapped = (this.#map ?? []).filter(({ source }) => source === 'column').map(({ text }) => text);
    const isItem = (name: string) =>
      this.#targets.has(name) &&
      this.#map?.some(({ source, target }) => source !== 'group' && target.place === this.#targets.find(name).place);
    for (const { source, text } of this.#map ?? [])
      if (source === 'group') mapped.push(...summedIn(text).filter((name) => !isItem(name)));
    const grouping = [this.#options.groupBy ?? []].flat();
    const naming = [...this.#naming].filter((name) => !grouping.some((each) => foldHeading(each) === name));
    const users = { '--name': naming, '--group-by': grouping, 'the map': [...mapped, ...this.#composed.sources] };
    for (const [user, wanted] of Object.entries(users)) {
      for (const name of wanted) {
        if (names.some((each) => foldHeading(each) === foldHeading(name))) continue;
        const hint = didYouMean(name, names);
        faults.push(fatal('unknown-column', `${user} uses the column ${quote(name)}, which the data lacks`, { hint }));
      }
    }
    for (const { item, template } of this.#composed.all) {
      const shown = template.columns.find((each) => this.#naming.has(foldHeading(each)));
      if (shown !== undefined && this.#targets.find(item).isSecret) faults.push(secretInName(shown));
    }
    const isUnfinished = this.#composed.map?.some(isOpen);
    for (const { heading, isSecret } of seen) {
      if (isSecret && this.#naming.has(foldHeading(heading))) faults.push(secretInName(heading));
      const isFilled = this.#map?.some(({ item }) => foldHeading(item) === foldHeading(heading));
      if (this.#map && !isFilled && !this.isKnown(heading) && this.#targets.mayHave(heading)) {
        const message = `the column ${quote(heading)} is named like an item, but the map does not use it`;
        report.warning('column-unused', message, { hint: 'add it to the map, or pass --ignore-column' });
      } else if (isUnfinished && !this.isKnown(heading)) {
        const hint = 'give it to an item, or pass --ignore-column';
        report.warning('column-unused', `the map does not use the column ${quote(heading)}`, { hint });
      }
    }
    const last = faults.at(-1);
    if (!last) return;
    const all = new Map(faults.flatMap(({ messages }) => messages).map((each) => [each.message, each]));
    last.messages = withColumnsSummed([...all.values()], seen);
    throw last;
  }
}

const isTick = ({ source, target }: Mapping & { target: Target }): boolean =>
  source === 'column' && target.kind === 'switch';

function tickStates({ heading, ticks = [], isSecret }: Column, value: DataValue): DataValue[] {
  if (typeof value === 'object' || isBlank(value)) return ticks.map(() => value);
  const [text, captions] = [shownText(value), ticks.map(({ caption }) => caption)];
  const chosen = chosenTicks(captions, text);
  if (chosen) return chosen.map((isOn) => (isOn ? 'on' : 'off'));
  const subject = `${isSecret ? 'the value' : quote(text)} in the column ${quote(heading)}`;
  throw fatal('bad-value', `${subject} is the caption of none of its check boxes`, {
    hint: `use yes, no, or one of ${shortList(
      captions.map((each) => quote(each)),
      COLUMNS_NAMED,
    )}`,
  });
}

const COLUMNS_NAMED = 20;

/** The first few unknown columns keep their messages and hints, and one message names the others. */
function withColumnsSummed(messages: Message[], columns: readonly Column[]): Message[] {
  const headings = new Map(columns.map(({ fault, heading }) => [fault?.messages[0], heading]));
  const summed = messages.filter((each) => each.code === 'unknown-column' && headings.has(each)).slice(LISTED);
  if (summed.length < 2) return messages;
  const names = shortList(
    summed.map((each) => quote(headings.get(each) ?? '')),
    COLUMNS_NAMED,
  );
  const summary = createMessage('fatal', 'unknown-column', `${summed.length} more columns match no item: ${names}`, {
    hint: 'check that the data is meant for this form; with --map, only the columns that it names are read',
  });
  const left = new Set(summed);
  return [...messages.filter((each) => !left.has(each)), { ...summary, summed }];
}

function secretInName(heading: string): FormError {
  return fatal('usage', `the column ${quote(heading)} fills a writeonly item, and cannot be part of a name`);
}
