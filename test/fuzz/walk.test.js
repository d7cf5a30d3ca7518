import { deflateRawSync, gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { Walk } from '../../src/find/index.js';
import { unpack } from '../../src/read/index.js';
import { SOUND } from '../support/archive.js';
import { zip } from '../support/batch.js';
import { ufdl } from '../support/forms.js';
import { fuzz, useLowLimits } from './fuzz.js';

useLowLimits();

test('a damaged ZIP file gives files or failures, and no path that leads upwards', () => {
  const inner = zip({ '../a': gzipSync(SOUND), 'b.ufdl': ufdl('#include "c"').bytes, c: '' });
  const sound = zip({ '/../in.zip': inner, 'd\\..\\..\\e': deflateRawSync(SOUND), f: 'Hello' });
  return fuzz(
    80,
    (dice) => dice.bytes(sound),
    async (bytes) => {
      const files = [];
      for await (const file of new Walk([{ name: 'a.zip', bytes }]).files()) files.push(file);
      expect(files).not.toEqual([]);
      expect(files.filter(({ path }) => /^\/|\\|(^|\/)\.\.(\/|$)/.test(path))).toEqual([]);
      return { messages: files.flatMap(({ fault }) => fault?.messages ?? []) };
    },
  );
});

test('a damaged deflate stream unpacks or is refused', () =>
  fuzz(
    80,
    (dice) => dice.bytes(deflateRawSync(SOUND)),
    async (bytes) => void unpack(bytes, 'form'),
  ));
