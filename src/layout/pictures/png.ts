import type { Picture } from '../../document.js';
import { crc32, deflate, inflate } from '../../platform/deflate.js';
import { checkSize, type Pixels } from './pixels.js';

const SIGNATURE = Buffer.from('\x89PNG\r\n\x1a\n', 'latin1');
const RGB = 2;
const RGBA = 6;
const PALETTE = 3;
/** By colour type: the channels, and the bits that each may have. */
const KINDS = new Map([
  [0, { channels: 1, depths: [1, 2, 4, 8, 16] }],
  [RGB, { channels: 3, depths: [8, 16] }],
  [PALETTE, { channels: 1, depths: [1, 2, 4, 8] }],
  [4, { channels: 2, depths: [8] }],
  [RGBA, { channels: 4, depths: [8] }],
]);
/** Chunks that change what the samples mean. */
const REINTERPRETING = new Set(['iCCP', 'eXIf', 'acTL']);
const LAST_FILTER = 4;

export function pictureOfPixels(pixels: Pixels): Picture {
  const { width, height, data } = pixels;
  const channels = isOpaque(pixels) ? 3 : 4;
  const rows = Buffer.alloc((width * channels + 1) * height);
  for (let y = 0, from = 0, to = 0; y < height; y++) {
    to++; // Each row starts with its filter, and 0 is none.
    for (let x = 0; x < width; x++, from += 4) {
      for (let channel = 0; channel < channels; channel++) rows[to++] = data[from + channel] ?? 0;
    }
  }
  const header = Buffer.alloc(13);
  header.writeUInt32BE(width, 0);
  header.writeUInt32BE(height, 4);
  header.set([8, channels === 3 ? RGB : RGBA], 8);
  const chunks = [chunk('IHDR', header), chunk('IDAT', deflate('zlib', rows)), chunk('IEND', Buffer.alloc(0))];
  return { type: 'image/png', bytes: Buffer.concat([SIGNATURE, ...chunks]), width, height };
}

function isOpaque({ data }: Pixels): boolean {
  for (let at = 3; at < data.length; at += 4) if (data[at] !== 255) return false;
  return true;
}

function chunk(type: string, content: Buffer): Buffer {
  const bytes = Buffer.alloc(content.length + 12);
  bytes.writeUInt32BE(content.length);
  bytes.write(type, 4, 'latin1');
  bytes.set(content, 8);
  bytes.writeUInt32BE(crc32(bytes.subarray(4, -4)), bytes.length - 4);
  return bytes;
}

/** The PNG unchanged, if it is valid and of a kind that the back ends accept. Most are, which avoids loading sharp. */
export function usablePng(bytes: Buffer): Picture | undefined {
  if (bytes.toString('latin1', 12, 16) !== 'IHDR') return undefined;
  const width = bytes.readUInt32BE(16);
  const height = bytes.readUInt32BE(20);
  checkSize(width, height);
  const [depth, kind] = [bytes.readUInt8(24), KINDS.get(bytes.readUInt8(25))];
  if (!kind?.depths.includes(depth) || bytes.readUIntBE(26, 3) !== 0) return undefined;
  const packed = imageDataOf(bytes);
  if (!packed) return undefined;
  const stride = Math.ceil((width * kind.channels * depth) / 8) + 1;
  const rows = inflate('zlib', packed, stride * height);
  if (rows.length !== stride * height) return undefined;
  for (let at = 0; at < rows.length; at += stride) if (rows.readUInt8(at) > LAST_FILTER) return undefined;
  return { type: 'image/png', bytes, width, height };
}

function imageDataOf(bytes: Buffer): Buffer | undefined {
  const parts: Buffer[] = [];
  let lacksPalette = bytes[25] === PALETTE;
  for (let at = SIGNATURE.length; at + 12 <= bytes.length; ) {
    const end = at + 8 + bytes.readUInt32BE(at);
    const type = bytes.toString('latin1', at + 4, at + 8);
    if (REINTERPRETING.has(type) || crc32(bytes.subarray(at + 4, end)) !== bytes.readUInt32BE(end)) break;
    if (type === 'PLTE') lacksPalette = false;
    if (type === 'IEND' && !lacksPalette) return Buffer.concat(parts);
    if (type === 'IDAT') parts.push(bytes.subarray(at + 8, end));
    at = end + 4;
  }
  return undefined;
}
