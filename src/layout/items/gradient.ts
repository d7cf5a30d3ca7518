import type { Box, Drawing } from '../../document.js';
import { type Color, mix, WHITE } from '../../form/colors.js';
import type { OptionReader } from './option-reader.js';

/** A background that changes from top to bottom, between its own colour and the item's `bgcolor`. */
export interface Gradient {
  readonly type: 'linear' | 'center' | 'split';
  readonly color: Color;
  /** From 1 to 9: how quickly the gradient's colour fades into the background. 5 is linear. */
  readonly rate: number;
}

const RATES = ['1', '2', '3', '4', '5', '6', '7', '8', '9'];
const MOST_BANDS = 48;

export function gradientOf(reader: OptionReader): Gradient | undefined {
  const parts = reader.parts('gradient');
  const type = parts?.keyword('type', ['linear', 'center', 'split', 'none']);
  if (!parts || !type || type === 'none') return undefined;
  return { type, color: parts.ink('color') ?? WHITE, rate: Number(parts.keyword('rate', RATES) ?? 5) };
}

/** The colour at a share of the way from top to bottom. */
export function gradientColor({ type, color, rate }: Gradient, background: Color, share: number): Color {
  const fromMiddle = Math.abs(2 * share - 1);
  const distance = type === 'linear' ? share : type === 'center' ? fromMiddle : 1 - fromMiddle;
  // The two colours are mixed equally at a distance of 1 - rate / 10.
  return mix(color, background, distance ** (Math.log(0.5) / Math.log(1 - rate / 10)));
}

/** Draws a gradient as bands of flat colour. The bands overlap, so that no seams show. */
export function drawGradient(box: Box, gradient: Gradient, background: Color): Drawing[] {
  const count = Math.min(MOST_BANDS, Math.floor(box.height));
  return Array.from({ length: count }, (_, band) => ({
    kind: 'rectangle',
    box: { ...box, height: Math.round((box.height * (count - band)) / count) },
    fill: gradientColor(gradient, background, 1 - band / Math.max(1, count - 1)),
  }));
}
