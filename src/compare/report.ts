import { createHash } from 'node:crypto';
import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { type FileToWrite, writeFiles } from '../io/files.js';
import { nodeHost, readAssetText } from '../platform/host.js';
import { type CaseResult, explainCase, hasFailed, REPORT_FILE, type SheetResult } from './results.js';

const CAPTIONS = { before: 'Before', after: 'After', difference: 'Difference' } as const;
const KINDS = ['before', 'after', 'difference'] as const;
const DIFFERENCE_IMAGE = /-\d+\.difference\.png$/;

export interface ReportContent {
  readonly title: string;
  readonly summary: string;
  readonly cases: readonly CaseResult[];
  /** Names the difference images. Without it, each is named after its case. */
  readonly stem?: string;
}

/** Writes the report, and each difference image as a file too. Those of an earlier run are deleted. */
export async function writeReport(folder: string, content: ReportContent, inputs: string[] = []): Promise<void> {
  const images = join(folder, 'differences');
  const files: FileToWrite[] = content.cases.flatMap(({ name, sheets }) =>
    sheets.flatMap(({ sheet, images: { difference: bytes } = {} }) =>
      bytes ? { path: join(images, `${content.stem ?? name}-${sheet}.difference.png`), bytes } : [],
    ),
  );
  writeFiles([{ path: join(folder, REPORT_FILE), bytes: await reportOf(content) }, ...files], inputs);
  const kept = new Set([...files.map(({ path }) => path), ...inputs].map(nodeHost.realPath));
  for (const path of existsSync(images) ? nodeHost.listFiles(images) : []) {
    if (DIFFERENCE_IMAGE.test(path) && !kept.has(nodeHost.realPath(path))) rmSync(path);
  }
}

async function reportOf({ title, summary, cases }: ReportContent): Promise<string> {
  const { default: handlebars } = await import('handlebars');
  const asset = (name: string) => readAssetText(nodeHost, `./templates/report/${name}`);
  const script = asset('slider.js');
  const failed = cases.filter(hasFailed);
  const accepted = cases.filter((result) => !hasFailed(result) && result.status !== 'passed');
  return handlebars.compile(asset('report.hbs'))({
    title,
    summary,
    failed: failed.length > 0,
    style: asset('report.css'),
    script,
    scriptHash: `sha256-${createHash('sha256').update(script).digest('base64')}`,
    detailed: [...failed, ...accepted].map((result) => ({
      ...result,
      failed: hasFailed(result),
      notes: explainCase({ ...result, sheets: [], changes: [] }),
      sheets: result.sheets.filter(({ images }) => images).map(sheetView),
    })),
    passed: cases.filter(({ status }) => status === 'passed').map(({ name }) => name),
  });
}

function sheetView({ sheet, description, images = {} }: SheetResult): object {
  return {
    sheet,
    description,
    hasBoth: Boolean(images.before && images.after),
    images: KINDS.flatMap((kind) => {
      const png = images[kind];
      return png ? { kind, caption: CAPTIONS[kind], base64: Buffer.from(png).toString('base64') } : [];
    }),
  };
}
