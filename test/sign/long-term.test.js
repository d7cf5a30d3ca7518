import { afterEach, beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { render, renew, verify } from '../../src/index.js';
import { ufdl } from '../support/forms.js';
import { list, makeCrl, makeOcsp, plain, purposes, startAuthority, tagged } from '../support/revocation.js';
import { makeSigner } from '../support/signing.js';
import { startClock } from '../support/time-stamps.js';

const form = ufdl('A = new field { value = "100"; }');
beforeEach(() => vi.useFakeTimers({ toFake: ['Date'], now: new Date('2030-06-01T12:00:00Z') }));
afterEach(() => vi.useRealTimers());

/** The signer's certificate ends with 2030, the first authority's with 2034, and the second's with 2044. */
async function world(ofSigner = {}) {
  const ca = await startAuthority();
  const issuer = await ca.issue({ name: 'Office', ca: true, via: ['crl'] });
  const ada = await ca.issue({ issuer, notAfter: new Date('2031-01-01'), ...ofSigner });
  const clockUntil = (name, end) => ca.issue({ name, extensions: [purposes(8)], notAfter: new Date(end) });
  const clocks = [await clockUntil('Old clock', '2035-01-01'), await clockUntil('New clock', '2045-01-01')];
  const servers = await Promise.all(clocks.map((clock) => startClock(() => clock)));
  onTestFinished(() => Promise.all([ca, ...servers].map((each) => each.close())));
  const trust = [ca.root.der];
  const options = { seal: ada.key, timestampUrl: servers[0].url, longTerm: true };
  return {
    ...{ ca, issuer, ada, clocks, trust },
    seal: async (more) => Buffer.from((await render(form, { ...options, ...more })).files[0].bytes),
    renewed: (pdf, more) => renew(pdf, { trust, timestampUrl: servers[1].url, ...more }),
    statuses: async (pdf, now) => (await verify(pdf, { trust, now })).signatures.map(({ status }) => status),
  };
}
const PROVEN = { status: 'valid', trusted: true, revocation: 'good', stamped: true, warnings: [] };
const failure = (code, message) => ({ code, message: expect.stringMatching(message) });

test('a long-term seal is proven without the network', async () => {
  const { ca, trust, seal, statuses } = await world();
  const pdf = await seal();
  ca.requests.length = 0;
  expect(await verify(pdf, { trust })).toMatchObject({
    signatures: [
      { ...PROVEN, item: 'Seal', covers: expect.stringMatching(/adds only validation data and time stamps$/) },
      { ...PROVEN, item: 'Time stamp 1', signer: 'Old clock', covers: 'the whole file', time: '2030-06-01T12:00:00Z' },
    ],
    messages: [],
  });
  expect((await verify(pdf, { trust, now: '2034-01-01' })).signatures[0]).toMatchObject(PROVEN);
  expect(await statuses(pdf, '2036-01-01')).toEqual(['expired', 'expired']);
  expect(ca.requests).toEqual([]);
  expect((await verify(pdf)).signatures[1]).toMatchObject({ status: 'valid', time: null, stamped: false });
});

test("renewed, it outlives the signer's and the first authority's certificates", async () => {
  const { trust, seal, renewed, statuses } = await world();
  const pdf = await seal();
  vi.setSystemTime('2034-06-01');
  const { bytes, renewBy, messages } = await renewed(pdf);
  expect([renewBy, messages]).toEqual(['2045-01-01T00:00:00Z', []]);
  expect(pdf.equals(bytes.subarray(0, pdf.length))).toBe(true);
  expect(await verify(bytes, { trust, now: '2040-01-01' })).toMatchObject({
    signatures: [
      { ...PROVEN, time: '2030-06-01T12:00:00Z' },
      PROVEN,
      { item: 'Time stamp 2', status: 'valid', trusted: true, revocation: 'unchecked', covers: 'the whole file' },
    ],
    messages: [],
  });
  expect(await statuses(bytes, '2046-01-01')).toEqual(['expired', 'expired', 'expired']);
  vi.setSystemTime('2036-01-01');
  await expect(renewed(pdf)).rejects.toMatchObject(failure('cannot-renew', /Seal is expired/));
});

test('a seal without a stamp can be renewed while its certificate lasts', async () => {
  const { trust, seal, renewed } = await world();
  const { bytes } = await renewed(await seal({ longTerm: false, timestampUrl: undefined }));
  const [first] = (await verify(bytes, { trust, now: '2040-01-01' })).signatures;
  expect(first).toMatchObject({ ...PROVEN, stamped: false, reason: expect.stringMatching(/existed on 2030-06-01/) });
});

test('renewing says when it is too late for revocation data', async () => {
  const { seal, renewed } = await world();
  const pdf = await seal({ longTerm: false });
  vi.setSystemTime('2033-01-01');
  expect((await renewed(pdf)).messages).toMatchObject([{ code: 'long-term-gap' }]);
});

test('a revocation counts only from its date, and a revoked key seals nothing', async () => {
  const { ca, ada, clocks, seal, renewed } = await world();
  const pdf = await seal();
  vi.setSystemTime('2030-09-01');
  ca.revoke(ada, new Date('2030-08-01'));
  expect((await renewed(pdf)).signatures[0]).toMatchObject(PROVEN);
  await expect(seal()).rejects.toMatchObject(failure('long-term-failed', /Ada Signer was revoked/));
  ca.revoke(clocks[0], new Date('2030-08-01'));
  await expect(renewed(pdf)).rejects.toMatchObject(failure('long-term-failed', /Old clock was revoked/));
});

test('a seal by a revoked certificate is not trusted, unless it was stamped before', async () => {
  const { ca, issuer, ada, trust, seal } = await world();
  const [plain, stamped] = [await seal({ longTerm: false, timestampUrl: undefined }), await seal({ longTerm: false })];
  vi.setSystemTime('2030-09-01');
  const sealOf = async (pdf, options) => (await verify(pdf, { trust, ...options })).signatures[0];
  const lists = (at) => ({ revocation: [makeCrl(ca.root), makeCrl(issuer, { revoked: [{ identity: ada, at }] })] });
  const REVOKED = { status: 'valid', trusted: false, revocation: 'revoked' };
  expect(await sealOf(plain, lists('2030-08-01'))).toMatchObject(REVOKED);
  expect(await sealOf(stamped, lists('2030-05-01'))).toMatchObject(REVOKED);
  expect(await sealOf(stamped, lists('2030-08-01'))).toMatchObject({ trusted: true, revocation: 'good' });
  ca.revoke(issuer, new Date('2030-05-01'));
  expect(await sealOf(stamped, { revocationOnline: true })).toMatchObject(REVOKED);
});

test('a revocation that is given outweighs the good word in a long-term seal', async () => {
  const { issuer, ada, trust, seal } = await world();
  const pdf = await seal();
  vi.setSystemTime('2030-09-01');
  const revocation = [makeCrl(issuer, { revoked: [{ identity: ada, at: '2030-05-01' }] })];
  expect((await verify(pdf, { trust, revocation })).signatures[0]).toMatchObject({
    trusted: false,
    revocation: 'revoked',
  });
});

test('renew asks nobody about a file that is changed or not trusted', async () => {
  const { ca, seal, renewed } = await world();
  const pdf = await seal();
  ca.requests.length = 0;
  const trust = [(await makeSigner()).der];
  await expect(renewed(pdf, { trust })).rejects.toMatchObject(failure('cannot-renew', /not trusted/));
  await expect(renewed(Buffer.concat([pdf, Buffer.from('x')]))).rejects.toMatchObject(
    failure('cannot-renew', /unverifiable/),
  );
  await expect(renewed(form)).rejects.toMatchObject(failure('cannot-renew', /not a PDF/));
  expect(ca.requests).toEqual([]);
});

test.each([
  ['is down', (_, response) => response.writeHead(503).end(), /HTTP status 503/],
  ['is slow', () => {}, /did not answer within 0.1 s/, 0.1],
  ['talks nonsense', (_, response) => response.end('<html>'), /its answer is no CRL/],
])('there is no long-term seal when the authority %s', async (_, answer, message, revocationTimeout) => {
  const { ca, seal } = await world();
  ca.answer = answer;
  await expect(seal({ revocationTimeout })).rejects.toMatchObject(failure('long-term-failed', message));
});

test('what a key file or a certificate lacks can be given', async () => {
  const { ada, issuer, trust, seal } = await world({ via: [] });
  await expect(seal()).rejects.toMatchObject(failure('long-term-failed', /names no address/));
  const given = { seal: { ...ada.key, certificates: [ada.der] }, revocation: [makeCrl(issuer)] };
  await expect(seal(given)).rejects.toMatchObject(failure('long-term-failed', /no chain leads from Ada/));
  const pdf = await seal({ ...given, trust: [issuer.der, ...trust] });
  expect((await verify(pdf, { trust })).signatures[0]).toMatchObject(PROVEN);
  await expect(seal({ timestampUrl: undefined })).rejects.toMatchObject({ code: 'bad-option' });
});

test("a time stamp's root may come from the key file, and the hint names what is missing", async () => {
  const { ca, issuer, ada, trust, seal } = await world();
  const clock = await ca.issue({ name: 'Clock', issuer, extensions: [purposes(8)] });
  const { url, close } = await startClock(() => ({ ...clock, key: { certificates: [clock.der, issuer.der] } }));
  onTestFinished(close);
  expect((await verify(await seal({ timestampUrl: url }), { trust })).signatures).toMatchObject([PROVEN, PROVEN]);
  await expect(seal({ seal: { ...ada.key, certificates: [ada.der, issuer.der] } })).rejects.toMatchObject({
    messages: [{ hint: 'give the certificate of Root, and any above it, with --trust' }],
  });
});

test("a responder's CRL is stored with its response, and a revoked responder proves nothing", async () => {
  const ca = await startAuthority();
  const ada = await ca.issue({ via: ['ocsp'] });
  const clock = await ca.issue({ name: 'Clock', via: ['ocsp'], extensions: [purposes(8)] });
  const responder = await ca.issue({ name: 'Responder', via: ['crl'], extensions: [purposes(9)] });
  const stamps = await startClock(() => clock);
  onTestFinished(() => Promise.all([ca.close(), stamps.close()]));
  const trust = [ca.root.der];
  const seal = async (more) =>
    (await render(form, { seal: ada.key, timestampUrl: stamps.url, longTerm: true, ...more })).files[0].bytes;
  const sealOf = async (pdf) => (await verify(pdf, { trust, now: '2033-01-01' })).signatures[0];
  ca.responder = responder;
  expect(await sealOf(await seal())).toMatchObject(PROVEN);

  // This CRL covers the responder alone, so neither it nor a response says anything by itself.
  const scope = ['2.5.29.28', list(tagged(0, tagged(0, plain(6, `${ca.url}/crl/0`))))];
  const responses = [ada, clock].map((each) => makeOcsp(ca.root, each, { signer: responder }));
  ca.requests.length = 0;
  const revocation = [makeCrl(ca.root, { extensions: [scope] }), ...responses];
  expect(await sealOf(await seal({ trust, revocation }))).toMatchObject(PROVEN);
  expect(ca.requests).toEqual([]);

  const lost = makeCrl(ca.root, { extensions: [scope], revoked: [{ identity: responder, at: '2030-05-01' }] });
  ca.answer = ({ url }, response) => response.end(url === '/crl/0' ? lost : responses[0]);
  await expect(seal().then(() => 'sealed')).rejects.toMatchObject(failure('long-term-failed', /Responder was revoked/));
});

test('an authority that changes its certificate with each stamp leaves no gap', async () => {
  const { ca, clocks, trust, seal } = await world();
  const all = [...clocks, await ca.issue({ name: 'Third clock', extensions: [purposes(8)] })];
  const { url, close } = await startClock(() => all.shift());
  onTestFinished(close);
  const { signatures } = await verify(await seal({ timestampUrl: url }), { trust });
  expect(signatures).toMatchObject([PROVEN, { ...PROVEN, signer: 'Third clock' }]);
});
