export interface PemBlock {
  readonly label: string;
  /** From BEGIN to END, with any headers. */
  readonly text: string;
  readonly bytes: Buffer;
}

/** How an encrypted key in the traditional format names its cipher (RFC 1421). */
const HEADER = /(?:Proc-Type|DEK-Info): *\S+/g;

/** The blocks of a PEM file that have such a label. One that is cut short is among them, and fails when it is read. */
export function pemBlocks(file: Uint8Array, labels: RegExp): PemBlock[] {
  // Without its zero bytes, the UTF-16 that PowerShell writes is ASCII.
  const whole = Buffer.from(file).toString('latin1').replaceAll('\0', '');
  return whole.split(/(?=-----BEGIN )/).flatMap((rest) => {
    const [, label = '', body = '', end = ''] =
      /^-----BEGIN ([\w ]+)-----(.*?)(-----END [\w ]+-----|$)/s.exec(rest) ?? [];
    if (!labels.test(label)) return [];
    // Mail, YAML and environment variables indent, join or space out the lines, which OpenSSL does not accept.
    const headers = body.match(HEADER)?.map((header) => `${header}\n`) ?? [];
    const bytes = Buffer.from(body.replace(HEADER, ''), 'base64');
    const lines = bytes.toString('base64').replace(/.{1,64}/g, '$&\n');
    const text = `-----BEGIN ${label}-----\n${headers.join('')}${headers.length > 0 ? '\n' : ''}${lines}${end}\n`;
    return [{ label, text, bytes }];
  });
}
