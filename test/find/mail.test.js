import { expect, test } from 'vitest';
import { withLimits } from '../../src/base/limits.js';
import { Walk } from '../../src/find/index.js';
import { zip } from '../support/batch.js';
import { folderWith, ufdl, xfdl } from '../support/forms.js';
import { eml, mbox, msg } from '../support/mail.js';

const FORM = xfdl('<label sid="L"><value>Größe</value></label>').bytes;
const ADA = { from: 'Ada <ada@example.org>', date: '2004-03-01T09:30:00Z', subject: 'Claim' };

async function found(files) {
  const all = [];
  for await (const file of new Walk([folderWith(files)]).files()) all.push(file);
  return all;
}
const outcomes = (files) => files.map(({ path, kind, what, fault }) => [path, what ?? fault?.code ?? kind]);

test('an e-mail is a folder of its attachments, with ZIP files and forwarded e-mails', async () => {
  const forwarded = eml({ 'c.xfdl': FORM }, { from: 'bob@example.org', subject: '=?iso-8859-1?Q?Gr=F6=DFe?=' });
  const attachments = {
    '../a.xfdl': FORM,
    'a.xfdl': FORM,
    'z.zip': zip({ 'b.xfdl': FORM }),
    'f.eml': forwarded,
    'n.txt': 'Hi',
  };
  const files = await found({ 'm.eml': eml(attachments).replaceAll('\n', '\r\n') });
  expect(outcomes(files)).toEqual([
    ['m/a.xfdl', 'form'],
    ['m/a_2.xfdl', 'form'],
    ['m/z/b.xfdl', 'form'],
    ['m/forwarded-4/c.xfdl', 'form'],
    ['m/n.txt', 'a text file'],
  ]);
  const forms = files.slice(0, 4);
  expect(forms.map(({ mail }) => mail)).toEqual([ADA, ADA, ADA, { ...ADA, from: 'bob@example.org', subject: 'Größe' }]);
  for (const { input } of forms) expect(input.bytes.equals(FORM)).toBe(true);
  expect(files[0].input.modified).toEqual(new Date(ADA.date));
});

test('a form is found as the body of an e-mail, and as an inline text file', async () => {
  const inline = `--b\nContent-Type: text/plain\nContent-Disposition: inline;\n filename="a.ufdl"\n\n${ufdl('').bytes}\n--b--\n`;
  const files = await found({
    body: `From: a@example.org\nContent-Type: application/vnd.xfdl\n\n${FORM}`,
    inline: `From: a@example.org\nContent-Type: multipart/mixed; boundary=b\n\n${inline}`,
    memo: 'From: Ada\nDate: Monday\n\nLunch?',
  });
  expect(outcomes(files)).toEqual([
    ['body/attachment-1', 'form'],
    ['inline/a.ufdl', 'form'],
    ['memo', 'a text file'],
  ]);
});

test('a mailbox is split into its e-mails wherever its pieces end', async () => {
  const mails = Array.from({ length: 150 }, (_, at) => eml({ 'a.xfdl': FORM }, { subject: 'x'.repeat(at + 1) }));
  const box = mbox(...mails, eml({}));
  expect(box.length).toBeGreaterThan(2 ** 16);
  const files = await found({ Inbox: box });
  expect(files.slice(0, -1).map(({ path, mail }) => [path, mail.subject.length])).toEqual(
    mails.map((_, at) => [`Inbox/${at + 1}/a.xfdl`, at + 1]),
  );
  expect(files.at(-1).what).toBe('an e-mail without attachments');
});

test('an Outlook message is a folder too, whatever its name', async () => {
  const large = Buffer.concat([FORM, Buffer.alloc(9000, ' ')]);
  const files = await found({
    'm.msg': msg({ 'a.xfdl': large, 'FW claim': { 'b.xfdl': FORM } }),
    x: msg({ 'c.xfdl': FORM }),
  });
  expect(files.map(({ path, mail, input }) => [path, mail, input?.bytes])).toEqual([
    ['m/a.xfdl', ADA, large],
    ['m/FW claim/b.xfdl', { ...ADA, subject: 'FW claim' }, FORM],
    ['x/c.xfdl', ADA, FORM],
  ]);
});

test('a damaged e-mail fails with its reason, after the attachments that are whole', async () => {
  const files = await found({
    'cut.eml': eml({ 'a.xfdl': FORM, 'b.xfdl': FORM }).slice(0, -40),
    'cut.msg': msg({ 'a.xfdl': FORM }).subarray(0, -512),
    'empty.eml': '',
    'secret.eml': 'From: a@example.org\nContent-Type: application/pkcs7-mime\n\nMIAG',
  });
  expect(outcomes(files)).toEqual([
    ['cut/a.xfdl', 'form'],
    ['cut.eml', 'damaged-container'],
    ['cut.msg', 'damaged-container'],
    ['empty.eml', 'damaged-container'],
    ['secret.eml', 'unreadable-file'],
  ]);
  expect(files[1]).toMatchObject({
    mail: ADA,
    fault: { message: expect.stringContaining('its last part has no end') },
  });
});

test("a wrong number in an Outlook message's tables ends in a result", async () => {
  const sound = msg({ 'a.xfdl': FORM });
  const reasons = new Set();
  for (let at = 44; at < sound.length; at += 4) {
    const bytes = Buffer.from(sound);
    bytes.writeInt32LE(1, at);
    for await (const { fault } of new Walk([{ name: 'm.msg', bytes }]).files()) reasons.add(fault?.message);
  }
  expect([...reasons].join()).toContain('its sectors form a loop');
});

test('the limits of ZIP files hold for e-mails', async () => {
  const nested = eml({ 'z.zip': zip({ 'f.eml': eml({ 'a.xfdl': FORM }) }) });
  const codeUnder = async (limits, content) => (await withLimits(limits, () => found({ m: content })))[0].fault?.code;
  expect(await codeUnder({ zipDepth: 3 }, nested)).toBeUndefined();
  expect(await codeUnder({ zipDepth: 2 }, nested)).toBe('limit');
  expect(await codeUnder({ zipEntries: 1 }, eml({ a: 'a', b: 'b' }))).toBe('limit');
  expect(await codeUnder({ unpackedBytes: 300 }, mbox(nested))).toBe('limit');
});
