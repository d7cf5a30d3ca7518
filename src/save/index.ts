/**
 * Saving: writes what was filled in and computed back into a form's own file. It edits the text, and does not print
 * the model again, so all that did not change stays byte for byte, in the encoding and the container that it came in.
 *
 * saver.ts lists the steps. changes.ts finds what differs, ufdl.ts and xfdl.ts spell it, and repack.ts packs it.
 */
export { type Edit, plainSetting, type SaveWording } from './edits.js';
export { copyIncludes, editorOf, type FormEditor } from './save-form.js';
export { type SaveRecord, saverOf } from './saver.js';
