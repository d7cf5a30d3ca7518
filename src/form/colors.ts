import { X11_COLORS } from './color-names.js';

/** `#rrggbb` in lower case. */
export type Color = `#${string}`;

export const BLACK: Color = '#000000';
export const WHITE: Color = '#ffffff';

/** Reads an X11 name, `r,g,b`, `#rgb`, `#rrggbb` or `#aarrggbb`. Undefined when the text is not a colour. */
export function parseColor(text: string): Color | 'transparent' | undefined {
  const name = text.toLowerCase().replace(/\s/g, '').replace('grey', 'gray');
  if (name === 'transparent') return name;
  if (/^#[0-9a-f]{6}$/.test(name)) return name as Color;
  if (/^#[0-9a-f]{8}$/.test(name)) {
    // A partly transparent colour becomes what it looks like on white paper.
    const opacity = Number.parseInt(name.slice(1, 3), 16) / 255;
    return opacity === 0 ? 'transparent' : mix(WHITE, `#${name.slice(3)}`, opacity);
  }
  if (/^#[0-9a-f]{3}$/.test(name)) return name.replace(/\w/g, '$&$&') as Color;
  if (/^\d+,\d+,\d+$/.test(name)) {
    const channels = name.split(',').map(Number);
    return channels.every((channel) => channel <= 255) ? fromChannels(channels) : undefined;
  }
  const hex = X11_COLORS.get(name);
  return hex === undefined ? undefined : `#${hex}`;
}

/** Red, green and blue, each from 0 to 255. */
export function channelsOf(color: Color): number[] {
  return [1, 3, 5].map((at) => Number.parseInt(color.slice(at, at + 2), 16));
}

/** The colour that lies `share` of the way from `from` to `to`. */
export function mix(from: Color, to: Color, share: number): Color {
  const target = channelsOf(to);
  return fromChannels(channelsOf(from).map((value, at) => Math.round(value + ((target[at] ?? 0) - value) * share)));
}

function fromChannels(channels: readonly number[]): Color {
  return `#${channels.map((channel) => channel.toString(16).padStart(2, '0')).join('')}`;
}
