import { createRequire } from 'node:module';
import { dirname, extname, parse } from 'node:path';
import { fatal, type Message } from '../base/messages.js';
import type { OutputFile } from '../document.js';
import { optimiseSparingly } from '../io/optimiser.js';
import {
  FORMAT_NAMES,
  FORMATS,
  loadFormat,
  namesModule,
  type OutputFormat,
  type PrintOptions,
  withModulePath,
} from '../options.js';
import type { FormInput } from '../read/index.js';
import { defineCommand, flagGroup, UsageError } from './command.js';
import { FORM_ARGUMENT, MESSAGE_FLAGS } from './flags.js';
import { assetsOption } from './html-flags.js';
import { checkFlagsFit, formatOfName, RENDER_FLAGS } from './render-flags.js';
import { formInput, inputPath } from './streams.js';
import { EDITING_FLAGS } from './watch.js';

const OUTPUT_FLAGS = flagGroup({
  title: 'Output',
  flags: {
    output: {
      short: 'o',
      value: 'OUT',
      help: "The file to write, or - for standard output; by default the form's name, in the current folder",
    },
    open: { help: "Show the result in the system's program for it" },
  },
});

/** The outputs that `--open` has shown. With `--watch` the command runs many times. */
const shown = new Set<string>();

export const command = defineCommand({
  args: [FORM_ARGUMENT],
  groups: [OUTPUT_FLAGS, ...RENDER_FLAGS, EDITING_FLAGS, MESSAGE_FLAGS],
  examples: [
    ['Write timesheet.pdf', 'render examples/timesheet.xfdl'],
    ['Write a web page', 'render examples/timesheet.xfdl -o site/timesheet.html'],
    [
      'One picture a sheet: sheet-1.png, sheet-2.png, ...',
      'render examples/purchase-order.ufdl -o sheet.png --dpi 200',
    ],
    ['Print the form inside a PDF, with what was typed into it', 'render timesheet.pdf -o final.pdf'],
    ['In a pipe', 'render - --paper a4 < examples/timesheet.xfdl | lpr'],
  ],
  async run({ args: [form], flags, options, paths, terminal }) {
    const format = flags.format ?? impliedFormat(flags.output ?? '');
    const backEnd = await loadFormat(format);
    const out = flags.output ?? (form === '-' ? '-' : defaultName(form, backEnd));
    const implied = formatOfName(out);
    if (implied && implied !== formatOfName(`file.${backEnd.extension}`)) {
      throw new UsageError(`--format ${format} does not fit the name ${out}`);
    }
    checkFlagsFit(format, backEnd, flags);
    if (out === '-' && flags.assets) throw new UsageError('--assets needs an output file, to refer to them from');
    if (out === '-' && flags.open) throw new UsageError('--open needs an output file', 'name one with -o');
    if (out === '-' && terminal.json) throw new UsageError('--json and the document cannot share standard output');
    if (out === '-' && backEnd.isBinary && process.stdout.isTTY) {
      throw new UsageError(`a terminal cannot show ${format.toUpperCase()}`, 'name a file with -o, or use a pipe');
    }

    // Node loads a tree of modules a fifth faster with require.
    const { render }: typeof import('../operations/render.js') = createRequire(import.meta.url)(
      '../operations/render.js',
    );
    const { placeOutputs, writeFiles } = await import('../io/files.js');
    // Only now, since Node's own modules load more slowly once a flag has changed.
    optimiseSparingly();
    const all = { ...options, ...assetsOption(flags.assets, dirname(out)), format };
    const { files, sheets, inputs, verdict, reasons, messages } = await render(await formInput(form), all);
    const findings =
      flags.watch && !isPdfName(form) ? await findingsBeyond(messages, await formInput(form), options) : [];
    terminal.report(findings);
    const isExplained = (message: Message) => findings.some((finding) => explains(finding, message));
    terminal.accept(terminal.strict ? messages : messages.filter((message) => !isExplained(message)));
    const judged = verdict === 'review' ? `review: ${reasons.join('; ')}` : verdict;
    if (out === '-') {
      process.stdout.write(onlyFile(files));
      if (verdict === 'review') terminal.status(judged);
      return 0;
    }
    const placed = placeOutputs(out, files);
    const module = namesModule(format) ? [withModulePath(format)] : [];
    writeFiles(placed, [inputPath(form), ...inputs, ...paths, ...module]);
    const written = placed.map(({ path }) => path);
    const found = findings.length > 0 ? `; check found ${findings.length} more` : '';
    if (terminal.json)
      terminal.printJson({ files: written, sheets, verdict, reasons, messages: [...findings, ...messages] });
    else
      terminal.status(
        `wrote ${summary(written)} (${sheets.length} ${sheets.length === 1 ? 'sheet' : 'sheets'}); ${judged}${found}`,
      );
    if (flags.open && !shown.has(out)) {
      shown.add(out);
      await (await import('./open-file.js')).openFile(written[0] as string);
    }
    return 0;
  },
});

const isPdfName = (path: string): boolean => /\.pdf$/i.test(path);

/** A PDF that is printed from a PDF gets another name, so as not to replace it. */
function defaultName(form: string, { extension }: OutputFormat): string {
  const { name } = parse(form.replace(/\.gz$/i, ''));
  return `${name}${isPdfName(form) && extension === 'pdf' ? '-printed' : ''}.${extension}`;
}

/** The messages of `check` that the render did not report. */
async function findingsBeyond(said: readonly Message[], input: FormInput, options: PrintOptions): Promise<Message[]> {
  const { check } = await import('../operations/check.js');
  // The two use different words for some faults, but the same location.
  const keyOf = ({ code, location, message }: Message): string => JSON.stringify([code, location ?? message]);
  const known = new Set(said.flatMap((message) => [message, ...(message.summed ?? [])]).map(keyOf));
  return (await check(input, options)).messages.filter((message) => !known.has(keyOf(message)));
}

/** `check` says of a misspelt option what was meant, where the render only says that it is not supported. */
function explains(finding: Message, message: Message): boolean {
  const isSamePlace = JSON.stringify(finding.location) === JSON.stringify(message.location);
  return finding.code === 'unknown-option' && message.code === 'unsupported-option' && isSamePlace;
}

function impliedFormat(out: string): string {
  const format = formatOfName(out);
  if (format || !extname(out)) return format ?? 'pdf';
  const extensions = FORMAT_NAMES.map((name) => `.${FORMATS[name].extension}`);
  const hint = `end the name in ${extensions.slice(0, -1).join(', ')} or ${extensions.at(-1)}, or give --format`;
  throw new UsageError(`no format is known for ${extname(out).toLowerCase()}`, hint);
}

function onlyFile(files: readonly OutputFile[]): Uint8Array {
  if (files.length === 1 && files[0]) return files[0].bytes;
  throw fatal('write-failed', `standard output takes one file, but there are ${files.length}`, {
    hint: 'name a file with -o, or choose one page with --pages',
  });
}

function summary(paths: readonly string[]): string {
  return paths.length > 3 ? `${paths[0]} and ${paths.length - 1} more files` : paths.join(', ');
}
