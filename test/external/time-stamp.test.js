import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { loadKey, render } from '../../src/index.js';
import { readCertificates, readSignedData } from '../../src/sign/cms/index.js';
import { verifySeals } from '../../src/sign/seal/index.js';
import { folderWith, ufdl } from '../support/forms.js';
import { makeIdentity } from '../support/keys.js';
import { serve as startServer } from '../support/time-stamps.js';

const DAY = 86_400_000;
const ada = await makeIdentity({ notAfter: new Date(Date.now() + 10 * DAY) });
const seal = await loadKey(ada.p12, { password: ada.password });
const form = ufdl('L = new label { value = "Pay 100"; }');
const stamped = async (timestampUrl, more) =>
  Buffer.from((await render(form, { seal, timestampUrl, ...more })).files[0].bytes);

function authority(digests = 'sha256') {
  const settings = `[tsa]\ndefault_tsa=a\n[a]\nserial=serial\nsigner_cert=tsa.pem\nsigner_key=tsa.key\nsigner_digest=sha256
default_policy=1.2.3.4\ndigests=${digests}\ness_cert_id_alg=sha256\nclock_precision_digits=3\naccuracy=secs:1\n`;
  const cwd = folderWith({ 'tsa.cnf': settings, serial: '01' });
  const openssl = (line) => execFileSync('openssl', line.split(' '), { cwd, stdio: 'pipe' });
  openssl(
    'req -x509 -newkey rsa:2048 -nodes -days 1000 -keyout tsa.key -out tsa.pem -subj /CN=Clock -addext extendedKeyUsage=critical,timeStamping',
  );
  const reply = (query) => {
    writeFileSync(join(cwd, 'query'), query);
    return openssl('ts -reply -config tsa.cnf -queryfile query');
  };
  return { cwd, openssl, reply, anchors: readCertificates(readFileSync(join(cwd, 'tsa.pem')), 'tsa.pem') };
}

async function serve(answer) {
  const { url, close } = await startServer(answer);
  onTestFinished(close);
  return url;
}

const cmsOf = (pdf) => Buffer.from(/\/Contents <(\w+)>/.exec(pdf.toString('latin1'))[1], 'hex');

test('openssl ts stamps the seal, and accepts the token that the PDF holds', async () => {
  const { cwd, openssl, reply } = authority();
  const pdf = await stamped(await serve(reply));
  const { signature, timeStampToken } = readSignedData(cmsOf(pdf));
  for (const [name, bytes] of Object.entries({ signature, token: timeStampToken, 'a.pdf': pdf }))
    writeFileSync(join(cwd, name), bytes);
  expect(String(openssl('ts -verify -data signature -in token -token_in -CAfile tsa.pem'))).toContain(
    'Verification: OK',
  );
  expect(spawnSync('pdfsig', ['-nocert', 'a.pdf'], { cwd, encoding: 'utf8' }).stdout).toContain('Signature is Valid');
});

test('only a trusted time stamp lets a seal outlive its certificate', async () => {
  const { reply, anchors } = authority();
  const pdf = await stamped(await serve(reply), { now: '2020-01-01' });
  const now = new Date(Date.now() + 100 * DAY);
  expect(await verifySeals(pdf, { anchors: [], now })).toMatchObject([{ status: 'expired' }]);
  const [verdict] = await verifySeals(pdf, { anchors, now });
  expect(verdict).toMatchObject({ status: 'valid', reason: expect.stringContaining('Clock, a trusted authority') });
  expect(Math.abs(verdict.time - Date.now())).toBeLessThan(DAY);
});

test('a changed time in the token makes the seal invalid', async () => {
  const { reply, anchors } = authority();
  const pdf = await stamped(await serve(reply));
  const { content } = readSignedData(readSignedData(cmsOf(pdf)).timeStampToken);
  const backdated = Buffer.from(content.toString('latin1').replace(/20\d\d(?=\d{10})/, '2001'), 'latin1');
  pdf.write(backdated.toString('hex'), pdf.indexOf(content.toString('hex')));
  expect(await verifySeals(pdf, { anchors, now: new Date() })).toMatchObject([
    { status: 'invalid', reason: 'the time stamp has been changed' },
  ]);
});

test('a password in the address is sent, and is in no message', async () => {
  let authorization;
  const url = await serve((_, request, response) => {
    authorization = request.headers.authorization;
    response.statusCode = 401;
    return '';
  });
  const error = await stamped(url.replace('//', '//ada:secret@')).catch((error) => error);
  expect(authorization).toBe(`Basic ${btoa('ada:secret')}`);
  expect(error.message).toBe(`no time stamp from ${url.slice(0, -1)}: it answered with HTTP status 401`);
});

test.each([
  ['silence', () => () => undefined, /did not answer within 0.3 s/, 0.3],
  ['a web page', () => () => '<html>', /not a time stamp response/],
  ['a flood', () => () => Buffer.alloc(1 << 20), /longer than 24 KB/],
  ['a refusal', () => authority('sha512').reply, /refused the request with status 2/],
  [
    'an answer to another request',
    () => {
      const { reply, openssl } = authority();
      return () => reply(openssl('ts -query -data serial -sha256 -cert'));
    },
    /for another signature/,
  ],
])('%s is a clear failure', async (_, answer, message, timestampTimeout = 60) => {
  await expect(stamped(await serve(answer()), { timestampTimeout })).rejects.toMatchObject({
    code: 'timestamp-failed',
    message: expect.stringMatching(message),
  });
});
