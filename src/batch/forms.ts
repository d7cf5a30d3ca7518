import { existsSync } from 'node:fs';
import { posix } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { FormError, fatal, quote, Report } from '../base/messages.js';
import { hostFor, Walk } from '../find/index.js';
import { type Host, nodeHost } from '../platform/host.js';
import {
  bytesOfInput,
  checkSizeOfInput,
  dateOfInput,
  decodeText,
  type FormInput,
  read,
  unpack,
} from '../read/index.js';
import { manifestOf, passedOverListOf } from './manifest.js';
import { NameTemplate } from './names.js';
import type { BatchOptions } from './options.js';
import { stringify } from './plan.js';
import { digestOfFiles, emptySnapshot, recordingHost, replayingHost } from './snapshot.js';
import { FORM_EXTENSION, type PendingRecord, type RecordSource, sourceFileOf, undated } from './source.js';
import { NO_VALUES } from './values.js';

const FILES_AT_ONCE = 8;

/** Forms, and folders and ZIP files of them, each converted as it is. */
export function formSource(
  inputs: readonly FormInput[],
  options: BatchOptions,
  extension: string,
  report: Report,
): RecordSource {
  const template = options.name === undefined ? undefined : new NameTemplate(options.name, '');
  const [column] = template?.columns ?? [];
  if (column !== undefined) throw fatal('usage', `--name uses the column ${quote(column)}, but there is no --data`);
  if (!options.merge) template?.checkStaysInside();
  const walk = new Walk(inputs, {
    leaveOut: earlierOutputs(options),
    includeDirs: options.includeDirs,
    host: options.host,
    nameEncoding: options.nameEncoding,
    onWarning: (warning) => report.warning(warning.code, warning.message, warning),
  });

  function nameOf(path: string, number: number): string {
    const stem = path.replace(FORM_EXTENSION, '');
    if (options.name === undefined) return options.merge ? path : stem;
    const own = new NameTemplate(options.name, posix.basename(stem));
    return options.merge
      ? own.fill(number, String)
      : posix.join(posix.dirname(stem), own.stem(number, String, extension));
  }

  return {
    survey: () => walk.count(),
    async *records() {
      let number = 0;
      /** The first input with each hash. */
      const firsts = new Map<string, string>();
      for await (const file of walk.files()) {
        if (file.kind === 'other') {
          yield { input: file.name, what: file.what };
          continue;
        }
        // Many files are read ahead, and meanwhile the threads must be given their next tasks.
        if (number % FILES_AT_ONCE === 0) await setImmediate();
        const about: NonNullable<PendingRecord['about']> = file.mail ? { mail: file.mail } : {};
        const known = { input: file.name, name: nameOf(file.path, ++number), messages: [], about };
        if (file.kind === 'failed') {
          yield { ...known, work: file.fault };
          continue;
        }
        const { input } = file;
        const host = hostFor(file, options.host ?? nodeHost);
        try {
          checkSizeOfInput(input, host);
        } catch (error) {
          if (!(error instanceof FormError)) throw error;
          yield { ...known, work: error };
          continue;
        }
        const snapshot = snapshotOf(input, options.includeDirs ?? [], host);
        const source = sourceFileOf(input, replayingHost(nodeHost, [snapshot], 0));
        const identity = source?.sha256.slice(0, 16);
        if (source) {
          const duplicateOf = firsts.get(source.sha256);
          if (duplicateOf === undefined) firsts.set(source.sha256, file.name);
          known.about = { source, ...(duplicateOf !== undefined && { duplicateOf }), ...about };
        }
        const content =
          typeof input === 'string' ? digestOfFiles(snapshot) : digestOfFiles(snapshot) + stringify(undated(input));
        yield { ...known, work: { ...NO_VALUES, form: { input, snapshot } }, content, identity };
      }
    },
  };
}

/** What an earlier run may have written among the inputs. An output folder without a manifest holds no earlier outputs, and is searched. */
function earlierOutputs({ output, merge, report, index, accept }: BatchOptions): string[] {
  if (output === undefined) return [];
  const manifest = manifestOf(output, merge);
  return [
    manifest,
    passedOverListOf(output, merge),
    report ?? [],
    index ?? [],
    accept ?? [],
    existsSync(manifest) ? output : [],
  ].flat();
}

/** The form's file and its includes. Only UFDL has includes, and it must be parsed to find them. */
function snapshotOf(input: FormInput, includeDirs: readonly string[], original: Host) {
  const snapshot = emptySnapshot();
  const host = recordingHost(original, snapshot);
  try {
    const bytes = bytesOfInput(input, host);
    dateOfInput(input, host);
    const start = Buffer.from(bytes.subarray(0, 256)).toString('latin1');
    if (/^(\xef\xbb\xbf)?\s*(<|application\/(vnd\.|x-)xfdl)/.test(start)) return snapshot;
    const text = decodeText(unpack(bytes, ''), '', new Report());
    if (!/^\s*</.test(text) && text.includes('include')) read(input, includeDirs, host, new Report());
  } catch {
    // The same error is thrown, and reported, when the form is printed.
  }
  return snapshot;
}
