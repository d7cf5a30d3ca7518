/** An e-mail in the Internet's format (RFC 5322 with MIME), as in an .eml file. */
import PostalMime, { type Email } from 'postal-mime';
import { type FormError, fatal } from '../base/messages.js';
import { mailReader, type ParsedMail } from './mail.js';

/** Some mail programs mark an attached text file as inline, and the parser would join that to the e-mail's own text. */
const INLINE_FILE = /^(Content-Disposition:\s*)inline(?=\s*;\s*filename)/gim;
const SAVE_HINT = 'open it in a mail program, and save its attachments';

export const filesInMime = mailReader(async (bytes, name): Promise<ParsedMail> => {
  // The first line of a message in a mailbox is no header.
  const text = bytes.toString('latin1').replace(/^(\xef\xbb\xbf)?\s*(From .*\r?\n)?/, '');
  if (!/^[!-9;-~]+:/.test(text)) throw damaged(name, 'it does not start with a header');
  if (!/\n\r?\n/.test(text) && !text.endsWith('\n')) throw damaged(name, 'it ends within its headers');
  const marked = Buffer.from(text.replace(INLINE_FILE, '$1attachment'), 'latin1');
  const email = await PostalMime.parse(marked, { forceRfc822Attachments: true });
  const attachments = email.attachments.map(({ filename, mimeType, content }, at) => ({
    name: filename || (mimeType === 'message/rfc822' ? `forwarded-${at + 1}.eml` : undefined),
    bytes: new Uint8Array(content as ArrayBuffer),
  }));
  const headers = { from: email.from, date: email.date, subject: email.subject };
  const type = email.headers.find(({ key }) => key === 'content-type')?.value ?? '';
  if (/^\s*(multipart\/encrypted|application\/(x-)?pkcs7-mime|message\/partial)/i.test(type)) {
    const message = `${name} is encrypted, wrapped in a signature, or one piece of an e-mail`;
    return { ...headers, attachments: [], fault: fatal('unreadable-file', message, { hint: SAVE_HINT }) };
  }
  // The last attachment may be the one that is cut, and the start of a form can look whole.
  if (lacksEnd(text, type))
    return { ...headers, attachments: attachments.slice(0, -1), fault: damaged(name, 'its last part has no end') };
  return { ...headers, attachments, fault: uuencodedFault(email, name) };
});

function lacksEnd(text: string, contentType: string): boolean {
  const [, quoted, bare] = /^\s*multipart\/.*?\bboundary\s*=\s*(?:"([^"]+)"|([^\s;]+))/is.exec(contentType) ?? [];
  const boundary = quoted ?? bare;
  return boundary !== undefined && !text.includes(`\n--${boundary}--`);
}

function uuencodedFault({ text = '' }: Email, name: string): FormError | undefined {
  if (!/^begin [0-7]{3,4} \S.*\r?\nM[ -`]{60}/m.test(text)) return undefined;
  return fatal('unreadable-file', `${name} holds a uuencoded file, which is not opened`, { hint: SAVE_HINT });
}

const damaged = (name: string, why: string): FormError =>
  fatal('damaged-container', `the e-mail ${name} is cut off or damaged: ${why}`);
