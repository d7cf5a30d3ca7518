import { createRequire } from 'node:module';

const { burn } = createRequire(import.meta.url)('@kenjiuno/msgreader/lib/Burner.js');

/** An e-mail with these attachments. One whose name ends in .eml is a forwarded message. */
export function eml(attachments, { from = 'Ada <ada@example.org>', subject = 'Claim' } = {}) {
  const boundary = `=_${subject.length}_${from.length}`;
  const parts = Object.entries(attachments).map(([name, content]) =>
    name.endsWith('.eml')
      ? `Content-Type: message/rfc822\n\n${content}`
      : `Content-Type: application/octet-stream\nContent-Disposition: attachment; filename="${name.trim()}"\n` +
        `Content-Transfer-Encoding: base64\n\n${Buffer.from(content).toString('base64').replace(/.{76}/g, '$&\n')}`,
  );
  const body = ['Content-Type: text/plain\n\nFrom now on,\nplease find it attached.', ...parts];
  return (
    `From: ${from}\nDate: Mon, 1 Mar 2004 10:30:00 +0100\nSubject: ${subject}\nMIME-Version: 1.0\n` +
    `Content-Type: multipart/mixed; boundary="${boundary}"\n\n` +
    `${body.map((part) => `--${boundary}\n${part}\n`).join('')}--${boundary}--\n`
  );
}

export const mbox = (...mails) =>
  mails.map((mail) => `From ada@example.org Mon Mar  1 09:30:00 2004\n${mail}\n`).join('');

/** An Outlook message, after MS-OXMSG. An attachment that is a plain object is a forwarded message's attachments. */
export function msg(attachments) {
  const text = (value) => Buffer.from(value, 'utf16le');
  function message(files, subject, headerBytes) {
    // PidTagClientSubmitTime, in tenths of microseconds since 1601.
    const properties = Buffer.alloc(headerBytes + 16);
    properties.writeUInt32LE(0x00390040, headerBytes);
    properties.writeBigUInt64LE(BigInt(Date.UTC(2004, 2, 1, 9, 30) - Date.UTC(1601, 0)) * 10_000n, headerBytes + 8);
    const storages = Object.entries(files).map(([name, content], at) => [
      `__attach_version1.0_#${String(at).padStart(8, '0')}`,
      content instanceof Uint8Array
        ? { '__substg1.0_3707001F': text(name), '__substg1.0_37010102': content }
        : { '__substg1.0_3001001F': text(name), '__substg1.0_3701000D': message(content, name, 24) },
    ]);
    return {
      '__properties_version1.0': properties,
      '__substg1.0_0037001F': text(subject),
      '__substg1.0_0C1A001F': text('Ada'),
      '__substg1.0_0C1F001F': text('ada@example.org'),
      ...Object.fromEntries(storages),
    };
  }
  const entries = [];
  function add(name, content, type) {
    const isStream = content instanceof Uint8Array;
    const entry = { name, type: type ?? (isStream ? 2 : 1), length: isStream ? content.length : 0 };
    const index = entries.push(entry) - 1;
    if (isStream) entry.binaryProvider = () => new Uint8Array(content);
    else entry.children = Object.entries(content).map((each) => add(...each));
    return index;
  }
  add('Root Entry', { '__nameid_version1.0': {}, ...message(attachments, 'Claim', 32) }, 5);
  return Buffer.from(burn(entries));
}
