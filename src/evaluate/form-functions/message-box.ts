import { native } from './arguments.js';

/** `viewer.messageBox(message, caption, type)`. A notice can only be confirmed. Nobody is there to answer a question. */
export const messageBox = native(1, 3, (run, [, , type = '']) =>
  /^(ok)?$/i.test(type.trim()) ? '1' : run.missingFunction('viewer.messageBox'),
);
