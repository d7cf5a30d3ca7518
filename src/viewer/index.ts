/**
 * The viewer: one HTML file that opens forms in a browser.
 *
 *     page/ -> reader.ts, a worker that runs the pipeline -> the PDF -> painter.ts, a worker that runs PDFium -> page/
 *
 * scripts/bundle-viewer.js joins each of the three into one script in dist/browser/, over platform/browser/. This file
 * runs on Node, and puts those scripts, the fonts and their licences into the page.
 */
import Handlebars from 'handlebars';
import { packagedFonts } from '../layout/index.js';
import { deflate } from '../platform/deflate.js';
import { hash } from '../platform/hashes.js';
import { nodeHost, packageVersion, readAssetText } from '../platform/host.js';
import type { NamedBytes } from './protocol.js';

const textOf = (name: string) => readAssetText(nodeHost, name);
const packed = (bytes: Uint8Array) => deflate('gzip', bytes).toString('base64');
const hashSource = (text: string) => `'sha256-${hash('sha256', text, 'base64')}'`;

export function viewerPage(example: NamedBytes): Uint8Array {
  const fonts = packagedFonts(nodeHost);
  const [script, style] = [textOf('./dist/browser/page.js'), textOf('./templates/viewer/viewer.css')];
  const assets = {
    reader: [
      './package.json',
      './templates/words.json',
      './fonts/catalog.json',
      ...fonts.flatMap(({ files }) => files),
    ],
    painter: ['./dist/browser/pdfium.wasm'],
  };
  const workers = Object.entries(assets).map(([worker, names]) => ({
    worker,
    code: packed(nodeHost.readAsset(`./dist/browser/${worker}.js`)),
    assets: names.map((name) => ({ name, content: packed(nodeHost.readAsset(name)) })),
  }));
  const policy = [
    "default-src 'none'",
    `script-src ${hashSource(script)} 'wasm-unsafe-eval'`,
    `style-src ${hashSource(style)}`,
    // A page that is opened from a file can start a worker only from a blob. The worker inherits this policy.
    'worker-src blob:',
    'img-src blob: data:',
    "form-action 'none'",
    "base-uri 'none'",
  ].join('; ');
  const notices = [
    { name: 'formpress', text: textOf('./LICENSE') },
    ...fonts.map((font) => ({ name: font.family, text: textOf(font.licence) })),
    { name: 'PDFium', text: textOf('./templates/viewer/pdfium.txt') },
    ...JSON.parse(textOf('./dist/browser/notices.json')),
  ];
  const page = Handlebars.compile(textOf('./templates/viewer/viewer.hbs'), { strict: true, preventIndent: true })({
    version: packageVersion(),
    policy,
    style,
    script,
    workers,
    notices,
    example: { name: example.name, content: packed(example.bytes) },
  });
  return new TextEncoder().encode(page);
}
