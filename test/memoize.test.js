import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { memoize } from '../src/base/memoize.js';

test('computes once for each object, and again for an equal one', () => {
  const compute = vi.fn(({ size }) => [size]);
  const sizeOf = memoize(compute);
  const key = { size: 1 };
  expect(sizeOf(key)).toBe(sizeOf(key));
  expect(sizeOf({ size: 1 })).not.toBe(sizeOf(key));
  expect(compute).toHaveBeenCalledTimes(2);
});

test('keeps undefined like any other result', () => {
  const compute = vi.fn(() => undefined);
  const find = memoize(compute);
  const key = {};
  expect([find(key), find(key)]).toEqual([undefined, undefined]);
  expect(compute).toHaveBeenCalledTimes(1);
});

test('keeps nothing of a call that throws, and passes further arguments to the call that computes', () => {
  const run = memoize((_key, work) => work());
  const key = {};
  expect(() => run(key, () => JSON.parse('{'))).toThrow(SyntaxError);
  expect(run(key, () => 'first')).toBe('first');
  expect(run(key, () => 'second')).toBe('first');
});

test('no module keeps a weak collection of its own', () => {
  const source = new URL('../src/', import.meta.url);
  const files = readdirSync(source, { recursive: true }).filter((file) => file.endsWith('.ts'));
  // A field of an instance is that object's own state, and ends with it.
  const keepsOne = (file) =>
    /^(?! +(readonly |this\.)?#).*\bnew Weak(Map|Set)\b/m.test(readFileSync(new URL(file, source), 'utf8'));
  expect(files.filter(keepsOne)).toEqual([join('base', 'memoize.ts')]);
});
