import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import test from 'ava';
import { cases, COMMAND, output, temporaryFolder } from '../../support/prolog.js';
import { post, replies, requestFor, serve, until } from './_server.js';

const folder = temporaryFolder({
  'private.txt': 'hidden',
  'public/index.html': 'home',
  'public/a b.css': '0123456789',
  'public/app.js': 'plain',
  'public/app.js.gz': gzipSync('packed'),
  'public/.env': 'hidden',
  'public/list/<x>.txt': '',
  'public/large.bin': Buffer.alloc(5_000_000, 7),
  // The password is `acorn`. The hashes are from crypt/2 of SWI-Prolog and `openssl passwd`.
  passwords:
    'des:vU29KZQ.0.cXU\nmd5:$1$usb.Z4Hi$Wfu74lbEiH8Yrgh6OG2lD0\napache:$apr1$OioSRJVe$Rt3kPVsDzBaB65yQPWpb4/\nlocked:\n',
});
symlinkSync('../private.txt', join(folder, 'public/out.txt'));
symlinkSync('index.html', join(folder, 'public/in.html'));

const site = serve(`
:- use_module(library(http/http_files)), use_module(library(http/http_session)), use_module(library(http/http_cors)).
:- use_module(library(http/http_host)), use_module(library(http/http_error)), use_module(library(http/http_log)).
:- working_directory(_, '${folder}').
:- http_set_session_options([path('/s/')]).
:- set_setting(http:cors, ['http://a.test', 'http://*.b.test']).
:- dynamic ended/1.
:- listen(http_session(end(Id, _)), assertz(ended(Id))).
:- http_handler('/f/', http_reply_from_files(public, [static_gzip(true)]), [prefix]).
:- http_handler(root(one/Name), http_reply_file(Name, []), []).
:- http_handler('/s/count', count, []).
count(_) :- ( http_session_retract(n(Old)) -> true ; Old = 0 ), New is Old+1, http_session_assert(n(New)), plain('~w', [New]).
:- http_handler('/s/brief', [_]>>(http_set_session(timeout(0.001)), plain(ok, [])), []).
:- http_handler('/s/renew', [_]>>(http_open_session(_, [renew(true)]), plain(ok, [])), []).
:- http_handler('/s/close', [_]>>(http_session_id(S), http_close_session(S), plain(ok, [])), []).
:- http_handler(root(cors), [R]>>(cors_enable(R, [methods([get, put])]), nl), []).
:- http_handler('/club/', [R]>>(memberchk(user(U), R), plain('~w', [U])), [prefix, authentication(basic(passwords, club))]).
:- http_handler('/club/inner', [_]>>plain(inner, []), []).
:- http_handler(root(where), [R]>>(http_public_url(R, URL), plain('~w', [URL])), []).
:- http_handler(root(raises), [_]>>atom_length(_, _), []).
`);
const basic = (user, password) => ({
  headers: { authorization: `Basic ${btoa(`${user}:${password}`)}` },
});

replies(site, 'the server gives', [
  ['an index', '/f/', /^200 home$/],
  ['a range', '/f/a%20b.css', /^206 234$/, { headers: { range: 'bytes=2-4' } }],
  ['a range past the end', '/f/a%20b.css', /^416 $/, { headers: { range: 'bytes=10-' } }],
  ['a file that is compressed already', '/f/app.js', /^200 packed$/],
  ['a link that stays inside', '/f/in.html', /^200 home$/],
  ['a list with its names quoted', '/f/list/', /<a href="%3Cx%3E.txt">&lt;x&gt;.txt<\/a>/],
  ['a redirect for a folder', '/f/list', /^302 .*\/f\/list\//s],
  ['404 for no file', '/f/none', /^404 /],
  ['404 for a dot file', '/f/.env', /^404 /],
  ['404 for a link that leads out', '/f/out.txt', /^404 /],
  ['404 for a way round a guarded folder', '/f/.%2flist/%3Cx%3E.txt', /^404 /],
  ['404 for a doubled slash', '/f//index.html', /^404 /],
  ['404 for a NUL', '/f/index.html%00', /^404 /],
  ['403 for a way up', '/f/list%2f..%2f..%2fprivate.txt', /^403 /],
  ['403 for a way up with backslashes', '/f/..%5cprivate.txt', /^403 /],
  ['403 for an absolute name', `/one/${encodeURIComponent(join(folder, 'private.txt'))}`, /^403 /],
  ['404 for one missing file', '/one/none.txt', /^404 /],
  ['a challenge', '/club/inner', /^401 /],
  ['a challenge for a wrong password', '/club/', /^401 /, basic('des', 'pine')],
  ['a challenge for an account without a hash', '/club/', /^401 /, basic('locked', '')],
  ...['des', 'md5', 'apache'].map((user) => [
    `entry for a ${user} hash`,
    '/club/',
    new RegExp(`^200 ${user}$`),
    basic(user, 'acorn'),
  ]),
  [
    'its public URL',
    '/where?a',
    /^200 https:\/\/a.test\/where\?a$/,
    { headers: { 'x-forwarded-host': 'a.test', 'x-forwarded-proto': 'https' } },
  ],
]);

test('a file has its type, length and date, and is not sent again', async (t) => {
  const { headers } = await site.send('/f/a%20b.css', { method: 'HEAD' });
  t.deepEqual(
    [headers.get('content-type'), headers.get('content-length')],
    ['text/css; charset=UTF-8', '10'],
  );
  t.is(
    await site.get('/f/a%20b.css', {
      headers: { 'if-modified-since': headers.get('last-modified') },
    }),
    '304 ',
  );
  t.true(
    Buffer.alloc(5_000_000, 7).equals(
      Buffer.from(await (await site.send('/f/large.bin')).arrayBuffer()),
    ),
  );
  t.regex(await site.raw(requestFor('/f/../private.txt')), /^HTTP\/1.1 403/);
});

const cookieOf = (response) => ({
  headers: { cookie: response.headers.getSetCookie().at(-1).split(';')[0] },
});

test('a session follows its cookie, until it is renewed or closed', async (t) => {
  const first = await site.send('/s/count');
  t.regex(
    first.headers.get('set-cookie'),
    /^swipl_session=[\da-f-]{35}; path=\/s\/; samesite=lax; HttpOnly$/,
  );
  t.is(await site.get('/s/count', cookieOf(first)), '200 2');
  const renewed = cookieOf(await site.send('/s/renew', cookieOf(first)));
  t.is(await site.get('/s/count', cookieOf(first)), '200 1');
  t.is(await site.get('/s/count', renewed), '200 1');
  t.regex(
    (await site.send('/s/close', renewed)).headers.get('set-cookie'),
    /^swipl_session=; .*Max-Age=0/,
  );
  t.truthy(site.prolog.once('ended(Id)', { Id: renewed.headers.cookie.split('=')[1] }));
  t.is((await site.send('/f/')).headers.get('set-cookie'), null);
});

test('a session that has expired, or that the client made up, is replaced', async (t) => {
  const brief = cookieOf(await site.send('/s/brief'));
  await site.prolog.onceAsync('sleep(0.01)');
  for (const old of [brief, { headers: { cookie: 'swipl_session=planted' } }])
    t.notDeepEqual(cookieOf(await site.send('/s/count', old)), old);
});

test('CORS names only an origin that is listed', async (t) => {
  const allowed = async (origin) => {
    const { headers } = await site.send('/cors', { method: 'OPTIONS', headers: { origin } });
    return `${headers.get('access-control-allow-origin')} ${headers.get('access-control-allow-methods')}`;
  };
  t.is(await allowed('http://x.b.test'), 'http://x.b.test GET, PUT');
  t.is(await allowed('http://a.test.other.test'), 'null GET, PUT');
});

test('errors are printed, and the log keeps no secrets', async (t) => {
  await site.get('/raises?password=secret', {
    headers: { cookie: 'a=secret', authorization: 'Bearer secret' },
  });
  await until(
    site.prolog,
    "read_file_to_terms('httpd.log', _Terms, []), memberchk(completed(_, _, _, 500, error(_)), _Terms)",
  );
  t.regex(site.prolog.stderr, /GET '\/raises': .*not sufficiently instantiated/);
  t.regex(
    readFileSync(join(folder, 'httpd.log'), 'utf8'),
    /^(?!.*secret).*search\(\[password= ?\*\*\*\*\]\)/s,
  );
});

cases(
  'the libraries of the server:',
  [
    ['a location', 'http_absolute_location(root(a/b), X, [])', ["X = '/a/b'"]],
    [
      'a relative location',
      "http_absolute_location('../c', X, [relative_to('/a/b/d')])",
      ["X = '/a/c'"],
    ],
    [
      'an unknown alias',
      'http_absolute_location(odd(a), _, [])',
      ['raises existence_error(http_alias,odd)'],
    ],
    ['a link', "http_link_to_id(page, [q='a b'], X)", ["X = '/page?q=a%20b'"]],
    ['the handler of a path', "http_current_handler('/page', X)", ['X = page']],
    [
      'resources in order',
      "scripts(['/y.js', '/k.js', set], X)",
      ['X = ["/k.js","/z.js","/b.js","/y.js"]'],
    ],
    ['an aggregate', "scripts(['/p.js', '/q.js'], X)", ['X = ["/all.js"]']],
    [
      'a new hash',
      'append(`$1$`, _, _H), crypt(a, _H), crypt(a, _H), \\+ crypt(b, _H), length(_H, X)',
      ['X = 34'],
    ],
    [
      'a name that would be two',
      `http_write_passwd_file('${folder}/new', [passwd('a\\nb', "h", [])])`,
      ['raises representation_error(passwd_field)'],
    ],
  ],
  {
    program: `
:- use_module(library(http/http_dispatch)), use_module(library(http/http_path)), use_module(library(http/http_authenticate)).
:- use_module(library(http/html_write)), use_module(library(http/html_head)).
:- http_handler(root(page), page, []).
:- html_resource(set, [virtual(true), ordered(true), requires(['/z.js', '/b.js'])]).
:- html_resource('/y.js', [requires('b.js')]).
:- html_resource('/all.js', [aggregate(['/p.js', '/q.js'])]).
scripts(Specs, Files) :-
    phrase(page([], \\html_requires(Specs)), Tokens),
    with_output_to(string(Page), print_html(Tokens)),
    split_string(Page, "\\"", "", Parts),
    include([Part]>>string_concat(_, ".js", Part), Parts, Files).`,
  },
);

test('values in quotations stay values', async (t) => {
  const program = `:- use_module(library(http/html_write)), use_module(library(http/js_write)).
    page(X) --> html({|html(X)||<b title=X>X</b>|}), js_script({|javascript(X)||f(X, "X"); // X
|}).`;
  t.is(
    await output(`phrase(page('<!--"</script>'), _T), print_html(_T)`, { program }),
    '<b title="&lt;!--&quot;&lt;/script&gt;">&lt;!--"&lt;/script&gt;</b>\n<script type="text/javascript">\nf("\\u003c!--\\"<\\/script>", "X"); // X\n\n</script>\n',
  );
});

/** Runs the command until it says where it listens. */
async function start(t, args, cwd) {
  const child = spawn(process.execPath, [COMMAND, ...args], {
    cwd,
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  t.teardown(() => child.kill('SIGKILL'));
  let said = '';
  while (!/:(\d+)\//.test(said)) said += await once(child.stderr, 'data');
  return { child, base: `http://127.0.0.1:${/:(\d+)\//.exec(said)[1]}` };
}

test('the daemon takes its options from the command line, and stops at a signal', async (t) => {
  const cwd = temporaryFolder({
    'main.pl': `:- use_module(library(http/http_unix_daemon)), use_module(library(http/http_dispatch)).
      :- http_handler(/, [_]>>format('Content-type: text/plain~n~nup'), []).`,
  });
  const { child, base } = await start(
    t,
    ['main.pl', '--no-fork', '--http=localhost:0', '--pidfile=pid'],
    cwd,
  );
  t.is(await (await fetch(base)).text(), 'up');
  t.is(Number(readFileSync(join(cwd, 'pid'), 'utf8')), child.pid);
  child.kill('SIGTERM');
  t.deepEqual(await once(child, 'exit'), [0, null]);
  t.false(existsSync(join(cwd, 'pid')));
});

test('the example service lets only its keeper add a tree', async (t) => {
  const { base } = await start(t, ['examples/herbarium-service/main.pl']);
  const login = (password) =>
    fetch(`${base}/login`, post(new URLSearchParams({ user: 'ada', password })));
  const add = async (body, { headers } = {}) =>
    (
      await fetch(`${base}/trees`, {
        ...post(JSON.stringify(body)),
        headers: { 'content-type': 'application/json', ...headers },
      })
    ).status;
  const ash = { name: 'ash', latin: 'Fraxinus excelsior' };
  t.deepEqual([await add(ash), (await login('pine')).status], [403, 403]);
  const session = cookieOf(await login('acorn'));
  t.deepEqual([await add({ name: 1 }, session), await add(ash, session)], [400, 201]);
  t.deepEqual(await (await fetch(`${base}/trees?name=ash`)).json(), [ash]);
  t.regex(await (await fetch(`${base}/trees.ttl`)).text(), /Fraxinus excelsior.*Quercus robur/s);
  await fetch(`${base}/logout`, { method: 'POST', ...session });
  t.is(await add(ash, session), 403);
});
