/**
 * Writes filled and computed values back into a form's file. It edits the source text instead of serialising the model,
 * so unchanged text stays byte for byte, in its original encoding and container.
 *
 * saver.ts lists the steps. changes.ts and structure.ts find the differences, ufdl.ts and xfdl.ts turn them into text
 * edits, and repack.ts encodes and compresses the result.
 */
export { type Edit, type EditBuilder, plainSetting, type SaveWording } from './edits.js';
export { containerOf } from './repack.js';
export { copyIncludes, editorOf, type FormEditor } from './save-form.js';
export { type SaveRecord, saverOf } from './saver.js';
export { checkStructure } from './structure.js';
export { attributeRemovals, isEarlyXfdl } from './xfdl.js';
