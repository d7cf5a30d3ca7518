import { quote } from '../base/messages.js';
import type { ItemDump, SheetDump } from './dump.js';
import { type ChangeKind, counted } from './results.js';

/** Points to a form pixel, when a page is printed at its own size. */
const FULL_SCALE = 0.6;
const px = (length: number): string => `${Math.abs(length)} px`;

export function describeMove(dx: number, dy: number): string {
  const ways = [dx && `${px(dx)} ${dx > 0 ? 'right' : 'left'}`, dy && `${px(dy)} ${dy > 0 ? 'down' : 'up'}`];
  return `moved ${ways.filter(Boolean).join(' and ')}`;
}

export function describeResize(dWidth: number, dHeight: number): string {
  const height = dHeight && `${dHeight > 0 ? 'grew' : 'shrank'} by ${px(dHeight)}`;
  const width = dWidth && `${dWidth > 0 ? 'widened' : 'narrowed'} by ${px(dWidth)}`;
  return [height, width].filter(Boolean).join(' and ');
}

export function describeFollowers(moved: number, stretched: number, below: boolean): string[] {
  return [
    ...(moved ? [`${counted(moved, 'item')} ${below ? 'below it moved' : 'moved with it'}`] : []),
    ...(stretched ? [`${counted(stretched, 'item')} changed size with it`] : []),
  ];
}

export function describeLook(before: ItemDump, after: ItemDump, resized: boolean): [ChangeKind, string][] {
  const parts: [ChangeKind, string][] = [];
  if (before.type !== after.type) return [['style', `changed from a ${before.type} to a ${after.type}`]];
  for (const key of ['text', 'label'] as const) {
    const [old = '', now = ''] = [before[key], after[key]];
    if (old.replace(/\s/g, ' ') !== now.replace(/\s/g, ' '))
      parts.push(['text', `changed ${key} ${describeEdit(old, now)}`]);
  }
  const retyped = parts.length > 0;
  for (const key of Object.keys({ ...before.style, ...after.style })) {
    const [old, now] = [before.style?.[key], after.style?.[key]];
    // Empty text has no font or colour, and a mark that is off has no fill.
    if (old === now || (retyped && !(old && now))) continue;
    const change = key === 'image' ? '' : ` from ${old ?? 'none'} to ${now ?? 'none'}`;
    parts.push(['style', `changed ${key}${change}`]);
  }
  const redrawn = before.look && after.look && before.look !== after.look;
  if (parts.length === 0 && !resized && redrawn) parts.push(['style', 'is drawn differently']);
  return parts;
}

/** Quotes both texts; of long ones, only the part where they begin to differ. */
function describeEdit(old: string, now: string): string {
  let shared = 0;
  while (shared < old.length && old[shared] === now[shared]) shared++;
  const from = shared > 40 ? Math.max(old.lastIndexOf(' ', shared - 10) + 1, shared - 30) : 0;
  const excerpt = (text: string) => quote(from > 0 ? `…${text.slice(from)}` : text);
  return `from ${excerpt(old)} to ${excerpt(now)}`;
}

export function describeSheet(before: SheetDump, after: SheetDump): string[] {
  const [old, now] = [before, after].map(({ transform }) => `${+((transform[0] / FULL_SCALE) * 100).toFixed(2)}%`);
  const parts = old === now ? [] : [`is printed at ${now} instead of ${old}`];
  if (old === now && before.transform.join() !== after.transform.join()) parts.push('lies elsewhere on its sheet');
  if (before.background !== after.background) {
    parts.push(`changed background from ${before.background} to ${after.background}`);
  }
  return parts;
}
