import { BoundedCache } from '../base/cache.js';
import type { TextLine } from '../document.js';
import { BLACK, type Color, channelsOf, mix, WHITE } from '../form/colors.js';

/** What WCAG 2.2 asks of text at level AA. */
const MIN_CONTRAST = 4.5;
const MIN_CONTRAST_LARGE_TEXT = 3;

const luminances = new BoundedCache<Color, number>(1000);

function luminance(color: Color): number {
  return luminances.getOrCreate(color, () => {
    const [red = 0, green = 0, blue = 0] = channelsOf(color).map((channel) => {
      const share = channel / 255;
      return share <= 0.04045 ? share / 12.92 : ((share + 0.055) / 1.055) ** 2.4;
    });
    return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
  });
}

export function contrastOf(one: Color, other: Color): number {
  const ratio = (luminance(one) + 0.05) / (luminance(other) + 0.05);
  return Math.max(ratio, 1 / ratio);
}

/** Large text is 18 points, or 14 in bold. */
export function contrastNeededBy(line: TextLine): number {
  return line.size >= (line.runs[0]?.face.bold ? 18.67 : 24) ? MIN_CONTRAST_LARGE_TEXT : MIN_CONTRAST;
}

/** The colour itself, or the nearest shade of it that can be read on `backdrop`. */
export function readableShade(color: Color, backdrop: Color): Color {
  if (contrastOf(color, backdrop) >= MIN_CONTRAST) return color;
  const goal = contrastOf(BLACK, backdrop) >= contrastOf(WHITE, backdrop) ? BLACK : WHITE;
  for (let share = 0.05; share < 1; share += 0.05) {
    const shade = mix(color, goal, share);
    if (contrastOf(shade, backdrop) >= MIN_CONTRAST) return shade;
  }
  return goal;
}

/** The reflowed view is white. A hue may carry meaning, so it stays; a grey becomes the default text colour. */
export function reflowedColor(color: Color): Color | undefined {
  const channels = channelsOf(color);
  return Math.max(...channels) - Math.min(...channels) < 32 ? undefined : readableShade(color, WHITE);
}
