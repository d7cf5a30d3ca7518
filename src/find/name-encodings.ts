/** Decodes the file names that are not UTF-8. Neither a disk nor a ZIP file says which encoding they are in. */
import { createMessage, fatal, type Message, quote } from '../base/messages.js';
import { bytesOfName, hasEscapes } from '../io/file-names.js';
import { iconv } from '../read/index.js';

/** The ZIP specification names the first. The second is the commonest on old Western disks and file servers. */
const GUESSES = { zip: 'cp437', disk: 'windows-1252' } as const;
const OTHERS = ['shift_jis', 'cp866', 'windows-1251', 'cp850'];

export interface NameOptions {
  /** The encoding of the names that are not UTF-8, on the disk and in ZIP files. */
  readonly nameEncoding?: string | undefined;
  /** Called for each name whose encoding is guessed. */
  readonly onNameGuessed?: ((guess: string, warning: () => Message) => void) | undefined;
}

export function checkNameEncoding(name: string): void {
  const { encodingExists, encode } = iconv();
  if (encodingExists(name) && encode('a/.', name).toString('latin1') === 'a/.') return;
  throw fatal('usage', `${quote(name)} is no encoding of file names`, { hint: `use one such as ${OTHERS.join(', ')}` });
}

/** `holder` is the folder or the ZIP file that has the name. */
export function decodeName(bytes: Buffer, kind: keyof typeof GUESSES, holder: string, options: NameOptions): string {
  const { decode } = iconv();
  if (options.nameEncoding !== undefined) return decode(bytes, options.nameEncoding);
  const name = decode(bytes, GUESSES[kind]);
  options.onNameGuessed?.(GUESSES[kind], () => {
    const readings = OTHERS.map((encoding) => [encoding, decode(bytes, encoding)] as const)
      .filter(([, other]) => other !== name && !other.includes('\ufffd'))
      .map(([encoding, other]) => `; ${encoding} gives ${quote(other, 60)}`);
    const message = `names ${kind === 'zip' ? 'in ZIP files' : 'on the disk'} that are not UTF-8 are read as ${GUESSES[kind]}, such as ${quote(name, 60)} in ${holder}`;
    const hint = `if that is garbled, pass --name-encoding${readings.join('')}`;
    return createMessage('warning', 'name-encoding', message, { hint });
  });
  return name;
}

/** A path from io/file-names.ts, as text. */
export function decodePath(path: string, holder: string, options: NameOptions): string {
  if (!hasEscapes(path)) return path;
  return path.replace(/[^/]+/g, (name) =>
    hasEscapes(name) ? decodeName(bytesOfName(name), 'disk', holder, options) : name,
  );
}
