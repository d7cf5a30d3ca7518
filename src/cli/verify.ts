import { statSync } from 'node:fs';
import { join } from 'node:path';
import { attempt } from '../base/attempt.js';
import type { SignatureResult } from '../sign/index.js';
import { defineCommand, flagGroup, UsageError } from './command.js';
import { FORM_FLAGS, LAYOUT_FLAGS, MESSAGE_FLAGS } from './flags.js';
import { TRUST_FLAGS } from './keys.js';
import { formInput, inputPath } from './streams.js';
import { formatTable, printable, type Terminal } from './terminal.js';

const EXTRACT_FLAGS = flagGroup({
  title: 'Signatures',
  flags: {
    extract: { value: 'DIR', help: "Write each of a form's signatures (.p7s) and its signed text (.txt) here" },
  },
});

const FOLDER_FLAGS = flagGroup({
  title: 'A folder',
  flags: {
    sources: { value: 'FOLDER', multiple: true, help: 'Check the originals too, and name those never converted' },
  },
});

export const command = defineCommand({
  description: `Each signature is valid, invalid, expired or unverifiable, and the exit code is 1 unless all are valid.
    With --strict it is also 1 for a file with no signature, an untrusted or weak signature, or any other warning.
    A bag or an output folder of batch is checked for missing, changed and unknown files, and for its seals.`,
  args: [{ name: 'FILE', help: 'A signed form, a sealed PDF, a bag or an output folder; - is standard input' }],
  groups: [TRUST_FLAGS, EXTRACT_FLAGS, FOLDER_FLAGS, FORM_FLAGS, LAYOUT_FLAGS, MESSAGE_FLAGS],
  examples: [
    ['List the signatures of the form from the example of sign', 'verify signed.ufdl'],
    ['Pass only what is signed under your own authority', 'verify claim.pdf --trust company-ca.pem --strict'],
    ['As of the day that it was received', 'verify claim-signed.xfdl --now 2019-05-02'],
  ],
  async run({ args: [file], flags, options, paths, terminal }) {
    if (file !== '-' && attempt(() => statSync(file))?.isDirectory()) {
      if (flags.extract !== undefined) throw new UsageError('--extract needs a signed form, not a folder');
      const { runVerifyFolder } = await import('./verify-folder.js');
      return runVerifyFolder(file, { ...options, sources: flags.sources }, terminal);
    }
    if (flags.sources.length > 0)
      throw new UsageError(`--sources needs a bag or an output folder, and ${file} is none`);
    const { verify } = await import('../operations/verify.js');
    const { signatureRows } = await import('../sign/index.js');
    const folder = flags.extract;
    const result = await verify(await formInput(file), { ...options, evidence: folder !== undefined });
    const { signatures, messages, evidence = [] } = result;
    const failsStrictly = terminal.strict && messages.length > 0;
    if (folder !== undefined && !failsStrictly) {
      const files = evidence.flatMap(({ item, cms, text }) => {
        const name = join(folder, encodeURIComponent(item).replaceAll('*', '%2A'));
        return [
          { path: `${name}.p7s`, bytes: cms },
          { path: `${name}.txt`, bytes: text },
        ];
      });
      (await import('../io/files.js')).writeFiles(files, [inputPath(file), ...result.inputs, ...paths]);
    }
    if (terminal.json) terminal.printJson({ signatures, messages });
    else if (signatures.length > 0)
      terminal.print(signatures.map((each) => describe(each, signatureRows(each), terminal)).join('\n\n'));
    // The messages about signatures would repeat the listing.
    terminal.report(terminal.strict ? messages : messages.filter(({ code }) => !code.startsWith('signature-')));
    return failsStrictly || signatures.some(({ status }) => status !== 'valid') ? 1 : 0;
  },
});

function describe(result: SignatureResult, facts: readonly (readonly [string, string])[], { paint }: Terminal): string {
  const color = result.status === 'valid' ? 'green' : result.status === 'invalid' ? 'red' : 'yellow';
  const rows = facts.map(([name, text]) => ['', name, text]);
  const table = formatTable(rows, (cell, _, column) => (column === 1 ? paint('dim', cell) : cell));
  return `${paint('bold', printable(result.item))}: ${paint(color, result.status)}\n${table}`;
}
