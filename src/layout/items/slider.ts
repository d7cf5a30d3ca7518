import { quote } from '../../base/messages.js';
import type { Box, Drawing } from '../../document.js';
import { mix, WHITE } from '../../form/colors.js';
import { optionText, textOf } from '../../form/options.js';
import type { OptionReader } from './option-reader.js';
import type { ItemStyle } from './style.js';

export interface Scale {
  /** Where the value lies, from 0 at the start to 1 at the end; undefined when it is not on the scale. */
  readonly share: number | undefined;
  readonly steps: number;
}

/** The height of the track in pixels. The value is printed beneath it. */
export const TRACK_HEIGHT = 16;
const THUMB_WIDTH = 8;
const LEAST_TICK_GAP = 4;

export function scaleOf(reader: OptionReader): Scale {
  const number = (name: 'start' | 'end' | 'step', fallback: number): number => {
    const option = reader.given(name);
    const given = option ? Number(textOf(option)) : fallback;
    return Number.isFinite(given) || !option ? given : (reader.reject(option, 'a number') ?? fallback);
  };
  const [start, end, step] = [number('start', 0), number('end', 10), number('step', 1)];
  const value = optionText(reader.item, 'value').trim();
  const share = value === '' ? Number.NaN : Number(value) === start ? 0 : (Number(value) - start) / (end - start);
  const isOnScale = share >= 0 && share <= 1;
  if (value !== '' && !isOnScale) {
    const text = ` holds ${quote(value)}, which is not between ${start} and ${end}; it is printed without a thumb`;
    reader.note('warning', 'bad-setting', text);
  }
  return { share: isOnScale ? share : undefined, steps: Math.abs((end - start) / step) || 1 };
}

/** The box for the value, centred under the thumb as far as the item's width allows. */
export function valueBox({ share = 0.5 }: Scale, box: Box, textWidth: number): Box {
  const width = Math.min(box.width, textWidth);
  const x = THUMB_WIDTH + share * (box.width - 2 * THUMB_WIDTH) - width / 2;
  const left = box.x + Math.round(Math.max(0, Math.min(box.width - width, x)));
  return { x: left, y: box.y + TRACK_HEIGHT, width, height: box.height - TRACK_HEIGHT };
}

/** Draws the track, the thumb and a tick for each step. If the ticks would be too close, only the ends have one. */
export function drawScale({ share, steps }: Scale, box: Box, { color, background }: ItemStyle): Drawing[] {
  const [x, length] = [box.x + THUMB_WIDTH, box.width - 2 * THUMB_WIDTH];
  if (length <= 0) return [];
  const muted = mix(color, background ?? WHITE, 0.5);
  const bar = (at: number, top: number, width: number, height: number, fill = muted): Drawing => ({
    kind: 'rectangle',
    box: { x: Math.round(x + at * length - width / 2), y: box.y + top, width, height },
    fill,
  });
  const count = length / steps >= LEAST_TICK_GAP ? steps : 1;
  return [
    bar(0.5, 7, length, 2),
    ...Array.from({ length: Math.floor(count + 1e-9) + 1 }, (_, tick) => bar(tick / count, 9, 1, 4)),
    ...(share === undefined ? [] : [bar(share, 1, THUMB_WIDTH, TRACK_HEIGHT - 2, color)]),
  ];
}
