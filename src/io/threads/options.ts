import { fatal } from '../../base/messages.js';
import { type Host, nodeHost } from '../../platform/host.js';

interface ThreadOptions {
  jobs?: number | undefined;
  timeout?: number | undefined;
}

/** The options that may hold functions. */
interface OptionsWithFunctions {
  format?: unknown;
  packages?: readonly unknown[] | undefined;
  formulas?: object | undefined;
  host?: Host | undefined;
  seal?: { privateKey?: unknown } | undefined;
}

export function checkThreadOptions({ jobs = 1, timeout = 1 }: ThreadOptions): void {
  if (!Number.isInteger(jobs) || jobs < 1) throw fatal('usage', 'jobs must be a whole number from 1');
  if (!(timeout > 0 && timeout <= 1e6)) throw fatal('usage', 'timeout must be a number of seconds, up to a million');
}

/** Whether the options hold a function, which cannot be sent to another thread. */
export function needsThisThread({
  format,
  packages = [],
  formulas = {},
  host = nodeHost,
  seal,
}: OptionsWithFunctions): boolean {
  const hasFunctions = packages.length > 0 || Object.values(formulas).some((each) => each !== undefined);
  const signsElsewhere = typeof seal?.privateKey === 'function';
  const hasBackEndObject = typeof format === 'object' && !(format instanceof URL);
  return hasFunctions || signsElsewhere || hasBackEndObject || host.readAsset !== nodeHost.readAsset;
}
