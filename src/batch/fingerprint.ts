/** The key by which `resume` tells that a record's output is up to date. Every option goes into it, unless it is named here with the reason why it need not. */

import { LIMITS } from '../base/limits.js';
import type { Message } from '../base/messages.js';
import { namesModule } from '../options.js';
import { packageVersion } from '../platform/host.js';
import { digestOfRecognition } from '../recognise/index.js';
import type { BatchOptions } from './options.js';
import { type BatchPlan, stringify } from './plan.js';
import { digestOfFiles, type FileSnapshot, sha256 } from './snapshot.js';
import { undated } from './source.js';

type Names = readonly (keyof BatchOptions)[];

/** They change no file and no message of a record that is printed. What the host reads counts by its content. */
const IRRELEVANT: Names = [
  ...(['output', 'resume', 'report', 'jobs', 'queue', 'timeout', 'timestampTimeout', 'revocationTimeout'] as const),
  ...(['index', 'accept'] as const),
  ...(['host', 'signal', 'onStart', 'onMessage', 'onPassedOver'] as const),
];

/** They act before a record is printed. Their effect is in the key already: its name, values and messages, or the plan. */
const ALREADY_APPLIED: Names = [
  ...(['data', 'encoding', 'delimiter', 'sheet', 'skipHidden', 'ignoreColumns', 'decimal', 'dateOrder'] as const),
  ...(['name', 'groupBy', 'map', 'enclose', 'bag', 'nameEncoding'] as const),
];

/** Their files count by content and not by path, so that a batch can be resumed from another folder. */
const PATHS: Names = [
  'includeDirs',
  'fontDirs',
  'template',
  'words',
  'trust',
  'revocation',
  'blank',
  'ocrText',
  'ocrData',
];

/** One record, as far as it is known before it is printed. */
export interface KeyedRecord {
  readonly name: string;
  readonly content: string;
  readonly messages: readonly Message[];
  /** The files of a form that is converted. */
  readonly snapshot?: FileSnapshot | undefined;
  readonly input: string;
}

/** Gives a record's key. `hasMessages` tells whether its line has any. */
export type KeyOf = (hasMessages: boolean) => string;

/** Undefined when an option holds code, such as a back end or a package: there is no way to tell whether the code has changed. */
export function keyMakerFor(options: BatchOptions, plan: BatchPlan): ((record: KeyedRecord) => KeyOf) | undefined {
  const { options: rendering, snapshot, time, timeout, form, map, ...restOfPlan } = plan;
  const settings = {
    ...without(IRRELEVANT, { ...without(ALREADY_APPLIED, options), ...rendering }),
    ...restOfPlan,
    // These are paths, and the snapshot holds their content.
    foundBlanks: undefined,
    form: form === undefined || typeof form === 'string' ? undefined : undated(form),
    map: map?.map(({ item, source, text }) => [item, source, text]),
    // The certificate stands for the private key, which no hash may hold.
    seal: options.seal?.certificates,
    recognition: (options.ocrText ?? options.ocrData) && digestOfRecognition(options),
    // These two are also set outside the options.
    limits: { ...LIMITS },
    now: options.now ?? (process.env.SOURCE_DATE_EPOCH || undefined),
  };
  const given = Object.entries(settings)
    .map(([name, value]) => [name, PATHS.some((each) => each === name) ? withoutPaths(value) : value] as const)
    .filter(([, value]) => value !== undefined)
    .sort(([a], [b]) => (a < b ? -1 : 1));
  // A module's own text says nothing of what it imports or reads.
  if (!isData(given) || namesModule(options.format)) return undefined;
  const fingerprint = sha256(stringify([packageVersion(), digestOfFiles(snapshot), given]));
  const paths = sha256(JSON.stringify([pathsIn(snapshot), PATHS.map((name) => [options[name]].flat().filter(isText))]));

  return ({ name, content, messages, snapshot: own, input }) => {
    const key = sha256(`${fingerprint}\n${JSON.stringify([name, messages])}\n${content}`);
    // Messages name files by their paths, so a record that has any is printed again when a path differs.
    return (hasMessages) => (hasMessages ? sha256(JSON.stringify([key, paths, own && [input, pathsIn(own)]])) : key);
  };
}

const isText = (value: unknown): boolean => typeof value === 'string';

const pathsIn = ({ files }: FileSnapshot): string[] => [...files.keys()];

function without(names: readonly string[], options: object): Record<string, unknown> {
  return Object.fromEntries(Object.entries(options).filter(([name]) => !names.includes(name)));
}

function withoutPaths(value: unknown): unknown {
  const all = [value ?? []].flat();
  return all.length === 0 ? undefined : all.map((each) => (isText(each) ? 'path' : each));
}

/** Whether `stringify` sees all of it. A function or an instance of a class may have state that it does not show. */
function isData(value: unknown, above: readonly unknown[] = []): boolean {
  if (typeof value !== 'object' || value === null) return typeof value !== 'function' && typeof value !== 'symbol';
  if (value instanceof Uint8Array || value instanceof ArrayBuffer || value instanceof Date) return true;
  if (above.includes(value)) return false;
  const isPlain = Array.isArray(value) || [Object.prototype, null].includes(Object.getPrototypeOf(value));
  const members = value instanceof Map ? [...value] : isPlain ? Object.values(value) : undefined;
  return members?.every((each) => isData(each, [...above, value])) ?? false;
}
