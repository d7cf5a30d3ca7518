import { execFileSync, spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, test, vi } from 'vitest';
import { render, renew, sign, verify } from '../../src/index.js';
import { ParsedPdf } from '../../src/read/pdf/index.js';
import { readStore } from '../../src/sign/seal/security-store.js';
import { exampleFile, ROOT } from '../support/forms.js';
import { startOpensslAuthority } from '../support/openssl-authority.js';
import { formpressMeanwhile } from '../support/time-stamps.js';

// veraPDF is slow on a busy machine.
vi.setConfig({ testTimeout: 1_200_000 });

const { cwd, url, close, openssl, requests, key, trust } = await startOpensslAuthority();
afterAll(close);
const form = exampleFile('expense-claim.ufdl');
const sealed = async (more) => (await render(form, { seal: key, ...more })).files[0].bytes;
const renewed = async (pdf) => (await renew(pdf, { trust, timestampUrl: `${url}new` })).bytes;
const files = {
  'b.pdf': await sealed(),
  't.pdf': await sealed({ timestampUrl: `${url}old` }),
  'lta.pdf': await sealed({ timestampUrl: `${url}old`, longTerm: true }),
};
files['renewed.pdf'] = await renewed(files['lta.pdf']);
for (const [name, bytes] of Object.entries(files)) writeFileSync(join(cwd, name), bytes);
const inDays = (days) => new Date(Date.now() + days * 86_400_000).toISOString();

test('veraPDF, qpdf and pdfsig accept every level', () => {
  const options = { cwd, encoding: 'utf8' };
  const { stdout } = spawnSync(join(ROOT, 'scripts/verapdf/validate-pdf'), ['3a,ua1', ...Object.keys(files)], options);
  expect(stdout.match(/^PASS /gm), stdout).toHaveLength(8);
  for (const name of Object.keys(files)) {
    execFileSync('qpdf', ['--check', name], options);
    const [, seal] = spawnSync('pdfsig', ['-nocert', name], options).stdout.split('Signature #');
    expect(seal, name).toContain('Signature is Valid');
  }
});

test('OpenSSL accepts the document time stamp, and the stored data', () => {
  const pdf = Buffer.from(files['renewed.pdf']);
  const [start, end] = [...pdf.toString('latin1').matchAll(/\/ByteRange \[0 (\d+) (\d+)/g)].at(-1).slice(1).map(Number);
  const { ocsps, crls } = readStore(ParsedPdf.read(pdf));
  writeFileSync(join(cwd, 'stamped'), Buffer.concat([pdf.subarray(0, start), pdf.subarray(end)]));
  writeFileSync(join(cwd, 'token'), Buffer.from(pdf.toString('latin1', start + 1, end - 1), 'hex'));
  writeFileSync(join(cwd, 'stored.ocsp'), ocsps[0]);
  writeFileSync(join(cwd, 'stored.crl'), crls[0]);
  const said = (line) => String(openssl(`${line} -CAfile root.pem`));
  expect(said('ts -verify -data stamped -in token -token_in')).toContain('Verification: OK');
  expect(said('ocsp -respin stored.ocsp -issuer root.pem -cert ada.pem -no_nonce')).toContain('ada.pem: good');
  expect(String(openssl('verify -crl_check -CRLfile stored.crl -CAfile root.pem old.pem'))).toContain('OK');
});

test('each level lasts as long as it should, offline', async () => {
  requests.length = 0;
  const statusesIn = (days) =>
    Promise.all(
      Object.values(files).map(async (pdf) => (await verify(pdf, { trust, now: inDays(days) })).signatures[0].status),
    );
  expect(await statusesIn(1)).toEqual(['valid', 'valid', 'valid', 'valid']);
  expect(await statusesIn(50)).toEqual(['expired', 'valid', 'valid', 'valid']);
  expect(await statusesIn(2000)).toEqual(['expired', 'expired', 'expired', 'valid']);
  const [seal] = (await verify(files['renewed.pdf'], { trust, now: inDays(2000) })).signatures;
  expect(seal).toMatchObject({ trusted: true, revocation: 'good', stamped: true });
  expect(requests).toEqual([]);
});

test("openssl ts lets a form's signature outlive its certificate", async () => {
  const { bytes } = await sign(form, { button: 'sign', key, set: { miles: '12' }, timestampUrl: `${url}old` });
  expect((await verify(bytes, { trust, now: inDays(50) })).signatures).toMatchObject([
    { status: 'valid', stamped: true },
  ]);
});

test('the threads of a batch ask once, and a revoked key gives no file', async () => {
  writeFileSync(join(cwd, 'rows.csv'), 'miles\n1\n2\n3\n');
  const flags = ['--seal', 'ada.p12', '--timestamp-url', `${url}old`, '--long-term'];
  requests.length = 0;
  expect(
    await formpressMeanwhile(['batch', form, '--data', 'rows.csv', '-o', 'out', '-j', '2', ...flags], { cwd }),
  ).toMatchObject({
    status: 0,
  });
  expect(requests.filter((name) => name !== 'old').sort()).toEqual(['crl', 'ocsp']);
  const written = readdirSync(join(cwd, 'out')).filter((name) => name.endsWith('.pdf'));
  const results = await Promise.all(written.map((name) => verify(join(cwd, 'out', name), { trust })));
  expect(results.flatMap(({ signatures }) => signatures.map(({ revocation }) => revocation))).toEqual(
    Array(6).fill('good'),
  );

  openssl('ca -config ca.cnf -revoke ada.pem');
  expect(await formpressMeanwhile(['render', form, '-o', 'no.pdf', ...flags], { cwd })).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^.*ada was revoked.*\n$/),
  });
  expect(() => readFileSync(join(cwd, 'no.pdf'))).toThrow(/ENOENT/);
});
