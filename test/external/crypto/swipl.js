// The same goals in SWI-Prolog, and password hashes both ways. It uses the files of openssl.js.
import assert from 'node:assert/strict';
import { randomBytes } from 'node:crypto';
import { check, HELPERS, prolog, run, write } from './support.js';

const PASSWORDS = ['plum tree 9', '', 'é木😀', 'x'.repeat(200)];

function swipl(goal) {
  const printed = run('swipl', ['-q', '-g', `${goal}, writeq(X)`, '-t', 'halt', HELPERS]);
  return Buffer.from(printed, 'latin1').toString();
}

for (const Password of PASSWORDS) {
  const verifies = (Hash, guess) =>
    prolog.once('crypto_password_hash(P, Hash)', { P: guess, Hash }) !== undefined;
  const hashed = (options) =>
    prolog.once(`crypto_password_hash(Password, H, ${options})`, { Password }).H;
  check(`PBKDF2 of "${Password}"`, () => {
    assert.equal(swipl(`crypto_password_hash('${Password}', '${hashed('[]')}'), X = ok`), 'ok');
    const theirs = swipl(`crypto_password_hash('${Password}', X)`).slice(1, -1);
    assert.deepEqual([verifies(theirs, Password), verifies(theirs, `x${Password}`)], [true, false]);
  });
  // Debian's swipl has no bcrypt, but the system's crypt(3) has.
  check(`bcrypt of "${Password}"`, () => {
    const crypt = (setting) =>
      run('perl', ['-e', 'print crypt($ARGV[0], $ARGV[1])', Password, setting]);
    const make = () => hashed('[algorithm(bcrypt), cost(5)]');
    if (Buffer.byteLength(Password) > 72) assert.throws(make, /at most 72 bytes/);
    else {
      const ours = make();
      assert.equal(crypt(ours), ours);
    }
    const theirs = crypt(`$2b$05$${randomBytes(11).toString('hex')}`);
    assert.deepEqual([verifies(theirs, Password), verifies(theirs, `y${Password}`)], [true, false]);
  });
}

write('noise', randomBytes(200_001));
const ALGORITHMS = `[md5, ripemd160, sha1, sha224, sha256, sha384, sha512, sha3_224, sha3_256, sha3_384,
  sha3_512, blake2s256, blake2b512]`;
for (const goal of [
  `findall(H, ( member(A, ${ALGORITHMS}), member(O, [[encoding(utf8)], [encoding(octet)]]),
     crypto_file_hash(noise, H, [algorithm(A)|O]) ), X)`,
  `findall(H, ( member(A, ${ALGORITHMS}), member(N, [1, 64, 65, 73, 128, 145]), numlist(1, N, K),
     crypto_data_hash('é木', H, [algorithm(A), hmac(K)]) ), X)`,
  `findall(B, ( member(A, ${ALGORITHMS}), crypto_data_hkdf('é', 70, B, [algorithm(A), salt([200]), info(i)]) ), X)`,
  `findall(U, ( member(V, [3, 5]), member(N, [url('é/x'), dns('a.b'), oid('1.2'), x500('cn=a')]),
     uuid(U, [version(V), N]) ), X)`,
  `findall(P, ( member(N, [secp160r1, prime192v1, secp128r2, brainpoolP384t1]), crypto_name_curve(N, C),
     crypto_curve_generator(C, G), crypto_curve_scalar_mult(C, 12345, G, P) ), X)`,
  "certificate('rsa.crt', C), findall(F, certificate_field(C, F), X)",
  "private('rsa.key', X)",
  "from_file('revoked.crl', In, load_crl(In, X))",
  "xmld_signed_DOM([a, element(b, [], [])], element(_, _, [_, I|_]), [key_file('rsa.key'), key_password(''), method(sha1)]), X = I",
]) {
  check(goal, () => {
    const { Text } = prolog.once(
      "term_string(_Goal, Source, [variable_names(_Names)]), call(_Goal), memberchk('X'=_X, _Names), format(string(Text), '~q', [_X])",
      { Source: goal },
    );
    assert.equal(Text, swipl(goal));
  });
}
