import { createHash } from '../../platform/hashes.js';

/** Numbers from 0 up to 1 that depend on the seed alone. `drawn` skips the first so many. */
export function seededRandom(seed: string, drawn = 0): () => number {
  return () => createHash('sha256').update(`${drawn++} ${seed}`).digest().readUIntBE(0, 6) / 2 ** 48;
}
