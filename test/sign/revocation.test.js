import { join } from 'node:path';
import * as asn1js from 'asn1js';
import { afterAll, beforeEach, describe, expect, test } from 'vitest';
import { batch, verify } from '../../src/index.js';
import {
  Certificate,
  checkTrust,
  joinRevocation,
  RevocationFetcher,
  readRevocation,
  withFetchedRevocation,
} from '../../src/sign/cms/index.js';
import { codesOf, folderWith, ufdl } from '../support/forms.js';
import { list, makeCrl, makeOcsp, plain, purposes, startAuthority, tagged } from '../support/revocation.js';
import { makeSigner, NOW, signed, ufdlButton } from '../support/signing.js';

const authority = await startAuthority({ now: NOW });
const { root } = authority;
const ada = await authority.issue();
const eve = await authority.issue({ name: 'Eve' });
const namesake = await makeSigner({ name: 'Root', ca: true });
const responder = await authority.issue({ name: 'Responder', extensions: [purposes(9)] });
const exempt = await authority.issue({ extensions: [purposes(9), ['1.3.6.1.5.5.7.48.1.5', new asn1js.Null(), false]] });
const unlisted = await authority.issue({ extensions: [purposes(9)], via: [] });
afterAll(() => authority.close());
beforeEach(() => Object.assign(authority, { requests: [], answer: undefined, responder: undefined }));

const against = { anchors: [new Certificate(root.der)], now: new Date(NOW) };
function trustOf({ key }, context) {
  const [signer, ...others] = key.certificates.map((bytes) => new Certificate(bytes));
  return checkTrust(signer, others, context);
}
const given = (files, more) =>
  trustOf(ada, { ...against, revocation: joinRevocation(...files.map((each) => readRevocation(each, 'f'))), ...more });
const crl = (options) => makeCrl(root, { thisUpdate: NOW, ...options });
const ocsp = (options, identity = ada) => makeOcsp(root, identity, { thisUpdate: NOW, ...options });
const REVOKED = { identity: ada, at: '2030-03-01' };
const scope = (field) => ({ extensions: [['2.5.29.28', list(field)]] });
const point = (path) => scope(tagged(0, tagged(0, plain(6, authority.url + path))));
const outsider = await makeSigner({ issuer: namesake, extensions: [purposes(9)] });
const lapsed = await authority.issue({ extensions: [purposes(9)], notAfter: new Date('2020-01-01') });

describe('given data', () => {
  test.each([
    ['a CRL that lists another', [crl({ revoked: [{ ...REVOKED, identity: eve }] })]],
    ['a CRL for its own distribution point', [crl(point('/crl/0'))]],
    ["the authority's response", [ocsp()]],
    ['a responder that needs no check', [ocsp({ signer: exempt })]],
    ['a responder that names no CRL', [ocsp({ signer: unlisted })]],
    ['a hold that was lifted', [crl({ thisUpdate: '2030-04-01', revoked: [{ ...REVOKED, reason: 6 }] }), crl()]],
  ])('good by %s', (_, files) => {
    expect(given(files)).toMatchObject({ trusted: true, revocation: { status: 'good' } });
  });

  test.each([
    ['a CRL', [crl({ revoked: [REVOKED] })]],
    ['a response', [ocsp({ revoked: REVOKED })]],
    ['an old CRL, whatever a newer response says', [crl({ thisUpdate: '2030-04-01', revoked: [REVOKED] }), ocsp()]],
    ['a hold', [crl({ revoked: [{ ...REVOKED, reason: 6 }] })]],
  ])('revoked by %s', (_, files) => {
    expect(given(files)).toMatchObject({
      trusted: false,
      trustReason: expect.stringContaining('revoked on 2030-03-01'),
    });
  });

  test.each([
    ["not signed with its authority's key", [crl({ signer: namesake, revoked: [REVOKED] })]],
    ['out of date since 2030-01-08', [crl({ thisUpdate: '2030-01-01' })]],
    ['out of date since 2030-05-02', [ocsp({ thisUpdate: '2030-05-01', nextUpdate: null })]],
    ['after the time of checking', [ocsp({ thisUpdate: '2031-01-01' })]],
    ['covers other certificates', [crl(point('/another'))]],
    ['covers other certificates', [crl(scope(plain(2, [255])))]],
    ['only some reasons', [crl(scope(plain(3, [6, 64])))]],
    ['indirect', [crl(scope(plain(4, [255])))]],
    ['only the changes', [crl({ extensions: [['2.5.29.27', new asn1js.Integer({ value: 1 })]] })]],
    ['unknown critical extension', [crl({ extensions: [['1.2.3', new asn1js.Null()]] })]],
    ['SHA-1', [crl({ digest: 'sha1' })]],
    ['is unknown', [ocsp({ unknown: true })]],
    ['no CRL or OCSP response covers', [ocsp({}, eve)]],
    ['no current CRL shows', [ocsp({ signer: responder })]],
    ['no current CRL shows', [crl({ thisUpdate: '2030-01-01' }), ocsp({ signer: responder })]],
    ['signed neither', [ocsp({ signer: eve })]],
    ['signed neither', [ocsp({ signer: outsider })]],
    ['signed neither', [ocsp({ signer: lapsed })]],
    [
      'signed neither',
      [crl({ thisUpdate: '2030-04-01', revoked: [{ ...REVOKED, identity: responder }] }), ocsp({ signer: responder })],
    ],
  ])('not checked: %s', (reason, files) => {
    expect(given(files).revocation).toEqual({ status: 'unchecked', reason: expect.stringContaining(reason) });
  });

  test('only a stamp from before the revocation, and before the key was lost, saves a signature', () => {
    const files = [crl({ revoked: [REVOKED] })];
    const stampedAt = new Date('2030-02-01');
    expect(given(files, { stampedAt }).trusted).toBe(true);
    expect(given(files, { stampedAt: new Date('2030-03-01') }).trusted).toBe(false);
    expect(given(files, { now: stampedAt }).trusted).toBe(false);
    const lost = ['2.5.29.24', new asn1js.GeneralizedTime({ valueDate: new Date('2030-01-01') }), false];
    expect(given([crl({ revoked: [{ ...REVOKED, extensions: [lost] }] })], { stampedAt }).trusted).toBe(false);
  });

  test('a file that is neither is refused', () => {
    for (const file of [
      ada.der,
      Buffer.from(ada.pem),
      crl().subarray(0, 90),
      Buffer.of(),
      Buffer.of(48, 3, 10, 1, 3),
    ]) {
      expect(() => readRevocation(file, 'f')).toThrow('f is neither a CRL nor an OCSP response');
    }
  });
});

describe('fetched data', () => {
  const online = async (identity, context = against, fetcher = new RevocationFetcher()) =>
    withFetchedRevocation(context, fetcher, (each) => trustOf(identity, each));

  test('covers every link, by OCSP or else by CRL, and is asked for once', async () => {
    const office = await authority.issue({ name: 'Office', ca: true, via: ['crl'] });
    const clerk = await authority.issue({ issuer: office });
    const fetcher = new RevocationFetcher();
    for (const _ of [1, 2]) expect((await online(clerk, against, fetcher)).revocation.status).toBe('good');
    expect(authority.requests.sort()).toEqual(['/crl/0', '/ocsp/1']);
    authority.revoke(office, '2030-01-01');
    expect((await online(clerk)).trustReason).toContain('Office was revoked');
  });

  test("includes a responder's CRL, unless the responder is exempt", async () => {
    const clerk = await authority.issue({ via: ['ocsp'] });
    const answeredBy = async (signer) => {
      Object.assign(authority, { requests: [], responder: signer });
      return [(await online(clerk)).revocation.status, ...authority.requests];
    };
    expect(await answeredBy(responder)).toEqual(['good', '/ocsp/0', '/crl/0']);
    expect(await answeredBy(exempt)).toEqual(['good', '/ocsp/0']);
    expect(await answeredBy(eve)).toEqual(['unchecked', '/ocsp/0']);
  });

  test.each([
    ['revoked', 'was revoked on 2030-03-01', {}],
    ['unchecked', 'the OCSP responder cannot be believed', point('/crl/0')],
  ])("a revoked responder's good word is not taken: %s", async (status, reason, scope) => {
    const clerk = await authority.issue({ via: ['ocsp'] });
    const revoked = [responder, ...(status === 'revoked' ? [clerk] : [])].map((identity) => ({ ...REVOKED, identity }));
    authority.answer = ({ url }, response) =>
      response.end(url === '/crl/0' ? crl({ revoked, ...scope }) : ocsp({ signer: responder }, clerk));
    expect((await online(clerk)).revocation).toEqual({ status, reason: expect.stringContaining(reason) });
  });

  test('is not asked for when the chain leads to no anchor', async () => {
    expect((await online(ada, { ...against, anchors: [new Certificate(namesake.der)] })).trusted).toBe(false);
    expect(authority.requests).toEqual([]);
  });

  test.each([
    ['HTTP status 302', (_, response) => response.writeHead(302, { location: '/elsewhere' }).end()],
    ['its answer is no CRL', (_, response) => response.end('<html>')],
    ['refused the request with status 3', (_, response) => response.end(Buffer.of(48, 3, 10, 1, 3))],
    ['longer than 256 KB', (_, response) => response.end(Buffer.alloc(300_000))],
    ['did not answer within 0.05 s', () => {}, 0.05],
  ])('a server that misbehaves: %s', async (reason, answer, seconds) => {
    authority.answer = answer;
    const { revocation } = await online(ada, against, new RevocationFetcher(seconds));
    expect(revocation).toEqual({ status: 'unchecked', reason: expect.stringContaining(reason) });
    expect(authority.requests).not.toContain('/elsewhere');
  });
});

describe("a form's signature", () => {
  const FORM = ufdl(`A = new field { value = "1"; } ${ufdlButton()}`);
  const options = { trust: [root.der], now: NOW };

  test.each([
    ['unchecked', true, [], undefined],
    ['good', true, [], [crl()]],
    ['revoked', false, ['signature-untrusted'], [crl({ revoked: [REVOKED] })]],
    ['unchecked', true, ['signature-revocation'], [ocsp({}, eve)]],
  ])('stays valid, with revocation %s', async (revocation, trusted, codes, files) => {
    const result = await verify(await signed(FORM, ada), { ...options, revocation: files });
    expect(result.signatures).toMatchObject([{ status: 'valid', trusted, revocation }]);
    expect(codesOf(result)).toEqual(codes);
    expect(authority.requests).toEqual([]);
  });

  test('is revoked although its own certificate is trusted too', () => {
    const anchors = [ada.der, root.der].map((der) => new Certificate(der));
    expect(given([crl({ revoked: [REVOKED] })], { anchors }).trusted).toBe(false);
  });

  test('the threads of a batch share one CRL', async () => {
    const [kept, lost] = await Promise.all(['Kept', 'Lost'].map((name) => authority.issue({ name, via: ['crl'] })));
    authority.revoke(lost, '2030-01-01');
    const forms = { 'in/a.ufdl': kept, 'in/b.ufdl': lost, 'in/c.ufdl': kept };
    for (const name in forms) forms[name] = (await signed(FORM, forms[name])).bytes;
    const found = [];
    for await (const result of batch(join(folderWith(forms), 'in'), { ...options, revocationOnline: true, jobs: 2 })) {
      found.push(codesOf(result));
    }
    expect(found).toEqual([[], ['signature-untrusted'], []]);
    expect(authority.requests).toEqual(['/crl/0']);
  });
});
