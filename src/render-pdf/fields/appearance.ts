import type { Sheet } from '../../document.js';
import type { Widget } from '../../layout/widgets/index.js';
import type { FontSubset } from '../fonts.js';
import { operatorsOf } from '../groups.js';
import type { Resources } from '../resources.js';
import { real } from '../syntax.js';

/** A widget's appearance stream: its value, drawn exactly as it would be on the sheet. */
export interface Appearance {
  /** Left, bottom, right and top, in points. */
  readonly rectangle: readonly [number, number, number, number];
  readonly operators: string;
  readonly fonts: readonly FontSubset[];
}

const rounded = (points: number): number => Number(real(points));

export function appearanceOf({ look: { box, shown } }: Widget, sheet: Sheet, resources: Resources): Appearance {
  const { transform, window, height } = sheet;
  const { scaleX, scaleY } = transform;
  const across = (x: number) => rounded(transform.left + x * scaleX);
  const up = (y: number) => rounded(height - transform.top - y * scaleY);
  // A tall field may reach past the end of its sheet.
  const [left, bottom] = [across(box.x), up(Math.min(box.y + box.height, window.y + window.height))];
  const rectangle = [left, bottom, across(box.x + box.width), up(Math.max(box.y, window.y))] as const;
  const fonts: FontSubset[] = [];
  const drawn = shown
    .map((drawing) => (drawing.kind === 'link' ? '' : operatorsOf(drawing, resources, fonts)))
    .join('');
  const origin = `${real(across(0) - left)} ${real(up(0) - bottom)}`;
  const operators = drawn && `q ${real(scaleX, 1e6)} 0 0 ${real(-scaleY, 1e6)} ${origin} cm ${drawn}Q`;
  return { rectangle, operators, fonts };
}
