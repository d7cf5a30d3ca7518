import { type PdfValue, type Stream, storedStream, verbatim } from './syntax.js';

const [GREY, RGB, PALETTE] = [0, 2, 3];

/**
 * Embeds a PNG's compressed data without decoding it, since PDF supports PNG's filters. Undefined for what PDF cannot
 * take directly: interlacing, an alpha channel, or transparency beyond one range of palette entries.
 */
export function storedPng(bytes: Buffer): Stream | undefined {
  const [depth = 0, colorType, , , interlaced] = bytes.subarray(24, 29);
  if (interlaced || (colorType !== GREY && colorType !== RGB && colorType !== PALETTE)) return undefined;
  const chunks: Record<string, Buffer[]> = { IDAT: [], PLTE: [], tRNS: [] };
  for (let at = 8; at + 12 <= bytes.length; at += 12 + bytes.readUInt32BE(at)) {
    const type = bytes.toString('latin1', at + 4, at + 8);
    chunks[type]?.push(bytes.subarray(at + 8, at + 8 + bytes.readUInt32BE(at)));
  }
  const { IDAT: data = [], PLTE: [palette] = [], tRNS: [opacities] = [] } = chunks;
  const mask = !opacities ? [] : colorType === PALETTE ? paletteMask(opacities.subarray(0, 2 ** depth)) : undefined;
  if (!mask) return undefined;

  const width = bytes.readUInt32BE(16);
  return storedStream(Buffer.concat(data), {
    Type: 'XObject',
    Subtype: 'Image',
    Width: width,
    Height: bytes.readUInt32BE(20),
    ColorSpace: colorType === PALETTE ? indexed(palette, depth) : colorType === RGB ? 'DeviceRGB' : 'DeviceGray',
    BitsPerComponent: depth,
    Mask: mask.length > 0 ? mask : undefined,
    Filter: 'FlateDecode',
    DecodeParms: { Predictor: 15, Colors: colorType === RGB ? 3 : 1, BitsPerComponent: depth, Columns: width },
  });
}

/** An indexed colour space. Entries past the end of the palette are black, as in a browser. */
function indexed(palette: Buffer | undefined, depth: number): PdfValue {
  const colors = Buffer.alloc(3 * 2 ** depth);
  palette?.copy(colors);
  return ['Indexed', 'DeviceRGB', 2 ** depth - 1, verbatim(`<${colors.toString('hex')}>`)];
}

/** The range of fully transparent palette entries: empty if there is none, undefined if it is not a single range. */
function paletteMask(opacities: Buffer): number[] | undefined {
  const first = opacities.findIndex((opacity) => opacity < 255);
  if (first === -1) return [];
  const last = opacities.findLastIndex((opacity) => opacity < 255);
  return opacities.subarray(first, last + 1).some(Boolean) ? undefined : [first, last];
}
