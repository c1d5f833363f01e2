// Signatures, ciphertexts, keys and certificates, both ways with the openssl command.
import assert from 'node:assert/strict';
import { randomBytes } from 'node:crypto';
import { check, makeKey, openssl, prolog, read, succeeds, write } from './support.js';

const MESSAGE = `${randomBytes(37).toString('latin1')}\0`;
const hex = (text) => Buffer.from(text, 'latin1').toString('hex');
const CURVES = [
  'prime256v1',
  'secp256k1',
  'secp384r1',
  'secp521r1',
  'secp224r1',
  'brainpoolP256r1',
];

function signatures(name, family, digest) {
  const inputs = { Message: MESSAGE, Type: digest };
  const hashed = 'crypto_data_hash(Message, H, [algorithm(Type), encoding(octet)])';
  const verify = (message, signature) =>
    prolog.once(`public('${name}.pub', K), ${hashed}, ${family}_verify(K, H, S, [type(Type)])`, {
      ...inputs,
      Message: message,
      S: signature,
    });
  check(`${name} signs ${digest}`, () => {
    const { S } = prolog.once(
      `private('${name}.key', K), ${hashed}, ${family}_sign(K, H, S, [type(Type)])`,
      inputs,
    );
    write('signature', S, 'hex');
    openssl(`dgst -${digest} -verify ${name}.pub -signature signature`, MESSAGE);
  });
  check(`${name} verifies ${digest}, and refuses any changed byte`, () => {
    const signature = Buffer.from(openssl(`dgst -${digest} -sign ${name}.key`, MESSAGE), 'latin1');
    assert.ok(verify(MESSAGE, signature.toString('hex')));
    assert.equal(verify(`${MESSAGE}x`, signature.toString('hex')), undefined);
    if (digest !== 'sha256') return;
    for (let i = 0; i < signature.length; i++)
      assert.equal(
        verify(MESSAGE, Buffer.from(signature.with(i, signature[i] ^ 1)).toString('hex')),
        undefined,
      );
  });
}

makeKey('rsa');
for (const digest of ['sha1', 'sha224', 'sha256', 'sha384', 'sha512'])
  signatures('rsa', 'rsa', digest);
for (const curve of CURVES) {
  makeKey(curve, curve);
  for (const digest of ['sha1', 'sha256', 'sha512']) signatures(curve, 'ecdsa', digest);
}

for (const [ours, theirs] of [
  ['pkcs1', 'pkcs1'],
  ['pkcs1_oaep', 'oaep'],
]) {
  const options = `[padding(${ours}), encoding(octet)]`;
  const mode = `-inkey rsa.key -pkeyopt rsa_padding_mode:${theirs}`;
  check(`RSA encryption with ${ours}`, () => {
    const { C } = prolog.once(`public('rsa.pub', K), rsa_public_encrypt(K, P, C, ${options})`, {
      P: MESSAGE,
    });
    assert.equal(openssl(`pkeyutl -decrypt ${mode}`, C), MESSAGE);
    const sealed = openssl(`pkeyutl -encrypt ${mode}`, MESSAGE);
    const { P } = prolog.once(`private('rsa.key', K), rsa_private_decrypt(K, C, P, ${options})`, {
      C: sealed,
    });
    assert.equal(P, MESSAGE);
  });
}

for (const [cipher, keySize, ivSize] of [
  ['aes-128-cbc', 16, 16],
  ['aes-192-cfb', 24, 16],
  ['aes-256-cbc', 32, 16],
  ['aes-256-ctr', 32, 16],
  ['aes-128-ofb', 16, 16],
  ['camellia-128-cbc', 16, 16],
  ['des3', 24, 8],
  ['chacha20', 32, 16],
]) {
  check(`the cipher ${cipher}`, () => {
    const [Key, IV] = [keySize, ivSize].map((size) => randomBytes(size).toString('latin1'));
    const command = `enc -${cipher} -K ${hex(Key)} -iv ${hex(IV)}`;
    const apply = (verb, In) =>
      prolog.once(`crypto_data_${verb}(In, A, Key, IV, Out, [encoding(octet)])`, {
        In,
        A: cipher,
        Key,
        IV,
      }).Out;
    assert.equal(openssl(`${command} -d`, apply('encrypt', MESSAGE)), MESSAGE);
    assert.equal(apply('decrypt', openssl(command, MESSAGE)), MESSAGE);
  });
}

for (const name of ['rsa', 'prime256v1']) {
  for (const form of [
    'pkey -traditional',
    'pkey -outform DER',
    'pkey -traditional -aes256 -passout pass:fig',
    'pkcs8 -topk8 -nocrypt -outform DER',
    'pkcs8 -topk8 -passout pass:fig',
    'pkcs8 -topk8 -outform DER -passout pass:fig',
  ]) {
    check(`a ${name} key from ${form}`, () => {
      openssl(`${form} -in ${name}.key -out form`);
      const load = (password) =>
        prolog.once(
          `private('${name}.key', _K), from_file(form, _S, load_private_key(_S, ${password}, _K))`,
        );
      assert.ok(load('fig'));
      assert.equal(
        succeeds(() => load('date')),
        !form.includes('pass:'),
      );
    });
  }
}

function issue(name, issuer, extensions, days = 5) {
  write('extensions', extensions);
  const request = openssl(`req -new -key prime256v1.key -subj /CN=${name}`);
  const key = issuer === 'rsa' ? 'rsa' : 'prime256v1';
  openssl(
    `x509 -req -CA ${issuer}.crt -CAkey ${key}.key -days ${days} -extfile extensions -out ${name}.crt`,
    request,
  );
}

const AUTHORITY = 'basicConstraints=critical,CA:true';
issue('middle', 'rsa', `${AUTHORITY},pathlen:0`);
issue('leaf', 'middle', 'basicConstraints=CA:false');
issue('under-leaf', 'leaf', '');
issue('lower', 'middle', AUTHORITY);
issue('too-deep', 'lower', '');
issue('expired', 'middle', '', -1);
issue('strange', 'middle', '1.2.3.4=critical,ASN1:NULL');
for (const { leaf, chain, root, expected } of [
  { leaf: 'leaf', chain: ['middle'], root: 'rsa', expected: true },
  { leaf: 'leaf', chain: ['lower', 'middle', 'rsa'], root: 'rsa', expected: true },
  { leaf: 'leaf', chain: ['lower'], root: 'rsa', expected: false },
  { leaf: 'leaf', chain: ['middle', 'rsa'], root: 'secp384r1', expected: false },
  { leaf: 'under-leaf', chain: ['leaf', 'middle'], root: 'rsa', expected: false },
  { leaf: 'too-deep', chain: ['lower', 'middle'], root: 'rsa', expected: false },
  { leaf: 'expired', chain: ['middle'], root: 'rsa', expected: false },
  { leaf: 'strange', chain: ['middle'], root: 'rsa', expected: false },
]) {
  check(`the path from ${leaf} through ${chain.join()} to ${root}`, () => {
    write('chain', chain.map((name) => read(`${name}.crt`)).join(''));
    const command = `verify -no-CApath -no-CAstore -CAfile ${root}.crt -untrusted chain ${leaf}.crt`;
    assert.equal(
      succeeds(() => openssl(command)),
      expected,
    );
    const goal = 'maplist(certificate, Files, [_L, _R|_C]), verify_certificate(_L, _C, [_R])';
    const Files = [leaf, root, ...chain].map((name) => `${name}.crt`);
    assert.equal(prolog.once(goal, { Files }) !== undefined, expected);
  });
}

write('index', '');
write(
  'ca.cnf',
  '[ca]\ndefault_ca=own\n[own]\ndatabase=index\ndefault_md=sha256\ndefault_crl_days=3\n',
);
openssl('ca -config ca.cnf -keyfile rsa.key -cert rsa.crt -revoke middle.crt');
openssl('ca -config ca.cnf -keyfile rsa.key -cert rsa.crt -gencrl -out revoked.crl');
