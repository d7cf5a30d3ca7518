/** Finds faults that rendering tolerates without a message, by checking the result of each stage. */

import { sumUp } from '../base/message-summaries.js';
import { type Message, Report, type Severity } from '../base/messages.js';
import type { Form } from '../form/model.js';
import type { PrintOptions } from '../options.js';
import { Pipeline } from '../pipeline.js';
import type { FormInput } from '../read/index.js';
import { faultsOfAllFilters } from '../sign/index.js';
import { nameFaults } from './names.js';
import { needFaults } from './needs.js';
import { optionFaults } from './options.js';
import { checkGeometry } from './overlaps.js';
import { orderFaults } from './places.js';
import { quotedComputeFaults } from './quoted-computes.js';
import { type Fault, reportFaults, severityIn } from './summary.js';
import { tagFaults } from './tags.js';
import { valueFaults } from './values.js';
import { versionFaults } from './versions.js';

function filterFaults(form: Form): Fault[] {
  return faultsOfAllFilters(form).map((fault) => ({ ...fault, severity: 'warning', code: 'signature-filter' }));
}

const keyOf = ({ code, location }: Message): string => JSON.stringify([code, location]);
const placeOf = ({ location }: Message): string => JSON.stringify(location);

/** The codes that `check` and layout each use for a setting that is ignored. */
const CHECK_CODES = /^(bad-setting|bad-format|unknown-option)$/;
const LAYOUT_CODES = /^(bad-setting|unsupported-option)$/;

/** Layout's faults in toolbars and on pages that are not printed. Errors are given the severity `errorSeverity`. */
function unprintedFaults(ofAllItems: Report, reported: Report, errorSeverity: Severity): Message[] {
  const known = new Set(reported.messages.map(keyOf));
  const faults = ofAllItems.messages.filter(
    (message) => /^bad-(setting|location|image)$/.test(message.code) && !known.has(keyOf(message)),
  );
  return sumUp(faults.map((fault) => (fault.severity === 'error' ? { ...fault, severity: errorSeverity } : fault)));
}

/** Runs the stages up to the account, and checks the result of each. What is found stays in `report` if a later stage fails. */
export async function audit(input: FormInput, options: PrintOptions, report: Report): Promise<void> {
  const pipeline = new Pipeline(input, options, report, { evaluate: { audit: true, printedPages: undefined } });
  const read = pipeline.form;
  reportFaults(
    [...versionFaults(read), ...tagFaults(read), ...orderFaults(read), ...quotedComputeFaults(read)],
    report,
  );

  const form = pipeline.settle(report);
  reportFaults([...valueFaults(form), ...optionFaults(form), ...needFaults(form), ...filterFaults(form)], report);

  const [ofLayout, ofAllItems] = [new Report(), new Report()];
  const { document } = await pipeline.draw(form, ofLayout);
  const items = await pipeline.layout.items(form, ofAllItems);
  // Layout reports some of the same settings, in other words.
  const known = new Set(report.messages.filter(({ code }) => CHECK_CODES.test(code)).map(placeOf));
  for (const message of ofLayout.messages)
    if (!LAYOUT_CODES.test(message.code) || !known.has(placeOf(message))) report.messages.push(message);
  report.messages.push(...unprintedFaults(ofAllItems, report, severityIn(read)));
  checkGeometry(document, items, report);
  reportFaults(nameFaults(document), report);
}

export { isEmptyMandatory } from './values.js';
