// Where the tests and the benchmarks find the real forms of docs/internals/real-forms.md.
import { existsSync, readdirSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

const named = process.env.FORMPRESS_CORPUS?.split(delimiter).filter(Boolean) ?? [];
for (const folder of named)
  if (!existsSync(folder)) throw new Error(`FORMPRESS_CORPUS names ${folder}, which does not exist`);

const usual = ['corpus', 'corpus-wide'].map((name) =>
  fileURLToPath(new URL(`../../../shared/${name}`, import.meta.url)),
);

/** The folders of real forms that are at hand. */
export const CORPUS_FOLDERS = named.length > 0 ? named.map((folder) => resolve(folder)) : usual.filter(existsSync);
export const hasCorpus = CORPUS_FOLDERS.length > 0;

/** The names of all the real forms. */
export const corpusForms = () =>
  CORPUS_FOLDERS.flatMap((folder) => readdirSync(folder).filter((name) => /\.(xfdl|xml)$/.test(name)));

export const corpusFile = (name) =>
  CORPUS_FOLDERS.map((folder) => join(folder, name)).find(existsSync) ?? join(usual[0], name);
