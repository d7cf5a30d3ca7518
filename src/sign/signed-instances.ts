import { FormError, type Span } from '../base/messages.js';
import type { Form, Item } from '../form/model.js';
import { type XmlElement, xmlDocumentOf } from '../read/index.js';
import type { Coverage } from './filters.js';
import { type InstanceOmissions, instanceOmissions, modelsOf } from './instances.js';
import { signaturesOf } from './signatures.js';

/** Whether the element of an XForms instance that starts here is signed, or this attribute of it. */
export type IsSignedData = (element: Span, attribute?: string) => boolean;

/** Tells which instance data any of the form's signatures covers. Undefined without signatures or instances. */
export function signedInstanceData(form: Form): IsSignedData | undefined {
  if (!form.xformsNamespaces) return undefined;
  const tests = signaturesOf(form).flatMap(({ item, coverage }) => (item ? dataSignedBy(form, item, coverage) : []));
  return tests.length === 0 ? undefined : (element, attribute) => tests.some((test) => test(element, attribute));
}

export function dataSignedBy(form: Form, signature: Item, coverage: Coverage): IsSignedData {
  const { root } = xmlDocumentOf(signature.source);
  const models = modelsOf(root);
  if (!models || !coverage.option(form.global, 'xformsmodels')) return () => false;
  let omitted: InstanceOmissions;
  try {
    omitted = instanceOmissions(signature.options.get('signinstance'), models);
  } catch (error) {
    // A path that cannot be followed may cover anything.
    if (error instanceof FormError) return () => true;
    throw error;
  }
  const signed = new Map<number, XmlElement>();
  const collect = (element: XmlElement): void => {
    if (omitted.elements.has(element) || !coverage.namespace(element.name)) return;
    signed.set(element.start, element);
    element.elements?.forEach(collect);
  };
  collect(models);
  return ({ start }, attribute) => {
    const element = signed.get(start);
    if (!element) return false;
    if (attribute === undefined) return !omitted.shells.has(element) || !element.elements;
    return !omitted.attributes.get(element)?.has(attribute) && coverage.namespace(attribute);
  };
}
