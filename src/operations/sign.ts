import { type Message, Report } from '../base/messages.js';
import { clockOf } from '../evaluate/index.js';
import { readData } from '../fill/index.js';
import type { LayoutOptions, OutputBytes } from '../options.js';
import { Pipeline, readForm } from '../pipeline.js';
import { nodeHost } from '../platform/host.js';
import { bytesOfInput, type FormInput, Includes, nameOfInput } from '../read/index.js';
import {
  type FileInput,
  type KeyOptions,
  loadKey,
  removeSignature,
  type SigningKey,
  signForm,
  type TimeStampOptions,
} from '../sign/index.js';
import { call } from './call.js';
import { sourceFilesOf, withBytes } from './inputs.js';
import type { AreListed } from './option-names.js';

export interface SignOptions extends LayoutOptions, KeyOptions, TimeStampOptions {
  /** The signature button, as `ITEM` or `PAGE.ITEM`. */
  button: string;
  /** A PKCS#12 or PEM file as a path or bytes, or what `loadKey` made of one. */
  key: FileInput | SigningKey;
  /** Deletes the button's signature instead. It must be valid, and made with this key's certificate. */
  remove?: boolean;
}
true satisfies AreListed<SignOptions>;

export interface SignResult {
  /** The signed form, in the container and encoding that it came in. */
  bytes: OutputBytes;
  /** The signature item that was added or removed, as `PAGE.ITEM`. */
  item: string;
  button: string;
  signer: string;
  /** The form and its includes. */
  inputs: string[];
  messages: Message[];
}

/** Fills a form and signs it through one of its signature buttons. It writes nothing to disk. */
export function sign(input: FormInput, options: SignOptions): Promise<SignResult> {
  return call(options, async (report) => {
    const { host = nodeHost, includeDirs = [] } = options;
    const file = bytesOfInput(input, host);
    const path = typeof input === 'string' ? input : undefined;
    const readAs = (bytes: Uint8Array, report = new Report()) => readForm(...withBytes(input, bytes, options), report);
    const form = readAs(file, report);
    const data = [...readData(options, host, report)];
    const { key } = options;
    const signed = await (options.remove ? removeSignature : signForm)(
      {
        file,
        form,
        button: options.button,
        key: typeof key === 'string' || key instanceof Uint8Array ? await loadKey(key, options) : key,
        now: new Date(clockOf(options.now, host).time),
        stamping: options,
        expectsChanges: data.length > 0 || options.now !== undefined,
        read: readAs,
        settle(bytes, signer, report) {
          const filling = { ...options, data, set: [signer], enclose: undefined, press: undefined };
          const pipeline = new Pipeline(...withBytes(input, bytes, filling), new Report());
          return pipeline.compile(report).settle(pipeline.fill(report), report, 'screen');
        },
        includes: () => new Includes(nameOfInput(input), path, includeDirs, host, new Report()),
      },
      report,
    );
    return { ...signed, bytes: signed.bytes as OutputBytes, inputs: sourceFilesOf(input, form) };
  });
}
