// Authorities that revoke. CRLs and OCSP responses are written here with asn1js, and served on loopback.
import { createHash, sign } from 'node:crypto';
import { createServer } from 'node:http';
import * as asn1js from 'asn1js';
import { makeSigner } from './signing.js';

const DAY = 86_400_000;
export const list = (...value) => new asn1js.Sequence({ value: value.filter(Boolean) });
export const id = (value) => new asn1js.ObjectIdentifier({ value });
export const tagged = (tagNumber, ...value) => new asn1js.Constructed({ idBlock: { tagClass: 3, tagNumber }, value });
export const plain = (tagNumber, content) =>
  new asn1js.Primitive({ idBlock: { tagClass: 3, tagNumber }, valueHex: new Uint8Array(Buffer.from(content)) });
const bytesOf = (value) => Buffer.from(value.toBER());
const octets = (bytes) => new asn1js.OctetString({ valueHex: new Uint8Array(bytes) });
const time = (date) => new asn1js.GeneralizedTime({ valueDate: new Date(Math.floor(+new Date(date) / 1000) * 1000) });
const extension = ([type, value, critical = true]) =>
  list(id(type), critical && new asn1js.Boolean({ value: true }), octets(bytesOf(value)));

/** An entry of `extensions` for `makeIdentity`: extendedKeyUsage. 8 is for time stamps, and 9 for OCSP. */
export const purposes = (...numbers) => ['2.5.29.37', list(...numbers.map((each) => id(`1.3.6.1.5.5.7.3.${each}`)))];

function signedParts(body, { privateKey }, digest = 'sha256') {
  const ids = {
    ec: { sha256: '1.2.840.10045.4.3.2', sha1: '1.2.840.10045.4.1' },
    rsa: { sha256: '1.2.840.113549.1.1.11', sha1: '1.2.840.113549.1.1.5' },
  };
  const algorithm = list(id(ids[privateKey.asymmetricKeyType][digest]));
  const whole = body(algorithm);
  return [
    whole,
    algorithm,
    new asn1js.BitString({ valueHex: new Uint8Array(sign(digest, bytesOf(whole), privateKey)) }),
  ];
}

/** `revoked` lists `{ identity, at, reason }`. `nextUpdate: null` leaves that field out. */
export function makeCrl(issuer, options = {}) {
  const { revoked = [], thisUpdate = Date.now(), signer = issuer, extensions = [], digest } = options;
  const { nextUpdate = +new Date(thisUpdate) + 7 * DAY } = options;
  const entries = revoked.map(({ identity, at, reason = 1, extensions: more = [] }) => {
    const all = [['2.5.29.21', new asn1js.Enumerated({ value: reason }), false], ...more];
    return list(identity.certificate.serialNumber, time(at), list(...all.map(extension)));
  });
  const body = (algorithm) =>
    list(
      new asn1js.Integer({ value: 1 }),
      algorithm,
      issuer.certificate.subject.toSchema(),
      time(thisUpdate),
      nextUpdate && time(nextUpdate),
      entries.length > 0 && new asn1js.Sequence({ value: entries }),
      extensions.length > 0 && tagged(0, list(...extensions.map(extension))),
    );
  return bytesOf(list(...signedParts(body, signer, digest)));
}

/** `revoked` is `{ at, reason }`. A `signer` other than the issuer sends its certificate along. */
export function makeOcsp(issuer, identity, options = {}) {
  const { revoked, unknown, thisUpdate = Date.now(), signer = issuer, digest } = options;
  const { nextUpdate = +new Date(thisUpdate) + 7 * DAY } = options;
  const hash = (bytes) => octets(createHash('sha1').update(bytes).digest());
  const { subject, subjectPublicKeyInfo } = issuer.certificate;
  const certificateId = list(
    list(id('1.3.14.3.2.26'), new asn1js.Null()),
    hash(bytesOf(subject.toSchema())),
    hash(subjectPublicKeyInfo.subjectPublicKey.valueBlock.valueHexView),
    identity.certificate.serialNumber,
  );
  const status = revoked
    ? tagged(1, time(revoked.at), tagged(0, new asn1js.Enumerated({ value: revoked.reason ?? 1 })))
    : plain(unknown ? 2 : 0, []);
  const answer = list(certificateId, status, time(thisUpdate), nextUpdate && tagged(0, time(nextUpdate)));
  const body = () => list(tagged(1, signer.certificate.subject.toSchema()), time(thisUpdate), list(answer));
  const certificates = signer !== issuer && tagged(0, list(signer.certificate.toSchema()));
  const basic = list(...signedParts(body, signer, digest), certificates);
  const response = list(id('1.3.6.1.5.5.7.48.1.1'), octets(bytesOf(basic)));
  return bytesOf(list(new asn1js.Enumerated({ value: 0 }), tagged(0, response)));
}

/**
 * A root with a server on loopback for the CRLs and OCSP responses of all under it.
 * - `issue(options)` is `makeSigner` under the root or `issuer`. `via` lists the addresses that it gets: ocsp, crl.
 * - `revoke(identity, at, reason)`.
 * - `requests` lists the paths that were asked for.
 * - Set `now` to date the answers, `responder` to have it sign the responses, and `answer` to a `(request, response)` handler to misbehave.
 */
export async function startAuthority({ now, ...rootOptions } = {}) {
  const root = await makeSigner({ name: 'Root', ca: true, ...rootOptions });
  const issuers = [root];
  const issued = [];
  const server = createServer(async (request, response) => {
    authority.requests.push(request.url);
    const body = Buffer.concat(await request.toArray());
    if (authority.answer) return authority.answer(request, response);
    const [, kind, index] = request.url.split('/');
    const [issuer, thisUpdate] = [issuers[index], authority.now];
    const own = issued.filter((each) => each.issuer === issuer);
    if (kind === 'crl') return response.end(makeCrl(issuer, { thisUpdate, revoked: own.filter(({ at }) => at) }));
    const asked = own.find(({ identity }) => body.includes(bytesOf(identity.certificate.serialNumber)));
    response.end(
      makeOcsp(issuer, asked.identity, { thisUpdate, revoked: asked.at && asked, signer: authority.responder }),
    );
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  const url = `http://127.0.0.1:${server.address().port}`;
  const authority = {
    root,
    url,
    now,
    requests: [],
    async issue({ issuer = root, via = ['ocsp', 'crl'], extensions = [], ...options } = {}) {
      if (!issuers.includes(issuer)) issuers.push(issuer);
      const address = (kind) => plain(6, `${url}/${kind}/${issuers.indexOf(issuer)}`);
      const addresses = {
        crl: ['2.5.29.31', list(list(tagged(0, tagged(0, address('crl'))))), false],
        ocsp: ['1.3.6.1.5.5.7.1.1', list(list(id('1.3.6.1.5.5.7.48.1'), address('ocsp'))), false],
      };
      const all = [...extensions, ...via.map((kind) => addresses[kind])];
      const identity = await makeSigner({ ...options, issuer, extensions: all });
      issued.push({ identity, issuer });
      return identity;
    },
    revoke(identity, at = new Date(), reason = 1) {
      Object.assign(
        issued.find((each) => each.identity === identity),
        { at, reason },
      );
    },
    close() {
      server.closeAllConnections();
      return new Promise((resolve) => server.close(resolve));
    },
  };
  return authority;
}
