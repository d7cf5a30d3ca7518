/** The report as one HTML page. Only the first rows of a list are markup; the rest are data, which its script shows. */
import { hash } from 'node:crypto';
import handlebars from 'handlebars';
import { byPriority } from '../../account/index.js';
import { nodeHost, packageVersion, readAssetText } from '../../platform/host.js';
import type { Groups, Listing, Row } from './listing.js';
import type { MarkedImage, SheetPicture } from './pictures.js';
import { UNKNOWN_FORM } from './summary.js';

export interface Heading {
  /** What was given to the batch. */
  readonly inputs: readonly string[];
  readonly time: number;
  /** The address of the manifest. */
  readonly manifest: string;
}

const ROWS_IN_A_LIST = 25;
/** Past this number, a list starts with its pictures or its first row alone. */
const MANY_ROWS = 2000;
const KINDS_SHOWN = 8;
const SIGNATURE_ORDER = ['invalid', 'expired', 'unverifiable', 'valid'];

const number = (count: number): string => count.toLocaleString('en-US');
const capitalized = (words: string): string => words.charAt(0).toUpperCase() + words.slice(1);
const sizeOf = (kinds: Map<string, Row[]>): number => [...kinds.values()].reduce((sum, rows) => sum + rows.length, 0);

export function pageOf(listing: Listing, { inputs, time, manifest }: Heading): string {
  const { summary, options } = listing;
  const lists = new Lists();
  const [failed, passedOver] = [summary.failed.total, summary.passedOver.total];
  const converted = summary.complete + summary.review;
  const bySignature = (a: string, b: string) => SIGNATURE_ORDER.indexOf(a) - SIGNATURE_ORDER.indexOf(b);
  const sections = [
    { id: 'failed', title: 'Failed', count: failed, groups: listing.failed },
    { id: 'review', title: 'To review', count: summary.review, groups: listing.review, order: byPriority },
    {
      id: 'signatures',
      title: 'Signatures',
      count: summary.signatures.total,
      groups: listing.signatures,
      order: bySignature,
    },
    { id: 'enclosures', title: 'Forms with enclosures', count: summary.withEnclosures, groups: listing.enclosures },
    { id: 'passed-over', title: 'Passed over', count: passedOver, groups: listing.passedOver },
  ]
    .filter(({ count }) => count > 0)
    .map(({ id, title, count, groups, order }) => ({
      id,
      title,
      is: { [id]: true },
      count: number(count),
      groups: lists.viewOf(id, title, groups, order),
    }));

  const hasRows = options.data !== undefined;
  const kinds = hasRows ? [] : kindsOf(listing);
  const all = converted + failed + passedOver;
  const tile = (id: string, label: string, count: number) => ({
    id,
    label,
    count: number(count),
    share: count,
    isLink: sections.some((section) => section.id === id),
  });
  const asset = (name: string) => readAssetText(nodeHost, `./templates/batch-report/${name}`);
  const script = asset('lists.js');
  const engine = handlebars.create();
  engine.registerPartial({ list: asset('list.hbs'), image: asset('image.hbs'), kinds: asset('kinds.hbs') });
  return engine.compile(asset('report.hbs'), { preventIndent: true })({
    subject:
      inputs.length > 3 ? `${inputs.slice(0, 3).join(', ')} and ${number(inputs.length - 3)} more` : inputs.join(', '),
    total: `${number(all)} ${hasRows ? 'record' : 'file'}${all === 1 ? '' : 's'}`,
    converted: `${number(converted)} ${hasRows ? 'printed' : 'converted'}`,
    isClean: failed + summary.review === 0,
    time: `${new Date(time).toISOString().slice(0, 16).replace('T', ' ')} UTC`,
    version: packageVersion(),
    manifest,
    tiles: [
      tile('complete', 'complete', summary.complete),
      tile('review', 'to review', summary.review),
      tile('failed', 'failed', failed),
      ...(hasRows ? [] : [tile('passed-over', 'passed over', passedOver)]),
    ],
    kinds: kinds.slice(0, KINDS_SHOWN),
    moreKinds: kinds.slice(KINDS_SHOWN),
    sections,
    style: asset('report.css'),
    script,
    scriptHash: `sha256-${hash('sha256', script, 'base64')}`,
    data: lists.json(),
  });
}

function kindsOf({ kinds }: Listing): object[] {
  const totalOf = (counts: object) => Object.values(counts).reduce((sum, count) => sum + count, 0);
  return [...kinds]
    .sort(([, a], [, b]) => totalOf(b) - totalOf(a))
    .map(([name, { complete, review, failed }]) => ({
      name,
      counts: [complete, review, failed].map((count) => ({ count: number(count), isZero: count === 0 })),
    }));
}

class Lists {
  readonly #all: { title: string; rows: Row[] }[] = [];
  #shown = 0;

  /** Without an `order` of the headings, the largest group comes first. */
  viewOf(id: string, section: string, groups: Groups, order?: (a: string, b: string) => number): object[] {
    const sorted = [...groups].sort(([a, ofA], [b, ofB]) => (order ? order(a, b) : sizeOf(ofB) - sizeOf(ofA)));
    return sorted.map(([heading, kinds], at) => ({
      id: `${id}-${at + 1}`,
      heading: capitalized(heading),
      count: number(sizeOf(kinds)),
      lists: [...kinds]
        .sort(([, a], [, b]) => b.length - a.length)
        .map(([kind, rows], place) => ({
          kind: id === 'passed-over' ? capitalized(kind) : kind,
          // If no file could be read, the kind of form is unknown and gets no heading.
          isBare: kinds.size === 1 && (kind === UNKNOWN_FORM || kind === ''),
          isOpen: id === 'failed' || id === 'review' ? place < 3 : sizeOf(kinds) <= ROWS_IN_A_LIST,
          ...this.#listOf([section, heading, kind].filter(Boolean).join(' › '), rows),
        })),
    }));
  }

  #listOf(title: string, rows: Row[]): object {
    const pictured = rows.findLastIndex(({ picture }) => picture) + 1;
    const shown = Math.min(rows.length, Math.max(pictured, this.#shown < MANY_ROWS ? ROWS_IN_A_LIST : 1));
    this.#shown += shown;
    return {
      index: this.#all.push({ title, rows }) - 1,
      count: number(rows.length),
      cards: rows
        .slice(0, pictured)
        .map((row) => ({ ...row, lines: row.text.split('\n'), picture: row.picture && pictureView(row.picture) })),
      rows: rows.slice(pictured, shown),
      shown,
      rest: rows.length > shown && number(rows.length - shown),
    };
  }

  /** `{ texts, lists: [{ title, rows: [[name, link, the text's place]] }] }`, with nothing that could end its element. */
  json(): string {
    const texts = new Map<string, number>();
    const placeOf = (text: string) => texts.get(text) ?? texts.set(text, texts.size).size - 1;
    const lists = this.#all.map(({ title, rows }) => ({
      title,
      rows: rows.map(({ name, link, text }) => [name, link, placeOf(text)]),
    }));
    return JSON.stringify({ texts: [...texts.keys()], lists }).replaceAll('<', '\\u003c');
  }
}

function pictureView({ sheet, page, item, whole, closeUp }: SheetPicture): object {
  const place = sheet === undefined ? `${page}, a page that is not printed` : `Sheet ${sheet}`;
  return {
    place,
    whole: imageView(whole, item ? `${place}, with ${item} marked` : place),
    closeUp: closeUp && imageView(closeUp, `A close-up of ${item}`),
  };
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
