import { createMessage, type Message, quote } from '../base/messages.js';
import { didYouMean } from '../base/suggest.js';
import type { BatchOptions } from '../batch/index.js';
import type { AssertGoldenOptions, DiffOptions, TestOptions } from '../compare/index.js';
import type { RenderOptions } from '../options.js';

/**
 * The options of all functions. Programs pass one object to several of them, so a function ignores the options of
 * the others without a warning.
 */
const NAMES = [
  ...(['data', 'set', 'decimal', 'dateOrder', 'includeDirs', 'now', 'packages', 'formulas', 'host', 'limits'] as const),
  ...([
    'fontDirs',
    'paper',
    'pages',
    'lang',
    'words',
    'outline',
    'trust',
    'signatureReport',
    'blank',
    'format',
    'dpi',
  ] as const),
  ...([
    'attachments',
    'attachWriteonly',
    'seal',
    'timestampUrl',
    'timestampTimeout',
    'longTerm',
    'assets',
    'template',
  ] as const),
  ...(['output', 'name', 'merge', 'duplex', 'map', 'ignoreColumns', 'resume', 'strict', 'queue', 'jobs'] as const),
  ...(['encoding', 'delimiter', 'sheet', 'skipHidden', 'onStart', 'onMessage', 'timeout', 'signal'] as const),
  ...(['report', 'index', 'accept', 'onPassedOver', 'groupBy'] as const),
  ...(['ocr', 'ocrText', 'ocrData'] as const),
  ...(['bag', 'nameEncoding', 'sources', 'onFinding', 'onProgress'] as const),
  ...(['tolerance', 'threshold', 'ignore', 'golden', 'update', 'onCase'] as const),
  ...(['enclose', 'encloseDir', 'press', 'remove'] as const),
  ...(['enclosures', 'captions'] as const),
  ...(['revocation', 'revocationOnline', 'revocationTimeout', 'keyName', 'certificates'] as const),
  ...(['button', 'key', 'password', 'evidence', 'fillable', 'form', 'language'] as const),
];

/** `true satisfies AreListed<Options>` stops the build when an option is added to a type but not to the list. */
export type AreListed<Options> = keyof Options extends (typeof NAMES)[number] ? true : keyof Options;
true satisfies AreListed<RenderOptions & BatchOptions & DiffOptions & TestOptions & AssertGoldenOptions>;

/** A caller relies on these to stop the work, so a function that does not support them warns. */
const FOR_THREADS: readonly string[] = ['timeout', 'signal'];

/** A warning for each option that has no effect. */
export function unknownOptions(options: object, { hasThreads = false } = {}): Message[] {
  return Object.entries(options).flatMap(([name, value]) => {
    const needsThreads = !hasThreads && FOR_THREADS.includes(name);
    if (value === undefined || (!needsThreads && (NAMES as string[]).includes(name))) return [];
    const hint = needsThreads ? "only batch and a pool's render can be stopped" : didYouMean(name, NAMES);
    return createMessage('warning', 'option-ignored', `the option ${quote(name)} has no effect`, { hint });
  });
}

export function knownOptions<Options extends object>(options: Options): Options {
  return Object.fromEntries(Object.entries(options).filter(([name]) => (NAMES as string[]).includes(name))) as Options;
}
