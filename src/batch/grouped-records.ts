import { attempt, orFault } from '../base/attempt.js';
import { FormError, fatal, quote, Report } from '../base/messages.js';
import type { Input } from '../captions/index.js';
import type { Targets } from '../fill/index.js';
import type { Row } from '../fill/rows/index.js';
import type { Columns } from './columns.js';
import { GroupPlacer, type Member, placeOf } from './groups.js';
import { contentOf, identityOf, identityOfText, type PendingRecord } from './source.js';
import { fromPairs, type Pairs, toPairs } from './values.js';

export interface Grouping {
  /** The heading of the column that tells the groups apart, and its cell in a row. */
  readonly heading: string;
  keyOf(row: Row): string;
  readonly columns: Columns;
  /** Applies the map to a row's values. */
  mapped(values: Pairs): Pairs;
  readonly inputs: readonly Input[];
  readonly targets: Targets;
  /** The items that `set` fills. */
  readonly fixed: readonly string[];
  /** The name of a group's first copy. `rows` are all of the group's. */
  nameOf(number: number, rows: readonly Row[]): string;
  readonly isMerged: boolean;
  /** A group's copies go into one file. */
  readonly joinsCopies: boolean;
  readonly needsGrid: boolean;
  readonly dataName: string;
  readonly formName: string;
}

/** A record for each group, or for each copy of the form that it takes. Groups come in the order of their first rows. */
export function groupedRecords(rows: readonly Row[], grouping: Grouping): PendingRecord[] {
  if (rows.length === 0) return [];
  const { columns, targets, fixed, isMerged } = grouping;
  // A row without a readable group value becomes a group of its own, keyed by its index.
  const groups = new Map<string | number, Member[]>();
  for (const [at, row] of rows.entries()) {
    const { key = at, ...member } = memberOf(row, at + 1, grouping);
    if (!groups.get(key)?.push(member)) groups.set(key, [member]);
  }
  const names = columns.map?.map(({ item }) => item) ?? new Set(rows.flatMap((row) => columns.namesIn(row)));
  const texts = columns.map?.filter(({ source }) => source === 'group') ?? [];
  const placer = new GroupPlacer(grouping.inputs, targets, { names, fixed, texts, needsGrid: grouping.needsGrid });
  const setsSecret = fixed.some((name) => targets.find(name).isSecret);
  const isPublic = (name: string) => attempt(() => targets.find(name).isSecret) === false;

  return [...groups].flatMap(([key, all], index) => {
    const ownRows = all.map(({ row }) => row);
    const name = orFault(() => grouping.nameOf(index + 1, ownRows));
    const stem = typeof name === 'string' ? name : `${grouping.formName} ${index + 1}`;
    const copies = typeof key === 'string' ? placer.place(key, all) : all.map((own) => ({ ...own, members: [own] }));
    const hasSecrets = setsSecret || all.some((member) => member.hasSecrets);
    const records = copies.map(({ members, values }, at): PendingRecord => {
      const work = values instanceof FormError ? values : name instanceof FormError ? name : fromPairs(values);
      const group = { copy: at + 1, copies: copies.length, rows: members.map(({ number }) => number) };
      return {
        input: grouping.dataName,
        line: members[0]?.row.line,
        name: at === 0 ? stem : isMerged ? `${stem} (${at + 1}/${copies.length})` : `${stem}-copy-${at + 1}`,
        messages: members.flatMap((member) =>
          member.messages.map((each) => ({ ...each, message: `${placeOf(member)}: ${each.message}` })),
        ),
        work,
        content: hasSecrets || work instanceof FormError ? undefined : contentOf(work),
        identity: work instanceof FormError ? undefined : identityOf(work, hasSecrets ? isPublic : undefined),
        group: typeof key === 'string' ? { value: key, ...group } : undefined,
      };
    });
    return grouping.joinsCopies ? joined(records) : records;
  });
}

/** The copies of one group as one record. */
function joined(copies: readonly PendingRecord[]): PendingRecord {
  const first = copies[0] as PendingRecord;
  if (!first.group) return first;
  const works = copies.flatMap(({ work }) => (work instanceof FormError ? [] : work));
  const last = works.pop();
  return {
    ...first,
    messages: copies.flatMap(({ messages }) => messages),
    work: last && works.length > 0 ? { ...last, earlierCopies: works } : first.work,
    content: first.content && copies.map(({ content }) => content).join('\n'),
    identity: identityOfText(copies.map(({ identity }) => identity).join()),
    group: { value: first.group.value, copies: copies.length, rows: copies.flatMap(({ group }) => group?.rows ?? []) },
  };
}

function memberOf(
  row: Row,
  number: number,
  { heading, keyOf, columns, mapped }: Grouping,
): Member & { key: string | undefined } {
  const own = new Report();
  let key: string | undefined;
  let hasSecrets = false;
  let cells: Pairs = [];
  const values = orFault(() => {
    if (row.fault && row.cells.length === 0) throw row.fault;
    key = keyOf(row).normalize().trim() || undefined;
    if (key === undefined) {
      const message = `the row belongs to no group, as its ${quote(heading)} is empty`;
      throw fatal('bad-row', message, { hint: 'repeat the value on every row of a group' });
    }
    const read = columns.read(row, own);
    hasSecrets = read.hasSecrets;
    cells = toPairs(read);
    return mapped(cells);
  });
  return { row, number, values, cells, hasSecrets, messages: own.messages, key };
}
