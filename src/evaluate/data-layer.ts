import type { Entry, Item } from '../form/model.js';
import type { Graph } from './graph.js';
import type { Run } from './run.js';

/** Data that lives outside the items, as in XForms, and settles together with their computes. */
export interface DataLayer {
  /** Called once, before any compute runs. */
  attach(graph: Graph): void;
  /** Called each time the computes have settled. Returns when the data has settled too. */
  settle(): void;
  /** Called before each entry is applied. Returns the entries to write to items in its place. */
  prepare(entry: Entry): readonly Entry[];
  /** Called while a button is activated. */
  press(item: Item): void;
  get(run: Run, path: string, model: string): string;
  set(run: Run, path: string, model: string, text: string): boolean;
  /** The position of the compute's row, or the number of rows. */
  row(run: Run, what: 'position' | 'size'): string;
}
