// Turns a page of the manual into the shell script of a reader who follows it from top to bottom.
import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const ROOT = fileURLToPath(new URL('../../', import.meta.url));
const read = (page) => readFileSync(join(ROOT, page), 'utf8');

/** Commands that reach out of the folder, or never end. */
const NOT_RUN = [
  /\b(https?|rediss?):\/\/(?!127\.0\.0\.1:3000\b)|--revocation-online/, // an outside address
  /(^|\| *)lpr?\b/, // a printer
  /^(xdg-)?open |--open\b/, // a viewer
  /^(npm|npx|git) |^scripts\/verapdf|^node bench\/|^\.ci\//, // a registry, or the clone's own tools
  /--watch\b/,
];
const KEY_SECTION = 'a-key-to-try-it-with';

/** A block is a file to save if the text before it ends in the file's name and a colon, or its first line names it. */
function* blocksOf(text) {
  for (const { 1: indent, 2: language, 3: indented, index } of text.matchAll(/^( *)```(\w*)\n(.*?)^\1```$/gms)) {
    const body = indented.replaceAll(new RegExp(`^${indent}`, 'gm'), '');
    if (language === 'sh') yield { commands: body.replaceAll('\\\n', '').split('\n') };
    else if (language === 'console') yield { commands: body.match(/(?<=^\$ ).*/gm) ?? [] };
    else {
      const named = text.slice(0, index).match(/`(\w[\w/-]*\.[a-z]+)`:\s*$/) ?? body.match(/^\/\/ (\w+\.mjs)\n/);
      if (named && !named[1].startsWith('examples/')) yield { file: named[1], body };
    }
  }
}

function quoted(text) {
  return `'${text.replaceAll("'", `'\\''`)}'`;
}

/** Of a command that is not run, the files that it reads must still be there. */
function checksOfInputs(command) {
  if (!command.startsWith('formpress ')) return [];
  const inputs = command.replace(/ -o \S+| #.*|\S+:\/\/\S+/g, '').match(/[\w/.-]+\.[a-z]\w{2,4}\b/g) ?? [];
  return inputs.map((input) => `test -e ${input}`);
}

/** `lines` is the script, and `commands` are those of the page that it runs. */
export function scriptOf(page) {
  let text = read(page);
  if (text.includes(`signatures.md#${KEY_SECTION}`)) {
    const [section] = read('docs/guides/signatures.md').match(/^#+ A key to try it with\n.*?\n```\n/ms);
    text = `${section}\n${text}`;
  }
  const [lines, commands, unwritten] = [[], [], new Set()];
  for (const { file, body, commands: given = [] } of blocksOf(text)) {
    if (file) lines.push(`mkdir -p "$(dirname ${file})"; printf %s ${quoted(body)} > ${file}`);
    for (const command of given.filter((line) => /^ *[^ #]/.test(line))) {
      const output = command.match(/ -o (\S+)/)?.[1];
      const needsUnwritten = command.split(' ').some((word) => word !== output && unwritten.has(word));
      if (needsUnwritten || NOT_RUN.some((pattern) => pattern.test(command))) {
        if (!needsUnwritten) lines.push(...checksOfInputs(command));
        if (output) unwritten.add(output);
        continue;
      }
      unwritten.delete(output);
      commands.push(command);
      lines.push(command);
    }
  }
  return { lines, commands };
}

/** Follows the page in an empty folder, with formpress installed and a copy of examples/. Stops at the first failure. */
export function follow(page, folder, { port = 3000 } = {}) {
  const bin = join(folder, 'node_modules/.bin');
  mkdirSync(bin, { recursive: true });
  symlinkSync(ROOT, join(folder, 'node_modules/formpress'));
  // npm installs it beside formpress, and examples/svg.js imports it.
  symlinkSync(join(ROOT, 'node_modules/fontkit'), join(folder, 'node_modules/fontkit'));
  const main = quoted(join(ROOT, 'dist/cli/main.js'));
  writeFileSync(join(bin, 'formpress'), `#!/bin/sh\nexec ${quoted(process.execPath)} ${main} "$@"\n`, { mode: 0o755 });
  cpSync(join(ROOT, 'examples'), join(folder, 'examples'), { recursive: true });

  const script = [
    'set -eo pipefail',
    `trap 'echo "stopped at: $BASH_COMMAND" >&2' ERR`,
    `trap 'kill $(jobs -p) 2>/dev/null || true' EXIT`,
    ...scriptOf(page).lines.map((line) => line.replaceAll('127.0.0.1:3000', `127.0.0.1:${port}`)),
  ].join('\n');
  const { FORMPRESS_KEY_PASSWORD: _, ...inherited } = process.env;
  const env = { ...inherited, PATH: bin + delimiter + inherited.PATH, PORT: String(port), no_proxy: '127.0.0.1' };
  return spawnSync('bash', ['-c', script], { cwd: folder, env, input: '', encoding: 'utf8', maxBuffer: 1 << 28 });
}
