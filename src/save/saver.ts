import { quote, Report } from '../base/messages.js';
import type { CompiledForm } from '../evaluate/index.js';
import type { DataPairs } from '../fill/index.js';
import type { Entry, Form, SettledForm } from '../form/model.js';
import { optionText } from '../form/options.js';
import { type Host, nodeHost } from '../platform/host.js';
import { type FormInput, Includes } from '../read/index.js';
import { reportChangesOnOpening } from './reopened.js';
import { containerOf } from './repack.js';
import { copyIncludes, editorOf, FILLING, type FormEditor } from './save-form.js';
import { checkStructure } from './structure.js';

/** The part of `Pipeline` that saving uses. The class cannot be imported: it imports sign/, which imports this folder. */
interface Stages {
  readonly form: Form;
  compile(report: Report): CompiledForm;
  fillAsPrinted(report: Report, record: DataPairs): Promise<Entry[]>;
  reopen(bytes: Uint8Array, settings: { filling: boolean }): Stages;
  checkSignaturesKept(saved: Form): Promise<void>;
}

/** Fills in a record, and gives the form's own file with the values in it. */
export type SaveRecord = (report: Report, record?: DataPairs) => Promise<Uint8Array>;

/** `input` and `options` are those that the pipeline's form was read with. They locate its includes. */
export function saverOf(
  pipeline: Stages,
  input: FormInput,
  { includeDirs = [], host = nodeHost }: { includeDirs?: readonly string[]; host?: Host },
): SaveRecord {
  const { form } = pipeline;
  if (form.sources.length === 1) return singleFileSaver(pipeline);
  let save: SaveRecord | undefined;
  return async (report, record) => {
    if (!save) {
      const path = typeof input === 'string' ? input : undefined;
      const includes = new Includes(form.global.source.name, path, includeDirs, host, new Report());
      const selfContained = pipeline.reopen(copyIncludes(form, includes, FILLING), { filling: true });
      // The form's own faults are reported from the original, whose positions are those of the user's files.
      pipeline.compile(report);
      selfContained.compile(new Report());
      save = singleFileSaver(selfContained);
    }
    return save(report, record);
  };
}

/** Each saved file is opened again, to prove that it shows the values and that its signatures hold. */
function singleFileSaver(pipeline: Stages): SaveRecord {
  let editor: FormEditor | undefined;
  return async (report, record = []) => {
    const settled = pipeline.compile(report).settle(await pipeline.fillAsPrinted(report, record), report, 'screen');
    editor ??= editorOf(pipeline.form, FILLING);
    const bytes = editor.save(editor.editsToStore(settled), report, saveFormatOf(settled, report));
    const saved = pipeline.reopen(bytes, { filling: false });
    checkStructure(settled, saved.form, FILLING.code);
    await pipeline.checkSignaturesKept(saved.form);
    reportChangesOnOpening(settled, saved.compile(new Report()).settle([], new Report(), 'screen'), report);
    return bytes;
  };
}

/** The form's `saveformat`. What is saved is always a form, so a format that gives something else is not followed. */
function saveFormatOf({ global }: SettledForm, report: Report): string {
  const format = optionText(global, 'saveformat').trim();
  if (format !== '' && !containerOf(format)) {
    const message = `the saveformat ${quote(format)} is not followed: the whole form is saved, in the container that it came in`;
    report.warning('unsupported', message, { at: global.options.get('saveformat'), harmless: true });
  }
  return format;
}
