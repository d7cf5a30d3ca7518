/** Takes one file through the pipeline, and gathers all that the page shows of it. */
import { adviceFor, judge } from '../account/index.js';
import { FormError, type Message, Report } from '../base/messages.js';
import type { Sheet } from '../document.js';
import { collectEnclosures } from '../form/attachments.js';
import { partOnSheet, printedPages, type Subject, subjectFinder } from '../layout/index.js';
import type { RenderOptions } from '../options.js';
import { Pipeline, type Printed } from '../pipeline.js';
import { type Host, nodeHost } from '../platform/host.js';
import { basename } from '../platform/paths.js';
import { signatureRows } from '../sign/index.js';
import type { NamedBytes, OpenedForm, OpenRequest, Place, Refusal, ShownMessage, Step } from './protocol.js';
import { refusalOfError, refusalOfType } from './refusals.js';
import { areaOf, shownSheet } from './shown-sheet.js';
import { workbookOf } from './workbook.js';

export async function openForm(request: OpenRequest, onStep: (step: Step) => void): Promise<OpenedForm | Refusal> {
  const { name, bytes, modified, companions, allPages } = request;
  const refusal = refusalOfType(request);
  if (refusal) return refusal;
  const options: RenderOptions = { host: hostWith(companions), includeDirs: ['.'], ...(allPages && { pages: 'all' }) };
  const report = new Report();
  try {
    onStep('read');
    const pipeline = new Pipeline({ name, bytes, modified }, options, report);
    onStep('evaluate');
    pipeline.compile(report);
    onStep('print');
    return await describe(pipeline, await pipeline.print(report), report.messages);
  } catch (error) {
    if (error instanceof FormError) return refusalOfError(error);
    throw error;
  }
}

/** A browser does not say which folder a file lies in, so an include is found by its name alone. */
function hostWith(files: readonly NamedBytes[]): Host {
  const fileAt = (path: string) => files.find(({ name }) => name === basename(path));
  return {
    ...nodeHost,
    realPath: (path) => (path === '.' ? path : fileAt(path)?.name),
    readFile: (path) => fileAt(path)?.bytes ?? nodeHost.readFile(path),
  };
}

async function describe(pipeline: Pipeline, printed: Printed, messages: readonly Message[]): Promise<OpenedForm> {
  const { files, document, laidOut } = printed;
  const { form, signatures } = laidOut;
  const subjectsOf = subjectFinder(laidOut, () => pipeline.layout.items(form, new Report()));
  const judged: { shown: ShownMessage; reason: string | undefined }[] = [];
  for (const message of messages) {
    const [subject] = await subjectsOf([message]);
    const shown = { text: message.message, place: subject && placeOf(subject, document.sheets) };
    judged.push({ shown, reason: judge([message]).reasons[0] });
  }
  const messagesFor = (wanted?: string) => judged.filter(({ reason }) => reason === wanted).map(({ shown }) => shown);
  const drawn = document.sheets.flatMap(({ page, groups }) => groups.map(({ ref, box }) => ({ ref, box, page })));
  const { verdict, reasons } = judge(messages);
  return {
    title: document.title,
    language: document.language,
    pdf: files[0]?.bytes ?? new Uint8Array(),
    workbook: await workbookOf(form, document),
    sheets: document.sheets.map(shownSheet),
    unprintedPages: form.pages.length - printedPages(form, undefined).length,
    verdict,
    reasons: reasons.map((reason) => {
      const { risk, check } = adviceFor(reason);
      return { reason, advice: [risk, check], messages: messagesFor(reason) };
    }),
    notes: messagesFor(undefined),
    signatures: signatures.map((result) => {
      const button = drawn.find(({ ref }) => ref === result.button);
      const { signer, status } = result;
      return { signer, status, rows: signatureRows(result), place: button && placeOf(button, document.sheets) };
    }),
    enclosures: collectEnclosures(form, {}, new Report()).map(({ name, bytes }) => ({ name, bytes })),
  };
}

/** An item that lies on no sheet of its page leads to the page's first sheet. */
function placeOf(subject: Subject, sheets: readonly Sheet[]): Place {
  const { ref, page } = subject;
  for (const [index, sheet] of sheets.entries()) {
    const box = partOnSheet(sheet, subject);
    if (box) return { ref, page, sheet: index, area: areaOf(box, sheet) };
  }
  const first = sheets.findIndex((sheet) => sheet.page === page);
  return first < 0 ? { ref, page } : { ref, page, sheet: first };
}
