import { BoundedCache } from '../base/cache.js';
import type { Report, Span } from '../base/messages.js';
import type { Expression } from '../form/expression.js';
import { chooseRadios } from '../form/groups.js';
import type { Entry, Form, SettledForm } from '../form/model.js';
import { optionText, textOf } from '../form/options.js';
import { allItems, findItem, referenceTo } from '../form/references.js';
import { type Host, nodeHost } from '../platform/host.js';
import { auditComputes } from './audit.js';
import { bind } from './bindings.js';
import { clockOf } from './clock.js';
import type { DataLayer } from './data-layer.js';
import { enter, type Medium, openForm } from './entries.js';
import { watchesPrinting } from './events.js';
import { findingsOf, flowingInto, isInUnusedFormat, isShown, type NodeFinding, reportFindings } from './findings.js';
import { NATIVE_FUNCTIONS } from './form-functions/index.js';
import { formatOf } from './format/index.js';
import { type FormulaOptions, formulaFunctions } from './formulas/index.js';
import { type FunctionPackage, functionTable } from './functions/index.js';
import { Graph, type IsFrozen } from './graph.js';
import { type Compute, createCompute, createNode, type Node, nameOf } from './nodes.js';
import { type Environment, MAX_CACHED_REFERENCES, type MeasureHeight, Run, UNKNOWN_FUNCTION } from './run.js';
import { type SettledState, settledStateOf } from './settled-state.js';
import { restoreMeanings } from './stored-meanings.js';
import { callsIn, inLoadingOrder, recordsEvent, storedDifferences } from './stored-results.js';

export interface EvaluateOptions {
  /** Fixes the clock: a date, or ISO 8601 text, whose offset then is the form's time zone. */
  now?: Date | string | undefined;
  /** Functions of your own, which computes call as `package_name.function(...)`. */
  packages?: readonly FunctionPackage[] | undefined;
  formulas?: FormulaOptions | undefined;
  host?: Host | undefined;
}

export interface CompileSettings extends EvaluateOptions {
  /**
   * Data will be filled in. So the form is opened as a viewer opens it, and computes that read the clock run instead of
   * keeping their stored results.
   */
  filling?: boolean | undefined;
  isFrozen?: IsFrozen | undefined;
  /** Whether a signature covers the element of an XForms instance that starts here, or this attribute of it. */
  isSignedData?: ((element: Span, attribute?: string) => boolean) | undefined;
  measureHeight?: MeasureHeight | undefined;
  /** With it, only messages that bear on these pages are reported. */
  printedPages?: ((form: SettledForm) => Iterable<string>) | undefined;
  /**
   * Whether the blank template stores the same value. Nobody entered such a value, so a compute may replace it without
   * a warning.
   */
  isTemplateValue?: ((ref: string, value: string) => boolean) | undefined;
  /** Also report faults in the parts of computes that did not run. */
  audit?: boolean | undefined;
}

export type Compiled = Pick<CompiledForm, 'form' | 'settle' | 'ask'>;

/**
 * A form that is settled once and reused. Each record is applied and then rolled back, so its cost depends only on the
 * nodes that it changes.
 */
export class CompiledForm {
  readonly #settings: CompileSettings;
  readonly #environment: Environment;
  readonly #graph: Graph;
  readonly #computes: Compute[] = [];
  readonly #base: SettledState;
  /** The findings from loading the form. */
  readonly #findings: NodeFinding[];
  readonly #complainingOnLoad: readonly Compute[] = [];
  /** The computes that have had a complaint since loading, or since the current record began. */
  #complaining = new Set<Compute>();

  constructor(unsettled: Form, report: Report, settings: CompileSettings, data?: DataLayer) {
    const form = chooseRadios(unsettled, (radio, chosen) => {
      const both = `${referenceTo(radio)} and ${referenceTo(chosen)} are both on in one radio group`;
      report.warning('radio-conflict', `${both}; only the last stays on`, { at: radio });
    });
    this.#settings = settings;
    this.#environment = {
      functions: functionTable(settings.packages, form.language),
      natives: new Map([...NATIVE_FUNCTIONS, ...formulaFunctions(settings.formulas)]),
      clock: clockOf(settings.now, settings.host ?? nodeHost),
      clockRuns: settings.filling === true || settings.now !== undefined,
      measureHeight: settings.measureHeight,
      references: new BoundedCache(MAX_CACHED_REFERENCES),
      data,
    };
    const graph = new Graph(form, settings.isFrozen ?? (() => false), (compute) => this.#run(compute));
    this.#graph = graph;
    graph.utcOffset = this.#environment.clock.utcOffset;
    const unparsed: Node[] = [];
    for (const item of allItems(form)) graph.addComputes(item, this.#computes, unparsed);

    graph.fixedPoint.begin(this.#computes.length, false);
    this.#findings = bind(graph);
    // The reader has already reported each syntax error. These findings add which ones affect the print.
    for (const node of settings.printedPages ? unparsed : []) {
      const message = `the print depends on ${nameOf(node)}, whose compute does not parse`;
      this.#findings.push({ severity: 'error', code: 'compute-syntax', node, message });
    }
    data?.attach(graph);
    restoreMeanings(graph, this.#environment);
    for (const compute of inLoadingOrder(this.#computes)) graph.fixedPoint.schedule(compute);
    graph.fixedPoint.settle();
    data?.settle();
    if (settings.filling) {
      graph.fixedPoint.begin(this.#computes.length, true);
      openForm(graph, data);
    }

    this.#base = settledStateOf(graph);
    for (const [saved, settled] of this.#base.items) {
      for (const finding of storedDifferences(graph, saved, settled)) {
        const isDefault =
          finding.node.name === 'value' && settings.isTemplateValue?.(referenceTo(saved), optionText(saved, 'value'));
        if (!isDefault) this.#findings.push(finding);
      }
    }
    this.#complainingOnLoad = [...this.#complaining];
  }

  /** The form as it settles with nothing filled in. */
  get form(): SettledForm {
    return this.#base.form;
  }

  /** The form with these entries filled in. Items that they do not change are the same objects every time. */
  settle(entries: readonly Entry[], report: Report, medium: Medium = 'paper'): SettledForm {
    return this.#trial(entries, medium, (findings) => {
      const isAsLoaded = entries.length === 0 && !(medium === 'paper' && watchesPrinting(this.#graph));
      const state = isAsLoaded ? this.#base : settledStateOf(this.#graph, this.#base);
      this.#report(findings, state, report);
      return state.form;
    });
  }

  /**
   * Fills in the entries, and returns what `question` reads from the settled form. Its `Run` stands for a compute on
   * the first page, and `run.evaluate()` evaluates `expression`.
   */
  ask<T>(
    question: (run: Run) => T,
    entries: readonly Entry[],
    report: Report,
    expression: Expression = { kind: 'literal', text: '' },
  ): T {
    const graph = this.#graph;
    return this.#trial(entries, 'paper', (findings) => {
      const home = graph.form.pages[0]?.global ?? graph.form.global;
      const compute = createCompute(createNode(home, undefined, 'expression', undefined), expression);
      const run = new Run(graph, compute, this.#environment, true);
      run.commit();
      const answer = question(run);
      const complaints = this.#complaints();
      const read = flowingInto(
        complaints.map(({ node }) => node),
        (node) => node === compute.node,
      );
      reportFindings([...findings, ...complaints.filter(({ node }) => read.has(node))], report);
      for (const { code, reason } of run.complaints) {
        report.error(code, code === UNKNOWN_FUNCTION ? `the function ${reason} is not available` : reason);
      }
      return answer;
    });
  }

  #trial<T>(entries: readonly Entry[], medium: Medium, finish: (findings: NodeFinding[]) => T): T {
    const graph = this.#graph;
    return graph.undoLog.trial(() => {
      graph.undoLog.save(graph);
      graph.touched = new Set();
      this.#complaining = new Set();
      graph.fixedPoint.begin(this.#computes.length + entries.length, true);
      return finish(enter(graph, entries, this.#environment.data, medium));
    });
  }

  #run(compute: Compute): readonly Compute[] {
    const graph = this.#graph;
    const { fixedPoint } = graph;
    const { node } = compute;
    const run = new Run(graph, compute, this.#environment);
    const value = run.evaluate();
    if (run.blockers.length > 0) return run.blockers;

    run.commit();
    compute.state = 'settled';
    // Adding or removing an item reruns computes whose values have not changed. Their old complaints are not new.
    const isRepeated = !run.changes && compute.complaints.length === run.complaints.length;
    if (run.complaints.length + compute.complaints.length > 0) compute.complaints = run.complaints;
    if (run.complaints.length > 0 && !(isRepeated && this.#complainingOnLoad.includes(compute)))
      this.#complaining.add(compute);
    if (run.readsClock) compute.clockRuns++;
    fixedPoint.enqueue(run.unsettled);
    fixedPoint.count(compute, run.wrote ?? textOf(value));
    if (compute.stale) fixedPoint.schedule(compute);
    const keepsStored = !value || (!fixedPoint.firesToggles && recordsEvent(compute));
    if (!keepsStored && node.compute === compute) graph.write(node, value, compute);
    return [];
  }

  #complaints(): NodeFinding[] {
    return [...new Set([...this.#complainingOnLoad, ...this.#complaining])].filter(isLive).flatMap(findingsOf);
  }

  #report(ofEntries: readonly NodeFinding[], state: SettledState, report: Report): void {
    const graph = this.#graph;
    const { audit, printedPages } = this.#settings;
    const settledAs = (form: Form, { node: { item, name } }: NodeFinding): string =>
      textOf(findItem(form, item.page, item.tag)?.options.get(name));

    const findings = [
      ...this.#findings.filter((finding) => settledAs(state.form, finding) === settledAs(this.#base.form, finding)),
      ...this.#complaints(),
      ...(audit ? auditComputes(graph, this.#computes.filter(isLive), this.#environment) : []),
    ];
    for (const [item, problem] of state.problems) {
      if (!findItem(graph.form, item.page, item.tag)) continue;
      const message = `${referenceTo(item)} ${problem}, and is printed as entered`;
      const hint = formatOf(graph.current(item).options.get('format'))?.message;
      findings.push({ severity: 'error', code: 'format-failed', node: graph.node(item, 'value'), message, hint });
    }

    // Most findings reach no page at all, so the printed pages are worked out only when one is asked for.
    let printed: ReadonlySet<string> | undefined;
    const pages = printedPages && {
      has(tag: string): boolean {
        printed ??= new Set(printedPages(state.form));
        return printed.has(tag);
      },
    };
    const reaching = flowingInto(
      findings.map(({ node }) => node),
      (node) => isShown(node, pages),
    );
    // A compute with a `set` that failed during this record might have changed a printed value.
    const maySet = ({ node: { compute } }: NodeFinding): boolean =>
      !!compute && this.#complaining.has(compute) && callsIn(compute.expression).has('set');
    const matters = (finding: NodeFinding): boolean => reaching.has(finding.node) || maySet(finding);
    const judged = (finding: NodeFinding): NodeFinding =>
      !maySet(finding) && isInUnusedFormat(finding, state.form, pages, reaching)
        ? { ...finding, harmless: true }
        : finding;
    const harmless = printedPages ? [] : findings.filter((finding) => !matters(finding));
    reportFindings(
      [...ofEntries, ...findings.filter(matters).map(judged), ...harmless.map((finding) => this.#demote(finding))],
      report,
    );
  }

  /** Lowers a finding that affects no page to a warning. XFDL forms often contain vendor code with such faults. */
  #demote(finding: NodeFinding): NodeFinding {
    if (this.#graph.form.language !== 'xfdl') return finding;
    return { ...finding, severity: 'warning', kind: `${finding.code}, with no effect on any page` };
  }
}

function isLive(compute: Compute): boolean {
  return compute.node.compute === compute;
}
