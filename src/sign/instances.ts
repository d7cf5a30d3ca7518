import { fatal, quote } from '../base/messages.js';
import type { Form, Setting } from '../form/model.js';
import { elementOf, textOf } from '../form/options.js';
import { localNameOf, type XmlElement, xmlDocumentOf } from '../read/index.js';
import { modeOf } from './filters.js';

/** What `signinstance` leaves out of the XForms instances. */
export interface InstanceOmissions {
  readonly elements: Set<XmlElement>;
  readonly attributes: Map<XmlElement, Set<string>>;
  /** Elements that stay only because something in them is kept. */
  readonly shells: Set<XmlElement>;
}

const PATH = /^(?:instance\(\s*(?:'([^']*)'|"([^"]*)")?\s*\)(?:\/|$))?(.*)$/s;
const STEP = /^(@?)([\p{L}\p{N}_.:-]+|\*)(?:\[(\d+)\])?$/u;

export function instanceOmissions(filter: Setting | undefined, models: XmlElement | undefined): InstanceOmissions {
  const named: InstanceOmissions = { elements: new Set(), attributes: new Map(), shells: new Set() };
  const mode = modeOf(filter);
  if (!mode) return named;
  const all = childrenNamed(models, 'model');
  for (const entry of filter?.elements?.slice(1) ?? []) selectEntry(entry, all, named);
  if (mode === 'omit') return named;

  const omitted: InstanceOmissions = { elements: new Set(), attributes: new Map(), shells: new Set() };
  // Returns whether anything in the element is signed, in which case its ancestors stay too.
  const prune = (element: XmlElement): boolean => {
    if (named.elements.has(element)) return true;
    const stays = (element.elements ?? []).map(prune).includes(true) || named.attributes.has(element);
    (stays ? omitted.shells : omitted.elements).add(element);
    return stays;
  };
  for (const instance of all.flatMap((model) => childrenNamed(model, 'instance'))) instance.elements?.forEach(prune);
  return omitted;
}

/** The paths of a `signinstance` that select no element. */
export function pathsToNothing(form: Form, filter: Setting): string[] {
  if (form.language !== 'xfdl') return [];
  const models = childrenNamed(modelsOf(xmlDocumentOf(form.global.source).root), 'model');
  return (filter.elements?.slice(1) ?? []).flatMap((entry) => {
    const named: InstanceOmissions = { elements: new Set(), attributes: new Map(), shells: new Set() };
    const path = selectEntry(entry, models, named);
    const hasAttribute = [...named.attributes].some(([{ attributes }, names]) =>
      [...names].some((name) => name in attributes),
    );
    return named.elements.size > 0 || hasAttribute ? [] : path;
  });
}

export function modelsOf(root: XmlElement): XmlElement | undefined {
  return elementOf(elementOf(elementOf(root, 'globalpage'), 'global'), 'xformsmodels');
}

/** Gives the entry's path. */
function selectEntry({ elements }: Setting, models: readonly XmlElement[], into: InstanceOmissions): string {
  const field = (name: string) => textOf(elements?.find((element) => element.name === name)).trim();
  const model = models.find(({ attributes }) => field('model') === '' || attributes.id === field('model'));
  select(field('ref'), childrenNamed(model, 'instance'), into);
  return field('ref');
}

function childrenNamed(parent: XmlElement | undefined, name: string): XmlElement[] {
  return parent?.elements?.filter((element) => localNameOf(element.name) === name) ?? [];
}

/** Follows a path of child steps, which is what designers write here. */
function select(reference: string, instances: readonly XmlElement[], into: InstanceOmissions): void {
  const [, single, double, path = ''] = PATH.exec(reference) ?? [];
  const id = single || double;
  const instance = instances.find(({ attributes }) => !id || attributes.id === id);
  const isAbsolute = reference.startsWith('/');
  let elements = isAbsolute ? (instance ? [instance] : []) : (instance?.elements ?? []);
  const steps = path === '' ? [] : path.slice(isAbsolute ? 1 : 0).split('/');
  for (const [index, step] of steps.entries()) {
    if (step === '.') continue;
    const [, at, name, position] = STEP.exec(step) ?? [];
    if (!name || name.includes('::') || name === '..' || (at && (index < steps.length - 1 || name === '*'))) {
      throw fatal('signature-filter', `signinstance holds a path that formpress cannot follow: ${quote(reference)}`);
    }
    if (at) {
      for (const element of elements) into.attributes.set(element, new Set(into.attributes.get(element)).add(name));
      return;
    }
    elements = elements.flatMap((parent) => {
      const matches = parent.elements?.filter((child) => name === '*' || child.qualifiedName === name) ?? [];
      return position ? matches.slice(Number(position) - 1, Number(position)) : matches;
    });
  }
  for (const element of elements) into.elements.add(element);
}
