import { packageVersion } from '../platform/host.js';
import type { SheetResult } from './results.js';
import type { ComparedSheet } from './sheets.js';

/** Raise it with any change that moves the pixels of most forms: builds from git share a version number. */
const LAYOUT_EDITION = 2;
/** The only release whose goldens have no `madeBy`. */
const FIRST_RELEASE = 'formpress 0.1.0, layout 1';

export const thisRelease = (): string => `formpress ${packageVersion()}, layout ${LAYOUT_EDITION}`;

/** The release that made a golden which differs, unless it is this one. Only a golden's dump names its release. */
export function otherRelease(
  goldens: readonly (ComparedSheet | undefined)[],
  results: readonly SheetResult[],
): string | undefined {
  return goldens
    .flatMap((golden, at) =>
      golden?.dump && results[at]?.status !== 'same' ? (golden.dump.madeBy ?? FIRST_RELEASE) : [],
    )
    .find((maker) => maker !== thisRelease());
}
