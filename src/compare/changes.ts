import type { ItemDump, SheetDump } from './dump.js';
import type { Change, ChangeKind } from './results.js';
import { describeFollowers, describeLook, describeMove, describeResize, describeSheet } from './wording.js';

/** One item in two layouts. */
interface Pair {
  readonly ref: string;
  readonly before: ItemDump | undefined;
  readonly after: ItemDump | undefined;
  readonly dx: number;
  readonly dy: number;
  readonly dWidth: number;
  readonly dHeight: number;
}

const hasMoved = ({ dx, dy }: Pair): boolean => dx !== 0 || dy !== 0;
const hasResized = ({ dWidth, dHeight }: Pair): boolean => dWidth !== 0 || dHeight !== 0;
const cameOrWent = ({ before, after }: Pair): boolean => !before || !after;
const pageOf = ({ ref }: Pair): string => ref.slice(0, ref.indexOf('.'));

/** Names what changed between two layouts. An item that only followed another is listed under that one. */
export function findChanges(before: readonly SheetDump[], after: readonly SheetDump[]): Change[] {
  const pairs = pairItems(before, after);
  const leaders = new Map<Pair, Pair>();
  const pushers = [...pairs.values()].filter(({ dHeight }) => dHeight !== 0);
  for (const pair of pairs.values()) {
    if (!hasMoved(pair) && !hasResized(pair)) continue;
    const leader = anchorFollowed(pair, pairs) ?? pushers.find((pusher) => madeRoomFor(pair, pusher));
    if (leader) leaders.set(pair, leader);
  }

  const followers = new Map<Pair, Pair[]>();
  for (const pair of [...leaders.keys()]) {
    const cause = causeOf(pair, leaders);
    if (!cause) leaders.delete(pair);
    else if (followers.has(cause)) followers.get(cause)?.push(pair);
    else followers.set(cause, [pair]);
  }

  const changes = [...pairs.values()].flatMap((pair) => changeOf(pair, leaders.has(pair), followers.get(pair) ?? []));
  changes.sort((a, b) => b.followers.length - a.followers.length);
  return [...changes, ...sheetChanges(before, after)];
}

function pairItems(before: readonly SheetDump[], after: readonly SheetDump[]): Map<string, Pair> {
  const [olds, news] = [itemsByRef(before), itemsByRef(after)];
  const pairs = new Map<string, Pair>();
  for (const ref of new Set([...news.keys(), ...olds.keys()])) {
    const [old, now] = [olds.get(ref), news.get(ref)];
    const delta = (edge: 0 | 1 | 2 | 3) => (old && now ? Math.round((now.box[edge] - old.box[edge]) * 100) / 100 : 0);
    pairs.set(ref, { ref, before: old, after: now, dx: delta(0), dy: delta(1), dWidth: delta(2), dHeight: delta(3) });
  }
  return pairs;
}

function itemsByRef(sheets: readonly SheetDump[]): Map<string, ItemDump> {
  const items = new Map<string, ItemDump>();
  // What lies on a continuation sheet repeats a value from a page.
  for (const item of sheets.flatMap((sheet) => (sheet.page ? sheet.items : []))) {
    // The parts of an item that is split between sheets are joined, so that a different split is not reported as a change.
    const first = items.get(item.ref);
    const text = first?.text === item.text ? item.text : [first?.text, item.text].filter(Boolean).join(' ');
    const style = { ...item.style, ...first?.style };
    items.set(item.ref, first ? { ...first, text, label: first.label ?? item.label, style, look: undefined } : item);
  }
  return items;
}

/** The item that this one is placed against, if that changed along the same axis and the placing did not. */
function anchorFollowed(pair: Pair, pairs: ReadonlyMap<string, Pair>): Pair | undefined {
  const { before, after } = pair;
  if (!before || !after) return undefined;
  const anchors = [...(after.anchors ?? []), ...(before.anchors ?? [])].flatMap((ref) => pairs.get(ref) ?? []);
  // Putting an item in, or taking one out, means pointing the next one at another anchor.
  if (before.place !== after.place) return anchors.find(cameOrWent);
  const [ownWidth, ownHeight] = ownResize(pair, true);
  const across = pair.dx !== 0 || pair.dWidth !== ownWidth;
  const down = pair.dy !== 0 || pair.dHeight !== ownHeight;
  if (!across && !down) return undefined;
  return (
    anchors.find(cameOrWent) ??
    anchors.find((anchor) => (across && (anchor.dx || anchor.dWidth)) || (down && (anchor.dy || anchor.dHeight)))
  );
}

/** The change in width and height, leaving out what comes only from being stretched to meet other items. */
function ownResize({ before, after, dWidth, dHeight }: Pair, follows: boolean): [number, number] {
  const place = follows && before?.place === after?.place ? (after?.place ?? '') : '';
  return [/\bexpand[lr]2/i.test(place) ? 0 : dWidth, /\bexpand[tb]2/i.test(place) ? 0 : dHeight];
}

/**
 * Whether an item moved to make room for `pusher`. Items with absolute places have no anchor, but a compute or a
 * person may move them by as much as it grew.
 */
function madeRoomFor(pair: Pair, pusher: Pair): boolean {
  if (!pair.before || !pusher.before || pair.dx !== 0 || pair.dy === 0 || pair.dy !== pusher.dHeight) return false;
  return pageOf(pair) === pageOf(pusher) && pair.before.box[1] >= pusher.before.box[1] + pusher.before.box[3] - 1;
}

function resizedItself(pair: Pair, follows: boolean): boolean {
  return ownResize(pair, follows).some((length) => length !== 0);
}

/** Walks up the leaders to the first that changed by itself. Undefined when they lead in a circle. */
function causeOf(pair: Pair, leaders: ReadonlyMap<Pair, Pair>): Pair | undefined {
  let cause = leaders.get(pair);
  for (let steps = 0; cause && steps <= leaders.size; steps++) {
    const next = leaders.get(cause);
    // A leader that both followed another and grew is itself the cause, unless this item moved exactly as far as it did.
    if (!next || (resizedItself(cause, true) && (pair.dx !== cause.dx || pair.dy !== cause.dy))) return cause;
    cause = next;
  }
  return undefined;
}

function changeOf(pair: Pair, follows: boolean, followers: readonly Pair[]): Change[] {
  const { ref, before, after } = pair;
  const parts: [ChangeKind, string][] = [];
  if (!before) parts.push(['appeared', 'appeared']);
  else if (!after) parts.push(['removed', 'was removed']);
  else {
    if (resizedItself(pair, follows)) parts.push(['resized', describeResize(...ownResize(pair, follows))]);
    if (hasMoved(pair) && !follows) parts.push(['moved', describeMove(pair.dx, pair.dy)]);
    parts.push(...describeLook(before, after, hasResized(pair)));
  }
  if (parts.length === 0) return [];

  const top = (before ?? after)?.box[1] ?? 0;
  const seen = followers.filter((follower) => follower.after?.type !== 'spacer');
  const moved = seen.filter(hasMoved);
  const below = moved.every((follower) => follower.dy !== 0 && (follower.before?.box[1] ?? 0) >= top);
  const own = `${ref} ${parts.map(([, words]) => words).join(', ')}`;
  const description = [own, ...describeFollowers(moved.length, seen.length - moved.length, below)].join('; ');
  const kinds = [...new Set(parts.map(([kind]) => kind))];
  return [{ item: ref, kinds, description, followers: seen.map((follower) => follower.ref) }];
}

function sheetChanges(before: readonly SheetDump[], after: readonly SheetDump[]): Change[] {
  return [...new Set(after.map(({ page }) => page))].filter(Boolean).flatMap((page) => {
    const [old, now] = [before, after].map((sheets) => sheets.find((sheet) => sheet.page === page));
    const parts = old && now ? describeSheet(old, now) : [];
    const description = `page ${page} ${parts.join(', ')}`;
    return parts.length > 0 ? [{ item: page, kinds: ['style'], description, followers: [] }] : [];
  });
}
