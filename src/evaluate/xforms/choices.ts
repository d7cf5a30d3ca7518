import type { Option } from '../../form/model.js';
import type { Control, Controls } from './controls.js';
import { ChangeTracker, type DataNode, TEXT } from './instance.js';
import { parseData } from './instance-text.js';
import { attribute } from './markup.js';
import { type PathContext, sourcesOf, textOfResult } from './paths.js';

export interface ControlChoice {
  readonly value: string;
  readonly label: string;
  readonly place: PathContext;
  /** Its `xforms:extension`, which holds XFDL options. */
  readonly extension?: Option | undefined;
  /** The data holds this value, but the form does not list it as a choice. */
  readonly isUnlisted?: boolean;
}

/** What a `select` or `select1` offers. */
export function choicesOf(controls: Controls, { template, place }: Control): ControlChoice[] {
  const { markup } = controls.models;
  const choiceAt = (element: Option, at: PathContext): ControlChoice => {
    const label = captionOf(controls, markup.child(element, 'label'), at);
    const value = markup.child(element, 'value');
    const copy = markup.child(element, 'copy');
    if (copy) markup.unsupported(`${copy.name} is not supported: choices go by their labels`, copy);
    const extension = markup.child(element, 'extension');
    return { value: value ? captionOf(controls, value, at).trim() : label, label, place: at, extension };
  };
  const within = (parent: Option | undefined): ControlChoice[] =>
    (parent?.elements ?? []).flatMap((element) => {
      const kind = markup.kindOf(element);
      if (kind === 'item') return choiceAt(element, place);
      if (kind !== 'itemset') return kind === 'choices' ? within(element) : [];
      const nodes = controls.binds.select(element, place) ?? [];
      return nodes
        .map((node, index) => ({ node, position: index + 1, size: nodes.length }))
        .filter(({ node }) => controls.binds.isRelevant(node))
        .map((at) => choiceAt(element, at));
    });
  return within(template.control);
}

/** The values that the data holds for a `select` or `select1`. */
export function chosenValues({ kind, node }: Control): string[] {
  const text = node?.read().trim() ?? '';
  return text === '' ? [] : kind === 'select' ? [...new Set(text.split(/\s+/))] : [text];
}

/** The text of a label, a hint, a value or an output: from its binding, its `value`, or its content. */
export function captionOf(controls: Controls, element: Option | undefined, place: PathContext): string {
  if (!element) return '';
  const { models, binds } = controls;
  const nodes = binds.select(element, place);
  if (nodes) return nodes[0] ? withoutSecrets(controls, nodes[0].holder.read(), nodes[0].holder.all()) : '';
  const path = attribute(element, 'value');
  if (path) {
    const result = models.paths.evaluate(path, models.within(attribute(element, 'model'), place, element), element);
    return Number.isNaN(result.value) ? '' : withoutSecrets(controls, textOfResult(result) ?? '', sourcesOf(result));
  }
  if (attribute(element, 'src')) models.markup.unsupported(`the src of ${element.name} is not fetched`, element);
  const outputs = element.elements;
  if (!outputs) return element.literal;
  let next = 0;
  return parseData(element, new ChangeTracker(), models.markup.namespaces)
    .children.map((part) => (part.nodeType === TEXT ? part.text : captionOf(controls, outputs[next++], place)))
    .join('');
}

/** Masks each secret that an expression has copied into its text, directly or by way of calculations. */
export function withoutSecrets({ binds }: Controls, text: string, sources: readonly DataNode[]): string {
  if (!binds.hasSecrets) return text;
  const seen = new Set(sources);
  for (const node of seen) {
    if (node.secret && node.text !== '') text = text.replaceAll(node.text, node.text.replace(/./gsu, '*'));
    const calculation = node.text !== '' && text.includes(node.text) ? binds.calculation(node) : undefined;
    if (calculation) for (const source of sourcesOf(calculation)) seen.add(source);
  }
  return text;
}
