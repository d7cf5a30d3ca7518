import { quote } from '../base/messages.js';
import { didYouMean } from '../base/suggest.js';
import { type Expression, walk } from '../form/expression.js';
import { standardOptions } from '../form/option-names.js';
import { findPage } from '../form/references.js';
import { parseReference } from '../read/index.js';
import { nameOfCall } from './calls.js';
import { findingsOf, type NodeFinding } from './findings.js';
import type { Graph } from './graph.js';
import { type Compute, nameOf } from './nodes.js';
import { Reader } from './reading.js';
import { type Environment, UNKNOWN_FUNCTION } from './run.js';

/** Finds broken references and unknown functions in every branch of every compute, taken or not. */
export function auditComputes(graph: Graph, computes: readonly Compute[], environment: Environment): NodeFinding[] {
  const { functions, natives } = environment;
  const findings: NodeFinding[] = [];
  const created = new Set<string>();
  const settingsOf = (part: Expression) => {
    const [target] = part.kind === 'call' && (part.name === 'set' || part.name === 'for') ? part.args : [];
    return target?.kind === 'literal' ? parseReference(target.text) : undefined;
  };
  for (const { expression } of computes) {
    walk(expression, (part) => created.add(settingsOf(part)?.steps.at(-1)?.names.at(-1) ?? ''));
  }

  for (const compute of computes) {
    const reader = new Reader(graph, compute.node);
    const add = (code: string, reason: string, hint: () => string | undefined): void => {
      // If a run made the same complaint, use the same message, so that this finding replaces it and adds a hint.
      const happened = compute.complaints.some((known) => known.code === code && known.reason === reason);
      const [finding] = findingsOf({ ...compute, complaints: [{ code, reason }] });
      if (!finding) return;
      const uncalled = `${nameOf(compute.node)} may call ${reason}, which is not available`;
      const message = code === UNKNOWN_FUNCTION && !happened ? uncalled : finding.message;
      findings.push({ ...finding, message, hint: findings.length < MOST_HINTS ? hint() : undefined });
    };
    walk(compute.expression, (part) => {
      if (part.kind === 'call' && !functions.has(part.name) && !natives.has(nameOfCall(part))) {
        // Viewer functions only interact with the user, so one that did not run is not worth reporting.
        if (part.name.startsWith('viewer.')) return;
        add(UNKNOWN_FUNCTION, part.name, () => didYouMean(part.name, [...functions.keys(), ...natives.keys()]));
      }
      const reference = part.kind === 'reference' ? part : settingsOf(part);
      if (!reference) return;
      const target = reader.locate(reference);
      if (target && !('node' in target && reader.isUnknownOption(target) && !created.has(target.node.name))) return;
      const text = reference === part ? reference.text : quote(reference.text);
      add('broken-reference', `${text} refers to nothing`, () => {
        const names = reference.steps[0]?.names ?? [];
        const page = findPage(graph.form, names.length === 3 ? (names[0] ?? '') : compute.node.item.page);
        if (!page) return didYouMean(names[0] ?? '', graph.form.positions.keys());
        const tags = [...page.positions.keys()];
        if (!target || !('node' in target)) return didYouMean(names.at(-2) ?? '', tags);
        const options = [...target.node.item.options.keys(), ...standardOptions(graph.form)];
        return target.node.name.length < 3
          ? undefined
          : didYouMean(target.node.name, names.length === 1 ? [...options, ...tags] : options);
      });
    });
  }
  return findings;
}

/** Limits the suggestions, since each one searches every tag. */
const MOST_HINTS = 200;
