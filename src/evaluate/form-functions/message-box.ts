import { native } from './arguments.js';

/**
 * `viewer.messageBox(message, caption, type)`. A plain notice counts as confirmed. A question cannot be answered, so
 * the run is abandoned.
 */
export const messageBox = native(1, 3, (run, [, , type = '']) =>
  /^(ok)?$/i.test(type.trim()) ? '1' : run.missingFunction('viewer.messageBox'),
);
