import {
  createCipheriv,
  createHash,
  generateKeyPairSync,
  publicEncrypt,
  sign,
  verify,
} from 'node:crypto';
import test from 'ava';
import { cases, createProlog } from '../../support/prolog.js';
import { certificate, keyProgram, rsaKey } from './_keys.js';

const [root, leaf] = [rsaKey(), rsaKey()];
const ec = generateKeyPairSync('ec', { namedCurve: 'prime256v1' });
const spki = { type: 'spki', format: 'pem' };
const pkcs8 = { type: 'pkcs8', format: 'pem' };
const rootPem = certificate('root', root, { extensions: [{ name: 'basicConstraints', cA: true }] });
const leafPem = certificate('leaf', leaf, {
  issuer: { name: 'root', key: root },
  extensions: [
    {
      name: 'subjectAltName',
      altNames: [
        { type: 2, value: 'a.example' },
        { type: 7, ip: '192.0.2.1' },
      ],
    },
  ],
});
const prolog = createProlog({
  program: keyProgram({
    rsa: root.pem,
    rsa_public: root.publicKey.export(spki),
    other: leaf.pem,
    locked: root.privateKey.export({ ...pkcs8, cipher: 'aes-128-cbc', passphrase: 'fig' }),
    ec: ec.privateKey.export(pkcs8),
    ec_public: ec.publicKey.export(spki),
    edwards: generateKeyPairSync('ed25519').privateKey.export(pkcs8),
    root: rootPem,
    leaf: leafPem,
    forged: certificate('leaf', leaf, { issuer: { name: 'root', key: leaf } }),
    under_leaf: certificate('lower', root, { issuer: { name: 'leaf', key: leaf } }),
    bundle: `A comment\n${leaf.pem}${leafPem}\n${rootPem}`,
  }),
});
const DIGEST = createHash('sha256').update('larch').digest('hex');
const REFUSED = ['R = ssl_error'];

for (const { family, name, keys } of [
  { family: 'rsa', name: 'rsa', keys: root },
  { family: 'ecdsa', name: 'ec', keys: ec },
]) {
  test(`${family} signatures go both ways with Node`, (t) => {
    const { S } = prolog.once(`private(${name}, _K), ${family}_sign(_K, D, S, [])`, { D: DIGEST });
    t.true(verify('sha256', Buffer.from('larch'), keys.publicKey, Buffer.from(S, 'hex')));
    const accepts = (message) =>
      prolog.once(`public(${name}_public, _K), ${family}_verify(_K, D, S, [])`, {
        D: DIGEST,
        S: sign('sha256', Buffer.from(message), keys.privateKey).toString('hex'),
      }) !== undefined;
    for (let i = 0; i < 8; i++) t.true(accepts('larch'));
    t.false(accepts('birch'));
  });
}

test('PKCS #1 padding is checked in every place', (t) => {
  const opened = (...bytes) => {
    const block = Buffer.alloc(128, 97);
    for (const [at, byte] of bytes) block[at] = byte;
    const C = publicEncrypt({ key: root.publicKey, padding: 3 }, block).toString('latin1');
    return prolog.once(
      'private(rsa, _K), catch(rsa_private_decrypt(_K, C, P, []), error(ssl_error(_,_,_,_), _), P = no)',
      { C },
    ).P;
  };
  t.is(opened([0, 0], [1, 2], [125, 0], [127, 0]), 'a\0');
  t.is(opened([0, 0], [1, 2], [10, 0]).length, 117);
  t.is(opened([0, 0], [1, 2], [9, 0], [100, 0]), 'no');
  t.is(opened([0, 0], [1, 2]), 'no');
  t.is(opened([0, 0], [1, 1], [100, 0]), 'no');
  t.is(opened([0, 1], [1, 2], [100, 0]), 'no');
});

const [KEY, IV] = ['k'.repeat(32), 'i'.repeat(12)];
for (const cipher of ['aes-256-gcm', 'chacha20-poly1305']) {
  const node = createCipheriv(cipher, KEY, IV, { authTagLength: 16 });
  const sealed = `[${[...node.update('é木'), ...node.final()].join()}]`;
  const tag = [...node.getAuthTag()];
  const open = (data, options) =>
    `crypto_data_decrypt(${data}, '${cipher}', ${KEY}, ${IV}, P, ${options})`;
  const refusal = (data, options) => `refusal(${open(data, options).replace(' P,', ' _,')}, R)`;
  cases(
    cipher,
    [
      [
        'encrypts',
        `crypto_data_encrypt('é木', '${cipher}', ${KEY}x, ${IV}x, _C, [tag(T)]), string_codes(_C, ${sealed})`,
        [`T = [${tag.join()}]`],
      ],
      ['decrypts', open(sealed, `[tag([${tag.join()}])]`), ['P = "é木"']],
      ['needs a tag', refusal(sealed, '[]'), REFUSED],
      ['refuses changed data', refusal(`[0|${sealed}]`, `[tag([${tag.join()}])]`), REFUSED],
      [
        'refuses a short tag',
        refusal(sealed, `[tag([${tag.slice(0, 8).join()}])]`),
        ['R = domain_error'],
      ],
      ['refuses an empty tag', refusal(sealed, '[tag([]), min_tag_length(0)]'), REFUSED],
    ],
    { prolog },
  );
}

cases(
  'library(crypto)',
  [
    [
      'refuses a short key',
      `refusal(crypto_data_encrypt(a, aes256, short, ${KEY}, _, []), R)`,
      REFUSED,
    ],
    [
      'hides a key that is not text',
      `crypto_data_encrypt(a, aes256, [1, x], ${KEY}, _, [])`,
      ["raises type_error(text,'<hidden>')"],
    ],
    [
      'hides a key of the wrong kind',
      'private(rsa, _K), rsa_verify(_K, ab, ab, [])',
      ["raises type_error(public_key,'<hidden>')"],
    ],
    [
      'does not sign with the wrong family',
      'private(ec, _K), rsa_sign(_K, ab, _, [])',
      ["raises type_error(rsa_key,'<hidden>')"],
    ],
    [
      'encrypts with OAEP',
      "public(rsa_public, _P), private(rsa, _K), _O = [padding(pkcs1_oaep)], rsa_public_encrypt(_P, 'é', _C, _O), rsa_private_decrypt(_K, _C, T, _O)",
      ['T = "é"'],
    ],
    [
      'refuses OAEP under another key',
      'public(rsa_public, _P), private(other, _K), _O = [padding(pkcs1_oaep)], rsa_public_encrypt(_P, a, _C, _O), refusal(rsa_private_decrypt(_K, _C, _, _O), R)',
      REFUSED,
    ],
    [
      'encrypts with the private key',
      'public(rsa_public, _P), private(rsa, _K), rsa_private_encrypt(_K, a, _C, []), rsa_public_decrypt(_P, _C, T, [])',
      ['T = "a"'],
    ],
    [
      'multiplies on a rare curve',
      'crypto_name_curve(secp112r1, _C), crypto_curve_generator(_C, _G), crypto_curve_order(_C, _N), _K is _N+1, crypto_curve_scalar_mult(_C, _K, _G, _G), _G = point(X, _)',
      ['X = 188281465057972534892223778713752'],
    ],
    [
      'refuses a point off the curve',
      'crypto_name_curve(secp256k1, _C), refusal(crypto_curve_scalar_mult(_C, 2, point(1, 1), _), R)',
      REFUSED,
    ],
    ['refuses a binary curve', 'refusal(crypto_name_curve(sect163k1, _), R)', REFUSED],
    [
      'inverts',
      'crypto_modular_inverse(-3, 11, A), crypto_modular_inverse(3, -11, B)',
      ['A = 7, B = 4'],
    ],
    [
      'makes safe primes',
      'crypto_generate_prime(40, _P, [safe(true)]), B is msb(_P), _Q is _P >> 1, crypto_is_prime(_Q, [])',
      ['B = 39'],
    ],
    ['is not fooled by a Carmichael number', 'crypto_is_prime(561, [])', []],
  ],
  { prolog },
);

cases(
  'library(ssl)',
  [
    [
      'opens a locked key',
      'private(rsa, _K), opened(locked, _S), load_private_key(_S, "fig", _K)',
      ['true'],
    ],
    [
      'refuses a wrong password',
      'opened(locked, _S), refusal(load_private_key(_S, "", _), R)',
      ['R = permission_error'],
    ],
    [
      'names the curve',
      'private(ec, private_key(ec(_, _P, C))), public(ec_public, public_key(ec(-, _P, C)))',
      ['C = prime256v1'],
    ],
    ['refuses other kinds of key', 'private(edwards, _)', ['raises representation_error(key)']],
    [
      'reads the fields of a certificate',
      'certificate(leaf, _C), maplist(certificate_field(_C), [subject(S), issuer(I), serial(N), not_after(T), sans(D), version(V)])',
      [
        `S = ['CN'=leaf], I = ['CN'=root], N = 'A1', T = ${Date.UTC(2126, 0) / 1000}, D = ['a.example'], V = 2`,
      ],
    ],
    [
      'reads a bundle piece by piece',
      `opened(bundle, _S), load_certificate(_S, _A), load_certificate(_S, _B), verify_certificate_issuer(_A, _B),
     refusal(load_certificate(_S, _), R)`,
      REFUSED,
    ],
    [
      'writes what it reads',
      'certificate(root, _A), with_output_to(string(_T), write_certificate(current_output, _A, [])), open_string(_T, _S), load_certificate(_S, _B), same_certificate(_A, _B)',
      ['true'],
    ],
    [
      'trusts only what an authority has signed',
      'maplist(certificate, [root, leaf], [_R, _L]), member(N, [leaf, forged, under_leaf]), certificate(N, _C), verify_certificate(_C, [_L], [_R])',
      ['N = leaf'],
    ],
    [
      'reads every root of Node',
      'system_root_certificates([_A|_L]), forall(member(_C, [_A|_L]), findall(_F, certificate_field(_C, _F), [_,_,_,_,_,_,_,_,_,_,_,_,_]))',
      ['true'],
    ],
  ],
  { prolog },
);
