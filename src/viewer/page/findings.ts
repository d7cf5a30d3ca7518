/** The panels beside the sheets: the verdict, the signatures and the enclosures. */
import type { NamedBytes, OpenedForm, Place, ShownMessage, ShownReason, ShownSignature } from '../protocol.js';
import { button, counted, create, save } from './dom.js';

type GoTo = (place: Place) => void;

const LISTED = 3;
const LONGEST_MESSAGE = 240;

export const VERDICTS = { complete: 'Complete', review: 'Needs a look' };

const STATUSES: Record<ShownSignature['status'], string> = {
  valid: 'What was signed is unchanged',
  invalid: 'Not valid',
  expired: 'Unchanged, but the certificate is out of date',
  unverifiable: 'Could not be verified',
};

export function findingsOf(form: OpenedForm, goTo: GoTo): HTMLElement[] {
  const { verdict, reasons, notes, signatures, enclosures } = form;
  const summary =
    verdict === 'complete'
      ? 'No value was found to be lost, changed or hard to read.'
      : 'The sheets may not show all that the form holds, or not as it was meant.';
  const panels = [
    panel(`verdict ${verdict}`, VERDICTS[verdict], [
      create('p', '', summary),
      ...reasons.map((reason) => reasonEntry(reason, goTo)),
      ...(notes.length > 0 ? [folded(counted(notes.length, 'minor note'), () => messageList(notes, goTo))] : []),
    ]),
  ];
  if (signatures.length > 0) {
    const doubt = 'A signer’s name is the one in the certificate. The viewer does not check who issued it.';
    const entries = signatures.map((signature) => signatureEntry(signature, goTo));
    panels.push(panel('signatures', 'Signatures', [create('p', 'faint', doubt), ...entries]));
  }
  if (enclosures.length > 0) {
    panels.push(panel('enclosures', 'Enclosures', [create('ul', 'messages', ...enclosures.map(enclosureEntry))]));
  }
  return panels;
}

const panel = (className: string, title: string, content: HTMLElement[]) =>
  create('div', `panel ${className}`, create('h3', '', title), ...content);

/** The content is made when it is first unfolded, since there can be thousands of messages. */
function folded(summary: string, content: () => HTMLElement): HTMLElement {
  const details = create('details', '', create('summary', 'faint', summary));
  details.addEventListener('toggle', () => details.append(content()), { once: true });
  return details;
}

function reasonEntry({ reason, advice, messages }: ShownReason, goTo: GoTo): HTMLElement {
  const rest = messages.slice(LISTED);
  return create(
    'div',
    'entry',
    create('h4', '', reason.charAt(0).toUpperCase() + reason.slice(1)),
    create('p', '', advice.join(' ')),
    messageList(messages.slice(0, LISTED), goTo),
    rest.length > 0 ? folded(`${rest.length} more`, () => messageList(rest, goTo)) : '',
  );
}

function messageList(messages: readonly ShownMessage[], goTo: GoTo): HTMLElement {
  const list = create('ul', 'messages');
  for (const { text, place } of messages) {
    const isLong = text.length > LONGEST_MESSAGE;
    const start = isLong ? `${text.slice(0, LONGEST_MESSAGE / 2)}…` : text;
    const whole = isLong ? folded('In full', () => create('p', '', text)) : '';
    list.append(create('li', '', place ? button('link', () => goTo(place), start) : start, whole));
  }
  return list;
}

function signatureEntry({ signer, status, rows, place }: ShownSignature, goTo: GoTo): HTMLElement {
  const name = create('bdi', '', signer || 'Unknown signer');
  const terms = () =>
    create('dl', '', ...rows.flatMap(([term, text]) => [create('dt', '', term), create('dd', '', text)]));
  return create(
    'div',
    `entry ${status}`,
    create('h4', '', place ? button('link', () => goTo(place), name) : name),
    create('p', 'tone', STATUSES[status]),
    folded('Details', terms),
  );
}

function enclosureEntry({ name, bytes }: NamedBytes): HTMLElement {
  const size = bytes.length < 1e6 ? `${Math.ceil(bytes.length / 1e3)} kB` : `${(bytes.length / 1e6).toFixed(1)} MB`;
  // The type that the form states is not used, so that no browser opens the file instead of saving it.
  const link = button('link', () => save(name, bytes, 'application/octet-stream'), 'Save ', create('bdi', '', name));
  return create('li', '', link, create('span', 'faint', ` ${size}`));
}
