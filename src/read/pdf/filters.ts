import { LIMITS, pastLimit, sizeText } from '../../base/limits.js';
import { quote } from '../../base/messages.js';
import { inflate, isTooLarge } from '../../platform/deflate.js';
import { badPdf, isCount, isDictionary, nameOf, type PdfValue, type Stream } from './objects.js';
import { fromHexadecimal } from './parser.js';

type Resolve = (value: PdfValue | undefined) => PdfValue;

/** Decodes the streams of one file. Their total size counts towards the limit `unpackedBytes`. */
export class Decoder {
  #room = LIMITS.unpackedBytes;

  decode({ dictionary, encoded }: Stream, resolve: Resolve): Buffer {
    if (dictionary.has('F')) throw badPdf('a stream is kept in another file');
    const listOf = (key: string) => [resolve(dictionary.get(key)) ?? []].flat().map(resolve);
    const parameters = listOf('DecodeParms');
    return listOf('Filter').reduce((data: Buffer, filter, index) => {
      const own = parameters[index];
      const parameter = (key: string, usual: number) => {
        const value = (isDictionary(own) ? resolve(own.get(key)) : null) ?? usual;
        if (!isCount(value) || value === 0) throw badPdf(`a stream has a wrong /${key}`);
        return value;
      };
      const decoded = this.#undo(nameOf(filter) ?? '', data, parameter);
      this.#room -= decoded.length;
      if (this.#room < 0) throw tooLarge();
      return decoded;
    }, encoded);
  }

  #undo(filter: string, data: Buffer, parameter: Parameter): Buffer {
    if (filter === 'FlateDecode') return unpredict(this.#inflate(data), parameter);
    if (filter === 'ASCII85Decode') return fromBase85(data.toString('latin1'));
    if (filter !== 'ASCIIHexDecode') throw badPdf(`formpress lacks the filter ${quote(filter)}`);
    const bytes = fromHexadecimal(data.toString('latin1').split('>', 1)[0] ?? '');
    if (!bytes) throw damaged();
    return bytes;
  }

  #inflate(data: Buffer): Buffer {
    try {
      return data.length === 0 ? data : inflate('zlib', data, Math.max(1, this.#room));
    } catch (error) {
      throw isTooLarge(error) ? tooLarge() : damaged();
    }
  }
}

type Parameter = (key: string, usual: number) => number;

const damaged = () => badPdf('a packed stream is damaged');
const tooLarge = () => pastLimit('unpackedBytes', `the PDF's streams unpack to over ${sizeText(LIMITS.unpackedBytes)}`);

/** Undoes PNG's row filters, with which most cross-reference streams are packed. */
function unpredict(data: Buffer, parameter: Parameter): Buffer {
  const predictor = parameter('Predictor', 1);
  if (predictor === 1) return data;
  if (predictor < 10) throw badPdf(`formpress lacks the predictor ${predictor}`);
  const bits = parameter('Colors', 1) * parameter('BitsPerComponent', 8);
  const [step, width] = [Math.ceil(bits / 8), Math.ceil((bits * parameter('Columns', 1)) / 8)];
  const rows = data.length / (width + 1);
  if (!Number.isInteger(rows)) throw damaged();
  const out = Buffer.alloc(rows * width);
  for (let row = 0, at = 0; row < rows; row++) {
    const type = data[at + row] ?? 0;
    if (type > 4) throw damaged();
    for (let column = 0; column < width; column++, at++) {
      const left = column < step ? 0 : (out[at - step] ?? 0);
      const up = row === 0 ? 0 : (out[at - width] ?? 0);
      const corner = row === 0 || column < step ? 0 : (out[at - width - step] ?? 0);
      const guess =
        type === 4 ? paeth(left, up, corner) : type === 3 ? (left + up) >> 1 : type === 2 ? up : type * left;
      out[at] = (data[at + row + 1] ?? 0) + guess;
    }
  }
  return out;
}

function paeth(left: number, up: number, corner: number): number {
  const distance = (value: number) => Math.abs(left + up - corner - value);
  if (distance(left) <= distance(up) && distance(left) <= distance(corner)) return left;
  return distance(up) <= distance(corner) ? up : corner;
}

function fromBase85(text: string): Buffer {
  const digits = (text.split('~', 1)[0] ?? '').replace(/[\0\t\n\f\r ]+/g, '');
  let zeros = 0;
  for (const digit of digits) if (digit === 'z') zeros++;
  if (zeros * 4 > LIMITS.unpackedBytes) throw tooLarge();
  const out = Buffer.alloc(4 * (zeros + Math.ceil((digits.length - zeros) / 5)));
  let length = 0;
  for (let at = 0; at < digits.length; ) {
    const group = digits[at] === 'z' ? '!!!!!' : digits.slice(at, at + 5);
    at += digits[at] === 'z' ? 1 : 5;
    const value = [...group.padEnd(5, 'u')].reduce((sum, digit) => sum * 85 + digit.charCodeAt(0) - 33, 0);
    if (!/^[!-u]{2,5}$/.test(group) || value >= 2 ** 32) throw damaged();
    out.writeUInt32BE(value, length);
    length += group.length - 1;
  }
  return out.subarray(0, length);
}
