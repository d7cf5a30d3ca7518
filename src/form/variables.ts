import { memoize } from '../base/memoize.js';
import { walk } from './expression.js';
import type { Form, Option } from './model.js';
import { allItems } from './references.js';

const namesReadIn = memoize((_: Form['positions'], form: Form): readonly string[] => {
  const names = new Set<string>();
  const visit = ({ compute, elements }: Option): void => {
    elements?.forEach(visit);
    if (!compute) return;
    walk(compute, (part) => {
      if (part.kind !== 'reference') return;
      for (const step of part.steps)
        for (const name of [step.names.at(-1), ...step.indexes]) if (typeof name === 'string') names.add(name);
    });
  };
  for (const { options } of allItems(form)) for (const option of options.values()) visit(option);
  return [...names];
});

/**
 * The names of options and elements that computes read. UFDL has no namespaces, so this is how a form's own variable is
 * distinguished from an unsupported setting.
 */
export function variablesOf(form: Form): readonly string[] {
  return form.language === 'ufdl' ? namesReadIn(form.positions, form) : [];
}
