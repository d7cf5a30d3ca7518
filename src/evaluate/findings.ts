import { LISTED, summaryOf } from '../base/message-summaries.js';
import { createMessage, type Report } from '../base/messages.js';
import { hasCells } from '../form/groups.js';
import { type Form, GLOBAL } from '../form/model.js';
import { isKnownOption } from '../form/option-names.js';
import { findItem } from '../form/references.js';
import { type Compute, isValueNode, type Node, nameOf, optionNode, spanOf } from './nodes.js';
import { UNKNOWN_FUNCTION } from './run.js';

/** A message about a node. It is reported later, once it is known whether the node affects the print. */
export interface NodeFinding {
  readonly severity: 'warning' | 'error';
  readonly code: string;
  readonly node: Node;
  readonly message: string;
  readonly hint?: string | undefined;
  readonly harmless?: boolean;
  /** The key by which findings are grouped into a summary. The default is `code`. */
  readonly kind?: string;
}

type PageSet = Pick<ReadonlySet<string>, 'has'>;

/** Options that cannot change a print. */
const UNPRINTED: ReadonlySet<string> = new Set(
  `activated focused mouseover next previous url type help delay triggeritem keypress scrollvert xmlmodel
    cursortype enclosuresettings filesize publicdata`.split(/\s+/),
);

export function findingsOf({ node, complaints }: Compute): NodeFinding[] {
  return complaints.map(({ code, reason }): NodeFinding => {
    if (code !== UNKNOWN_FUNCTION) return { severity: 'error', code, node, message: `${nameOf(node)}: ${reason}` };
    const message = `${nameOf(node)} keeps its stored result: the function ${reason} is not available`;
    return { severity: 'warning', code, node, message, kind: reason };
  });
}

/** Whether the node is part of what a page shows. */
export function isShown(node: Node, pages: PageSet | undefined): boolean {
  const { name, item } = optionNode(node);
  if (!isKnownOption(name) || UNPRINTED.has(name) || item.type === 'custom') return false;
  // Cells and images serve other pages too.
  return !pages || pages.has(item.page) || item.page === GLOBAL || item.type === 'cell' || item.type === 'data';
}

/** Of these nodes and all that depend on them, the ones that are goals or that a goal depends on. */
export function flowingInto(nodes: Iterable<Node>, isGoal: (node: Node) => boolean): Set<Node> {
  const feeders = new Map<Node, Node[]>();
  for (const node of nodes) feeders.set(node, []);
  for (const node of feeders.keys()) {
    const fed = (node.readers ?? []).map((reader) => reader.node).concat(node.bound ?? []);
    for (const next of fed) if (!feeders.get(next)?.push(node)) feeders.set(next, [node]);
  }
  const reaching = new Set([...feeders.keys()].filter(isGoal));
  for (const node of reaching) for (const feeder of feeders.get(node) ?? []) reaching.add(feeder);
  return reaching;
}

/** Parts of a `format` that validate a value and never change its text. */
const CHECKS: ReadonlySet<string> = new Set(['constraints', 'mandatory', 'message', 'range', 'length']);

/**
 * Whether the finding is a broken reference in the `format` of an unprinted item, with no effect on the print. Reading
 * a value also reads its format, but that matters only if the format changes the text.
 */
export function isInUnusedFormat(
  { code, node }: NodeFinding,
  form: Form,
  pages: PageSet | undefined,
  reaching: ReadonlySet<Node>,
): boolean {
  const { name, item } = optionNode(node);
  // The format of a list or popup applies to its cells, which may be printed elsewhere.
  if (code !== 'broken-reference' || name !== 'format' || isShown(node, pages) || hasCells(item)) return false;
  const isCheck = (part: Node | undefined): boolean => !!part && (CHECKS.has(part.name) || isCheck(part.parent));
  if (findItem(form, item.page, item.tag)?.formatted !== undefined && !isCheck(node)) return false;
  const readsValue = ({ sources }: Compute) => sources.some((source) => source.item === item && isValueNode(source));
  return !node.bound && (node.readers ?? []).every((reader) => !reaching.has(reader.node) || readsValue(reader));
}

/** Codes about an entered value. These are always listed in full, never summarised. */
const ABOUT_VALUES: ReadonlySet<string> = new Set(['stored-value-differs', 'format-failed', 'filled-value-changed']);

export function reportFindings(findings: readonly NodeFinding[], report: Report): void {
  const kinds = new Map<string, NodeFinding[]>();
  for (const finding of findings) {
    const kind = `${finding.severity} ${finding.kind ?? finding.code} ${finding.harmless ?? false}`;
    if (!kinds.get(kind)?.push(finding)) kinds.set(kind, [finding]);
  }
  for (const all of kinds.values()) {
    const same = [...new Map(all.map((finding) => [finding.message, finding])).values()];
    const [first] = same;
    if (!first) continue;
    const most = first.kind ? 1 : LISTED;
    const listed = ABOUT_VALUES.has(first.code) || same.length <= most + 1 ? same.length : most;
    for (const { severity, code, message, node, hint, harmless } of same.slice(0, listed)) {
      report.add(severity, code, message, { at: spanOf(node), hint, harmless });
    }
    const rest = same.slice(listed);
    const [next, ...others] = rest.map(({ severity, code, message, node, hint, harmless }) =>
      createMessage(severity, code, message, { at: spanOf(node), hint, harmless }),
    );
    const names = rest.map(({ node }) => nameOf(node));
    if (next) report.include(summaryOf([next, ...others], first.kind, names));
  }
}
