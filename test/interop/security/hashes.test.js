import { createHash, createHmac, hkdfSync } from 'node:crypto';
import { join } from 'node:path';
import test from 'ava';
import { cases, createProlog, runCommand, temporaryFolder } from '../../support/prolog.js';

// Users keep hashes like these in their databases. Add to the list, but never change it.
const STORED = [
  [
    'SWI-Prolog 9.0.4',
    'rowan berry 7',
    '$pbkdf2-sha512$t=131072$z9H2KCtnSVxyfwt2ftlNOQ$91tT45Tj97C4nKl0olMSJ6ug2HdADCZ/bYX5KocU3qHcVhticq3fUS9qYticpkPGZ/AN8Yvi6Ws/Lb4y3mCSBQ',
  ],
  [
    'SWI-Prolog 9.0.4, beyond Latin-1',
    'é木😀',
    '$pbkdf2-sha512$t=16$Gjh1FC+kqFSiofN/nkHv7w$huU93klLHxNayEQV457osaIRoUfqAzb0BVThMasGSP1oN9xW9CIMLzfsI23dsEBmI0y6T/+swBCo1qMtXUpWXg',
  ],
  [
    'Hornbeam 0.1, PBKDF2',
    'rowan berry 7',
    '$pbkdf2-sha512$t=131072$dj4kzcICPdKuS5Pljz7m0A$SUoxQXi/N2NwJaqerWTUN5z4/MFeGs7mY3Wg4mUm5BzzljLdai+YtM9ipAqG2Wkmabi0AdXSeZGIdsIVXd42Hw',
  ],
  [
    'Hornbeam 0.1, bcrypt',
    'rowan berry 7',
    '$2a$11$/l/UGNXpD9CX0z74NlL91OakU/N/P2RIbI0HQMyzPY8IKcuvcHa4W',
  ],
  ['crypt(3), 2b', 'é木😀', '$2b$04$Hornbeam0Hornbeam1HorezgNLEHi1Pee7ofedCtMbL4Vuui3PJyy'],
  ['crypt(3), 2y', 'rowan berry 7', '$2y$04$Hornbeam2Hornbeam3HoreCmeaZjMJqvYX16RtYpnwCxLTVOZoXE2'],
];

for (const [maker, password, Hash] of STORED) {
  test(`a hash stored by ${maker} verifies`, async (t) => {
    const check = createProlog().prepare('crypto_password_hash(Password, Hash)');
    t.truthy(check.once({ Password: password, Hash }));
    t.truthy(await check.onceAsync({ Password: password, Hash }));
    t.is(check.once({ Password: `${password} `, Hash }), undefined);
  });
}

for (const options of ['[cost(18)]', '[algorithm(bcrypt), cost(13)]']) {
  test.serial(`timers run while a password is hashed with ${options}`, async (t) => {
    const prolog = createProlog();
    let ticks = 0;
    prolog.define('ticks(-)', () => ticks);
    prolog.once('crypto_password_hash(a, _, [algorithm(bcrypt), cost(4)])');
    const timer = setInterval(() => ticks++, 1);
    const { A, B } = await prolog.onceAsync(
      `ticks(A), crypto_password_hash(a, _, ${options}), ticks(B)`,
    );
    clearInterval(timer);
    t.true(B - A > 1);
  });
}

const TOO_COSTLY = ['raises resource_error(password_cost)'];

cases('crypto_password_hash', [
  [
    'takes an empty password and salt',
    "crypto_password_hash('', _H, [cost(0), salt([])]), crypto_password_hash([], _H)",
    ['true'],
  ],
  [
    'evaluates the cost',
    'crypto_password_hash(a, _H, [cost(1+1)]), sub_atom(_H, 15, 4, _, T)',
    ["T = 't=4$'"],
  ],
  [
    'reports the default algorithm',
    'crypto_password_hash(a, _, [algorithm(A), cost(1)])',
    ["A = 'pbkdf2-sha512'"],
  ],
  [
    'salts afresh',
    'crypto_password_hash(a, _A, [cost(1)]), crypto_password_hash(a, _B, [cost(1)]), _A == _B',
    [],
  ],
  [
    'verifies a bound hash whatever the options',
    'crypto_password_hash(a, _H, [cost(1)]), member(P, [a, b]), crypto_password_hash(P, _H, [cost(2)])',
    ['P = a'],
  ],
  [
    'makes no bcrypt hash of a password with a NUL',
    "crypto_password_hash('a\\0\\b', _H, [algorithm(bcrypt), cost(4)])",
    ["raises domain_error(bcrypt_password,'<hidden>')"],
  ],
  [
    'verifies what release 0.1.0 stored for a password that bcrypt cut',
    `crypto_password_hash(${'y'.repeat(80)}, '$2a$04$ZArVtzw7lt1qvmzd5TbTbuazdLIYIStUI..6r.kXL4QE5sCxI8MES')`,
    ['true'],
  ],
  [
    'makes no bcrypt hash of more than 72 bytes',
    `crypto_password_hash('${'é'.repeat(36)}x', _H, [algorithm(bcrypt), cost(4)])`,
    ["raises domain_error(bcrypt_password,'<hidden>')"],
  ],
  [
    'fails on a shortened hash',
    `crypto_password_hash('é木😀', '${STORED[1][2].slice(0, -2)}')`,
    [],
  ],
  [
    'hides a password that is not text',
    'crypto_password_hash(f(secret), _)',
    ["raises type_error(text,'<hidden>')"],
  ],
  [
    'refuses a costly PBKDF2 hash',
    `crypto_password_hash(a, '${STORED[0][2].replace('131072', '16777217')}')`,
    TOO_COSTLY,
  ],
  [
    'refuses a costly bcrypt hash',
    `crypto_password_hash(a, '${STORED[4][2].replace('$04', '$19')}')`,
    TOO_COSTLY,
  ],
  ['makes no hash that it would not verify', 'crypto_password_hash(a, _, [cost(25)])', TOO_COSTLY],
  [
    'obeys a lower limit',
    `set_prolog_flag(max_pbkdf2_cost, 3), crypto_password_hash('é木😀', '${STORED[1][2]}')`,
    TOO_COSTLY,
  ],
  [
    'obeys a raised limit',
    `set_prolog_flag(max_pbkdf2_cost, 4), crypto_password_hash('é木😀', '${STORED[1][2]}')`,
    ['true'],
  ],
]);

test('a limit that is set before the library loads holds', (t) => {
  const prolog = createProlog({ program: ':- set_prolog_flag(max_bcrypt_cost, 4).' });
  t.throws(() => prolog.once('crypto_password_hash(a, _, [algorithm(bcrypt), cost(5)])'), {
    message: /the cost is 5, and the flag max_bcrypt_cost allows 4/,
  });
});

const ALGORITHMS =
  'md5 ripemd160 sha1 sha224 sha256 sha384 sha512 sha3_224 sha3_256 sha3_384 sha3_512 blake2s256 blake2b512'.split(
    ' ',
  );
const KEY = 'k'.repeat(140);
const DIGESTS_GOAL = `forall(( member(A, [${ALGORITHMS.join()}]), member(O, [[], [hmac(${KEY})]]) ),
  ( crypto_context_new(C0, [algorithm(A)|O]), crypto_data_context('é', C0, C1),
    crypto_data_context(unused, C1, _), crypto_data_context("木", C1, C2),
    crypto_context_hash(C2, H), crypto_data_hash('é木', H, [algorithm(A)|O]), writeln(H) ))`;
const DIGESTS = ALGORITHMS.map((name) => name.replace('_', '-'))
  .flatMap((name) => [createHash(name), createHmac(name, KEY)])
  .map((hasher) => `${hasher.update('é木').digest('hex')}\n`)
  .join('');

test("digests and HMACs equal OpenSSL's", (t) => {
  const prolog = createProlog();
  prolog.once(DIGESTS_GOAL);
  t.is(prolog.stdout, DIGESTS);
});

test('digests and password hashes need no node:crypto, and ciphers say that they do', async (t) => {
  const cwd = temporaryFolder({
    'hide.cjs': `const { getBuiltinModule } = process;
      process.getBuiltinModule = (name) => (name === 'node:crypto' ? undefined : getBuiltinModule(name));`,
  });
  const goals = [
    DIGESTS_GOAL,
    ...[STORED[1], STORED[4]].map(
      ([, password, hash]) =>
        `forall(true, with_output_to(string(_), crypto_password_hash('${password}', '${hash}')))`,
    ),
    'catch(crypto_data_encrypt(a, aes128, k, i, _, []), error(E, _), writeq(E))',
  ];
  const { stdout } = await runCommand([...goals.flatMap((goal) => ['-g', goal]), '-t', 'halt'], {
    cwd,
    nodeOptions: ['--require', './hide.cjs'],
  });
  t.is(stdout, `${DIGESTS}existence_error(feature,'node:crypto')`);
});

const hex = (name, data) => createHash(name).update(data).digest('hex');
const BYTES = Buffer.from(Array.from({ length: 140_001 }, (_, i) => (i < 70_000 ? 97 : i % 256)));
const folder = temporaryFolder({ data: BYTES });
const [FILE, COPY] = ['data', 'copy'].map((name) => `'${join(folder, name)}'`);
const same = (digest) => `atom_string(_H, "${digest}")`;

cases('hashing', [
  [
    'a file as octets',
    `crypto_file_hash(${FILE}, _H, [encoding(octet)]), ${same(hex('sha256', BYTES))}`,
    ['true'],
  ],
  [
    'a file takes its bytes by default',
    `crypto_file_hash(${FILE}, _H, []), ${same(hex('sha256', BYTES))}`,
    ['true'],
  ],
  [
    'a file recodes its bytes on request',
    `crypto_file_hash(${FILE}, _H, [encoding(utf8)]), ${same(hex('sha256', BYTES.toString('latin1')))}`,
    ['true'],
  ],
  ['a missing file', 'file_sha1(absent, _)', ['raises existence_error(source_sink,absent)']],
  [
    'streams in both directions',
    `open(${FILE}, read, _In, [type(binary)]), open(${COPY}, write, _Out, [type(binary)]),
     open_hash_stream(_In, _A, []), crypto_open_hash_stream(_Out, _B, [algorithm(sha1)]),
     copy_stream_data(_A, _B), stream_hash(_A, _H), crypto_stream_hash(_B, _H), close(_A), close(_B),
     \\+ is_stream(_In), close(_Out), file_sha1(${COPY}, _H), ${same(hex('sha1', BYTES))}`,
    ['true'],
  ],
  [
    'a stream on captured output',
    `with_output_to(string(T), ( open_hash_stream(current_output, _S, [algorithm(md5), close_parent(false)]),
       write(_S, 'é木'), stream_hash(_S, _H), close(_S) )), ${same(hex('md5', 'é木'))}`,
    ['T = "é木"'],
  ],
  [
    'needs a hash stream',
    'crypto_stream_hash(user_input, _)',
    ['raises domain_error(hash_stream,user_input)'],
  ],
  [
    'compares a given digest as bytes',
    `crypto_data_hash(a, "${hex('sha256', 'a').toUpperCase()}", [])`,
    ['true'],
  ],
  [
    'refuses a prefix of the digest',
    `crypto_data_hash(a, '${hex('sha256', 'a').slice(0, 8)}', [])`,
    [],
  ],
  [
    'refuses a wide octet',
    "md5_hash('木', _, [encoding(octet)])",
    ['raises representation_error(encoding)'],
  ],
  [
    'by pieces in library(sha)',
    `sha_new_ctx(_A, []), sha_hash_ctx(_A, a, _B, _), sha_hash_ctx(_B, b, _, _D), sha_hash(ab, _D, []), hash_atom(_D, _H), ${same(hex('sha1', 'ab'))}`,
    ['true'],
  ],
  [
    'with hmac_sha/4',
    `hmac_sha(k, a, _B, []), hex_bytes(_H, _B), ${same(createHmac('sha1', 'k').update('a').digest('hex'))}`,
    ['true'],
  ],
  [
    'derives keys',
    'crypto_data_hkdf(root, 40, B, [salt([1]), info(iv)])',
    [`B = [${new Uint8Array(hkdfSync('sha256', 'root', '\x01', 'iv', 40)).join()}]`],
  ],
]);

cases('uuid', [
  ['of a URL', "uuid(U, [url('http://a.b')])", ["U = 'a5af120b-3839-3f95-8f9f-bcaebd537640'"]],
  ['of a Latin-1 name', "uuid(U, [url('é')])", ["U = '06ba0ab2-305a-3eec-8fa2-377e4b939ad8'"]],
  [
    'by SHA-1, as a number',
    "uuid(U, [dns('a.b'), version(5), format(integer)])",
    [`U = ${0x0e7af403ee0d594bab3108b1c687f2fan}`],
  ],
  [
    'is random by default',
    'uuid(_A), uuid(_B), _A \\== _B, uuid_property(_A, P)',
    ['P = version(4)'],
  ],
  [
    'holds the time',
    'uuid(_U, [version(1)]), uuid_property(_U, time(_T)), get_time(_N), abs(_N-_T) < 600',
    ['true'],
  ],
  ['needs a name', 'uuid(_, [version(3)])', ['raises existence_error(uuid_context,[version(3)])']],
]);
