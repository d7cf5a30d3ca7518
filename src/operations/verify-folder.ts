import { withLimits } from '../base/limits.js';
import type { Message } from '../base/messages.js';
import type { VerifyFolderOptions, VerifyFolderResult } from '../batch/fixity/index.js';
import { type AreListed, unknownOptions } from './option-names.js';

true satisfies AreListed<VerifyFolderOptions>;

/** Checks a bag or an output folder of `batch` for missing, changed and unknown files. Damage is a result, not an exception. */
export async function verifyFolder(
  folder: string,
  options: VerifyFolderOptions = {},
): Promise<VerifyFolderResult & { messages: Message[] }> {
  const { checkFolder } = await import('../batch/fixity/index.js');
  const result = await withLimits(options.limits, () => checkFolder(folder, options));
  return { ...result, messages: unknownOptions({ ...options, signal: undefined }) };
}
