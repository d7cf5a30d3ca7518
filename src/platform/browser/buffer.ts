/** The global `Buffer`, which the bundler hands to every module that names it. */
import { Buffer } from 'buffer/index.js';

const asBuffer = (value: unknown) =>
  value instanceof Uint8Array ? Buffer.from(value.buffer as ArrayBuffer, value.byteOffset, value.length) : value;

// Node's methods take any Uint8Array, and the package's only a Buffer.
for (const name of ['equals', 'copy', 'indexOf', 'lastIndexOf'] as const) {
  const method = Buffer.prototype[name];
  Object.defineProperty(Buffer.prototype, name, {
    value(first: unknown, ...rest: unknown[]) {
      return Reflect.apply(method, this, [asBuffer(first), ...rest]);
    },
  });
}

export { Buffer };
