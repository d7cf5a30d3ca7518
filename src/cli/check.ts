import type { Message } from '../base/messages.js';
import type { FoundForm, PassedOver } from '../find/index.js';
import type { CheckResult } from '../operations/check.js';
import { nodeHost } from '../platform/host.js';
import { NAME_FLAGS } from './batch-flags.js';
import { defineCommand } from './command.js';
import { FILL_FLAGS } from './fill-flags.js';
import { FORM_FLAGS, LAYOUT_FLAGS, MESSAGE_FLAGS, PRINT_FLAGS } from './flags.js';
import { OCR_FLAGS } from './ocr-flags.js';
import { count } from './progress.js';
import { formInput } from './streams.js';
import { printable } from './terminal.js';

export const command = defineCommand({
  description:
    'Reports faults in the form, broken references, values that fail their formats, empty mandatory items and text that will not fit. Exits with 1 when a form has an error, or under --strict any message.',
  args: [
    { name: 'FORM_OR_FOLDER', help: 'Forms, and folders and ZIP files of them; - is standard input', multiple: true },
  ],
  groups: [FORM_FLAGS, FILL_FLAGS, LAYOUT_FLAGS, PRINT_FLAGS, OCR_FLAGS, NAME_FLAGS, MESSAGE_FLAGS],
  examples: [
    ['Check some forms', 'check examples/*.xfdl'],
    ['Check every form in a folder', 'check examples'],
    ['Check a record against its form', 'check examples/expense-claim.ufdl --data examples/expense-claim.json'],
  ],
  async run({ args, options, terminal }) {
    const [{ check }, { hostFor, Walk }] = await Promise.all([
      import('../operations/check.js'),
      import('../find/index.js'),
    ]);
    const { includeDirs, nameEncoding } = options;
    const warnings: Message[] = [];
    const onWarning = (warning: Message) => warnings.push(warning);
    const walk = new Walk(await Promise.all(args.map(formInput)), { includeDirs, nameEncoding, onWarning });
    await walk.count();
    if (!terminal.json) terminal.report(warnings);
    const checkForm = (form: FoundForm) => check(form.input, { ...options, host: hostFor(form, nodeHost) });
    const passedOverFiles: PassedOver[] = [];
    const passes = ({ ok, messages }: CheckResult): boolean => (terminal.strict ? messages.length === 0 : ok);
    const forms: CheckResult[] = [];
    for await (const file of walk.files()) {
      if (file.kind === 'other') {
        passedOverFiles.push({ input: file.name, what: file.what });
        if (!terminal.json && !terminal.quiet)
          terminal.print(`${printable(file.name)}: ${terminal.paint('dim', `passed over, ${file.what}`)}`);
        continue;
      }
      const checked =
        file.kind === 'form' ? await checkForm(file) : { file: file.name, ok: false, messages: file.fault.messages };
      const result = { ...checked, ok: passes(checked) };
      forms.push(result);
      if (terminal.json) continue;
      terminal.report(result.messages);
      if (terminal.quiet && result.ok) continue;
      terminal.print(
        `${printable(result.file)}: ${terminal.paint(result.ok ? 'green' : 'red', severityCounts(result))}`,
      );
    }
    const failed = forms.filter((form) => !form.ok).length;
    const [ok, passedOver] = [failed === 0 && !(terminal.strict && warnings.length > 0), passedOverFiles.length];
    if (terminal.json) {
      terminal.printJson({
        ok,
        forms,
        passedOver,
        passedOverFiles,
        messages: [...warnings, ...forms.flatMap(({ messages }) => messages)],
      });
    } else if (forms.length + passedOver > args.length) {
      terminal.status(
        `${count(forms.length - failed)} passed; ${count(failed)} failed; ${count(passedOver)} passed over`,
      );
    }
    return ok ? 0 : 1;
  },
});

function severityCounts({ messages }: CheckResult): string {
  const counts = (['fatal', 'error', 'warning'] as const).flatMap((severity) => {
    const count = messages.filter((message) => message.severity === severity).length;
    return count === 0 ? [] : `${count} ${severity === 'fatal' ? 'fatal error' : severity}${count === 1 ? '' : 's'}`;
  });
  return counts.join(', ') || 'no problems';
}
