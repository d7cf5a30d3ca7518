/**
 * The PDF of an XForms form has its data twice: the values that were entered, except rows and lists of choices, and the
 * instances that resulted. Entering the values into those instances can set off the form's reactions a second time.
 */

import { FormError, Report } from '../base/messages.js';
import type { CompiledForm } from '../evaluate/index.js';
import { type DataPairs, fill, slotFor } from '../fill/index.js';

/** The part of the attached data that reproduces the attached instances when it is filled in. */
export function dataAsPrinted(compiled: CompiledForm, data: DataPairs, report: Report): DataPairs {
  const { form } = compiled;
  if (!form.xformsNamespaces) return data;
  const all = [...data];
  const values = all.filter(([name]) => slotFor(form, name).instance === undefined);
  const instances = all.flatMap(([name, xml]) =>
    slotFor(form, name).instance === undefined ? [] : String(xml).trim(),
  );
  if (instances.length === 0) return all;
  const unbound = all.filter(([name]) => {
    const { item, option } = slotFor(form, name);
    return option !== 'value' || !item?.options.has('xforms:data');
  });
  const givesInstances = (pairs: DataPairs): boolean => {
    try {
      const settled = compiled.settle(fill(form, pairs, new Report()), new Report());
      return [false, true].some((withSecrets) => {
        const given = settled.instances?.filled(withSecrets).map(({ xml }) => xml.trim()) ?? [];
        return instances.every((xml) => given.includes(xml));
      });
    } catch (error) {
      if (error instanceof FormError) return false;
      throw error;
    }
  };
  const found = [values, all, unbound].find(givesInstances);
  if (!found) {
    report.warning(
      'stored-value-differs',
      "entered again, the PDF's attached data does not give the instance that was printed",
      {
        hint: 'compare the values with the print',
      },
    );
  }
  return found ?? all;
}
