import { fatal } from '../../base/messages.js';
import type { Form, InstanceData, Item } from '../../form/model.js';
import { findItem, referenceTo } from '../../form/references.js';
import { withoutSecrets } from './choices.js';
import { type Control, enclosingRow, INPUTS } from './controls.js';
import type { DataNode } from './instance.js';
import { fitsXml, replacements, serialize } from './instance-text.js';
import type { Instance } from './models.js';
import { nodesShownBy } from './review.js';
import type { XFormsSession } from './session.js';

/** A secret item that has a value before any data is filled in. */
export function findStoredSecret({ view }: XFormsSession): Item | undefined {
  return [...view.all].find(
    ({ control: { node, template } }) =>
      node?.secret && `${node.stored}${node.text}${template.options.get('value')?.literal.trim() ?? ''}` !== '',
  )?.item;
}

/** What attachments and signatures need to know of the instances. */
export function instanceData(session: XFormsSession, settled: Form, storedSecret: Item | undefined): InstanceData {
  const { controls, view } = session;
  const { instances, markup } = controls.models;
  const rootOf = ({ document, original }: Instance): DataNode => document.children[0] ?? original;
  const isReplaced = (instance: Instance): boolean => rootOf(instance) !== instance.original;
  let byReference: Map<string, Control> | undefined;

  return {
    storedSecret,

    texts: () => instances.flatMap(({ document }) => document.all().map(({ path, text }) => ({ path, text }))),

    shownBy(item) {
      byReference ??= new Map([...view.all].map((each) => [referenceTo(each.item), each.control]));
      const control = byReference.get(referenceTo(item));
      // A check or radio of a group shows the group's data.
      return control ? nodesShownBy(session, (control.choice && control.parent) || control) : [];
    },

    filled(withSecrets) {
      const given = new Set([...session.entered, ...session.rows.given.keys()].map((node) => node.ownerDocument));
      return instances
        .filter((instance) => isReplaced(instance) || given.has(instance.document))
        .map((instance) => {
          let lacksSecrets = false;
          const textOf = (node: DataNode): string => {
            if (withSecrets || (!node.secret && withoutSecrets(controls, node.text, [node]) === node.text))
              return node.text;
            lacksSecrets ||= node.text !== '';
            return '';
          };
          const xml = serialize(withNamespaces(rootOf(instance), markup.namespaces), textOf);
          return { id: instance.id, xml, lacksSecrets };
        });
    },

    replacements: (code) =>
      instances.flatMap((instance) => {
        const root = rootOf(instance);
        if (!fitsXml(root)) throw fatal(code, 'a value holds a control character, which XML cannot store');
        const { span } = instance.original;
        return isReplaced(instance) && span ? [{ ...span, text: serialize(root) }] : replacements(root);
      }),

    written: (code) =>
      [...view.all].flatMap(({ control, item, derived, released }): [Item, Item][] => {
        const { template } = control;
        const now = findItem(settled, item.page, item.tag);
        if (!now && !findItem(settled, item.page, item.tag.replace(/\/.*/, ''))) return [];
        if (!now) throw fatal(code, `${referenceTo(item)} is removed from its container, which formpress cannot store`);
        // Another item has taken its tag, and is stored in its place.
        if (now.start !== item.start) return [];
        if (enclosingRow(control) || control.kind !== template.kind) {
          if (control.isBound || control.kind === 'repeat' || !session.typed.has(item)) return [];
          throw fatal(code, `${item.page}.${item.tag} is in a row but bound to no data, so it cannot be stored`);
        }
        const options = new Map(template.item.options);
        for (const [name, option] of now.options) {
          const isDerived = name in derived || released?.has(name);
          if (option.compute || !isDerived) options.set(name, option);
          // Overwrite a value that the item stores itself, which would otherwise contradict the data.
          else if (name === 'value' && control.node && options.get(name)?.literal.trim()) options.set(name, option);
        }
        return [[template.item, { ...template.item, options }]];
      }),

    bound: () =>
      [...view.all].flatMap(({ control, item }) => {
        const { node, kind } = control;
        let top = control;
        while (top.parent) top = top.parent;
        if (!node?.span || !(INPUTS.has(kind) || kind === 'output') || node.children.length > 0) return [];
        return {
          item,
          top: top.template.item,
          element: node.span,
          attribute: node.ownerElement ? node.nodeName : undefined,
        };
      }),
  };
}

/** A view of the root element that also declares the namespace prefixes it inherits from the form. */
function withNamespaces(root: DataNode, namespaces: ReadonlyMap<string, string>): DataNode {
  const prefixes = new Set(root.all().map(({ nodeName }) => nodeName.slice(0, Math.max(0, nodeName.indexOf(':')))));
  const used = [...namespaces].filter(([prefix]) => prefix !== 'xml' && prefixes.has(prefix));
  const declarations = {
    ...Object.fromEntries(used.map(([prefix, uri]) => [`xmlns:${prefix}`, uri])),
    ...root.declarations,
  };
  return Object.assign(Object.create(root), { declarations });
}
