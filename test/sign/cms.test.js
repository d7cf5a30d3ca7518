import * as asn1js from 'asn1js';
import { describe, expect, test } from 'vitest';
import { nodeHost } from '../../src/platform/host.js';
import { readSignedData, signDetached, verifyCms } from '../../src/sign/cms/index.js';
import { loadAnchors, loadKey } from '../../src/sign/keys.js';
import { makeIdentity } from '../support/keys.js';

const CONTENT = Buffer.from('pay 100');
const NOW = new Date('2030-06-01');
const keyOf = ({ p12, password }) => loadKey(p12, { password });

async function check(identity, { trust = [], content = CONTENT, now = NOW, signingTime, change } = {}) {
  const cms = await signDetached(CONTENT, await keyOf(identity), { signingTime });
  change?.(cms);
  const anchors = await loadAnchors(
    trust.map(({ pem }) => Buffer.from(pem)),
    nodeHost,
  );
  return verifyCms(cms, content, { anchors, now });
}

describe('keys', () => {
  test('a wrong password, a missing one and a file that is no key are told apart', async () => {
    const { p12, pem } = await makeIdentity();
    await expect(loadKey(p12, { password: 'no' })).rejects.toThrow('wrong password for the key');
    await expect(loadKey(p12)).rejects.toThrow('the key needs a password');
    for (const file of [Buffer.from(pem), p12.subarray(0, 500), Buffer.of()]) {
      await expect(loadKey(file)).rejects.toMatchObject({ code: 'bad-key' });
    }
  });

  test('a key for encryption alone is refused', async () => {
    await expect(keyOf(await makeIdentity({ keyUsage: 0x20 }))).rejects.toThrow('not meant for signing');
  });

  test('a key still signs after it was posted to a thread', async () => {
    const key = structuredClone(await keyOf(await makeIdentity()));
    expect(verifyCms(await signDetached(CONTENT, key), CONTENT, { anchors: [], now: NOW }).status).toBe('valid');
  });
});

describe('status', () => {
  test.each(['rsa', 'ec'])('%s: valid over its content and invalid over any other', async (type) => {
    const ada = await makeIdentity({ type, name: 'Ada Lovelace-Ø', email: 'ada@example.org' });
    const signer = 'Ada Lovelace-Ø, ada@example.org';
    expect(await check(ada, { signingTime: NOW })).toMatchObject({
      status: 'valid',
      signer,
      time: NOW,
      trusted: false,
    });
    expect(await check(ada, { content: Buffer.from('pay 900') })).toMatchObject({
      status: 'invalid',
      fault: 'content',
    });
    const change = (cms) => cms.writeUInt8(cms.at(-1) ^ 1, cms.length - 1);
    expect(await check(ada, { change, trust: [ada] })).toMatchObject({ status: 'invalid', trusted: false });
  });

  test('a name changed in the certificate breaks the signature', async () => {
    const ada = await makeIdentity({ issuer: await makeIdentity({ name: 'Root', ca: true }) });
    const verdict = await check(ada, { change: (cms) => cms.write('Eve', cms.indexOf('Ada')) });
    expect(verdict).toMatchObject({ status: 'invalid', reason: 'its certificate has been replaced' });
  });

  test('a certificate that is out of date, now or when it signed, makes it expired', async () => {
    const ada = await makeIdentity({ notBefore: new Date('2020-01-01'), notAfter: new Date('2025-01-01') });
    const now = new Date('2024-01-01');
    expect((await check(ada, { now })).status).toBe('valid');
    expect(await check(ada)).toMatchObject({ status: 'expired', reason: expect.stringContaining('2025-01-01') });
    expect((await check(ada, { now, signingTime: new Date('2019-01-01') })).status).toBe('expired');
  });

  test('a signature cut off anywhere is unverifiable', async () => {
    const cms = await signDetached(CONTENT, await keyOf(await makeIdentity()));
    for (let length = 0; length < cms.length; length += 37) {
      expect(verifyCms(cms.subarray(0, length), CONTENT, { anchors: [], now: NOW }).status).toBe('unverifiable');
    }
  });

  test('a time stamp token is kept beside the signature', async () => {
    const token = Buffer.of(0x30, 3, 2, 1, 7);
    const cms = await signDetached(CONTENT, await keyOf(await makeIdentity()), { timeStamp: async () => token });
    expect(readSignedData(cms).timeStampToken).toEqual(token);
  });
});

describe('trust', () => {
  test('reads a bundle in UTF-16, and refuses what is no certificate', async () => {
    const pems = (await Promise.all(['One', 'Two'].map((name) => makeIdentity({ name })))).map(({ pem }) => pem);
    const bundle = Buffer.from(`\ufeff${pems.join('# next\n').replaceAll('\n', '\r\n')}`, 'utf16le');
    expect((await loadAnchors([bundle], nodeHost)).map(({ name }) => name)).toEqual(['One', 'Two']);
    await expect(loadAnchors([Buffer.from('hello')], nodeHost)).rejects.toMatchObject({ code: 'bad-certificate' });
  });

  test('follows a chain to an anchor, and not to its namesake', async () => {
    const root = await makeIdentity({ name: 'Root', ca: true });
    const ada = await makeIdentity({ issuer: await makeIdentity({ name: 'Office', ca: true, issuer: root }) });
    expect(await check(ada, { trust: [root] })).toMatchObject({ trusted: true, issuer: 'Office' });
    expect((await check(ada, { trust: [ada] })).trusted).toBe(true);
    const namesake = await makeIdentity({ name: 'Root', ca: true });
    expect(await check(ada, { trust: [namesake] })).toMatchObject({ status: 'valid', trusted: false });
  });

  test.each([
    ['no certificate authority', {}, { ca: false, keyUsage: 0x86 }],
    ['longer than Root allows', { pathLength: 0 }, {}],
    ['expired on 2010', {}, { notAfter: new Date('2010-01-01') }],
    ['unknown critical extension', {}, { extensions: [['1.2.3.4', new asn1js.Null()]] }],
  ])('stops at: %s', async (reason, rootOptions, officeOptions) => {
    const root = await makeIdentity({ name: 'Root', ca: true, ...rootOptions });
    const issuer = await makeIdentity({ name: 'Office', ca: true, issuer: root, ...officeOptions });
    const verdict = await check(await makeIdentity({ issuer }), { trust: [root] });
    expect(verdict).toMatchObject({ trusted: false, trustReason: expect.stringContaining(reason) });
  });
});
