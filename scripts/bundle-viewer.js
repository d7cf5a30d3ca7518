// Joins the viewer's page and its two workers into one script each, in dist/browser/, with the licences of the packages
// that went into them. `formpress viewer` puts these into one HTML file.
import { copyFileSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { dirname, join, relative, resolve } from 'node:path';
import { build } from 'rolldown';

const FOLDER = 'dist/browser';
const ENTRIES = {
  page: 'src/viewer/page/main.ts',
  reader: 'dist/viewer/reader.js',
  painter: 'dist/viewer/painter.js',
};

/** Loaded with `import()` for options that the viewer never sets. */
const LEFT_OUT =
  /^(render-html|render-png|recognise|sign\/seal|layout\/widgets)\/|^sign\/(sign-form|cms\/key-files)\.js$/;
/** Only the parts of find/, extract/ and io/ that the viewer does not use import these. */
const FOR_NODE = /^(sharp|yauzl|csv-parse|postal-mime|@kenjiuno\/msgreader|tesseract\.js)(\/|$)/;

const pathInBuild = (file) => relative('dist', file).replaceAll('\\', '/');

const browserPlatform = {
  name: 'browser-platform',
  resolveId: {
    filter: { id: /^\..*platform\/[\w-]+\.js$/ },
    handler(name, importer) {
      const twin = resolve(dirname(importer), name.replace('platform/', 'platform/browser/'));
      return existsSync(twin) ? twin : null;
    },
  },
  resolveDynamicImport(name, importer) {
    const path = name.startsWith('.') ? pathInBuild(resolve(dirname(importer), name)) : '';
    return LEFT_OUT.test(path) ? `\0left-out:${path}` : null;
  },
  load: {
    filter: { id: /^\0left-out:/ },
    handler: (id) => ({
      code: `throw new Error(${JSON.stringify(`${id.split(':')[1]} is not part of the viewer`)}); export {};`,
      moduleSideEffects: true,
    }),
  },
  transform: {
    filter: { code: 'requireFrom(import.meta.url)(' },
    handler: (code) => code.replaceAll('requireFrom(import.meta.url)(', 'require('),
  },
};

async function bundle(name, input) {
  const { output } = await build({
    input,
    platform: 'browser',
    plugins: [browserPlatform],
    // Node knows no `module` field, and a package's exports may have another shape there.
    resolve: { mainFields: ['browser', 'main', 'module'] },
    external: (id, importer) => (isBuiltin(id) || FOR_NODE.test(id)) && !importer.includes('node_modules'),
    // Our modules do nothing when they load, so what a folder's index offers and the viewer does not use is dropped.
    treeshake: {
      moduleSideEffects: [
        { test: /node_modules/, sideEffects: true },
        { sideEffects: false, test: /./ },
      ],
    },
    transform: {
      inject: { Buffer: [resolve('dist/platform/browser/buffer.js'), 'Buffer'] },
      // pdfkit and PDFium make addresses from this, and fetch none of them.
      define: { 'import.meta.url': '"file:///"' },
    },
    checks: { ineffectiveDynamicImport: false, pluginTimings: false },
    output: { file: `${FOLDER}/${name}.js`, format: 'iife', comments: false, codeSplitting: false },
  });
  return Object.entries(output[0].modules).flatMap(([id, { renderedLength }]) =>
    renderedLength > 0 && existsSync(id) ? id : [],
  );
}

function noticeOf(folder) {
  const { name, version, license, author } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const files = readdirSync(folder).filter((file) => /^(licen[cs]e|notice|copying)/i.test(file));
  const stated = `Licence: ${license}.${author ? ` Author: ${author.name ?? author}.` : ''}`;
  const text = files.map((file) => readFileSync(join(folder, file), 'utf8').trim()).join('\n\n');
  return { name: `${name} ${version}`, text: text || stated };
}

mkdirSync(FOLDER, { recursive: true });
const modules = await Promise.all(Object.entries(ENTRIES).map(([name, input]) => bundle(name, input)));
const packages = modules.flat().flatMap((id) => /^.*node_modules[\\/](?:@[^\\/]+[\\/])?[^\\/]+/.exec(id) ?? []);
writeFileSync(`${FOLDER}/notices.json`, JSON.stringify([...new Set(packages)].sort().map(noticeOf)));
// The WebAssembly must be of the same version as the script that was just joined, whichever is installed later.
copyFileSync('node_modules/@hyzyla/pdfium/dist/pdfium.wasm', `${FOLDER}/pdfium.wasm`);
