/** The report as one HTML page. Only the first rows of a list are markup; the rest are data, which its script shows. */
import { hash } from 'node:crypto';
import handlebars from 'handlebars';
import { byPriority } from '../../account/index.js';
import { nodeHost, packageVersion, readAssetText } from '../../platform/host.js';
import type { Listing } from './listing.js';
import { Lists, stillOpen } from './lists.js';
import { number } from './row-text.js';

export interface Heading {
  /** What was given to the batch. */
  readonly inputs: readonly string[];
  readonly time: number;
  /** The address of the manifest. */
  readonly manifest: string;
}

const KINDS_SHOWN = 8;
const SIGNATURE_ORDER = ['invalid', 'expired', 'unverifiable', 'valid'];
/** Modules, each after those that it imports. They are joined into one script, so no two may declare the same name. */
const SCRIPTS = ['data.js', 'decisions.js', 'lists.js', 'search.js', 'sheets.js'];

export function pageOf(listing: Listing, { inputs, time, manifest }: Heading): string {
  const { summary, options } = listing;
  const lists = new Lists();
  const [failed, passedOver] = [summary.failed.total, summary.passedOver.total];
  const converted = summary.complete + summary.review;
  const bySignature = (a: string, b: string) => SIGNATURE_ORDER.indexOf(a) - SIGNATURE_ORDER.indexOf(b);
  const open = stillOpen(summary.review - summary.accepted, summary.review);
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
    {
      id: 'unsearchable',
      title: 'Wording that cannot be searched',
      count: summary.unsearchable,
      groups: listing.unsearchable,
    },
    { id: 'duplicates', title: 'Duplicates', count: summary.duplicates, groups: listing.duplicates },
    { id: 'passed-over', title: 'Passed over', count: passedOver, groups: listing.passedOver },
    { id: 'complete', title: 'Complete', count: summary.complete, groups: listing.complete },
  ]
    .filter(({ count }) => count > 0)
    .map(({ id, title, count, groups, order }) => ({
      id,
      title,
      is: { [id]: true },
      count: number(count),
      stillOpen: id === 'review' ? open : '',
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
    stillOpen: id === 'review' ? open : '',
    isLink: sections.some((section) => section.id === id),
  });
  const asset = (name: string) => readAssetText(nodeHost, `./templates/batch-report/${name}`);
  const script = `'use strict';\n${SCRIPTS.map(asset)
    .join('')
    .replace(/^import .*\r?\n|^export /gm, '')}`;
  const engine = handlebars.create();
  engine.registerPartial(
    Object.fromEntries(['list', 'row', 'image', 'kinds'].map((name) => [name, asset(`${name}.hbs`)])),
  );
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
    data: lists.dataJson(listing.records),
    sheets: lists.sheetsJson(),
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
