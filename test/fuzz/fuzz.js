// `npm test` tries the first quarter of the inputs, `npm run test:external` all, and `npm run fuzz` twenty times as many.
// FUZZ_SEED=N tries others.

import { mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect } from 'vitest';
import { setLimits } from '../../src/base/limits.js';
import { FormError } from '../../src/base/messages.js';
import { seededRandom } from '../../src/evaluate/functions/index.js';
import { sweep } from '../support/sweep.js';

export const SEED = Number(process.env.FUZZ_SEED ?? 1);
export const SCALE = Number(process.env.FUZZ_SCALE ?? (import.meta.env.MODE === 'fuzz' ? 20 : 1));
export const turns = (count) => sweep(count, Math.ceil(count / 4)) * SCALE;

/** For the calling file. Damage often makes a form endless or enormous, and low limits end it sooner, in the same way. */
export function useLowLimits() {
  let before;
  beforeAll(() => {
    before = setLimits({ steps: 200_000, loopTurns: 1000, sheets: 100, tableItems: 5000, imagePixels: 1_000_000 });
  });
  afterAll(() => void setLimits(before));
}

export const BUILT_IN_NAMES = ['__proto__', 'constructor', 'toString', 'hasOwnProperty', 'valueOf', 'prototype'];
export const NUMBERS = '0 1 -1 2 7 0.5 -0.001 255 256 65536 99999 4294967296 -99999999 1e9 1e308 1e999 NaN'.split(' ');
export const TEXTS = [
  ...BUILT_IN_NAMES,
  ...NUMBERS,
  ...[
    '',
    ' ',
    'on',
    'off',
    'global',
    'é',
    'אבג 12',
    'لا',
    '😀',
    'e\u0301\u200d',
    '\u202e',
    '%',
    '$&',
    '#',
    '*',
    '?',
    '.',
  ],
  'x'.repeat(300),
];

/** What JavaScript says when our code has run into something that it did not expect. */
const ACCIDENT =
  /Cannot read propert|is not a function|is not iterable|call stack|Invalid (array|string|typed array) length|\[object \w+\]|native code/;

export class Dice {
  constructor(seed) {
    this.next = seededRandom(String(seed));
  }
  below = (count) => Math.floor(this.next() * count);
  pick = (list) => list[this.below(list.length)];
  some = (most, make) => Array.from({ length: 1 + this.below(most) }, (_, index) => make(index));

  /** Damage that knows nothing of the format. */
  bytes(original) {
    let bytes = Buffer.from(original);
    this.some(3, () => {
      const at = this.below(this.below(3) === 0 ? Math.min(64, bytes.length) : bytes.length);
      const [before, rest, length] = [bytes.subarray(0, at), bytes.subarray(at), 1 + this.below(24)];
      const overwrite = (...values) => [before, Buffer.from(values), rest.subarray(values.length)];
      const changes = [
        () => overwrite(this.below(256)),
        () => overwrite(rest[0] ^ (1 << this.below(8))),
        () => overwrite(this.pick([0, 1, 0x7f, 0x80, 0xff])),
        () => overwrite(...Array(4).fill(this.pick([0, 0x7f, 0xff]))),
        () => [before, rest.subarray(length)],
        () => [before, rest.subarray(0, length), rest],
        () => [before],
      ];
      bytes = Buffer.concat(this.pick(changes)());
    });
    return bytes;
  }

  /** Exchanges words and numbers. Most results still parse, and so reach the later stages. */
  words(original) {
    const tokens = String(original).match(/[\p{L}_]+|[\d.]+|./gsu) ?? [''];
    const places = [...tokens.keys()].filter((at) => /[\p{L}\d]/u.test(tokens[at]));
    this.some(3, () => {
      const at = this.pick(places) ?? 0;
      const [old, other] = [tokens[at], this.pick([this.pick(TEXTS), tokens[this.pick(places)] ?? ''])];
      if (this.below(8) === 0) tokens[this.below(tokens.length)] = this.pick(['', this.pick(tokens)]);
      else if (/\d/.test(old)) tokens[at] = this.pick(NUMBERS);
      else for (const each of places) if (tokens[each] === old) tokens[each] = other;
    });
    return tokens.join('');
  }

  text = (original) => (this.below(5) === 0 ? this.bytes(original) : Buffer.from(this.words(original)));
}

/**
 * Any input must give a result or a message. `make` turns dice into an input, and `use` may assert more about it.
 * The first input of each kind of failure is saved, and the test's failure names the file.
 */
export async function fuzz(runs, make, use) {
  const failures = new Map();
  let accepted = 0;
  // A short run goes on until one input is accepted.
  for (let run = 0; run < (accepted > 0 ? turns(runs) : runs * SCALE); run++) {
    const input = await make(new Dice(SEED * 1_000_003 + run));
    try {
      expectNoAccident(await use(input));
      accepted++;
    } catch (error) {
      if (error instanceof FormError && !ACCIDENT.test(error.message)) continue;
      const kind = `${error.name} ${error.stack.match(/^ +at .*/m)}`;
      if (!failures.has(kind)) failures.set(kind, `run ${run}, ${save(input)}: ${error.stack.slice(0, 700)}`);
    }
  }
  expect([...failures.values()].join('\n\n')).toBe('');
  expect(accepted, 'every input was refused, so little was tried').toBeGreaterThan(0);
  expect(Object.keys(Object.prototype)).toEqual([]);
}

export function expectNoAccident({ messages = [] } = {}) {
  for (const { message } of messages) expect(message).not.toMatch(ACCIDENT);
}

function save(input) {
  const path = join(mkdtempSync(join(tmpdir(), 'formpress-fuzz-')), 'input');
  const content = input.bytes ?? input;
  writeFileSync(path, content instanceof Uint8Array || typeof content === 'string' ? content : JSON.stringify(content));
  return path;
}
