import * as asn1js from 'asn1js';

/** Identifier octets. `context(0)` is ASN.1's `[0]`. */
export const TAG = {
  boolean: 1,
  integer: 2,
  bits: 3,
  octets: 4,
  oid: 6,
  enumerated: 10,
  utf8: 12,
  sequence: 0x30,
  set: 0x31,
} as const;
export const context = (number: number): number => 0xa0 + number;

/** An ASN.1 value with its exact bytes, which signatures are computed over. Reading it as the wrong type throws. */
export class Asn1 {
  readonly #block: asn1js.BaseBlock;

  private constructor(block: asn1js.BaseBlock) {
    this.#block = block;
  }

  /** Parses BER. Bytes after the value, such as the padding of a PDF's signature, are ignored. */
  static parse(bytes: Uint8Array): Asn1 {
    const { offset, result } = asn1js.fromBER(new Uint8Array(bytes), { parseEmbedded: false, maxNodes: 1_000_000 });
    if (offset < 0) throw new Error('it is not ASN.1');
    return new Asn1(result);
  }

  get bytes(): Buffer {
    const { buffer, byteOffset, byteLength } = this.#block.valueBeforeDecodeView;
    return Buffer.from(buffer, byteOffset, byteLength);
  }

  get tag(): number {
    return this.bytes[0] ?? 0;
  }

  get children(): Asn1[] {
    if (!this.#block.idBlock.isConstructed) throw new Error('a list is missing');
    return (this.#block as asn1js.Constructed).valueBlock.value.map((block) => new Asn1(block));
  }

  /** The child at these positions, one for each level. */
  at(position: number, ...deeper: number[]): Asn1 {
    const child = this.children.at(position);
    if (!child) throw new Error('a field is missing');
    return deeper[0] === undefined ? child : child.at(deeper[0], ...deeper.slice(1));
  }

  find(tag: number): Asn1 | undefined {
    return this.children.find((child) => child.tag === tag);
  }

  /** The content of a primitive value, or of a string that BER has cut into pieces. */
  get content(): Buffer {
    const { idBlock, lenBlock } = this.#block;
    if (idBlock.isConstructed) return Buffer.concat(this.children.map((child) => child.content));
    return this.bytes.subarray(idBlock.blockLength + lenBlock.blockLength);
  }

  get oid(): string {
    if (!(this.#block instanceof asn1js.ObjectIdentifier)) throw new Error('an object identifier is missing');
    return this.#block.getValue();
  }

  get number(): number {
    return this.content.readUIntBE(0, this.content.length);
  }

  get date(): Date {
    const date = this.#block instanceof asn1js.UTCTime ? this.#block.toDate() : undefined;
    if (!date || Number.isNaN(date.getTime())) throw new Error('a time is missing');
    return date;
  }

  get text(): string {
    return this.#block instanceof asn1js.BaseStringBlock ? this.#block.getValue() : `#${this.bytes.toString('hex')}`;
  }
}

/** Removes duplicates, in order. */
export function distinctBytes(all: readonly Uint8Array[]): Uint8Array[] {
  return all.filter((bytes, index) => all.findIndex((other) => Buffer.compare(bytes, other) === 0) === index);
}

/** The members of a DER list, left unparsed: a CRL can have a million, of which one matters. */
export function* membersOf(list: Buffer): Generator<Buffer> {
  const extentAt = (start: number) => {
    const first = list.readUInt8(start + 1);
    const head = first < 0x80 ? 2 : 2 + first - 0x80;
    const end = start + head + (first < 0x80 ? first : list.readUIntBE(start + 2, head - 2));
    if (end > list.length) throw new Error('it is cut short');
    return { head, end };
  };
  const whole = extentAt(0);
  for (let start = whole.head; start < whole.end; ) {
    const { end } = extentAt(start);
    yield list.subarray(start, end);
    start = end;
  }
}

/** One DER value around contents that are already encoded. */
export function encode(tag: number, ...contents: readonly Uint8Array[]): Buffer {
  const content = Buffer.concat(contents);
  const length = [];
  for (let rest = content.length; rest > 0; rest >>>= 8) length.unshift(rest & 0xff);
  const head = content.length < 0x80 ? [tag, content.length] : [tag, 0x80 + length.length, ...length];
  return Buffer.concat([Buffer.from(head), content]);
}

export const sequence = (...contents: readonly Uint8Array[]): Buffer => encode(TAG.sequence, ...contents);
export const octets = (bytes: Uint8Array): Buffer => encode(TAG.octets, bytes);
export const oid = (value: string): Buffer => Buffer.from(new asn1js.ObjectIdentifier({ value }).toBER());
export const integer = (value: number): Buffer => Buffer.from(new asn1js.Integer({ value }).toBER());
export const NULL = encode(5);

/** DER sorts the members of a set by their bytes. */
export function setOf(members: readonly Uint8Array[], tag: number = TAG.set): Buffer {
  return encode(tag, ...members.toSorted(Buffer.compare));
}

/** UTCTime from 1950 to 2049, else GeneralizedTime, as RFC 5652 asks. */
export function time(date: Date): Buffer {
  const digits = `${date.toISOString().slice(0, 19).replace(/\D/g, '')}Z`;
  const year = date.getUTCFullYear();
  return year >= 1950 && year < 2050 ? encode(0x17, Buffer.from(digits.slice(2))) : encode(0x18, Buffer.from(digits));
}
