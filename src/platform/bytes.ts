/** Checks on bytes, for which Node has fast native code. */
import * as buffer from 'node:buffer';
import * as types from 'node:util/types';

export const isAscii: (bytes: Uint8Array) => boolean = buffer.isAscii;
export const isUtf8: (bytes: Uint8Array) => boolean = buffer.isUtf8;

// Unlike `instanceof`, these two also accept a value from another realm, such as a test runner's sandbox.
export const isUint8Array: (value: unknown) => value is Uint8Array = types.isUint8Array;
export const isAnyArrayBuffer: (value: unknown) => value is ArrayBufferLike = types.isAnyArrayBuffer;

/** The longest string that the JavaScript engine can hold. */
export const MAX_STRING_LENGTH: number = buffer.constants.MAX_STRING_LENGTH;
