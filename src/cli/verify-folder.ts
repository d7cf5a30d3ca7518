import type { Finding, VerifyFolderOptions, VerifyFolderResult } from '../batch/fixity/index.js';
import { verifyFolder } from '../operations/verify-folder.js';
import { count, counted, Progress } from './progress.js';
import { printable, type Terminal } from './terminal.js';

const WORDS: Record<Finding['kind'], string> = {
  missing: 'missing',
  changed: 'changed',
  unknown: 'unknown',
  unreadable: 'unreadable',
  malformed: 'malformed',
  'bad-seal': 'bad seal',
  'source-missing': 'source missing',
  'source-changed': 'source changed',
  'not-converted': 'not converted',
  unchecked: 'unchecked',
};
const WIDTH = Math.max(...Object.values(WORDS).map(({ length }) => length));

/** `verify FOLDER`. It prints each finding as it is made, and returns the exit code. */
export async function runVerifyFolder(
  folder: string,
  options: VerifyFolderOptions,
  terminal: Terminal,
): Promise<0 | 1> {
  const progress = new Progress(terminal);
  const { signal } = progress;
  function onFinding({ kind, path, detail }: Finding): void {
    if (kind !== 'unchecked') progress.failed++;
    if (terminal.json || (terminal.quiet && !terminal.strict && kind === 'unchecked')) return;
    progress.clear();
    const label = terminal.paint(kind === 'unchecked' ? 'yellow' : 'red', WORDS[kind].padEnd(WIDTH));
    terminal.print(`${label}  ${printable(detail ? `${path}: ${detail}` : path)}`);
  }
  function onProgress(done: number, total: number): void {
    if (done === 1) progress.start(total);
    progress.done = done;
  }
  try {
    const result = await verifyFolder(folder, { ...options, signal, onFinding, onProgress });
    progress.stop();
    const { findings, seals } = result;
    const isInDoubt = findings.length > 0 || seals.expired > 0 || seals.trusted < seals.valid;
    const ok = result.ok && !(terminal.strict && isInDoubt);
    if (terminal.json) terminal.printJson({ ...result, ok });
    else terminal.status(summaryOf(folder, result));
    return ok ? 0 : 1;
  } catch (error) {
    if (!signal.aborted) throw error;
    progress.report({
      severity: 'fatal',
      code: 'interrupted',
      message: `stopped after ${counted(progress.done, 'file')}`,
    });
    return 1;
  } finally {
    progress.stop();
  }
}

function summaryOf(folder: string, { ok, isBag, intact, intactSources, seals, findings }: VerifyFolderResult): string {
  const kinds = Object.entries(WORDS).map(([kind, words]) => {
    const { length } = findings.filter((finding) => finding.kind === kind);
    return length > 0 && `${count(length)} ${words}`;
  });
  const parts = [
    `${counted(intact, 'file')} intact`,
    seals.valid > 0 && `${counted(seals.valid, 'seal')} valid, ${count(seals.trusted)} trusted`,
    seals.expired > 0 && `${counted(seals.expired, 'seal')} expired`,
    intactSources !== undefined && `${counted(intactSources, 'source')} intact`,
    ...kinds,
  ];
  return `the ${isBag ? 'bag' : 'folder'} ${folder} ${ok ? 'passes' : 'fails'}: ${parts.filter(Boolean).join('; ')}`;
}
