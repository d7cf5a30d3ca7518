// How well and how fast picture pages are recognised. Each page of ACORD 83, as its publisher made it, becomes a picture
// page, and the words that are recognised are compared with the PDF's own text. Needs poppler.
// `node bench/recognition.js 180` does it at that resolution; real forms have 180 or 290 dpi.
import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { PDFiumLibrary } from '@hyzyla/pdfium';
import sharp from 'sharp';
import { render } from '../dist/index.js';
import { corpusFile } from './support/corpus.js';
import { cpuSeconds, printTable } from './support/figures.js';

const PDF = corpusFile('acord83-publisher.pdf');
const DPI = Number(process.argv[2] ?? 290);
/** In points: how far a recognised word's middle may lie from the true one's, across and down. */
const REACH = [12, 5];

if (!existsSync(PDF)) {
  console.log('acord83-publisher.pdf is not among the real forms');
  process.exit(0);
}

const poppler = (program, words, input) => execFileSync(program, words, { input, maxBuffer: 2 ** 28 });
const ENTITIES = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

/** The words of a PDF's page with their middles. Case counts, but punctuation does not, and a word needs a letter or digit. */
function wordsOf(words, input) {
  const page = poppler('pdftotext', ['-bbox', ...words, '-'], input).toString();
  return [...page.matchAll(/<word xMin="(.*?)" yMin="(.*?)" xMax="(.*?)" yMax="(.*?)">(.*?)</g)]
    .map(([, left, top, right, bottom, text]) => ({
      text: text.replace(/&(\w+);/g, (_, name) => ENTITIES[name]).replace(/[^\p{L}\p{N}]/gu, ''),
      middle: [(+left + +right) / 2, (+top + +bottom) / 2],
    }))
    .filter(({ text }) => text !== '');
}

/** How many true words were recognised in their place. Each recognised word counts once. */
function countRight(truth, recognised) {
  const unused = new Set(recognised);
  const isAt = (word, other) => REACH.every((most, axis) => Math.abs(word.middle[axis] - other.middle[axis]) <= most);
  return truth.filter((word) => unused.delete([...unused].find((each) => each.text === word.text && isAt(word, each))))
    .length;
}

// The PDF embeds no fonts. PDFium has its own for Helvetica and Arial, where poppler takes whatever the machine has.
const pdf = await (await PDFiumLibrary.init()).loadDocument(readFileSync(PDF));
const pages = pdf.getPageCount();
const results = [];
for (let page = 1; page <= pages; page++) {
  const range = ['-f', `${page}`, '-l', `${page}`];
  const { data, width, height } = await pdf.getPage(page - 1).render({ scale: DPI / 72, render: 'bitmap' });
  const image = sharp(data, { raw: { width, height, channels: 4 } });
  const picture = (await image.png().toBuffer()).toString('base64');
  const form = `<XFDL xmlns="http://www.PureEdge.com/XFDL/6.0"><page sid="P" width="1020" height="1320">
    <originalImageMimeData>${picture}</originalImageMimeData></page></XFDL>`;
  const [cpu, start] = [cpuSeconds(), performance.now()];
  const { files } = await render(
    { name: 'page.xfdl', bytes: Buffer.from(form) },
    { ocr: true, limits: { ocrSeconds: 3600 } },
  );
  const time = { cpu: cpuSeconds() - cpu, seconds: (performance.now() - start) / 1000 };
  const [truth, recognised] = [wordsOf([...range, PDF]), wordsOf(['-'], files[0].bytes)];
  results.push({ words: truth.length, recognised: recognised.length, right: countRight(truth, recognised), ...time });
}

const sum = (key) => results.reduce((total, each) => total + each[key], 0);
const all = Object.fromEntries(Object.keys(results[0]).map((key) => [key, sum(key)]));
const percent = (part, whole) => `${((100 * part) / whole).toFixed(1)}%`;
const row = (name, { words, recognised, right, cpu, seconds }, count = 1) => [
  ...[name, `${words}`, percent(right, words), percent(right, recognised)],
  ...[cpu, seconds].map((time) => (time / count).toFixed(1)),
];
printTable([
  [`${DPI} dpi`, 'words', 'found', 'right', 'CPU seconds a page', 'seconds a page'],
  ...results.map((each, at) => row(`page ${at + 1}`, each)),
  row('all', all, pages),
]);
