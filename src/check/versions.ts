import type { Form, Item, Option } from '../form/model.js';
import { allItems, referenceTo } from '../form/references.js';
import type { Fault } from './summary.js';

const LATEST = { ufdl: '4.0.1', xfdl: '8.2' } as const;

const isBefore = (version: string, other: string): boolean => version.localeCompare(other, 'en', { numeric: true }) < 0;

/** Finds features that the form's stated version does not have. `form` must not be filled or evaluated yet. */
export function* versionFaults(form: Form): Generator<Fault> {
  const { language, version, global } = form;
  const stated = global.options.get('version');
  const name = `${language.toUpperCase()} ${version}`;
  const fault = (severity: Fault['severity'], message: string, at: Fault['at'], subject = 'the form'): Fault => {
    return { severity, code: 'version', message, at, subject };
  };
  if (isBefore(LATEST[language], version)) {
    yield fault('warning', `${name} is newer than ${LATEST[language]}: what it adds is ignored`, stated ?? global);
  }
  if (language !== 'ufdl' || !stated) return;
  if ([...global.options.keys()][0] !== 'version' || isAfterFirstPage(form, stated)) {
    yield fault('error', 'version must be the first statement of the form', stated);
  }

  for (const item of allItems(form)) {
    const subject = referenceTo(item);
    const misplaced = item === global ? undefined : item.options.get('version');
    if (misplaced) yield fault('error', `${subject} sets version, which only the form can`, misplaced, subject);
    if (!isBefore(version, '4')) continue;
    for (const [feature, at] of featuresOfVersion4(item)) {
      const message = `${subject} uses ${feature}, which came with UFDL 4.0, but the form states ${version}`;
      yield { ...fault('error', message, at, subject), kind: feature };
    }
  }
}

function isAfterFirstPage({ pages: [page] }: Form, option: Option): boolean {
  return page?.source === option.source && page.start < option.start;
}

function* featuresOfVersion4(item: Item): Generator<[string, Fault['at']]> {
  const options = [...item.options.values()];
  const signs = options.find(
    ({ name, literal }) => /^sign[a-z]+$/.test(name) || (name === 'type' && literal === 'signature'),
  );
  if (item.type === 'signature' || signs) yield ['a digital signature', signs ?? item];
  const hasStartValue = (option: Option): boolean =>
    option.compute ? option.literal !== '' : (option.elements?.some(hasStartValue) ?? false);
  const started = options.find(hasStartValue);
  if (started) yield ['a start value', started];
}
