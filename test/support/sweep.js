// `npm run test:external` also runs every test file that imports this module, and then with all cases.
import { nodeHost } from '../../src/platform/host.js';
import { collect } from './batch.js';

export const IS_LONG_RUN = import.meta.env.MODE !== 'test';

/** A sweep's cases, or their number: `few` in `npm test`, and `all` in the longer runs. */
export const sweep = (all, few) => (IS_LONG_RUN ? all : few);

/** Of real forms, `npm test` takes two small ones: a printed XFDL form and an XForms form. */
export function sweepForms(names) {
  const small = names.filter((name) => ['da4856.xfdl', 'currency-order-ru.xfdl'].includes(name));
  return sweep(names, small);
}

/** With a host of its own, a batch prints in this thread. */
const OWN_HOST = { ...nodeHost, readAsset: (name) => nodeHost.readAsset(name) };

/** A batch that starts threads only in the longer runs, as each has to load the modules and fonts anew. */
export const collectCheaply = (input, options) => collect(input, { ...sweep({}, { host: OWN_HOST }), ...options });
