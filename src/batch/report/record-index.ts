/** The index: a manifest as a table for a spreadsheet. It is written from the manifest's file, in little memory. */
import { closeSync, openSync } from 'node:fs';
import { shortened } from '../../base/messages.js';
import { XLSX_LIMITS } from '../../base/xlsx-limits.js';
import { BYTE_ORDER_MARK, csvLine } from '../../fill/rows/index.js';
import { AtomicFile } from '../../io/atomic-file.js';
import { linesIn, type ManifestLine, parseLine } from '../manifest-lines.js';
import { storedFacts } from './facts.js';
import { whyFailed } from './summary.js';

const signersOf = (line: ManifestLine) =>
  storedFacts(line).signatures?.map(({ signer, status }) => `${signer} (${status})`);

const COLUMNS: Readonly<Record<string, (line: ManifestLine) => unknown>> = {
  source: ({ input, line }) => (line === undefined ? input : `${input}:${line}`),
  output: ({ output, pages }) => (output && pages ? `${output}#page=${pages[0]}` : output),
  kind: ({ form }) => form,
  date: ({ source }) => source?.modified,
  signers: signersOf,
  verdict: ({ status, verdict }) => (status === 'failed' ? status : verdict),
  reasons: (line) => (line.status === 'failed' ? whyFailed(line) : line.reasons),
  sha256: ({ source }) => source?.sha256,
  bytes: ({ source }) => source?.bytes,
  'duplicate of': ({ duplicateOf }) => duplicateOf,
  'mail from': ({ mail }) => mail?.from,
  'mail date': ({ mail }) => mail?.date,
  'mail subject': ({ mail }) => mail?.subject,
  'accepted by': ({ accepted }) => accepted?.by,
  'accepted at': ({ accepted }) => accepted?.at,
  'accepted note': ({ accepted }) => accepted?.note,
  enclosures: ({ enclosures }) => enclosures,
  'output sha256': ({ sha256 }) => sha256,
  'earlier run': ({ earlier }) => earlier && 'yes',
};

function* rowsOf(manifest: string): Generator<string[]> {
  const file = openSync(manifest, 'r');
  try {
    for (const [text] of linesIn(file)) {
      const line = parseLine(text);
      if (typeof line === 'object') yield Object.values(COLUMNS).map((cell) => [cell(line) ?? []].flat().join('; '));
    }
  } finally {
    closeSync(file);
  }
}

/** Fails now if the index could not be written, so that a long run does not fail at its end. */
export const checkIndexPath = (path: string, inputs: readonly string[]): void => new AtomicFile(path, inputs).discard();

/** `inputs` are the files that must not be replaced. */
export async function writeIndex(path: string, manifest: string, inputs: readonly string[]): Promise<void> {
  const file = new AtomicFile(path, inputs);
  try {
    if (/\.xlsx$/i.test(path)) for await (const bytes of await workbookOf(manifest)) file.appendBytes(bytes);
    else {
      file.append(BYTE_ORDER_MARK + csvLine(Object.keys(COLUMNS)));
      for (const cells of rowsOf(manifest)) file.append(csvLine(cells));
    }
    file.finish();
  } finally {
    file.discard();
  }
}

/** Records that one sheet cannot hold go on in the next. */
async function workbookOf(manifest: string): Promise<AsyncIterable<Uint8Array>> {
  const { workbookBytes } = await import('../../base/xlsx-writer.js');
  const inSheet = XLSX_LIMITS.rows - 1;
  let count = 0;
  for (const _ of rowsOf(manifest)) count++;
  function* sheetRows(sheet: number): Generator<string[]> {
    yield Object.keys(COLUMNS);
    let row = 0;
    for (const cells of rowsOf(manifest)) {
      if (Math.floor(row++ / inSheet) === sheet) yield cells.map((cell) => shortened(cell, XLSX_LIMITS.cellLength - 1));
    }
  }
  const length = Math.max(1, Math.ceil(count / inSheet));
  return workbookBytes(Array.from({ length }, (_, at) => ({ name: 'Index', headingRows: 1, rows: sheetRows(at) })));
}
