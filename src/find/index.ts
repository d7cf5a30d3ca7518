/**
 * Finds the forms among files, folders and ZIP files, by their content, and says of every other file what it is.
 *
 *     const walk = new Walk(['archive']);
 *     for await (const file of walk.files()) if (file.kind === 'form') read(file.input, [], hostFor(file, host), report);
 *
 * walk.ts goes through folders, zip.ts through ZIP files, and file-types.ts tells what a file is from how it starts.
 * parts.ts finds the files that are named like forms, but only serve as includes.
 */
export type { FoundFile, FoundForm, PassedOver } from './found.js';
export { Walk } from './walk.js';
export { hostFor } from './zip-includes.js';
