/**
 * The only finder of forms. It goes by content, lists through the host, and says of every other file what it is.
 *
 *     const walk = new Walk(['archive'], { host });
 *     for await (const file of walk.files()) if (file.kind === 'form') read(file.input, [], hostFor(file, host), report);
 *
 * folders.ts lists folders, list.ts tells each file's type with file-types.ts, and walk.ts opens the containers of
 * containers.ts. parts.ts finds the files that are named like forms, but only serve as includes.
 */
export { withBlanksFound } from './blanks.js';
export { FORM, PART, PDF, START_BYTES, typeOf, ZIP } from './file-types.js';
export { entriesBeneath } from './folders.js';
export type { FoundFile, FoundForm, Mail, PassedOver } from './found.js';
export { listFolder } from './list.js';
export { Walk } from './walk.js';
export { hostFor } from './zip-includes.js';
