// The browser build and the playground, in Chromium. A file name as argument keeps a screenshot.
import assert from 'node:assert/strict';
import { execSync } from 'node:child_process';
import { createHash, pbkdf2Sync } from 'node:crypto';
import { readdirSync } from 'node:fs';
import { chromium } from 'playwright-core';
import { servePlayground } from '../../../scripts/playground-server.js';
import { check, summarise } from './checks.js';

const browser = await chromium.launch({
  executablePath:
    process.env.CHROMIUM ?? execSync('command -v chromium', { encoding: 'utf8' }).trim(),
  args: ['--disable-gpu', '--disable-quic'],
});
const servers = [await servePlayground(0, "default-src 'self' data:"), await servePlayground(0)];
const [strict, lenient] = servers.map((server) => `http://127.0.0.1:${server.address().port}`);
const page = await browser.newPage({ viewport: { width: 1200, height: 640 } });
const requests = [];
page.on('request', (request) => requests.push(request.url()));

/** Playwright's own evaluation is exempt from the policy until the first turn of the event loop. */
async function open(origin) {
  await page.goto(origin);
  await page.evaluate(async () => {
    const hornbeam = await import('/hornbeam/index.js');
    await new Promise((resolve) => setTimeout(resolve));
    const files = { 'data/a.ttl': '<http://e.org/s> <http://e.org/p> "é" .', 'rules.pl': 'p(1).' };
    const permissions = { write: true, network: true, process: true };
    Object.assign(globalThis, hornbeam, { prolog: new hornbeam.Prolog({ files, permissions }) });
  });
}

/** The value of X, or the message of the error. */
const ask = (goal, method = 'onceAsync') =>
  page.evaluate(
    ([text, name]) =>
      new Promise((resolve) => setTimeout(resolve))
        .then(() => globalThis.prolog[name](text))
        .then(
          (answer) => answer?.X,
          (error) => error.message,
        ),
    [goal, method],
  );

const HOT = 'numlist(1, 50000, _L), foldl([_N, _A, _B]>>(_B is _A + _N), _L, 0, X)';
const XML = 'load_xml(string("<a>b</a>"), [element(a, _, X)], [])';

await open(strict);
await check('the kernel is JavaScript where WebAssembly is forbidden', async () => {
  assert.equal(await ask('current_prolog_flag(tier, X)'), 'interpreted');
  assert.equal(await ask(HOT, 'once'), 1_250_025_000);
});
await check('threads take turns, under both APIs', async () => {
  const goal = 'first_solution(X, [(repeat, fail), (sleep(0.01), X = woke)], [])';
  for (const method of ['once', 'onceAsync']) assert.equal(await ask(goal, method), 'woke');
});
await check('no parser or cryptography has been fetched so far', () =>
  assert.deepEqual(
    requests.filter((url) => /library-|package-/.test(url)),
    [],
  ),
);
await check('a synchronous query asks for preload, and works after it', async () => {
  assert.match(await ask(XML, 'once'), /preload/);
  await page.evaluate(() => globalThis.prolog.preload('sgml'));
  assert.deepEqual(await ask(XML, 'once'), ['b']);
});
await check('parseTurtle asks for preload, and works after it', async () => {
  const count = () =>
    page.evaluate(() => globalThis.parseTurtle('<a:s> <a:p> 1, 2 .').triples.length);
  await assert.rejects(count(), /preload\('semweb\/turtle'\)/);
  await page.evaluate(() => globalThis.prolog.preload('semweb/turtle'));
  assert.equal(await count(), 2);
});

const pbkdf2 = pbkdf2Sync('plum', Uint8Array.of(1), 16, 64, 'sha512')
  .toString('base64')
  .replaceAll('=', '');
const goals = [
  ['consult(rules), p(X)', 1],
  ['tell(note), write(hi), told, read_file_to_string(note, X, [])', 'hi'],
  [
    `use_module(library(semweb/rdf_db)), rdf_load('data/a.ttl', [silent(true)]), rdf(_, _, literal(X))`,
    'é',
  ],
  [`rdf_save('a.rdf'), load_rdf('a.rdf', [rdf(_, _, literal(X))])`, 'é'],
  [
    'load_html(string("<p>a<p>b"), _D, [dialect(html5)]), aggregate_all(count, sub_term(element(p, _, _), _D), X)',
    2,
  ],
  [
    'crypto_data_hash(abc, X, [algorithm(sha3_256)])',
    createHash('sha3-256').update('abc').digest('hex'),
  ],
  ['crypto_password_hash(plum, X, [cost(4), salt([1])])', `$pbkdf2-sha512$t=16$AQ$${pbkdf2}`],
  [
    'crypto_password_hash(plum, _H, [algorithm(bcrypt), cost(4)]), crypto_password_hash(plum, _H), X = ok',
    'ok',
  ],
  [
    `use_module(library(http/http_open)), http_open('${strict}/answers.pl', _S, []), read_string(_S, 9, X)`,
    ':- module',
  ],
  ['catch(call_with_time_limit(0.05, (repeat, fail)), X, true)', 'time_limit_exceeded'],
  ['shell(true)', /need Node/],
  [
    'crypto_data_encrypt(a, \'aes-128-cbc\', "0123456789abcdef", "0123456789abcdef", X, [])',
    /needs Node/,
  ],
  ['use_module(library(zlib)), gzopen(z, write, _S), write(_S, a), close(_S)', /needs Node/],
];
for (const [goal, expected] of goals)
  await check(goal, async () =>
    assert[expected instanceof RegExp ? 'match' : 'equal'](await ask(goal), expected),
  );

await check('every library loads by itself, in a page that has fetched no chunk', async () => {
  const names = readdirSync('prolog/library', { recursive: true })
    .filter((path) => /^(semweb\/|http\/)?\w+\.pl$/.test(path))
    .filter((path) =>
      /semweb|rdf|xml|sgml|xpath|c14n|crypto|ssl|sha|md5|hash|yaml|uuid|validate/.test(path),
    )
    .map((path) => path.slice(0, -3));
  for (const name of names) {
    await open(strict);
    assert.equal(await ask(`use_module(library(${String(name)})), X = ok`), 'ok', name);
  }
});

await open(strict);
await check('a Validator works after preload', async () => {
  const validate = async () => {
    await globalThis.prolog.preload('validate');
    const content = `@prefix sh: <http://www.w3.org/ns/shacl#> .
      <a:shape> sh:targetNode <a:s> ; sh:property [ sh:path <a:name> ; sh:minCount 1 ] .`;
    const validator = new globalThis.Validator({ shapes: [{ file: 'shapes.ttl', content }] });
    return validator
      .validate([
        { file: 'a.ttl', content: '<a:s> <a:p> 1 .' },
        { file: 'b.xml', content: '<a></b>' },
      ])
      .findings.map(({ file }) => file);
  };
  assert.deepEqual([...new Set(await page.evaluate(validate))], ['a.ttl', 'b.xml']);
});

await open(lenient);
await check('runaway recursion is an error, and the page goes on', async () => {
  await ask('assertz((deep(_N) :- _M is _N + 1, deep(_M), deep(_M)))');
  assert.match(await ask('deep(0)'), /limit/);
});
await check('the kernel is WebAssembly where that is allowed', async () => {
  assert.equal(await ask('current_prolog_flag(tier, X)'), 'mixed');
  assert.equal(await ask(HOT), 1_250_025_000);
});
await check('memory has a limit by default, and a limit stops runaway data', async () => {
  assert.equal(await ask('current_prolog_flag(stack_limit, X)'), 2 ** 29);
  const fill = () =>
    new globalThis.Prolog({ limits: { memory: 2e7 } }).once(
      'numlist(1, 10000, L), between(1, inf, N), assertz(big(N, L)), fail',
    );
  await assert.rejects(page.evaluate(fill), /memory limit/);
});
await check('a signal from a timer ends a query', async () => {
  const abort = () =>
    globalThis.prolog
      .onceAsync('repeat, fail', {}, { signal: AbortSignal.timeout(50) })
      .catch(({ name }) => name);
  assert.equal(await page.evaluate(abort), 'TimeoutError');
});

async function run(query) {
  if (query !== undefined) await page.fill('#query', query);
  await page.click('#run');
  await page.locator('#stop:disabled').waitFor();
  return `${await page.innerText('#results')}\n${await page.innerText('#status')}`;
}

const examples = {
  Family: /Who = bob\nWho = cy\nWho = di\n3 answers/,
  Tabling: /F = 222232244629420445529739893461909967206666939096499764990979600\n/,
  HTML: /Text = 'Elm', Target = '\/elm'/,
  'Turtle and the triple store': /tree#hornbeam.*25.*\n2 answers/,
  Passwords: /Stored: \$pbkdf2.*\n+Guess = plum/,
  Constraints: /Rows = \[2, 4, 6, 1, 3, 5\].*4 answers/s,
};
for (const [title, expected] of Object.entries(examples)) {
  await check(`the playground runs ${title}`, async () => {
    await page.selectOption('#example', title);
    assert.match(await run(), expected);
  });
}
if (process.argv[2] !== undefined) await page.screenshot({ path: process.argv[2] });
await check('the playground stops a loop, and goes on', async () => {
  await page.fill('#query', 'writeln(started), repeat, fail');
  await page.click('#run');
  await page.locator('#results .output').waitFor();
  await page.click('#stop');
  assert.equal(await page.innerText('#status'), 'Stopped');
  assert.match(await run('X #> 1, Y = X, Z = "<b>".'), /^Y = X, Z = "<b>", X in 2\.\.sup\n/);
});
await check('the playground shows the place of an error', async () => {
  await page.fill('#program', 'a.\nb(x y).');
  assert.match(await run('a'), /program:2:.*Syntax error/);
});

await browser.close();
for (const server of servers) server.close();
summarise();
