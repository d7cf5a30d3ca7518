// Node spends about half a millisecond on each module that it loads, and a render needs two hundred. So the command
// runs from a few joined files, made from the compiler's output. The library and all dependencies stay as they are.
import { chmodSync, existsSync, rmSync } from 'node:fs';
import { dirname, isAbsolute, relative, resolve } from 'node:path';
import { build } from 'rolldown';

const MAIN = resolve('dist/cli/main.js');
/** One level beneath dist/, as `MAIN` is, so that `../` means dist/ in every joined file. */
const FOLDER = 'command';

/** Each file holds these modules and what they import, unless an earlier file does. */
const JOINED = {
  frame: /^cli\/(commands|completion|dispatch|help|parse|render|terminal)\.js$/,
  pipeline: /^(operations\/render|io\/files)\.js$/,
  pdf: /^render-pdf\/index\.js$/,
};

/** The name of one of our modules where it is no import and no URL: in a file that uses `require`, it is required. */
const REQUIRED_MODULE = /(?<!(?:from |import ?\(?|URL\()\s*)'(\.\.?\/[^']+\.js)'/g;

/** The script of the threads that print a batch or extract values. */
const THREAD_SCRIPT = /(?<=new URL\()'(\.\/thread\.js)'/g;

const pathFrom = (folder, file) => relative(folder, file).replaceAll('\\', '/');

/** A module finds files from where it lay, and what it requires comes from the joined files too, or it would be there twice. */
const keepPlaces = {
  name: 'keep-places',
  transform(code, id) {
    if (!code.includes('import.meta.url')) return null;
    const redirect = (literal, name) => {
      const module = resolve(dirname(id), name);
      if (!existsSync(module)) return literal;
      const fileName = `${FOLDER}/${pathFrom('dist', module).replaceAll('/', '.')}`;
      this.emitFile({ type: 'chunk', id: module, fileName, preserveSignature: 'strict' });
      return `'${pathFrom(dirname(id), resolve('dist', fileName))}'`;
    };
    const required = /createRequire|requireFrom/.test(code) ? code.replace(REQUIRED_MODULE, redirect) : code;
    return required
      .replace(THREAD_SCRIPT, redirect)
      .replaceAll('import.meta.url', `new URL('../${pathFrom('dist', id)}', import.meta.url).href`);
  },
};

rmSync(resolve('dist', FOLDER), { recursive: true, force: true });
await build({
  input: MAIN,
  platform: 'node',
  checks: { ineffectiveDynamicImport: false },
  external: (name) => !name.startsWith('.') && !isAbsolute(name),
  plugins: [keepPlaces],
  output: {
    dir: 'dist',
    entryFileNames: 'cli/main.js',
    chunkFileNames: `${FOLDER}/[name].js`,
    comments: false,
    codeSplitting: {
      groups: Object.entries(JOINED).map(([name, modules]) => ({
        name,
        test: (id) => modules.test(pathFrom('dist', id)),
      })),
    },
  },
});
chmodSync(MAIN, 0o755);
