import { createHash } from '../../platform/hashes.js';

/** A deterministic sequence of numbers in [0, 1). `drawn` is how many to skip. */
export function seededRandom(seed: string, drawn = 0): () => number {
  return () => createHash('sha256').update(`${drawn++} ${seed}`).digest().readUIntBE(0, 6) / 2 ** 48;
}
