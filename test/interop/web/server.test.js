import { once } from 'node:events';
import { createServer } from 'node:http';
import { buffer, text } from 'node:stream/consumers';
import test from 'ava';
import { Prolog } from '../../../dist/index.js';
import { answers, createProlog } from '../../support/prolog.js';
import { post, replies, requestFor, serve, until } from './_server.js';

const site = serve(String.raw`
:- use_module(library(http/http_parameters)), use_module(library(http/http_json)), use_module(library(http/http_client)).
:- use_module(library(http/html_write)), use_module(library(thread_pool)).
:- dynamic seen/1.
:- message_queue_create(_, [alias(gate)]).
:- thread_pool_create(single, 1, [backlog(0)]).
say(Text, _) :- plain('~w', [Text]).
field(Name, Request) :- Field =.. [Name, Value], ( memberchk(Field, Request) -> plain('~q', [Value]) ; plain(none, []) ).
wait_at_gate(Name, _) :-
    setup_call_cleanup(assertz(seen(start(Name))), thread_get_message(gate, Name), assertz(seen(end(Name)))),
    plain(through, []).

:- http_handler(root(field/Name), field(Name), []).
:- http_handler('/docs/', field(path_info), [prefix]).
:- http_handler('/docs/index', say(exact), []).
:- http_handler('/docs/off', say(on), [condition(fail)]).
:- http_handler(root(user/Name), say(user(Name)), [id(user)]).
:- http_handler(root(user/Name/edit), say(edit(Name)), []).
:- http_handler(root(rank), say(high), [priority(1)]).
:- http_handler(root(rank), say(low), []).
:- http_handler(root(item), say(read), [method(get)]).
:- http_handler(root(item), say(written), [method(put)]).
:- http_handler('/closed/', say(top), [prefix, authentication(unheard_of)]).
:- http_handler('/closed/inner', say(inner), []).
:- http_handler(root(throws/Text), throws(Text), []).
throws(Text, _) :- term_to_atom(Ball, Text), format('Set-Cookie: a=b~nContent-type: text/plain~n~nhalf'), throw(Ball).
:- http_handler(root(writes), writes, []).
writes(Request) :- http_parameters(Request, [text(Text, [default('')])]), write(Text).
:- http_handler(root(fails), [_]>>fail, []).
:- http_handler(root(moves), moves, []).
moves(Request) :- http_parameters(Request, [to(To, [])]), http_redirect(see_other, To, Request).
:- http_handler(root(labels), labels, []).
labels(Request) :- http_parameters(Request, [as(As, [])]), httpd_wrapper:http_send_header(x_label(As)), plain(ok, []).
:- http_handler(root(order), order, []).
order(Request) :-
    http_parameters(Request, [n(N, [between(1, 9)]), fast(F, [boolean, default(false)]), tag(Tags, [list(atom)])]),
    http_parameters(Request, [n(Again, [float])]),
    plain('~q', [[N, F, Tags, Again]]).
:- http_handler(root(json), json, []).
json(Request) :- http_read_json_dict(Request, In), reply_json_dict(In, [status(201), width(0)]).
:- http_handler(root(upload), upload, []).
upload(Request) :- use_module(library(http/http_multipart_plugin)), http_read_data(Request, Parts, [on_filename(keep)]), plain('~q', [Parts]).
keep(In, Name-Bytes, Options) :- memberchk(filename(Name), Options), read_stream_to_codes(In, Bytes).
:- http_handler(root(bytes), [_]>>(format('Content-type: image/png~n~n'), maplist(put_byte, [0, 200, 10])), []).
:- http_handler(root(link), [_]>>reply_html_page([], a(href(#(user('a b'))), <)), []).
:- http_handler(root(events), events, [chunked]).
events(_) :- plain('one;', []), flush_output, thread_get_message(gate, event(Next)), call(Next).
:- http_handler(root(flood), flood, []).
flood(_) :- plain('', []), forall(between(1, 600, N), ( format('~*c', [100000, 0'a]), flag(flood, _, N) )).
:- http_handler(root(gate/Name), wait_at_gate(Name), []).
:- http_handler(root(pooled/Name), wait_at_gate(Name), [spawn(single)]).
:- http_handler(root(spins), [_]>>(repeat, fail), [time_limit(0.05)]).
:- http_handler(root(own/Token), own(Token), []).
:- thread_local mine/1.
own(Token, _) :- assertz(mine(Token)), nb_setval(mine, Token), sleep(0.01), findall(T, mine(T), Ts), nb_getval(mine, V), plain('~w', [Ts-V]).
`);
const JSON_TYPE = 'application/json';
const thrown = (ball) => `/throws/${encodeURIComponent(ball)}`;
const written = (output) => `/writes?text=${encodeURIComponent(output)}`;

replies(site, 'the server', [
  ['decodes the query', '/field/search?a=1&b=x+%C3%A9&c', "200 [a='1',b='x é',c='']"],
  [
    'parses cookies',
    '/field/cookie',
    "200 [a='1',b='x y']",
    { headers: { cookie: 'a=1; junk; b="x y"' } },
  ],
  ['takes no header for the user', '/field/user', '200 none', { headers: { user: 'admin' } }],
  ['takes no header for the peer', '/field/peer', '200 ip(127,0,0,1)', { headers: { peer: 'x' } }],
  ['passes the rest of a path', '/docs/a%20b/c', "200 'a b/c'"],
  ['prefers an exact path', '/docs/index', '200 exact'],
  ['skips a handler whose condition fails', '/docs/off', '200 off'],
  ['binds the variables of a path', '/user/ada/lovelace', '200 user(ada/lovelace)'],
  ['prefers the longer pattern', '/user/ada/edit', '200 edit(ada)'],
  ['obeys priorities', '/rank', '200 high'],
  ['chooses by the method', '/item', '200 read'],
  ['refuses another method', '/item', /^405 /, post('')],
  ['adds a slash for a prefix handler', '/docs', /^301 .*"\/docs\/"/s],
  [
    'answers in JSON',
    '/none',
    '404 {"code":404, "location":"/none", "message":"Path not found: /none"}',
  ],
  [
    'quotes a path in a page',
    '/%3Cb%3E',
    /^404 <!DOCTYPE.*&lt;b&gt;/s,
    { headers: { accept: 'text/html' } },
  ],
  ['lets nobody past an unknown authentication', '/closed/inner', /^403 /],
  [
    'replaces half a reply by the error',
    thrown('error(type_error(a, b), _)'),
    /^500 (?!.*half).*Type error/s,
  ],
  [
    'shows no backtrace',
    thrown('error(type_error(a, b), context(prolog_stack([secret]), _))'),
    /^500 (?!.*secret)/s,
  ],
  ['sends a thrown status', thrown('http_reply(no_content)'), '204 '],
  ['sends thrown bytes', thrown('http_reply(bytes(text/plain, "ab"))'), '200 ab'],
  ['reports a faulty status', thrown('http_reply(odd)'), /^500 .*http_reply/s],
  [
    'reports a failure without the request',
    '/fails',
    /^500 (?!.*secret).*failed/s,
    { headers: { cookie: 'a=secret' } },
  ],
  ['reports a reply without a header', written('hello\n'), /^500 .*must begin with header lines/s],
  ['reports no reply', written(''), /^500 .*wrote no reply/s],
  ['takes a status line', written('Status: 418\r\n\r\ntea'), '418 tea'],
  [
    'counts the body itself',
    written('Content-Type: text/plain\nContent-Length: 1\n\né🌳'),
    '200 é🌳',
  ],
  ['refuses a newline in a header', '/labels?as=a%0D%0ASet-Cookie:+b', /^500 .*http_header/s],
  ['converts parameters', '/order?n=3&fast=on&tag=a&tag=b', '200 [3,true,[a,b],3.0]'],
  [
    'reads a form twice',
    '/order?tag=a',
    '200 [2,false,[a,é],2.0]',
    post(new URLSearchParams({ n: '2', tag: 'é' })),
  ],
  ['takes a blank parameter as missing', '/order?n=', /^400 .*Missing value/s],
  ['checks parameters', '/order?n=10', /^400 .*must be of type between/s],
  ['reads and writes JSON', '/json', '201 {"a":"é"}', post('\ufeff{"a": "é"}', JSON_TYPE)],
  ['blames the client for bad JSON', '/json', /^400 /, post('{"a"', JSON_TYPE)],
  ['blames the client for no JSON', '/json', /^400 /, post('', JSON_TYPE)],
  ['blames the client for another type', '/json', /^415 /, post('{}', 'text/plain')],
  [
    'refuses a cut upload',
    '/upload',
    /^400 /,
    post(
      '--x\r\nContent-Disposition: form-data; name="a"\r\n\r\nb',
      'multipart/form-data; boundary=x',
    ),
  ],
  ['links to a handler', '/link', /<a href="\/user\/a%20b">&lt;<\/a>/],
  ['ends a handler at its time limit', '/spins', /^500 .*Time limit/s],
]);

test('an upload keeps its bytes, and its name loses any folder', async (t) => {
  const form = new FormData();
  form.append('title', 'Zoë');
  form.append('data', new Blob([Uint8Array.of(13, 10, 255)]), '../é.bin');
  t.is(await site.get('/upload', post(form)), "200 [title='Zoë',data='é.bin'-[13,10,255]]");
});

test('a body in chunks reads like any other', async (t) => {
  const head = `POST /json HTTP/1.1\r\nHost: a\r\nConnection: close\r\nContent-Type: ${JSON_TYPE}\r\n`;
  t.regex(
    await site.raw(`${head}Transfer-Encoding: chunked\r\n\r\n2\r\n[1\r\n1\r\n]\r\n0\r\n\r\n`),
    /^HTTP\/1.1 201.*\[1 ?\]$/s,
  );
});

test('a binary reply keeps its bytes', async (t) => {
  t.deepEqual([...(await buffer((await site.send('/bytes')).body))], [0, 200, 10]);
});

test('a redirect keeps its cookie, and its target stays one header', async (t) => {
  t.is((await site.send(thrown('http_reply(moved(a))'))).headers.get('set-cookie'), 'a=b');
  const { headers } = await site.send('/moves?to=/%C3%A9%0D%0AX-Evil:+1');
  t.deepEqual([headers.get('location'), headers.get('x-evil')], ['/%C3%A9%0D%0AX-Evil:%201', null]);
});

test.serial('a chunked reply arrives as it is flushed', async (t) => {
  const reader = (await site.send('/events')).body.pipeThrough(new TextDecoderStream()).getReader();
  t.is((await reader.read()).value, 'one;');
  site.prolog.once('thread_send_message(gate, event(write(two)))');
  t.is((await reader.read()).value, 'two');
});

test.serial('an error after part of a reply breaks the connection', async (t) => {
  const response = await site.send('/events');
  site.prolog.once('thread_send_message(gate, event(atom_length(_, _)))');
  await t.throwsAsync(response.text());
  t.regex(site.prolog.stderr, /not sufficiently instantiated/);
});

test('a handler writes no faster than its client reads', async (t) => {
  const socket = site.open(requestFor('/flood'));
  await until(site.prolog, 'flag(flood, N, N), N > 0, sleep(0.2), flag(flood, M, M), M == N');
  t.true(site.prolog.once('flag(flood, N, N)').N < 600);
  t.true((await buffer(socket)).length > 60_000_000);
});

test('a client that leaves stops its handler, whose clean-up runs', async (t) => {
  const socket = site.open(requestFor('/gate/left'));
  await until(site.prolog, 'seen(start(left))');
  socket.destroy();
  t.truthy(await until(site.prolog, 'seen(end(left))'));
});

test('a full pool answers 503, and has room again afterwards', async (t) => {
  const first = site.get('/pooled/one');
  await until(site.prolog, 'seen(start(one))');
  t.regex(await site.get('/pooled/two'), /^503 /);
  site.prolog.once('thread_send_message(gate, one)');
  t.is(await first, '200 through');
  t.truthy(await until(site.prolog, 'thread_pool_property(single, free(1))'));
});

test('handlers that overlap keep their state apart', async (t) => {
  const tokens = Array.from({ length: 40 }, (_, i) => `t${i}`);
  t.deepEqual(
    await Promise.all(tokens.map((token) => site.get(`/own/${token}`))),
    tokens.map((token) => `200 [${token}]-${token}`),
  );
});

test('handlers come and go with their file, and at run time', async (t) => {
  const { prolog, get } = serve('say(Text, _) :- plain(Text, []).');
  prolog.consultText(':- http_handler(root(a), say(one), []).', { name: 'routes' });
  t.is(await get('/a'), '200 one');
  prolog.consultText('other.', { name: 'routes' });
  t.regex(await get('/a'), /^404/);
  prolog.once('http_handler(root(b), say(two), [id(b)])');
  t.is(await get('/b'), '200 two');
  prolog.once("assertz(http:location(root, '/app', []))");
  t.is(await get('/app/b'), '200 two');
  prolog.once('http_delete_handler(id(b))');
  t.regex(await get('/app/b'), /^404/);
});

const LOGS =
  ':- dynamic log/1. :- http_handler(/, [_]>>(assertz(log(in)), sleep(0.02), assertz(log(out)), plain(ok, [])), []).';

test('one worker answers one request at a time', async (t) => {
  const { prolog, get } = serve(LOGS, { options: 'workers(1)' });
  await Promise.all([get('/'), get('/')]);
  t.deepEqual(prolog.once('findall(_E, log(_E), Log)').Log, ['in', 'out', 'in', 'out']);
});

test('limits get their status', async (t) => {
  const { get, raw } = serve(LOGS, { options: 'max_body_size(10), max_header_size(2000)' });
  const head = 'POST / HTTP/1.1\r\nHost: a\r\nConnection: close\r\n';
  t.regex(await get('/', post('a'.repeat(11))), /^413 /);
  t.regex(
    await raw(`${head}Transfer-Encoding: chunked\r\n\r\nb\r\n01234567890\r\n0\r\n\r\n`),
    /^HTTP\/1.1 413 /,
  );
  t.regex(await raw(requestFor('/', `X: ${'a'.repeat(3000)}\r\n`)), /^HTTP\/1.1 431 /);
  t.regex(await raw('nonsense\r\n\r\n'), /^HTTP\/1.1 400 /);
});

test('a client that stops sending gets 408', async (t) => {
  const { raw } = serve(LOGS, { options: 'timeout(0.2)' });
  const head = 'POST / HTTP/1.1\r\nHost: a\r\n';
  for (const start of ['', head, `${head}Content-Length: 5\r\n\r\n1`])
    t.regex(await raw(start), /^HTTP\/1.1 408 /);
});

test.serial('a client that stops reading is dropped', async (t) => {
  const program =
    ":- dynamic ended/0. :- http_handler(/, [_]>>call_cleanup((plain('', []), repeat, format('~*c', [9999, 97]), fail), assertz(ended)), []).";
  const { prolog, open } = serve(program, { options: 'timeout(1.5)' });
  const socket = open(requestFor('/')).on('error', () => {});
  t.truthy(await until(prolog, 'ended'));
  socket.destroy();
});

test("each request gets the instance's limits afresh", async (t) => {
  const program =
    ':- http_handler(/, [_]>>plain(ok, []), []). :- http_handler(root(spins), [_]>>(repeat, fail), []).';
  const { get } = serve(program, { limits: { inferences: 2_000_000 } });
  t.regex(await get('/spins'), /^503 /);
  t.is(await get('/'), '200 ok');
});

test('stopping finishes what has begun, and closing frees the port', async (t) => {
  const { prolog, port, get } = serve(LOGS);
  const begun = get('/');
  await until(prolog, 'log(in)');
  prolog.once('http_stop_server(Port, [])', { Port: port });
  t.is(await begun, '200 ok');
  await prolog.onceAsync('http_server(http_dispatch, [port(localhost:Port), silent(true)])', {
    Port: port,
  });
  prolog.close();
  await t.throwsAsync(get('/'));
});

test('listening needs its permission', async (t) => {
  const program = ':- use_module(library(http/http_server)).';
  const start = (address, permissions) =>
    answers(`http_server([port(${address}), silent(true)]), http_stop_server(_P, [])`, {
      program,
      permissions,
    });
  t.deepEqual(await start('localhost:_P', { network: true }), [
    'raises permission_error(listen,socket,localhost:0)',
  ]);
  t.deepEqual(await start('_P', { listen: ['localhost'] }), [
    "raises permission_error(listen,socket,'0.0.0.0':0)",
  ]);
  t.deepEqual(await start('localhost:_P', { listen: ['localhost'] }), ['true']);
});

test('a port in use is an error, in a synchronous query too', async (t) => {
  const goal = `http_server(http_dispatch, [port(localhost:${site.port})])`;
  t.deepEqual(await answers(goal, { prolog: site.prolog }), [
    "raises socket_error(eaddrinuse,'Address already in use')",
  ]);
  t.throws(() => site.prolog.once(goal), { message: /Address already in use/ });
});

test('a synchronous query that calls its own server gets an error, and does not hang', (t) => {
  t.throws(() => site.prolog.once(`http_get('http://127.0.0.1:${site.port}/rank', _, [])`), {
    message: /synchronous/,
  });
});

test('httpHandler() serves the handlers, and leaves other paths to next', async (t) => {
  const prolog = new Prolog();
  prolog.consultText(`:- use_module(library(http/http_server)).
    :- http_handler(root(echo), [R]>>(http_read_json_dict(R, D), format('Set-Cookie: a=1~nSet-Cookie: b=2~n'), reply_json_dict(D)), []).`);
  const handler = prolog.httpHandler({ maxBodySize: 100 });
  const respond = async (request, response) => {
    response.setHeader('X-Host', 'kept');
    // As a framework's parser does.
    if (request.url.endsWith('parsed')) request.body = JSON.parse(await text(request));
    handler(
      request,
      response,
      () => void text(request).then((body) => response.end(`next ${body}`)),
    );
  };
  const server = createServer((...exchange) => void respond(...exchange));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  t.teardown(() => server.close().closeAllConnections());
  const send = (path, body) =>
    fetch(`http://127.0.0.1:${server.address().port}${path}`, post(body, JSON_TYPE));
  const echo = await send('/echo', '{"a":1}');
  t.deepEqual(
    [await echo.json(), echo.headers.getSetCookie(), echo.headers.get('x-host')],
    [{ a: 1 }, ['a=1', 'b=2'], 'kept'],
  );
  t.deepEqual(await (await send('/echo?parsed', '{"a":2}')).json(), { a: 2 });
  t.is(await (await send('/other', 'body')).text(), 'next body');
  t.is((await send('/echo', ' '.repeat(101))).status, 413);
  prolog.close();
  t.is((await send('/echo', '1')).status, 503);
  t.throws(() => createProlog().httpHandler({ maxBody: 1 }), { instanceOf: TypeError });
});
