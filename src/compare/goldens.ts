import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fatal, type Report } from '../base/messages.js';
import { entriesBeneath } from '../find/index.js';
import { writeFiles } from '../io/files.js';
import { nodeHost, reasonOf } from '../platform/host.js';
import { encodePng } from '../render-png/index.js';
import { formatDump, parseDump, type SheetDump } from './dump.js';
import { rasterOfPng } from './pixels.js';
import { thisRelease } from './release.js';
import type { SheetResult } from './results.js';
import type { ComparedSheet } from './sheets.js';

const IMAGE = '.png';
const DUMP = '.layout.json';
const GOLDEN_FILE = /^(.+)-([1-9]\d{0,4})(?:\.png|\.layout\.json)$/s;
/** Only files named after a form are ever deleted: the folder may hold other images. */
const CASE_NAME = /\.(ufdl?|frm|xfdl?|xml)(\.|$)/i;

/** A folder that holds `CASE-1.png` and `CASE-1.layout.json` for the first sheet of a case, and so on. */
export class Goldens {
  readonly #folder: string;
  /** For each case, the sheets that have either file. */
  readonly #sheets = new Map<string, Set<number>>();
  readonly strayImages: string[] = [];

  constructor(folder: string) {
    this.#folder = folder;
    const files = existsSync(folder) ? entriesBeneath({ name: folder, path: '' }, { isSourceTree: true }) : [];
    for (const file of files) {
      if (file.kind === 'failed') throw file.fault;
      const [, name = '', sheet] = GOLDEN_FILE.exec(file.path) ?? [];
      if (name) this.#sheets.set(name, (this.#sheets.get(name) ?? new Set<number>()).add(Number(sheet)));
      if (!CASE_NAME.test(name) && file.name.endsWith(IMAGE)) this.strayImages.push(file.name);
    }
  }

  get names(): string[] {
    return [...this.#sheets.keys()].filter((name) => CASE_NAME.test(name));
  }

  /** By sheet, with a hole where an image is missing. */
  load(name: string, report: Report): (ComparedSheet | undefined)[] {
    const last = Math.max(0, ...this.#numbers(name).filter((sheet) => existsSync(this.#path(name, sheet, IMAGE))));
    return Array.from({ length: last }, (_, index) => {
      const path = this.#path(name, index + 1, IMAGE);
      if (!existsSync(path)) return undefined;
      const bitmap = async () => {
        try {
          return await rasterOfPng(nodeHost.readFile(path));
        } catch (error) {
          throw fatal('bad-golden', `cannot read the golden ${path}: ${reasonOf(error)}`, {
            hint: 'restore it, or replace it with --update',
          });
        }
      };
      return { bitmap, dump: readDump(this.#path(name, index + 1, DUMP), report) };
    });
  }

  /** Makes the goldens of a case those of `sheets`, and says whether that took any change. */
  async accept(name: string, sheets: readonly ComparedSheet[], results: readonly SheetResult[]): Promise<boolean> {
    const files = [];
    for (const [index, { bitmap, dump }] of sheets.entries()) {
      const [imagePath, dumpPath] = [this.#path(name, index + 1, IMAGE), this.#path(name, index + 1, DUMP)];
      const text = dump ? formatDump(dump, thisRelease()) : '';
      // A sheet that passed keeps its files, unless its dump is out of date: that would misexplain a later failure.
      if (results[index]?.status === 'same' && existsSync(dumpPath) && readText(dumpPath) === text) continue;
      files.push({ path: imagePath, bytes: results[index]?.images?.after ?? (await encodePng(await bitmap())) });
      files.push({ path: dumpPath, bytes: text });
    }
    writeFiles(files);
    const surplus = this.#numbers(name).filter((sheet) => sheet > sheets.length);
    for (const path of surplus.flatMap((sheet) => [IMAGE, DUMP].map((kind) => this.#path(name, sheet, kind)))) {
      try {
        rmSync(path, { force: true });
      } catch (error) {
        throw fatal('write-failed', `cannot delete ${path}: ${reasonOf(error)}`);
      }
    }
    return files.length > 0 || surplus.length > 0;
  }

  #numbers(name: string): number[] {
    return [...(this.#sheets.get(name) ?? [])];
  }

  #path(name: string, sheet: number, extension: string): string {
    return join(this.#folder, `${name}-${sheet}${extension}`);
  }
}

/** A checkout on Windows may have changed the line ends. */
function readText(path: string): string {
  return new TextDecoder().decode(nodeHost.readFile(path)).replaceAll('\r\n', '\n');
}

function readDump(path: string, report: Report): SheetDump | undefined {
  try {
    return parseDump(readText(path));
  } catch (error) {
    const reason = error instanceof SyntaxError ? 'it is damaged' : reasonOf(error);
    report.warning('bad-layout-dump', `cannot use ${path} to explain changes: ${reason}`, {
      hint: '--update writes it anew',
    });
    return undefined;
  }
}
