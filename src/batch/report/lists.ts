/** The report's lists: the first rows of each for the templates, and all rows as data for the page's script. */
import { adviceFor } from '../../account/index.js';
import type { Acceptance } from '../options.js';
import { DECISION_COLUMNS } from './decisions.js';
import type { Groups, List, Listed, Row } from './listing.js';
import type { MarkedImage, SheetPicture } from './pictures.js';
import { number } from './row-text.js';
import { UNKNOWN_FORM } from './summary.js';

const ROWS_IN_A_LIST = 25;
/** Past this number, a list starts with its pictures or its first row alone. */
const MANY_ROWS = 600;

const capitalized = (words: string): string => words.charAt(0).toUpperCase() + words.slice(1);
const lengthOf = ({ open, lookedAt }: List): number => open.length + lookedAt.length;
const sumOf = (kinds: Map<string, List>, count = lengthOf): number =>
  [...kinds.values()].reduce((sum, list) => sum + count(list), 0);

/** Empty until something has been looked at. */
export const stillOpen = (open: number, all: number): string => (open < all ? `${number(open)} still open` : '');

/** With nothing in it that could end its element. */
const jsonOf = (data: unknown): string => JSON.stringify(data).replaceAll('<', '\\u003c');

/** Numbers the texts that it is given, equal ones alike. */
class TextTable extends Map<string, number> {
  placeOf = (text = ''): number => this.get(text) ?? this.set(text, this.size).size - 1;
}

export class Lists {
  readonly #all: { title: string; reason: string | undefined; rows: Row[] }[] = [];
  /** The enlarged sheets, in base64. */
  readonly #sheets = new TextTable();
  #shown = 0;

  /** Without an `order` of the headings, the largest group comes first. */
  viewOf(id: string, section: string, groups: Groups, order?: (a: string, b: string) => number): object[] {
    const sorted = [...groups].sort(([a, ofA], [b, ofB]) => (order ? order(a, b) : sumOf(ofB) - sumOf(ofA)));
    return sorted.map(([heading, kinds], at) => {
      const reason = id === 'review' ? heading : undefined;
      return {
        id: `${id}-${at + 1}`,
        heading: capitalized(heading),
        count: number(sumOf(kinds)),
        stillOpen: stillOpen(
          sumOf(kinds, ({ open }) => open.length),
          sumOf(kinds),
        ),
        advice: reason && adviceView(reason),
        lists: [...kinds]
          .sort(([, a], [, b]) => b.open.length - a.open.length)
          .map(([kind, list], place) => ({
            kind: id === 'passed-over' ? capitalized(kind) : kind,
            // If no file could be read, the kind of form is unknown and gets no heading.
            isBare: kinds.size === 1 && (kind === UNKNOWN_FORM || kind === ''),
            isOpen: id === 'failed' || reason ? place < 3 && list.open.length > 0 : sumOf(kinds) <= ROWS_IN_A_LIST,
            stillOpen: stillOpen(list.open.length, lengthOf(list)),
            ...this.#listOf(
              [section, heading || (id === 'passed-over' && kind)].filter(Boolean).join(': '),
              reason,
              list,
            ),
          })),
      };
    });
  }

  #listOf(title: string, reason: string | undefined, { open, lookedAt }: List): object {
    const rows = open.concat(lookedAt);
    const pictured = rows.findLastIndex(({ picture }) => picture) + 1;
    const shown = Math.min(rows.length, Math.max(pictured, this.#shown < MANY_ROWS ? ROWS_IN_A_LIST : 1));
    this.#shown += shown;
    const views = rows.slice(0, shown).map(({ record, text, more, look, picture }, place) => {
      const [summary, ...folded] = more?.split('\n') ?? [];
      const { name, link, facts } = record;
      const looked = look && lookedAtWords(look);
      return {
        place,
        name,
        link,
        facts,
        text,
        summary,
        more: folded.join('\n'),
        looked,
        picture: this.#viewOf(picture),
      };
    });
    return {
      index: this.#all.push({ title, reason, rows }) - 1,
      count: number(rows.length),
      cards: views.slice(0, pictured),
      rows: views.slice(pictured),
      rest: rows.length > shown && number(rows.length - shown),
    };
  }

  #viewOf(picture: SheetPicture | undefined): object | undefined {
    if (!picture) return undefined;
    const { sheet, page, item, isElsewhere, whole, large, closeUp } = picture;
    const place = sheet === undefined ? `${page}, a page that is not printed` : `Sheet ${sheet}`;
    return {
      place: isElsewhere ? `${place}. Nothing is marked, as the items named are on a page that is not printed.` : place,
      whole: imageView(whole, item ? `${place}, with ${item} marked` : place),
      large: this.#sheets.placeOf(Buffer.from(large).toString('base64')),
      closeUp: closeUp && imageView(closeUp, `A close-up of ${item}`),
    };
  }

  /** data.js in the templates says what this holds. */
  dataJson(records: readonly Listed[]): string {
    const texts = new TextTable();
    const { placeOf } = texts;
    const looks: unknown[] = [];
    const lists = this.#all.map(({ title, reason, rows }) => {
      for (const { record, look } of rows) if (look) looks.push([record.number, reason, look]);
      return {
        title,
        reason,
        rows: rows.map(({ record, text, more }) => [record.number, placeOf(text), placeOf(more)]),
      };
    });
    const table = records.map(({ name, link, facts, digest, kind, outcome, reasons }) => [
      ...[name, link, facts, digest],
      ...[kind, outcome, reasons.join('; ')].map((text) => placeOf(text)),
    ]);
    return jsonOf({ columns: DECISION_COLUMNS, texts: [...texts.keys()], records: table, lists, looks });
  }

  sheetsJson(): string {
    return jsonOf([...this.#sheets.keys()]);
  }
}

/** The flags in the cure are set apart, so that no line breaks within one. */
function adviceView(reason: string): object {
  const advice = adviceFor(reason);
  return { ...advice, cure: advice.cure.split(/(--[a-z-]+)/).map((text, at) => ({ text, isFlag: at % 2 === 1 })) };
}

function lookedAtWords({ by, at, note }: Acceptance): string {
  return `Looked at by ${by}${at && `, ${at.replace(/T.*/, '')}`}${note && `: ${note}`}`;
}

function imageView({ webp, width, height, marks }: MarkedImage, alt: string): object {
  const percent = (fraction: number) => `${(fraction * 100).toFixed(2)}%`;
  return {
    alt,
    width,
    height,
    base64: Buffer.from(webp).toString('base64'),
    marks: marks.map(
      (mark) =>
        `left:${percent(mark.x)};top:${percent(mark.y)};width:${percent(mark.width)};height:${percent(mark.height)}`,
    ),
  };
}
